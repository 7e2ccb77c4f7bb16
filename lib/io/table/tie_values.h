/* Which column of an edge list holds the ties' values. */
#pragma once

#include "io/content/draft.h"
#include "io/table/columns.h"

/* Takes it, from those that are left; MRF_NO_COLUMN where each row is a tie. Refuses where two
 * choices are plausible and would give different networks. */
mrf_status mrf_find_tie_values(mrf_draft *draft, const mrf_columns *c, mrf_pair ends,
                               bool has_relations, size_t *value);
