/* Time, for progress, checkpoints and deadlines. It decides where the rows stop, and never what
 * they are. */
#pragma once

#include <time.h>

static inline double mrf_seconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}
