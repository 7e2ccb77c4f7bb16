/* The forms of the Gibbs sampler for grids, and what the grid kernels share. */
#pragma once

#include "kernel/common/pairwise.h"

extern const mrf_kernel mrf_packed_gibbs, mrf_lane_gibbs, mrf_site_gibbs;

/* A sampler that keeps a byte for each pixel, and sweeps it by Gibbs unless its sweep is replaced.
 */
typedef struct {
    mrf_sampler sampler;
    mrf_pairwise *pairwise;
    uint8_t *labels;
} mrf_site_sampler;

/* Allocates `size` bytes that begin with such a sampler. NULL when memory runs out. */
void *mrf_site_sampler_new(mrf_arena *arena, const mrf_machine *machine, const mrf_target *target,
                           size_t size);

const char *mrf_lacks_grid(const mrf_target *target);
/* Whether pixels two slices, rows or columns apart can be updated together. */
bool mrf_is_checkered(const mrf_space *space);

/* The vector kernels frame a periodic grid with copies of its opposite edges. */
typedef struct {
    uint32_t from, to;
} mrf_copy;

typedef uint32_t mrf_placing(const void *layout, int64_t slice, int64_t row, int64_t column);

/* Lists the copies, between the cells that place() gives for coordinates from -1. */
mrf_copy *mrf_frame_copies(mrf_arena *arena, const mrf_space *space, mrf_placing *place,
                           const void *layout, size_t *count);
