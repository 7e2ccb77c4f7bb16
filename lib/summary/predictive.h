/* Where a figure of the data lies among the same figure of simulated fields. */
#pragma once

#include "base/arena.h"

typedef struct {
    double mean, sd, quantiles[5]; /* at 5, 25, 50, 75 and 95% */
    double p_value; /* twice the smaller share of simulations at or beyond it, and at most 1 */
} mrf_predictive;

/* Running out of memory marks the arena. All is NaN where a figure is not finite. */
mrf_predictive mrf_predictive_of(mrf_arena *arena, double observed, const double *simulated,
                                 size_t count);
