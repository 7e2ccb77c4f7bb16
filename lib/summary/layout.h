/* Where to draw a network's nodes. */
#pragma once

#include "field/space.h"

typedef struct {
    double x, y;
} mrf_point;

/* Distances on the page follow those in the network, with a tie about one unit long. Components are
 * packed largest first, and each is at least `least_width` wide, which leaves room for a name. The
 * result depends on the arguments alone. NULL when memory runs out. */
mrf_point *mrf_place_nodes(mrf_arena *arena, uint32_t nodes, const mrf_ties *ties,
                           double least_width);
