/* Input and output as the options describe them. */
#pragma once

#include "api/problem.h"
#include "io/reader.h"
#include "io/writer.h"
#include "tool.h"

#define OUTPUT_OPTIONS OPT_OUTPUT, OPT_BINARY

/* Opens a file, or standard input for NULL, under the options. --model or --as says what
 * kind of field a plain file holds, and `content` what it is taken for where its look does not
 * settle that. The header's space has the options applied. Other content than was asked for is an
 * error. */
mrf_status tool_open(tool *t, const char *path, mrf_content content, mrf_reader **reader);
/* The same, as far as mrf_reader_start goes. Close the reader even after a failure. */
mrf_status tool_start(tool *t, const char *path, mrf_content content, mrf_reader **reader);
/* Reads one field from each operand, or from standard input, and poses their problem. `noise` is
 * the tool's default. */
mrf_status tool_read_problem(tool *t, const char *noise, mrf_problem *problem);

/* Begins a header with the notes "tool" and "version". */
mrf_header tool_header(tool *t, mrf_content content, const mrf_space *space);
/* Opens the output that -o and --binary describe. */
mrf_status tool_create(tool *t, const mrf_header *header, mrf_writer **writer);
/* Finishes the stream if `status` is MRF_OK, and abandons it otherwise. Takes NULL too. */
mrf_status end_stream(mrf_writer *writer, mrf_status status, const mrf_notes *closing);
