/* Reading a stream, or a file in any other format, with the options laid over it. */
#pragma once

#include "io/table/sheet.h"

typedef struct mrf_reader mrf_reader;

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

/* The closing notes alone. They are complete once mrf_read has given NULL. */
const mrf_notes *mrf_reader_closing(const mrf_reader *reader);
/* What the file was taken for: "format" first, then what is particular to that format. */
const mrf_notes *mrf_reader_facts(const mrf_reader *reader);

/* The first step of mrf_reader_open, for a caller that wants a look at a plain table. Close the
 * reader even after a failure. */
mrf_status mrf_reader_start(mrf_context *cx, const char *path, const mrf_read_options *options,
                            mrf_reader **reader);
/* The cells of a plain table, as text, until the second step; NULL for any other input. */
const mrf_sheet *mrf_reader_sheet(const mrf_reader *reader);
/* Between the steps: the ties have values, and need no warning of that. */
void mrf_reader_expect_values(mrf_reader *reader);
/* Between the steps: the options that pick out or threshold values are for another file, so a
 * stream takes none of them. Simulated grey levels are still thresholded, as the data are. */
void mrf_reader_expect_simulations(mrf_reader *reader);
/* The second step: decides what the input holds, and lays the options over it. */
mrf_status mrf_reader_settle(mrf_reader *reader);
