/* Gibbs sweeps of up to 512 grids at once, each at its own theta, as the particles of ABC need. The
 * target must be one that mrf_can_slice accepts. */
#pragma once

#include "kernel/batch/batch.h"

typedef struct mrf_replicas mrf_replicas;

/* NULL when memory runs out. */
mrf_replicas *mrf_replicas_new(mrf_arena *arena, const mrf_machine *machine,
                               const mrf_target *target);
/* Sweeps `count` copies of the start. `thetas` holds theirs one after another. */
void mrf_replicas_run(mrf_replicas *replicas, const mrf_field *start, const double *thetas,
                      size_t count, size_t sweeps, mrf_rng *rng);
void mrf_replicas_save(const mrf_replicas *replicas, size_t index, mrf_field *field);
