/* Samplers for a hidden field together with its noise's nuisance parameters. */
#pragma once

#include "kernel/common/sampler.h"

/* `inner` moves the field, and is given an eta that the potentials follow. It may be NULL for want
 * of memory, and so may the result. */
mrf_sampler *mrf_alternating_new(mrf_arena *arena, const mrf_target *target, mrf_sampler *inner);
