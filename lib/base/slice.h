/* Slice sampling of one number (Neal 2003), by shrinking a bracket that is placed at random. */
#pragma once

#include "base/rng.h"

#include <math.h>

/* The density is last called at the number that is returned. */
static inline double mrf_slice(double (*log_density)(void *argument, double x), void *argument,
                               double old, double width, mrf_rng *rng) {
    enum { MOST_TRIES = 200 };
    double level = log_density(argument, old) + log(mrf_uniform(rng));
    double low = old - width * mrf_uniform(rng), high = low + width;
    for (int tries = 0; tries < MOST_TRIES; tries++) {
        double x = low + (high - low) * mrf_uniform(rng);
        if (log_density(argument, x) > level)
            return x;
        if (x < old)
            low = x;
        else
            high = x;
    }
    log_density(argument, old);
    return old;
}
