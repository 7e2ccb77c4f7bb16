/* R-hat and autocorrelation of a set of chains, with no splitting or ranking. Warm-up and the
 * summaries both take their effective sample sizes from here. */
#pragma once

#include "base/arena.h"

typedef struct {
    double *values; /* chain after chain */
    size_t chains, length;
    double within, between; /* the mean of the chains' variances; the variance of their means */
} mrf_scalar_chains;

/* Takes each chain's mean from its values, and sets the two variances. Needs two chains of two. */
void mrf_centre_chains(mrf_scalar_chains *set);

/* Each is for a centred set, and is NaN for a constant. */
double mrf_chains_rhat(const mrf_scalar_chains *set);
double mrf_autocorrelation(const mrf_scalar_chains *set, size_t lag);
double mrf_chains_ess(mrf_arena *arena, const mrf_scalar_chains *set);
