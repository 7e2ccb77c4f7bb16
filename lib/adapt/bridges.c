#include "adapt/bridges.h"

#include "adapt/schedule.h"
#include "base/numeric.h"

#include <gsl/gsl_sort_double.h>

double mrf_fit_bridging(mrf_bridging *b, const mrf_proposal *proposal, const double *thetas,
                        size_t count, double *direct) {
    size_t d = b->target->model->dimension;
    double counts[PATHS], variances[PATHS], mean = 0;
    mrf_rng rng = mrf_rng_from(count);
    for (size_t i = 0; i < PATHS; i++) {
        mrf_path path;
        const double *from = thetas + mrf_below(&rng, count) * d;
        const double *to = thetas + mrf_below(&rng, count) * d;
        double proposed[MRF_MAX_PARAMETERS];
        if (proposal)
            to = mrf_propose(proposal, from, &rng, proposed) > -INFINITY ? proposed : from;
        mrf_path_plan(&path, b->target, b->pilot, b->even, from, to);
        counts[i] = mrf_bridges_wanted(b, &path);
        variances[i] = path.direct;
    }
    gsl_sort(counts, 1, PATHS);
    gsl_sort(variances, 1, PATHS);
    double usual = counts[(size_t)(USUAL_PATHS * PATHS)], most = ONE_POINT_SLACK * usual;
    if (b->pilot->count >
        1) /* a pilot point astride two phases makes paths look longer than any are */
        most = fmin(MANY_POINTS_SLACK * usual,
                    SPARE_BRIDGES + SITE_FRICTION * (double)b->target->free_sites / b->variance);
    b->most = (size_t)fmin(most, MOST_BRIDGES);
    for (size_t i = 0; i < PATHS; i++)
        mean += fmin(counts[i], (double)b->most) / PATHS;
    *direct = variances[PATHS / 2];
    return mean;
}

typedef struct {
    const mrf_tuned *tuned;
    const double *thetas;
    size_t count;
    double direct;
} paths;

/* Returns the bridges' work, given that of the rest of an iteration. */
static double fit(paths *r, mrf_bridging *bridging, double overhead) {
    const mrf_proposal *proposal = &r->tuned->proposal;
    double sweep = bridging->kernel->cost(bridging->target);
    double each = mrf_bridge_cost(bridging->target, bridging->kernel);
    bool several = each > BRIDGE_SWEEPS * sweep && bridging->target->site_pattern;
    bridging->sweeps = several ? BRIDGE_SWEEPS : 1;
    each += (double)(bridging->sweeps - 1) * sweep;
    bridging->overhead = overhead / each;
    bridging->variance = mrf_is_hidden(r->tuned->conditional) ? HIDDEN_VARIANCE : OBSERVED_VARIANCE;
    if (r->tuned->method == MRF_SAVM)
        bridging->variance = SAVM_VARIANCE;
    bool partial = proposal->drawn < proposal->transform->count;
    return each *
           mrf_fit_bridging(bridging, partial ? proposal : NULL, r->thetas, r->count, &r->direct);
}

double mrf_tune_bridges(mrf_tuned *s, const double *thetas, size_t count) {
    paths r = {s, thetas, count, 0};
    bool hidden = mrf_is_hidden(s->conditional);
    double fixed =
        ITERATION_WORK + (double)s->auxiliary.sweeps * s->auxiliary.kernel->cost(s->unconditional);
    if (mrf_uses_particles(s))
        fixed += mrf_smc_cost(s->conditional, &s->smc);
    else if (hidden) /* loading and saving the field cost about a sweep each */
        fixed += (double)(s->latent_sweeps + 2) * mrf_bridge_cost(s->conditional, s->latent_kernel);
    double outer = fit(&r, &s->of_auxiliary, fixed), inner = 0;
    if (hidden && !mrf_uses_particles(s)) {
        inner = fit(&r, &s->of_hidden, fixed + outer / 2);
        outer = fit(&r, &s->of_auxiliary, fixed + inner / 2);
    }
    if (!hidden && r.direct < UNBRIDGED && s->method != MRF_SAVM) {
        s->of_auxiliary.most = 0;
        outer = 0;
    }
    return fixed + outer + inner;
}
