/* Where the lane kernel keeps the sites of a lattice.
 *
 * The sites are split into colours, within each of which no two are neighbours. A site has a cell,
 * and blocks of consecutive cells cover each colour's, so that work follows the sites and not their
 * box. On a checkered grid a colour is a padded array, and each neighbour lies at a fixed distance.
 * On any other lattice a block lists its neighbours' cells. */
#pragma once

#include "kernel/common/vector_code.h"
#include "kernel/grid/samplers.h"

/* Every other pixel from `pixel`, in consecutive cells. A slot numbers the cells of the blocks. */
typedef struct {
    uint32_t pixel, cell, slot, count;
} mrf_lane_run;

typedef struct {
    size_t first, end; /* its blocks */
    ptrdiff_t offset[MRF_MOST_WAYS];
} mrf_lane_colour;

typedef struct {
    size_t cells, blocks, run_count, colour_count, copy_count;
    uint32_t *start; /* by block: its first cell */
    mrf_lane_run *runs;
    mrf_lane_colour *colours; /* in the order of a sweep */
    mrf_copy *copies;
    unsigned ways;            /* the offsets of a colour; or 0, and then */
    uint32_t *first, *listed; /* these are as in a job */
} mrf_lane_layout;

/* For a lattice of up to MRF_LANE_DEGREE neighbours. False when memory runs out. */
bool mrf_lay_out_lanes(mrf_arena *arena, const mrf_model *model, mrf_lane_layout *layout);
