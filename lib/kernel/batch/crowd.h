/* Gibbs sweeps of up to 512 grids at once, each at its own theta, as the particles of ABC need. The
 * target must be one that mrf_can_slice accepts. */
#pragma once

#include "kernel/batch/batch.h"

typedef struct mrf_crowd mrf_crowd;

/* NULL when memory runs out. */
mrf_crowd *mrf_crowd_new(mrf_arena *arena, const mrf_machine *machine, const mrf_target *target);
/* Sweeps `count` copies of the start. `thetas` holds theirs one after another. */
void mrf_crowd_run(mrf_crowd *crowd, const mrf_field *start, const double *thetas, size_t count,
                   size_t sweeps, mrf_rng *rng);
void mrf_crowd_save(const mrf_crowd *crowd, size_t index, mrf_field *field);
