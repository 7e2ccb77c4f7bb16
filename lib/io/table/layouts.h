/* What a sheet may hold: a matrix, an edge list, rows of numbers, or a table of nodes. */
#pragma once

#include "io/content/draft.h"
#include "io/table/look.h"

/* The labels around a matrix: each count is 0 or 1. */
typedef struct {
    size_t top, left;
    size_t rows, columns; /* within them */
    bool matched;         /* rows and columns have the same names */
    bool guessed;         /* the header is numbers, and could have been a row */
    bool guessed_side;    /* likewise the first column */
} mrf_margins;

mrf_margins mrf_find_margins(const mrf_sheet *sheet, mrf_kind kind);
/* In the same order, and alike but for case and what R does to a heading. */
bool mrf_same_labels(mrf_run rows, mrf_run columns);
mrf_status mrf_table_grid(mrf_document *doc, const mrf_sheet *sheet);
mrf_status mrf_table_adjacency(mrf_document *doc, const mrf_sheet *sheet);

/* True if its first two columns, after any row names, could be the ends of ties. */
bool mrf_looks_like_edges(const mrf_sheet *sheet, mrf_arena *scratch);
/* True if a first column counts the rows from 0, as pandas writes it, or is nodes with a tie each.
 */
bool mrf_may_be_indexed(const mrf_sheet *sheet);
mrf_status mrf_table_edges(mrf_document *doc, const mrf_sheet *sheet);

mrf_status mrf_table_lists(mrf_document *doc, const mrf_sheet *sheet);
mrf_status mrf_table_rows(mrf_document *doc, const mrf_sheet *sheet);

/* Gives the draft a node for each label, and refuses one that is empty or comes twice. */
mrf_status mrf_name_nodes(mrf_draft *draft, mrf_run labels);
/* A network with no ties. `known` holds names that the table should have, or is NULL. `named` says
 * whether a column names the nodes; otherwise they are the rows, in order. */
mrf_status mrf_table_nodes(mrf_document *doc, const mrf_sheet *sheet, const mrf_space *known,
                           bool *named);
#define MRF_NAME_COLUMNS "name|names|id|node|nodeid|nodename|vertex|vertexnames|actor|label"
