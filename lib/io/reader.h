/* A reader opened in two steps, for a caller that wants a look at a plain table first. */
#pragma once

#include "io/document.h"
#include "io/table/sheet.h"

/* The first step of mrf_reader_open. Close the reader even after a failure. */
mrf_status mrf_reader_start(mrf_context *cx, const char *path, const mrf_read_options *options,
                            mrf_reader **reader);
/* The cells of a plain table, as text, until the second step; NULL for any other input. */
const mrf_sheet *mrf_reader_sheet(const mrf_reader *reader);
/* Between the steps: the ties have values, and need no warning of that. */
void mrf_reader_expect_values(mrf_reader *reader);
/* The second step: decides what the input holds, and lays the options over it. */
mrf_status mrf_reader_settle(mrf_reader *reader);

/* Reads the one field of a file in any format, with no overlay; the notes of a stream come too. */
mrf_status mrf_read_field(mrf_context *cx, const char *path, const mrf_read_options *options,
                          mrf_document *doc);
/* Reads a table of nodes, as mrf_table_nodes does, or takes the nodes of a network. */
mrf_status mrf_read_nodes(mrf_context *cx, const char *path, const mrf_read_options *options,
                          const mrf_space *known, const mrf_space **nodes, bool *named);
