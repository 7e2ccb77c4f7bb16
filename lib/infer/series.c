#include "infer/series.h"

#include "base/numeric.h"
#include "model/model.h"

#include <gsl/gsl_statistics_double.h>
#include <string.h>

static double *start_of(const mrf_series *s, size_t chain) {
    return s->values + chain * s->length * s->dimension;
}

static double autocovariance(const mrf_series *s, size_t k, size_t lag) {
    double sum = 0;
    for (size_t chain = 0; chain < s->chains; chain++) {
        const double *x = start_of(s, chain) + k;
        for (size_t i = lag; i < s->length; i++)
            sum += x[i * s->dimension] * x[(i - lag) * s->dimension];
    }
    return sum / (double)(s->chains * s->length);
}

/* Past the lag at which the autocorrelation halves, its tail is too noisy to follow. It is taken
 * for an exponential with the same sum. */
static void find_times(const mrf_series *s, size_t k, double variance, double *time,
                       double *memory) {
    double sum = 0, tail = 0, halved = 0, at = 0;
    for (size_t lag = 1; lag < s->length / 2 && (double)lag < 3 * (1 + 2 * sum); lag++) {
        double rho = autocovariance(s, k, lag) / variance;
        if (rho < 0.01)
            break;
        sum += rho;
        if (rho < 0.5 && at == 0)
            halved = rho, at = (double)lag;
        tail += at > 0 ? rho : 0;
    }
    *time = 1 + 2 * sum;
    double reached = at > 0 ? at + tail / halved * log(halved / 0.025) : 0;
    *memory = mrf_clamp(reached, 1.8 * *time, 3.5 * *time);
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

mrf_mixing mrf_series_mixing(mrf_series *s) {
    mrf_mixing found = {1, 1.8, 0, true};
    for (size_t k = 0; k < s->dimension; k++) {
        double size, gap = centre(s, k, &size), variance = autocovariance(s, k, 0);
        double rounding = 1e-10 * size + 1e-100, time = 1, memory = 1;
        if (sqrt(variance) > rounding)
            find_times(s, k, variance, &time, &memory);
        gap /= sqrt(variance) + rounding;
        found.time = fmax(found.time, time);
        found.memory = fmax(found.memory, memory);
        found.gap = fmax(found.gap, gap);
        found.agreed &= gap < 3.5 * sqrt(time / (double)s->length);
    }
    return found;
}

void mrf_series_covariance(const mrf_series *s, size_t span, double *covariance) {
    size_t d = s->dimension;
    double count = (double)(s->chains * (s->length - span + 1) * span) *
                   (1 - (double)span / (double)s->length);
    memset(covariance, 0, d * d * sizeof *covariance);
    for (size_t chain = 0; chain < s->chains; chain++) {
        const double *x = start_of(s, chain);
        double sum[MRF_MAX_PARAMETERS] = {0};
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
