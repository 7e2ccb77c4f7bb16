/* The columns of a table that may name its rows. */
#pragma once

#include "io/table/columns.h"

/* Their names are copied into the arena. No column that is taken is among them. */
mrf_status mrf_find_keys(mrf_arena *arena, const mrf_columns *c, mrf_keys *keys);
/* Gives the table's rows the names in that column. */
void mrf_name_sites(mrf_site_table *table, const mrf_key_column *key);
