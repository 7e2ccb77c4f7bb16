/* Neighbours from where the sites are. */
#pragma once

#include "io/input/steps.h"

/* Gives the space links, by the rule in the options or else by one that suits the sites. A grid
 * with no table has its pixels 1 apart. */
mrf_status mrf_link_by_distance(const mrf_shape *shape);

/* Refuses a count of neighbours that is for another number of dimensions. */
mrf_status mrf_check_neighbours(const mrf_shape *shape, unsigned count, bool flat, bool hexagons);
