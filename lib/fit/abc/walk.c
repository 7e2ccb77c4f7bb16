/* Renewal by Metropolis-Hastings steps of a random walk, as in the paper. */
#include "fit/abc/sampler.h"

#include "base/matrix.h"
#include "base/numeric.h"

#include <string.h>

/* A little of the last covariance is kept, in case one particle alone survived. */
static void begin(mrf_abc_sampler *s, mrf_rng *rng) {
    mrf_mixture *walk = &s->proposal.mixture;
    size_t n = s->transform.count;
    double *points = s->offered.thetas, fixed = s->settings->proposal_variance;
    (void)rng;
    for (size_t i = 0; i < s->count; i++)
        for (size_t a = 0; a < n; a++)
            points[i * n + a] = s->now.thetas[i * s->d + s->transform.axes[a].parameter];
    mrf_moments(points, s->count, n, NULL, 0, walk->mean, walk->factors);
    for (size_t i = 0; i < n * n; i++) {
        double spread = i % (n + 1) ? 0 : s->transform.axes[i / n].spread;
        double last = s->generation ? walk->covariance[i] : spread * spread;
        walk->covariance[i] =
            fixed > 0 ? fixed * (i % (n + 1) == 0) : 2 * walk->factors[i] + last / 1000;
    }
    mrf_mixture_unite(walk);
}

/* The prior's part of the ratio is settled first, so an offer that fails it is not simulated. */
static bool offer(const mrf_abc_sampler *s, size_t particle, mrf_rng *rng, double *theta) {
    const double *old = s->now.thetas + particle * s->d;
    double step[MRF_MAX_PARAMETERS];
    memcpy(theta, old, s->d * sizeof *theta);
    memset(step, 0, s->transform.count * sizeof *step);
    mrf_mixture_step(&s->proposal.mixture, 0, 1, rng, step);
    for (size_t a = 0; a < s->transform.count; a++)
        theta[s->transform.axes[a].parameter] += step[a];
    double log_ratio =
        mrf_log_prior(s->transform.model, theta) - mrf_log_prior(s->transform.model, old);
    return mrf_accept(rng, log_ratio);
}

static void take(mrf_abc_sampler *s, size_t particle, const double *theta, double distance,
                 size_t matches) {
    (void)matches;
    memcpy(s->now.thetas + particle * s->d, theta, s->d * sizeof *theta);
    s->now.distances[particle] = distance;
}

/* A particle that is near by luck leaves more copies at each tolerance, so while moves come cheap,
 * nearly every copy must make one. After that it is enough that most particles differ, or that with
 * their copies they are worth a fair share of their number. */
static bool is_enough(const mrf_abc_sampler *s) {
    if (s->settings->moves)
        return s->moves >= s->settings->moves;
    if (s->moves > MRF_CHEAP_ROUNDS && s->moves % 4 != 0) /* counting takes time too */
        return false;
    double worth, count = (double)s->count, distinct = (double)mrf_abc_distinct(s, &worth) / count;
    bool last = s->tolerance <= s->settings->tolerance;
    return distinct >= 0.95 || (s->moves >= MRF_CHEAP_ROUNDS &&
                                (distinct >= 0.6 || worth >= (last ? 0.25 : 0.15) * count));
}

const mrf_renewal mrf_by_walking = {begin, offer, take, is_enough, NULL};
