/* What a sheet may hold: a matrix, a list of ties, nominations, pixels or nodes, or rows of
 * numbers. */
#pragma once

#include "io/content/draft.h"
#include "io/table/nominations.h"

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
/* Reads a grid, and sets `done`, if the table has a row for each site. */
mrf_status mrf_table_sites(mrf_document *doc, const mrf_sheet *sheet, bool *done);
/* A finite number or a gap; with `answers`, yes or no too. */
mrf_status mrf_read_pixel(const mrf_sheet *sheet, size_t row, size_t column, bool answers,
                          double *value);

mrf_status mrf_table_adjacency(mrf_document *doc, const mrf_sheet *sheet);

mrf_status mrf_table_edges(mrf_document *doc, const mrf_sheet *sheet);

mrf_status mrf_table_lists(mrf_document *doc, mrf_sheet *sheet);
mrf_status mrf_table_nominations(const mrf_columns *c, mrf_nominations sheet);
mrf_status mrf_table_rows(mrf_document *doc, const mrf_sheet *sheet);

/* Gives the draft a node for each label, and refuses one that is empty or comes twice. */
mrf_status mrf_name_nodes(mrf_draft *draft, mrf_run labels);
/* Surveys write -9, -99 and the like for no answer. */
void mrf_warn_of_code(mrf_run column, const char *name);
/* The column, under its heading, by the nodes' order in the draft. */
mrf_status mrf_read_attribute(mrf_draft *draft, mrf_run column);
/* A network with no ties. `named` says whether a column names the nodes; otherwise they are the
 * rows, in order. */
mrf_status mrf_table_nodes(mrf_document *doc, const mrf_sheet *sheet, bool *named);
