/* What a table says of each site: its data, and the covariates that the model names. */
#pragma once

#include "io/table/columns.h"

/* True of a column of numbers or answers that is not taken, and is no name or covariate. */
bool mrf_may_be_values(const mrf_columns *c, size_t column);
/* True if there would still be data, were these columns put to another use. */
bool mrf_leaves_values(const mrf_columns *c, const size_t *columns, size_t count);

/* Takes the columns that the options name, or else the only one that is left. */
mrf_status mrf_find_site_values(mrf_columns *c, mrf_picked *values);

/* These need the document's space, with its table. */
mrf_status mrf_read_site_values(const mrf_columns *c, const mrf_picked *values);
mrf_status mrf_read_site_covariates(const mrf_columns *c);
