/* The sum of a target's weights over all its fields, without simulation: Z for an unconditional
 * model, and phi for a model given data. */
#pragma once

#include "infer/exact/methods.h"

/* Whether the target is within reach; if not, the message says why and names a sampler. Quick. */
mrf_status mrf_exact_check(mrf_context *cx, const mrf_target *target);
/* Checks that, and does the work that all values of eta share. */
mrf_status mrf_exact_new(mrf_context *cx, const mrf_target *target, const mrf_exact **sum);

/* The log of the sum of exp(eta . T(x)). `thread` is 0, or a job's thread in the context's pool. */
static inline double mrf_exact_log_sum(const mrf_exact *sum, const double *eta, unsigned thread) {
    return sum->log_sum(sum, eta, thread);
}

/* The same at the eta that belongs to theta. */
double mrf_exact_at_theta(const mrf_exact *sum, const double *theta, unsigned thread);
