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

static inline const char *mrf_content_name(mrf_content content) {
    static const char *const names[] = {"table", "draws", "table", "fields"};
    return names[content];
}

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
