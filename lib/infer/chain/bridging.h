/* How many bridges a field crosses between two values of theta, and by which kernel. The number
 * may follow the route's length, which is the same both ways. */
#pragma once

#include "infer/chain/proposal.h"
#include "infer/route.h"

typedef struct {
    const mrf_target *target;
    const mrf_kernel *kernel;
    const mrf_atlas *atlas;
    bool even;
    bool fixed; /* every route has the most */
    size_t most;
    size_t sweeps;   /* at each bridge, unless their number is fixed */
    double variance; /* of the log weight, to aim at if bridges were the only cost */
    double overhead; /* the rest of an iteration's cost, in bridges */
} mrf_bridging;

/* Plans the route, and returns its number of bridges. */
size_t mrf_plan_bridges(const mrf_bridging *bridging, const double *from, const double *to,
                        mrf_route *route);
/* Sets `most` to suit routes from these values of theta to others of them, or to where a proposal
 * leads from them if there is one. Returns the mean number of bridges on them, and in `direct` the
 * median variance that they would have with none. */
double mrf_fit_bridging(mrf_bridging *bridging, const mrf_proposal *proposal, const double *thetas,
                        size_t count, double *direct);
void mrf_bridging_archive(mrf_bridging *bridging, mrf_archive *archive);
