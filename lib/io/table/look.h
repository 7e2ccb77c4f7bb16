/* What the rows and columns of a sheet look like. */
#pragma once

#include "base/text.h"
#include "io/table/sheet.h"

#include <stdint.h>

#define MRF_NO_COLUMN SIZE_MAX
#define MRF_TOTALS "total|totals|total:|sum|grand total"

/* A row from some column on, or a column from some row down. */
typedef struct {
    const mrf_sheet *sheet;
    size_t row, column, count;
    bool down;
} mrf_run;

mrf_run mrf_along(const mrf_sheet *sheet, size_t row, size_t column);
mrf_run mrf_down(const mrf_sheet *sheet, size_t row, size_t column);
/* As much of a run as it takes to judge its look. */
mrf_run mrf_head(mrf_run run);
const char *mrf_run_cell(mrf_run run, size_t i);
mrf_cell_type mrf_run_type(mrf_run run, size_t i, double *value);

typedef struct {
    size_t texts, numbers, gaps;
    size_t wholes; /* of the numbers, those that are whole and not negative */
    size_t zeros, ones;
} mrf_cell_counts;

mrf_cell_counts mrf_run_cell_counts(mrf_run run);
/* 0, 1, 2, ... or 1, 2, 3, ...; with `lettered`, after V or X too, as R names columns. */
bool mrf_run_counts(mrf_run run, bool lettered);
/* True of remarks. A number in a dress that is not read, such as (5) or 5%, is no remark. */
bool mrf_run_is_words(mrf_run run);
/* A cell as a node's name. Where all the names are numbers, 12.0 and 1.2e1 are written 12. */
const char *mrf_run_name(mrf_run run, size_t i, bool numeric, char room[MRF_NUMBER_SIZE]);

/* As the options say, or else true of a first row with no numbers. */
bool mrf_has_plain_header(const mrf_sheet *sheet);
/* True if, under a header, the first column only numbers or names the rows. */
bool mrf_has_row_names(const mrf_sheet *sheet);
/* The comment above the rows as a sheet of one row; of none, unless it has a row's cells. */
mrf_sheet mrf_sheet_remark(const mrf_sheet *sheet);
