/* The ways to an exact sum, and the reach of each. */
#pragma once

#include "infer/exact/plan.h"

enum { MRF_EXACT_BATCH = 8 };

typedef struct mrf_exact mrf_exact;

struct mrf_exact {
    const mrf_target *target;
    const char *method;
    double cost; /* of one sum, in steps of about a nanosecond */
    double (*log_sum)(const mrf_exact *self, const double *eta, unsigned thread);
    /* Up to a batch of them, where that costs little more than one; otherwise NULL. */
    void (*log_sums)(const mrf_exact *self, const double *const *etas, size_t count,
                     double *results, unsigned thread);
};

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
