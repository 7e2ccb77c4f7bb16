/* Up to 512 grids of two labels, a bit to a field, and the list of updates that sweeps them. Pixels
 * with the same pattern and the same number of links in force are of one kind. */
#pragma once

#include "kernel/batch/batch.h"
#include "kernel/common/vector_code.h"

enum { MRF_DEGREES = MRF_BIT_DEGREE + 1 };

typedef struct {
    const mrf_vector_code *vector;
    mrf_pairwise *pairwise; /* gives the potentials; the updates say which links are in force */
    uint32_t sites;
    size_t groups; /* of 64 blocks; those past the last site are always 0 */
    uint32_t
        *update_of; /* by site: its place among the updates, of which the free sites' are first */
    mrf_update *updates;
    mrf_replica_job job;
} mrf_slices;

/* With every link in force. False when memory runs out. */
bool mrf_slices_init(mrf_slices *slices, mrf_arena *arena, const mrf_machine *machine,
                     const mrf_target *target, size_t count);
void mrf_slices_drop_links(mrf_slices *slices);
void mrf_slices_add_link(mrf_slices *slices, uint32_t a, uint32_t b);
/* Makes every field this one, and seeds the generators. */
void mrf_slices_fill(mrf_slices *slices, const mrf_field *field, mrf_rng *rng);
void mrf_slices_save(const mrf_slices *slices, size_t lane, mrf_field *field);
