/* Input and output as the options describe them. */
#pragma once

#include "io/read_options.h"
#include "tool.h"

/* For a tool's list: the options that describe a space, those that say how to read a file, and
 * those that say where results go. */
#define SPACE_OPTIONS                                                                              \
    OPT_SIZE, OPT_BOUNDARY, OPT_NEIGHBOURS, OPT_MASK, OPT_NODES, OPT_DIRECTED, OPT_COVARIATE,      \
        OPT_BARRED
#define INPUT_OPTIONS                                                                              \
    OPT_AS, OPT_MISSING, OPT_ABSENT, OPT_THRESHOLD, OPT_RELATION, OPT_LAYOUT, OPT_HEADER,          \
        OPT_SEPARATOR, OPT_DECIMAL, OPT_ENCODING, OPT_PARTIAL
#define OUTPUT_OPTIONS OPT_OUTPUT, OPT_BINARY

/* Reports of one field. */
typedef struct {
    const mrf_space *space;
    mrf_data *data;
    size_t count;
    mrf_notes notes; /* of the first file, if it is a stream of ours */
} dataset;

/* Opens a file, or standard input for NULL, under the options above. --model or --as says what
 * kind of field a plain file holds, and `content` what it is taken for where its look does not
 * settle that. The header's space has the options applied. Other content than was asked for is an
 * error. */
mrf_status tool_open(tool *t, const char *path, mrf_content content, mrf_reader **reader);
/* The same, as far as mrf_reader_start goes. Close the reader even after a failure. */
mrf_status tool_start(tool *t, const char *path, mrf_content content, mrf_reader **reader);
/* Reads one field from each file, or from standard input if there are none, onto one space. A
 * stream of several fields is refused. */
mrf_status tool_read_data(tool *t, const char *const *paths, size_t count, dataset *set);
/* The space that --size or --nodes describes without data. */
mrf_status tool_read_space(tool *t, mrf_kind kind, const mrf_space **space);

/* Begins a header with the notes "tool" and "version". */
mrf_header tool_header(tool *t, mrf_content content, const mrf_space *space);
/* Opens the output that -o and --binary describe. */
mrf_status tool_create(tool *t, const mrf_header *header, mrf_writer **writer);
/* Finishes the stream if `status` is MRF_OK, and abandons it otherwise. Takes NULL too. */
mrf_status end_stream(mrf_writer *writer, mrf_status status, const mrf_notes *closing);
