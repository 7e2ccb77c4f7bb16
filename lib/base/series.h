/* How fast chains of scores forget, and whether they agree. */
#pragma once

#include "base/arena.h"

/* Values lie by chain, then by sample, then by coordinate. */
typedef struct {
    double *values;
    size_t chains, length, dimension;
} mrf_series;

typedef struct {
    /* In samples, of the slowest coordinate: the integrated autocorrelation time, and the lag at
     * which the autocorrelation is a few hundredths. */
    double time, memory;
    double gap;  /* the farthest that a chain's mean lies from the mean of all, in sds */
    bool agreed; /* the gaps are as small as chance would leave them */
} mrf_mixing;

/* Takes each chain's mean out of its values. */
mrf_mixing mrf_series_mixing(mrf_arena *arena, mrf_series *series);
/* Of centred values: `span` times the covariance of the means of that many in a row. One gives the
 * covariance, and a few autocorrelation times give the long-run covariance. */
void mrf_series_covariance(const mrf_series *series, size_t span, double *covariance);
