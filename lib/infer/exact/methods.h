/* The ways to an exact sum, and the reach of each. */
#pragma once

#include "infer/exact/plan.h"
#include "infer/exact/sum.h"

enum {
    MRF_EXACT_DYADS = 28, /* that are free, for enumeration */
    MRF_EXACT_NODES = 16, /* for the recursion over degrees */
};

/* Ends each refusal. */
#define MRF_EXACT_REMEDY "use mrf-exchange for a posterior, or mrf-smc for log Z and log phi"

mrf_status mrf_sum_by_transfer(mrf_context *cx, const mrf_target *target, const mrf_plan *plan,
                               const mrf_exact **sum);
mrf_status mrf_sum_by_enumeration(mrf_context *cx, const mrf_target *target, const mrf_exact **sum);
/* For a network without direction, data or barred dyads, whose terms depend on degrees only. */
mrf_status mrf_sum_by_degrees(mrf_context *cx, const mrf_target *target, const mrf_exact **sum);
