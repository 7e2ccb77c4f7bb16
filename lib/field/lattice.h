/* Which sites interact in pairs. A pair of neighbouring sites is a link. */
#pragma once

#include "field/space.h"

/* A flat grid is a volume of one slice. */
static inline uint32_t mrf_depth(const mrf_space *space) {
    return space->slices ? space->slices : 1;
}

static inline uint32_t mrf_height(const mrf_space *space) {
    return space->rows / mrf_depth(space);
}

/* From a pixel of a regular grid to a neighbour: in slices, rows and columns. */
typedef struct {
    int deeper, down, across;
} mrf_way;

enum { MRF_MOST_WAYS = 26 };

/* Returns their number. One slice has only the 4 or 8 that lie within it. */
unsigned mrf_grid_ways(const mrf_space *space, mrf_way *ways);

/* Those from `first` up to, but without, `end`. */
typedef struct {
    uint32_t first, end;
} mrf_pixels;

/* The neighbours of site i are neighbour[first[i]] up to, but without, neighbour[first[i + 1]]. */
typedef struct {
    uint32_t sites, max_degree;
    size_t links;
    uint32_t *first, *neighbour;
    mrf_space regular; /* the grid, if it is regular; or zeros */
    /* The sites within any mask: their count, and their unbroken spans in order. */
    uint32_t inside;
    mrf_pixels *spans;
    size_t span_count;
} mrf_lattice;

/* Each returns NULL when memory runs out. */
mrf_lattice *mrf_lattice_of_links(mrf_arena *arena, uint32_t sites, const mrf_ties *links);
/* A pixel outside the field has no links. A periodic side shorter than 3 does not wrap, since its
 * ends are neighbours already. */
mrf_lattice *mrf_lattice_of_grid(mrf_arena *arena, const mrf_space *space);

/* The links whose ends have the same label. */
size_t mrf_lattice_agreements(const mrf_lattice *lattice, const uint8_t *labels);
