/* One iteration with the hidden network summed out: every parameter moves along the likelihood's
 * gradient, and a network is then drawn exactly. */
#pragma once

#include "infer/summed/coordinates.h"
#include "infer/summed/likelihood.h"
#include "infer/summed/nuts.h"

typedef struct {
    const mrf_pairs *pairs; /* NULL where the network is not summed out */
    mrf_coordinates coordinates;
    mrf_metric metric;
} mrf_summing;

/* With a metric of ones. Running out of memory marks the arena. */
mrf_summing mrf_summing_new(mrf_arena *arena, const mrf_target *conditional);

/* One thread's. */
typedef struct {
    const mrf_summing *summing;
    mrf_summed *likelihood;
    mrf_nuts *nuts;
    double *values, *by_value, *slopes, *scratch;
    double *z, *gradient; /* where the last trajectory ended */
} mrf_summed_stepper;

/* NULL when memory runs out. */
mrf_summed_stepper *mrf_summed_stepper_new(mrf_arena *arena, const mrf_summing *summing);
/* Of the stepper's values, whose fixed ones must have been set. */
mrf_log_density mrf_summed_log_posterior;
mrf_trajectory mrf_summed_step(mrf_summed_stepper *self, const mrf_metric *metric, unsigned depth,
                               mrf_rng *rng, double *theta, mrf_field *field);
