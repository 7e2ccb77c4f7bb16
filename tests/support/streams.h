/* Whole streams in memory, for the tests and the fuzzers of reading and writing. */
#pragma once

#include "io/content/read_options.h"
#include "io/reader.h"
#include "io/writer.h"

typedef struct {
    mrf_header header; /* with the closing notes among its own */
    double *rows;
    mrf_data *fields;
    size_t count, row_capacity, field_capacity;
} whole_stream;

/* A file with no name, which is written in place. `path` opens it until the process ends. */
typedef struct {
    int descriptor;
    char path[32];
} scratch_file;

scratch_file scratch_new(void);
void scratch_fill(const scratch_file *file, const void *bytes, size_t size);
/* With a zero after them. */
char *scratch_bytes(mrf_arena *arena, const scratch_file *file, size_t *size);

/* Copies the row and the field. */
void stream_add(mrf_arena *arena, whole_stream *stream, const double *row, const mrf_data *data);
/* Reads on from where the reader is, until `most` records are held. */
mrf_status stream_gather(mrf_context *cx, mrf_reader *reader, size_t most, whole_stream *stream);
mrf_status stream_load(mrf_context *cx, const char *path, const mrf_read_options *options,
                       whole_stream *stream);
mrf_status stream_save(mrf_context *cx, const scratch_file *file, const char *format,
                       const whole_stream *stream);

bool same_field(const mrf_space *space, const mrf_data *a, const mrf_data *b);
/* What differs, in a few words; or NULL. */
const char *stream_difference(const whole_stream *a, const whole_stream *b);
