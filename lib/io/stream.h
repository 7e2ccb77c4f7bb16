/* Streams: what the tools pass to one another. mrf-stream(5) describes the two encodings.
 *
 * A stream is a header, any number of records, and an end mark. A record is a row of numbers, with
 * a field as well in a stream of fields. Files in other formats are read and written through the
 * same functions, as streams with no notes. */
#pragma once

#include "base/notes.h"
#include "field/field.h"

typedef enum {
    MRF_ANY_CONTENT,
    MRF_DRAWS,  /* .chain, .iteration, parameters, stat.NAME, NAME__, and perhaps .log_weight */
    MRF_TABLE,  /* any other rows of numbers, such as statistics */
    MRF_FIELDS, /* each with a row that may be empty, or hold .chain, .iteration and .log_weight */
} mrf_content;

typedef struct {
    mrf_content content;
    mrf_notes notes;        /* what made it; a reader adds the closing notes when it meets them */
    const mrf_space *space; /* of the fields, or of the data behind the rows; NULL if unknown */
    const char *const *columns;
    size_t column_count;
} mrf_header;

/* Valid until the next one is read. */
typedef struct {
    const double *row;
    const mrf_data *data; /* NULL unless the stream holds fields */
} mrf_record;

typedef struct mrf_reader mrf_reader;
typedef struct mrf_read_options mrf_read_options; /* see read_options.h */

/* A NULL path, or "-", is standard input. The format is known by content. NULL options are the
 * defaults. The header outlives the reader. */
mrf_status mrf_reader_open(mrf_context *cx, const char *path, const mrf_read_options *options,
                           mrf_reader **reader);
const mrf_header *mrf_reader_header(const mrf_reader *reader);
/* The file's name, for messages. */
const char *mrf_reader_name(const mrf_reader *reader);
/* Sets `record` to NULL at the end. Memory does not grow with the stream's length. */
mrf_status mrf_read(mrf_reader *reader, const mrf_record **record);
/* Takes NULL too. */
void mrf_reader_close(mrf_reader *reader);

typedef struct mrf_writer mrf_writer;

/* A NULL path, or "-", is standard output. The name's ending chooses the format, unless `binary`
 * is set. A named file appears only when mrf_writer_finish succeeds. What the header points to must
 * outlive the writer. */
mrf_status mrf_writer_open(mrf_context *cx, const char *path, bool binary, const mrf_header *header,
                           mrf_writer **writer);
mrf_status mrf_write(mrf_writer *writer, const double *row, const mrf_data *data);
/* Writes the closing notes, which may be NULL, and the end mark. Frees the writer, come what may.
 */
mrf_status mrf_writer_finish(mrf_writer *writer, const mrf_notes *closing);
/* Frees the writer and leaves no end mark and no named file. Takes NULL too. */
void mrf_writer_abandon(mrf_writer *writer);

/* The closing notes alone. They are complete once mrf_read has given NULL. */
const mrf_notes *mrf_reader_closing(const mrf_reader *reader);
/* What the file was taken for: "format" first, then what is particular to that format. */
const mrf_notes *mrf_reader_facts(const mrf_reader *reader);

/* As mrf_writer_open, in the format of that name; NULL goes by the path's ending. */
mrf_status mrf_writer_open_as(mrf_context *cx, const char *path, const char *format,
                              const mrf_header *header, mrf_writer **writer);
