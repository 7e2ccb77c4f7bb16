#include "infer/chain/bridging.h"

#include "base/numeric.h"
#include "infer/tune/recipe.h"

#include <gsl/gsl_sort_double.h>

enum { PAIRS = 128, MOST_BRIDGES = 20000 };

/* With n steps the variance is about friction / (n + friction / direct). The first term of the
 * count keeps that down, and the second grows with what a rejection would waste. */
static double wanted(const mrf_bridging *b, const mrf_route *route) {
    if (!(route->direct > 0))
        return 0;
    double friction =
        fmax(route->direct, route->direct + (route->friction - route->direct) / (double)b->sweeps);
    double steps = friction / b->variance + cbrt(0.16 * friction * b->overhead * b->overhead);
    return fmax(0, floor(steps - friction / route->direct + 0.5));
}

size_t mrf_plan_bridges(const mrf_bridging *b, const double *from, const double *to,
                        mrf_route *route) {
    bool measured = b->most > 0 && !(b->fixed && b->even);
    mrf_route_plan(route, b->target, measured ? b->atlas : NULL, b->even, from, to);
    if (b->fixed)
        return b->most;
    route->sweeps = b->sweeps;
    /* Scattered anchors can misjudge a route, and a chain would stick where they always did. */
    double least = b->atlas->count > 1 ? (double)b->most / 8 : 0;
    return (size_t)mrf_clamp(wanted(b, route), least, (double)b->most);
}

double mrf_fit_bridging(mrf_bridging *b, const mrf_proposal *proposal, const double *thetas,
                        size_t count, double *direct) {
    size_t d = b->target->model->dimension;
    double counts[PAIRS], variances[PAIRS], mean = 0;
    mrf_rng rng = mrf_rng_from(count);
    for (size_t i = 0; i < PAIRS; i++) {
        mrf_route route;
        const double *from = thetas + mrf_below(&rng, count) * d;
        const double *to = thetas + mrf_below(&rng, count) * d;
        double proposed[MRF_MAX_PARAMETERS];
        if (proposal)
            to = mrf_propose(proposal, from, &rng, proposed) > -INFINITY ? proposed : from;
        mrf_route_plan(&route, b->target, b->atlas, b->even, from, to);
        counts[i] = wanted(b, &route);
        variances[i] = route.direct;
    }
    gsl_sort(counts, 1, PAIRS);
    gsl_sort(variances, 1, PAIRS);
    b->most =
        (size_t)fmin((b->atlas->count > 1 ? 1.5 : 3) * counts[PAIRS * 85 / 100], MOST_BRIDGES);
    if (b->atlas->count >
        1) /* an anchor astride two phases makes routes look longer than any are */
        b->most = mrf_min(b->most, 50 + (size_t)(5 * (double)b->target->free_sites / b->variance));
    for (size_t i = 0; i < PAIRS; i++)
        mean += fmin(counts[i], (double)b->most) / PAIRS;
    *direct = variances[PAIRS / 2];
    return mean;
}

void mrf_bridging_archive(mrf_bridging *b, mrf_archive *archive) {
    mrf_kernel_archive(&b->kernel, archive);
    mrf_archive_flag(archive, &b->even);
    mrf_archive_flag(archive, &b->fixed);
    mrf_archive_size(archive, &b->most, SIZE_MAX);
    mrf_archive_size(archive, &b->sweeps, SIZE_MAX);
    mrf_archive_doubles(archive, &b->variance, 1);
    mrf_archive_doubles(archive, &b->overhead, 1);
}
