/* Recognises a nomination sheet: a row for each person, with columns such as friend1 and friend2.
 */
#pragma once

#include "io/table/columns.h"

typedef struct {
    size_t ego;
    bool *choices;          /* by column; NULL if the table is no such sheet */
    const char **relations; /* by column: the question that it answers, where there are several */
} mrf_nominations;

/* The account is open, under a header. Unless it `must` be such a sheet, one that could as well be
 * an edge list is refused. */
mrf_status mrf_find_nominations(const mrf_columns *c, bool must, mrf_nominations *found);
/* True if the row has two headings such as friend1 and friend2. */
bool mrf_heads_nominations(const mrf_sheet *sheet, size_t row);
