#include "adapt/bridges.h"

#include "adapt/schedule.h"
#include "base/numeric.h"

#include <gsl/gsl_sort_double.h>

double mrf_fit_bridging(mrf_bridging *b, const mrf_proposal *proposal, const double *thetas,
                        size_t count, double *direct) {
    size_t d = b->target->model->dimension;
    double counts[ROUTES], variances[ROUTES], mean = 0;
    mrf_rng rng = mrf_rng_from(count);
    for (size_t i = 0; i < ROUTES; i++) {
        mrf_route route;
        const double *from = thetas + mrf_below(&rng, count) * d;
        const double *to = thetas + mrf_below(&rng, count) * d;
        double proposed[MRF_MAX_PARAMETERS];
        if (proposal)
            to = mrf_propose(proposal, from, &rng, proposed) > -INFINITY ? proposed : from;
        mrf_route_plan(&route, b->target, b->atlas, b->even, from, to);
        counts[i] = mrf_bridges_wanted(b, &route);
        variances[i] = route.direct;
    }
    gsl_sort(counts, 1, ROUTES);
    gsl_sort(variances, 1, ROUTES);
    double usual = counts[(size_t)(USUAL_ROUTES * ROUTES)], most = ONE_ANCHOR_SLACK * usual;
    if (b->atlas->count >
        1) /* an anchor astride two phases makes routes look longer than any are */
        most = fmin(MANY_ANCHORS_SLACK * usual,
                    SPARE_BRIDGES + SITE_FRICTION * (double)b->target->free_sites / b->variance);
    b->most = (size_t)fmin(most, MOST_BRIDGES);
    for (size_t i = 0; i < ROUTES; i++)
        mean += fmin(counts[i], (double)b->most) / ROUTES;
    *direct = variances[ROUTES / 2];
    return mean;
}

typedef struct {
    const mrf_scheme *scheme;
    const double *thetas;
    size_t count;
    double direct;
} routes;

/* Returns the bridges' work, given that of the rest of an iteration. */
static double fit(routes *r, mrf_bridging *bridging, double overhead) {
    const mrf_proposal *proposal = &r->scheme->proposal;
    double sweep = bridging->kernel->cost(bridging->target);
    double each = mrf_bridge_cost(bridging->target, bridging->kernel);
    bool several = each > BRIDGE_SWEEPS * sweep && bridging->target->site_view;
    bridging->sweeps = several ? BRIDGE_SWEEPS : 1;
    each += (double)(bridging->sweeps - 1) * sweep;
    bridging->overhead = overhead / each;
    bridging->variance = mrf_is_hidden(r->scheme->given) ? HIDDEN_VARIANCE : OBSERVED_VARIANCE;
    if (r->scheme->method == MRF_SAVM)
        bridging->variance = SAVM_VARIANCE;
    bool partial = proposal->drawn < proposal->chart->count;
    return each *
           mrf_fit_bridging(bridging, partial ? proposal : NULL, r->thetas, r->count, &r->direct);
}

double mrf_tune_bridges(mrf_scheme *s, const double *thetas, size_t count) {
    routes r = {s, thetas, count, 0};
    bool hidden = mrf_is_hidden(s->given);
    double fixed =
        ITERATION_WORK + (double)s->auxiliary.sweeps * s->auxiliary.kernel->cost(s->alone);
    if (mrf_uses_particles(s))
        fixed += mrf_smc_cost(s->given, &s->smc);
    else if (hidden) /* loading and saving the field cost about a sweep each */
        fixed += (double)(s->latent_sweeps + 2) * mrf_bridge_cost(s->given, s->latent_kernel);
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
