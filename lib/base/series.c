#include "base/series.h"

#include "base/mixing.h"
#include "base/numeric.h"

#include <gsl/gsl_statistics_double.h>
#include <string.h>

/* The autocorrelation at which a start is forgotten; and bounds on that lag, in autocorrelation
 * times, of which the first is an exponential's. */
static const double FORGOTTEN = 0.025, LEAST_MEMORY = 1.8, MOST_MEMORY = 3.5;

static double *start_of(const mrf_series *s, size_t chain) {
    return s->values + chain * s->length * s->dimension;
}

/* One coordinate of centred chains. Their means are judged apart, so here they count as agreeing.
 */
static mrf_scalar_chains gather(const mrf_series *s, size_t k, double *values) {
    size_t count = s->chains * s->length;
    for (size_t i = 0; i < count; i++)
        values[i] = s->values[i * s->dimension + k];
    double within = mrf_dot(values, values, count) / (double)mrf_max(count - s->chains, 1);
    return (mrf_scalar_chains){values, s->chains, s->length, within, within / (double)s->length};
}

/* Past the lag at which the autocorrelation halves, its tail is too noisy to follow. It is taken
 * for an exponential with the same sum. */
static double find_memory(const mrf_scalar_chains *set, double time) {
    double tail = (time - 1) / 2, rho;
    size_t lag = 1;
    for (; (rho = mrf_autocorrelation(set, lag)) >= 0.5 && 2 * lag < set->length; lag++)
        tail -= rho;
    double reached = rho > FORGOTTEN ? (double)lag + tail / rho * log(rho / FORGOTTEN) : 0;
    return mrf_clamp(reached, LEAST_MEMORY * time, MOST_MEMORY * time);
}

/* Returns the farthest that a chain's mean lay from the mean of all. */
static double centre(mrf_series *s, size_t k, double *size) {
    double means[s->chains], farthest = 0;
    for (size_t chain = 0; chain < s->chains; chain++) {
        double *x = start_of(s, chain) + k;
        means[chain] = gsl_stats_mean(x, s->dimension, s->length);
        for (size_t i = 0; i < s->length; i++)
            x[i * s->dimension] -= means[chain];
    }
    double mean = gsl_stats_mean(means, 1, s->chains);
    for (size_t chain = 0; chain < s->chains; chain++)
        farthest = fmax(farthest, fabs(means[chain] - mean));
    *size = fabs(mean);
    return farthest;
}

mrf_mixing mrf_series_mixing(mrf_arena *arena, mrf_series *s) {
    mrf_mixing found = {1, LEAST_MEMORY, 0, true};
    double *values = MRF_NEW(arena, double, s->chains * s->length);
    for (size_t k = 0; values && k < s->dimension; k++) {
        double size, gap = centre(s, k, &size), rounding = 1e-10 * size + 1e-100, time = 1;
        mrf_scalar_chains set = gather(s, k, values);
        if (sqrt(set.within) > rounding) {
            time = fmax(1, (double)(s->chains * s->length) / mrf_chains_ess(arena, &set));
            found.memory = fmax(found.memory, find_memory(&set, time));
        }
        gap /= sqrt(set.within) + rounding;
        found.time = fmax(found.time, time);
        found.gap = fmax(found.gap, gap);
        found.agreed &= gap < 3.5 * sqrt(time / (double)s->length);
    }
    mrf_release(values);
    return found;
}

void mrf_series_covariance(const mrf_series *s, size_t span, double *covariance) {
    size_t d = s->dimension;
    double count = (double)(s->chains * (s->length - span + 1) * span) *
                   (1 - (double)span / (double)s->length);
    memset(covariance, 0, d * d * sizeof *covariance);
    for (size_t chain = 0; chain < s->chains; chain++) {
        const double *x = start_of(s, chain);
        double sum[d];
        memset(sum, 0, sizeof sum);
        for (size_t i = 0; i < s->length; i++) {
            for (size_t a = 0; a < d; a++)
                sum[a] += x[i * d + a] - (i >= span ? x[(i - span) * d + a] : 0);
            for (size_t a = 0; i + 1 >= span && a < d; a++)
                for (size_t b = 0; b < d; b++)
                    covariance[a * d + b] += sum[a] * sum[b];
        }
    }
    for (size_t i = 0; i < d * d; i++)
        covariance[i] /= count;
}
