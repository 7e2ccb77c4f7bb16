/* How many bridges a field crosses between two values of theta, and by which kernel. The number
 * may follow the path's length, which is the same both ways. */
#pragma once

#include "infer/path.h"

typedef struct {
    const mrf_target *target;
    const mrf_kernel *kernel;
    const mrf_pilot *pilot;
    bool even;
    bool fixed; /* every path has the most */
    size_t most;
    size_t sweeps;   /* at each bridge, unless their number is fixed */
    double variance; /* of the log weight, to aim at if bridges were the only cost */
    double overhead; /* the rest of an iteration's cost, in bridges */
} mrf_bridging;

/* Plans the path, and returns its number of bridges. */
size_t mrf_plan_bridges(const mrf_bridging *bridging, const double *from, const double *to,
                        mrf_path *path);
/* The bridges that a path would have, were there no most. */
double mrf_bridges_wanted(const mrf_bridging *bridging, const mrf_path *path);
