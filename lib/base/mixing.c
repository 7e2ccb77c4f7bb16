#include "base/mixing.h"

#include <gsl/gsl_fft_halfcomplex.h>
#include <gsl/gsl_fft_real.h>
#include <math.h>
#include <string.h>

/* Up to here, summing lag by lag costs less than the Fourier transform that gives every lag. */
enum { DIRECT_LAGS = 192 };

/* Several running sums, so that the additions overlap. */
static double sum_products(const double *a, const double *b, size_t count) {
    double sums[4] = {0};
    size_t i = 0;
    for (; i + 4 <= count; i += 4)
        for (size_t k = 0; k < 4; k++)
            sums[k] += a[i + k] * b[i + k];
    for (; i < count; i++)
        sums[0] += a[i] * b[i];
    return sums[0] + sums[1] + sums[2] + sums[3];
}

/* Measured from the first value, so that a chain that never moves becomes exactly zero. */
static double centre(double *chain, size_t length) {
    double first = chain[0], sum = 0;
    for (size_t i = 0; i < length; i++)
        sum += chain[i] - first;
    double mean = first + sum / (double)length;
    for (size_t i = 0; i < length; i++)
        chain[i] -= mean;
    return mean;
}

void mrf_centre_chains(mrf_scalar_chains *set) {
    double grand = 0, squares = 0;
    for (size_t c = 0; c < set->chains; c++) {
        double mean = centre(set->values + c * set->length, set->length), step = mean - grand;
        grand += step / (double)(c + 1);
        squares += step * (mean - grand);
    }
    set->between = squares / (double)(set->chains - 1);
    set->within = sum_products(set->values, set->values, set->chains * set->length) /
                  (double)(set->chains * (set->length - 1));
}

static double pooled_variance(const mrf_scalar_chains *set) {
    return set->within * (double)(set->length - 1) / (double)set->length + set->between;
}

double mrf_chains_rhat(const mrf_scalar_chains *set) {
    return sqrt(pooled_variance(set) / set->within);
}

/* The products at every lag, summed over chains: the inverse transform of their summed power. */
static double *all_lags(mrf_arena *arena, const mrf_scalar_chains *set) {
    size_t size = 2;
    while (size < 2 * set->length)
        size *= 2;
    double *power = MRF_NEW(arena, double, size), *wave = MRF_NEW(arena, double, size);
    if (!power || !wave)
        return NULL;
    for (size_t c = 0; c < set->chains; c++) {
        memset(wave, 0, size * sizeof *wave);
        memcpy(wave, set->values + c * set->length, set->length * sizeof *wave);
        gsl_fft_real_radix2_transform(wave, 1, size);
        for (size_t k = 0; k < size; k++)
            power[k <= size / 2 ? k : size - k] += wave[k] * wave[k];
    }
    gsl_fft_halfcomplex_radix2_inverse(power, 1, size);
    mrf_release(wave);
    return power;
}

typedef struct {
    mrf_arena *arena;
    const mrf_scalar_chains *set;
    double *products; /* by lag, once the transform has been made */
} correlogram;

/* Equation 10 of Vehtari et al. (2021). */
static double from_products(const mrf_scalar_chains *set, double sum) {
    return 1 - (set->within - sum / (double)(set->chains * set->length)) / pooled_variance(set);
}

double mrf_autocorrelation(const mrf_scalar_chains *set, size_t lag) {
    double sum = 0;
    for (size_t c = 0; c < set->chains; c++) {
        const double *chain = set->values + c * set->length;
        sum += sum_products(chain, chain + lag, set->length - lag);
    }
    return from_products(set, sum);
}

static double correlation(correlogram *gram, size_t lag) {
    if (lag < DIRECT_LAGS)
        return mrf_autocorrelation(gram->set, lag);
    if (!gram->products)
        gram->products = all_lags(gram->arena, gram->set);
    return gram->products ? from_products(gram->set, gram->products[lag]) : NAN;
}

/* Geyer's (1992) initial monotone sequence over pairs of lags. The even lag that follows the last
 * pair counts once, which steadies the estimate for antithetic chains. */
static double correlation_time(correlogram *gram) {
    double even = 1, pair = even + correlation(gram, 1), least = INFINITY, sum = 0;
    size_t lag = 0;
    while (pair > 0 && lag + 5 < gram->set->length) {
        least = fmin(least, pair);
        sum += least;
        lag += 2;
        even = correlation(gram, lag);
        pair = even + correlation(gram, lag + 1);
    }
    /* With no pair to go on, R's posterior counts half of the draws, and so do we. */
    if (lag == 0)
        return 2;
    return 2 * sum - 1 + (pair < 0 && even < 0 ? 0 : even);
}

double mrf_chains_ess(mrf_arena *arena, const mrf_scalar_chains *set) {
    if (set->length < 3 || !(pooled_variance(set) > 0))
        return NAN;
    correlogram gram = {arena, set, NULL};
    double draws = (double)(set->chains * set->length), time = correlation_time(&gram);
    mrf_release(gram.products);
    return isnan(time) ? NAN : draws / fmax(time, 1 / log10(draws));
}
