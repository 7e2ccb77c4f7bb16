/* The cells of a list that name nodes, and those that only stand in for no name. */
#pragma once

#include "io/table/columns.h"

typedef struct {
    const mrf_sheet *sheet;
    bool numeric;  /* every name is a whole number */
    bool quoted;   /* every name is in quotes, so that a word without them is none */
    unsigned kept; /* a bit for each word such as NA that the file shows to be a name */
} mrf_naming;

/* Looks at the column `first`, and at those that `others` marks; NULL marks all. */
mrf_naming mrf_naming_of(const mrf_columns *c, size_t first, const bool *others);
/* NULL where the cell names nobody. */
const char *mrf_name_at(const mrf_naming *naming, size_t row, size_t column,
                        char room[MRF_NUMBER_SIZE]);
/* Two capitals. */
bool mrf_is_country_code(const char *text);
