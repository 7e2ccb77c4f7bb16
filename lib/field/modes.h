/* The attribute that tells two modes apart. */
#pragma once

#include "field/space.h"

/* What a file's own layout says of the modes is kept under this name, until they are settled. */
#define MRF_LAYOUT_MODES ".mode"

/* Where a file numbers each mode from 1, the names of the second start with this. */
#define MRF_SECOND_MODE "b2."

bool mrf_has_modes_apart(const mrf_space *space);

/* A two-mode space's modes as an attribute. Running out of memory marks the arena. */
mrf_attribute mrf_modes_attribute(mrf_arena *arena, const mrf_space *space, const char *name);

/* The first of: mode, with 1 and 2; igraph's type, with FALSE and TRUE; networkx's bipartite, with
 * 0 and 1; and the layout's. Sets each node's mode, or 0 for NA. NULL if there is none. */
const mrf_attribute *mrf_find_modes(const mrf_space *space, uint8_t *modes);
