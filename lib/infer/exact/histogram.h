/* How many of a target's networks have each value of T, found by visiting them all. */
#pragma once

#include "base/distinct.h"
#include "model/target.h"

enum { MRF_HISTOGRAM_NUMBERS = 1 << 25 }; /* the most that the distinct values may hold */

typedef struct {
    mrf_distinct values; /* rounded, in about the twelfth digit, so that equal ones meet */
    double *counts;
    size_t capacity;
} mrf_histogram;

/* Takes time in proportion to 2 to the power of the free dyads. Sets `whole` to false, and stops,
 * if there are too many values. */
mrf_status mrf_count_networks(mrf_context *cx, const mrf_target *target, mrf_histogram *histogram,
                              bool *whole);
