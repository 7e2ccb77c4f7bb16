/* Whether an edge list has a header, and row names; judged by the columns where the ends usually
 * are. */
#pragma once

#include "io/table/columns.h"

/* `first` is 1 after row names. Refuses where the first row could be either. */
mrf_status mrf_edges_have_header(const mrf_sheet *sheet, bool *header, size_t *first);
/* The same for ends that are known. */
mrf_status mrf_ends_have_header(const mrf_sheet *sheet, mrf_pair ends, bool *header);
/* Finds two columns whose headings are a pair, and no part of a longer series, and that share
 * names. */
bool mrf_has_twin_columns(const mrf_sheet *sheet, mrf_pair *twins);
/* True if its first two columns, after any row names, could be the ends of ties. */
bool mrf_looks_like_edges(const mrf_sheet *sheet, mrf_arena *scratch);
/* True if a first column counts the rows from 0, as pandas writes it, or is nodes with a tie each.
 */
bool mrf_may_be_indexed(const mrf_sheet *sheet);
