/* Which sites interact in pairs. A pair of neighbouring sites is a link. */
#pragma once

#include "field/space.h"

/* The neighbours of site i are neighbour[first[i]] up to, but without, neighbour[first[i + 1]]. */
typedef struct {
    uint32_t sites, max_degree;
    size_t links;
    uint32_t *first, *neighbour;
    mrf_space plain; /* the grid, if it is regular and has no mask; or zeros */
} mrf_lattice;

/* Each returns NULL when memory runs out. */
mrf_lattice *mrf_lattice_of_links(mrf_arena *arena, uint32_t sites, const mrf_ties *links);
/* A pixel outside the field has no links. A periodic side shorter than 3 does not wrap, since its
 * ends are neighbours already. */
mrf_lattice *mrf_lattice_of_grid(mrf_arena *arena, const mrf_space *space);

/* The links whose ends have the same label. */
size_t mrf_lattice_agreements(const mrf_lattice *lattice, const uint8_t *labels);
