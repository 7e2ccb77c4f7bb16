/* Users' text as a cell of a table, in such a way that it stays text. */
#pragma once

#include "io/bytes/sink.h"

/* In our TSV. Control characters and the backslash are escaped, so that a line is always a row and
 * a tab always a border; what R or pandas would misread is put in quotes. NULL is written NA. */
void mrf_put_tsv_cell(mrf_sink *sink, const char *text);
/* Undoes that, in place, for the cell at `*rest`, and moves on; `*rest` is NULL after the last.
 * NA gives NULL. */
char *mrf_take_tsv_cell(char **rest);

/* In a plain table, quoted as RFC 4180 has it. What a spreadsheet would take for a formula gets an
 * apostrophe before it. */
void mrf_put_csv_cell(mrf_sink *sink, const char *text);
/* True of text that starts like a formula, after any apostrophes, and is not a number. */
bool mrf_looks_like_formula(const char *text);
