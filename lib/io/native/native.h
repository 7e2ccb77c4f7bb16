/* Our own streams, as mrf-stream(5) lays them down. Both encodings have the same lines for the
 * header, the closing notes and the end mark; they differ in their records. */
#pragma once

#include "field/names.h"
#include "io/bytes/sink.h"
#include "io/bytes/source.h"
#include "io/content/header.h"

#define MRF_STREAM_MARK "#mrf-stream"
enum { MRF_STREAM_VERSION = 2 }; /* the latest; a stream has the least that will hold it */

static inline const char *mrf_survey_name(mrf_survey_form form) {
    static const char *const names[] = {"none", "reporters", "counts", "trials"};
    return names[form];
}

typedef struct {
    mrf_context *cx;
    mrf_arena *arena; /* for what ends with the reader; the header is in the context's */
    mrf_source *source;
    bool binary, partial;
    mrf_header header;
    mrf_notes closing;

    char *line; /* read, and not yet used */
    bool ended;
    double *row;
    mrf_data data;
    mrf_names nodes; /* of a named network in TSV */
    mrf_names reporters;
    bool has_tie_column, has_field_column;
} mrf_native_reader;

/* Start with the members above `header` set, and the rest zero. */
mrf_status mrf_native_open(mrf_native_reader *in);
/* Fills `row` and `data`, or sets `ended`. */
mrf_status mrf_native_read(mrf_native_reader *in);

typedef struct {
    mrf_arena *arena;
    mrf_sink *sink;
    bool binary;
    mrf_header header;
    size_t records;

    /* The columns of an edge list depend on whether a second network comes, so the first waits. */
    double *held_row;
    mrf_data held;
    uint8_t *indices; /* by pixel, into a grid's palette */
} mrf_native_writer;

/* Start with the members above `records` set, and the rest zero. */
void mrf_native_begin(mrf_native_writer *out);
void mrf_native_write(mrf_native_writer *out, const double *row, const mrf_data *data);
void mrf_native_end(mrf_native_writer *out, const mrf_notes *closing);

/* What follows is shared by the files of this folder. */

#define MRF_MALFORMED(in, ...)                                                                     \
    MRF_FAIL_AT((in)->cx, (in)->source->name, (in)->binary ? 0 : (in)->source->line, __VA_ARGS__)

bool mrf_is_keyword(const char *line, const char *keyword);
/* Makes `line` the next one that says anything, unless one waits there; NULL at a cut. */
mrf_status mrf_native_peek(mrf_native_reader *in);
/* True if the line is that keyword's. It is then used up, and `rest` gets its cells, or NULL. */
bool mrf_native_take(mrf_native_reader *in, const char *keyword, char **rest);
mrf_status mrf_native_note(mrf_native_reader *in, char *rest, mrf_notes *notes);
/* The input has ended without its end mark: an error, unless a part will do. */
mrf_status mrf_native_cut(mrf_native_reader *in);
/* Sorts and checks the tallies that a record has been given, and makes its ties theirs. */
mrf_status mrf_native_settle_tallies(mrf_native_reader *in);

mrf_status mrf_header_read(mrf_native_reader *in);

/* Each reader is called at the start of a record. */
mrf_status mrf_tsv_read(mrf_native_reader *in);
mrf_status mrf_tsv_read_edge_columns(mrf_native_reader *in);
void mrf_tsv_write(mrf_native_writer *out, const double *row, const mrf_data *data);
void mrf_tsv_end(mrf_native_writer *out);

enum { MRF_RECORD_TAG = 'R' };
mrf_status mrf_binary_read(mrf_native_reader *in);
void mrf_binary_write(mrf_native_writer *out, const double *row, const mrf_data *data);
