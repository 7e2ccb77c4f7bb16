#include "summary/ranks.h"

#include "base/numeric.h"

#include <gsl/gsl_randist.h>

static size_t choose_bins(size_t ranks, size_t count) {
    size_t most = mrf_min(mrf_max(count / 20, 5), 20);
    for (size_t bins = most; 2 * bins >= most; bins--)
        if (ranks % bins == 0)
            return bins;
    return most;
}

static double binomial_quantile(double level, double chance, unsigned trials) {
    unsigned k = 0;
    while (k < trials && (level -= gsl_ran_binomial_pdf(k, chance, trials)) > 0)
        k++;
    return k;
}

mrf_rank_bin *mrf_rank_histogram(mrf_arena *arena, const double *ranks, size_t count,
                                 uint32_t highest, size_t *bins) {
    size_t values = (size_t)highest + 1;
    if (!*bins)
        *bins = choose_bins(values, count);
    size_t n = *bins = mrf_min(*bins, values);
    mrf_rank_bin *histogram = MRF_NEW(arena, mrf_rank_bin, n);
    for (size_t b = 0; histogram && b < n; b++) {
        size_t first = (b * values + n - 1) / n, end = ((b + 1) * values + n - 1) / n;
        double chance = (double)(end - first) / (double)values;
        histogram[b] = (mrf_rank_bin){.from = (double)first - 0.5,
                                      .to = (double)end - 0.5,
                                      .expected = chance * (double)count,
                                      .least = binomial_quantile(0.005, chance, (unsigned)count),
                                      .most = binomial_quantile(0.995, chance, (unsigned)count)};
    }
    for (size_t i = 0; histogram && i < count; i++)
        histogram[(size_t)ranks[i] * n / values].count++;
    return histogram;
}
