/* From the rows of a table to the pixels of a space. */
#pragma once

#include "io/table/coordinates.h"

/* Makes the document a grid or a volume where the sites fill enough of one, and otherwise a list of
 * them that has no neighbours yet. The space gets its table, which has no names yet. */
mrf_status mrf_place_sites(const mrf_columns *c, const mrf_coordinates *coordinates,
                           mrf_site_table **table);
