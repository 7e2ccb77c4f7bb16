/* Time, for progress and for the intervals between checkpoints. No result depends on it. */
#pragma once

#include <time.h>

static inline double mrf_seconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}
