/* Several fields under one distribution, moved together: the particles of SMC, or some of them.
 * A batch is used by one thread at a time. */
#pragma once

#include "kernel/common/independent.h"
#include "kernel/common/tree.h"
#include "kernel/kernel.h"

typedef struct mrf_batch mrf_batch;

struct mrf_batch {
    size_t count;

    /* For tempering. `start` draws from an independent member that is set to `eta`. */
    void (*start)(mrf_batch *batch, const mrf_independent *from, const double *eta, mrf_rng *rng);
    void (*set_eta)(mrf_batch *batch, const double *eta);
    /* direction . T, for each field. */
    void (*project)(mrf_batch *batch, const double *direction, double *products);

    /* For hot coupling. `draw_on_tree` draws from a tree that was chosen at `eta`. */
    void (*draw_on_tree)(mrf_batch *batch, const mrf_tree *tree, const double *eta, mrf_rng *rng);
    /* Adds a link, and multiplies each weight by factor[a * labels + b] for its ends' labels. The
     * weights have room to the next multiple of 64. */
    void (*link)(mrf_batch *batch, mrf_dyad link, const double *factor, double *weights);

    void (*sweep)(mrf_batch *batch, mrf_rng *rng);
    /* Resampling. Once all have stashed, field i becomes the stashed field ancestors[i], numbered
     * over all the batches, of which all but the last are as large as the first. */
    void (*stash)(mrf_batch *batch);
    void (*adopt)(mrf_batch *batch, mrf_batch *const *all, const uint32_t *ancestors);
    void (*save)(mrf_batch *batch, size_t index, mrf_field *field);
};

/* Each returns NULL when memory runs out. */

/* For tempering, by any kernel. */
mrf_batch *mrf_in_turn_batch_new(mrf_arena *arena, const mrf_machine *machine,
                                 const mrf_target *target, const mrf_kernel *kernel, size_t count);
/* For hot coupling, on any pairwise target. */
mrf_batch *mrf_label_batch_new(mrf_arena *arena, const mrf_machine *machine,
                               const mrf_target *target, size_t count);
/* For both, by Gibbs sweeps of up to 512 fields at once. */
mrf_batch *mrf_sliced_batch_new(mrf_arena *arena, const mrf_machine *machine,
                                const mrf_target *target, size_t count);

enum { MRF_SLICED_FIELDS = 512 };
/* Whether the target suits that: a grid of two labels, four neighbours and few kinds of report. */
bool mrf_can_slice(const mrf_target *target);
