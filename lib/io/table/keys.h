/* The columns of a table that may name its rows. */
#pragma once

#include "io/table/columns.h"

/* Their names are copied into the arena. The column `values` is not among them. */
mrf_status mrf_find_keys(mrf_arena *arena, const mrf_columns *c, size_t values, mrf_keys *keys);
