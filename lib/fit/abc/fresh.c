/* Renewal by importance sampling (Toni et al. 2009), from a mixture that is fitted to the
 * survivors. Where matches are rare, a walk leaves most particles as copies of a few; these draws
 * owe nothing to any one particle. */
#include "fit/abc/sampler.h"

#include "base/numeric.h"

#include <string.h>

enum { MOST_FITTED = 4000, WORTH_OF_A_COMPONENT = 15, LEAST_WORTH = 600 };

static void begin(mrf_abc_sampler *s, mrf_rng *rng) {
    mrf_proposal *p = &s->proposal;
    size_t n = s->transform.count, fitted = mrf_min(s->count, MOST_FITTED);
    double worth, *points = s->offered.thetas;
    mrf_abc_distinct(s, &worth);
    for (size_t i = 0; i < fitted; i++)
        mrf_unconstrain(&s->transform, s->now.thetas + i * s->count / fitted * s->d,
                        points + i * n);
    for (size_t a = 0; s->generation == 0 && a < n; a++) {
        const mrf_axis *axis = &s->transform.axes[a];
        p->mixture.mean[a] = points[a];
        p->mixture.covariance[a * (n + 1)] =
            isinf(axis->low) && isinf(axis->high) ? axis->spread * axis->spread : 3;
    }
    double components = worth / WORTH_OF_A_COMPONENT / (double)(n * n);
    mrf_mixture_fit(s->cx->arena, &p->mixture, points, fitted, worth, (double)n + 2,
                    (size_t)mrf_clamp(components, 1, MRF_MAX_COMPONENTS), rng);
    s->hit_count = 0;
}

static bool offer(const mrf_abc_sampler *s, size_t particle, mrf_rng *rng, double *theta) {
    memcpy(theta, s->now.thetas + particle * s->d, s->d * sizeof *theta);
    mrf_propose_independently(&s->proposal, rng, theta);
    return mrf_inner_log_prior(&s->transform, theta) > -INFINITY;
}

static void take(mrf_abc_sampler *s, size_t particle, const double *theta, double distance,
                 size_t matches) {
    (void)particle;
    memcpy(s->hits.thetas + s->hit_count * s->d, theta, s->d * sizeof *theta);
    s->hits.distances[s->hit_count] = distance;
    s->hit_weights[s->hit_count++] =
        mrf_proposal_log_weight(&s->proposal, theta) + log((double)matches);
}

/* Returns the hits' effective sample size, and gives their weights if `weights` is not NULL. */
static double weigh(const mrf_abc_sampler *s, double *weights) {
    double most = -INFINITY, sum = 0, squares = 0;
    for (size_t i = 0; i < s->hit_count; i++)
        most = fmax(most, s->hit_weights[i]);
    for (size_t i = 0; i < s->hit_count; i++) {
        double weight = exp(s->hit_weights[i] - most);
        sum += weight;
        squares += weight * weight;
        if (weights)
            weights[i] = weight;
    }
    return s->hit_count ? sum * sum / squares : 0;
}

/* A population before the last only has to guide the next. */
static bool is_enough(const mrf_abc_sampler *s) {
    bool last = s->tolerance <= s->settings->tolerance;
    double count = (double)s->count, wanted = fmax((last ? 0.3 : 0.1) * count, LEAST_WORTH);
    return s->hit_count >= s->count ||
           ((!last || s->moves >= MRF_CHEAP_ROUNDS) && weigh(s, NULL) >= wanted);
}

/* Where the budget ran out early, the survivors may be worth more. */
static void end(mrf_abc_sampler *s) {
    double survivors, *weights = MRF_NEW(s->cx->arena, double, s->hit_count);
    mrf_abc_distinct(s, &survivors);
    if (weights && weigh(s, weights) > survivors)
        mrf_abc_resample(s, s->hits, weights, s->hit_count);
    mrf_release(weights);
    s->hit_count = 0;
}

const mrf_renewal mrf_by_fresh_draws = {begin, offer, take, is_enough, end};
