/* Which columns of a table, if any, place each row's site. */
#pragma once

#include "io/table/columns.h"

typedef struct {
    unsigned count;    /* 0, 2 or 3 */
    size_t columns[3]; /* x, y and z */
} mrf_coordinates;

/* Finds headings such as row and col, or y and x, in that order. */
bool mrf_names_axes(const mrf_sheet *sheet, size_t columns[2]);

/* Goes by the options, the headings or the numbers, and takes those columns. Where the table
 * `is_listed` already, with neighbours from another file, it needs none, and none are guessed. */
mrf_status mrf_find_coordinates(mrf_columns *c, bool is_listed, mrf_coordinates *found);
