/* The estimates of draws.h. */
#include "summary/draws.h"

#include "base/numeric.h"

#include <string.h>

mrf_marginal *mrf_draws_marginal(mrf_arena *arena, const mrf_draws *d, const mrf_column *c) {
    mrf_marginal *m = c->finite ? mrf_marginal_new(arena, c->values, d->weights, d->count) : NULL;
    if (m && d->origin == MRF_FROM_QUADRATURE && c->role == MRF_ROLE_PARAMETER)
        mrf_marginal_spread(arena, m, c->low, c->high);
    return mrf_arena_failed(arena) ? NULL : m;
}

/* Where chains differ in length, the estimates use every draw, and the diagnostics use as many
 * from each chain as the shortest has. */
static mrf_estimate of_chains(mrf_arena *scratch, const mrf_draws *d, const mrf_column *c) {
    if (d->chains * d->shortest == d->count)
        return mrf_estimate_chains(scratch, c->values, d->chains, d->shortest);
    double *even = MRF_NEW(scratch, double, d->chains * d->shortest);
    if (!even)
        return mrf_estimate_unknown();
    for (size_t k = 0; k < d->chains; k++)
        memcpy(even + k * d->shortest, c->values + d->first[k], d->shortest * sizeof *even);
    mrf_estimate cut = mrf_estimate_chains(scratch, even, d->chains, d->shortest);
    mrf_estimate e = mrf_estimate_chains(scratch, c->values, 1, d->count);
    e.mcse_mean = cut.mcse_mean;
    e.ess_bulk = cut.ess_bulk;
    e.ess_tail = cut.ess_tail;
    e.rhat = cut.rhat;
    return e;
}

/* The error of a self-normalised weighted mean, by the delta method. */
static double weighted_error(const mrf_draws *d, const mrf_column *c, double mean) {
    double variance = 0;
    for (size_t i = 0; i < d->count; i++)
        variance += pow(d->weights[i] * (c->values[i] - mean), 2);
    return sqrt(variance);
}

static mrf_estimate of_weights(mrf_arena *scratch, const mrf_draws *d, const mrf_column *c) {
    mrf_estimate e = mrf_estimate_unknown();
    const mrf_marginal *m = mrf_draws_marginal(scratch, d, c);
    if (!m)
        return e;
    mrf_marginal_moments(m, &e.mean, &e.sd);
    e.q5 = mrf_marginal_quantile(m, 0.05);
    e.median = mrf_marginal_quantile(m, 0.5);
    e.q95 = mrf_marginal_quantile(m, 0.95);
    if (d->origin == MRF_FROM_QUADRATURE || c->constant)
        return e;
    e.ess_bulk = d->ess;
    e.mcse_mean =
        d->origin == MRF_FROM_POPULATION ? e.sd / sqrt(d->ess) : weighted_error(d, c, e.mean);
    if (d->origin == MRF_FROM_WEIGHTS && d->chains > 1) {
        /* Weighted chains lose once to their weights and once to their autocorrelation. */
        mrf_estimate plain = of_chains(scratch, d, c);
        double kept = mrf_clamp(plain.ess_bulk / (double)d->count, 0, 1);
        e.ess_bulk *= kept;
        e.mcse_mean /= sqrt(kept);
        e.rhat = plain.rhat;
    }
    return e;
}

mrf_estimate mrf_draws_estimate(const mrf_draws *d, const mrf_column *c) {
    if (c->fixed && c->constant && !c->finite) {
        mrf_estimate e = mrf_estimate_unknown();
        e.mean = e.median = e.q5 = e.q95 = c->values[0];
        e.sd = 0;
        return e;
    }
    mrf_arena *scratch = mrf_arena_new(d->arena);
    mrf_estimate e =
        d->origin == MRF_FROM_CHAINS ? of_chains(scratch, d, c) : of_weights(scratch, d, c);
    mrf_arena_free(scratch);
    return e;
}
