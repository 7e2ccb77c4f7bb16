#include "summary/diagnostics.h"

#include "base/mixing.h"
#include "summary/order.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_statistics_double.h>
#include <math.h>
#include <string.h>

/* Each chain is cut in two, and the middle draw of an odd length is left out. */
typedef struct {
    mrf_arena *arena;
    double *draws;
    size_t count;
    mrf_scalar_chains set; /* a function of the draws, made anew for each figure */
} split_chains;

mrf_estimate mrf_estimate_unknown(void) {
    return (mrf_estimate){NAN, NAN, NAN, NAN, NAN, NAN, NAN, NAN, NAN};
}

static split_chains split(mrf_arena *arena, const double *draws, size_t chains, size_t length) {
    size_t half = length / 2, count = 2 * chains * half;
    split_chains s = {arena,
                      MRF_NEW(arena, double, count),
                      count,
                      {MRF_NEW(arena, double, count), 2 * chains, half, 0, 0}};
    for (size_t h = 0; s.draws && h < 2 * chains; h++)
        memcpy(s.draws + h * half, draws + h / 2 * length + h % 2 * (length - half),
               half * sizeof *draws);
    return s;
}

/* Turns the order of all the draws into that of the split ones. */
static void drop_middles(mrf_ordered *sorted, size_t chains, size_t length) {
    for (size_t i = 0, kept = 0; i < chains * length; i++) {
        size_t chain = sorted[i].at / length, step = sorted[i].at % length;
        if (step != length / 2)
            sorted[kept++] =
                (mrf_ordered){sorted[i].value, sorted[i].at - chain - (step > length / 2)};
    }
}

/* Normal scores of the ranks, by Blom's rule. Ties share their mean rank. */
static void score(split_chains *s, const mrf_ordered *sorted) {
    for (size_t first = 0, end; first < s->count; first = end) {
        for (end = first + 1; end < s->count && sorted[end].value == sorted[first].value;)
            end++;
        double rank = (double)(first + 1 + end) / 2;
        double z = gsl_cdf_ugaussian_Pinv((rank - 0.375) / ((double)s->count + 0.25));
        for (size_t i = first; i < end; i++)
            s->set.values[sorted[i].at] = z;
    }
    mrf_centre_chains(&s->set);
}

/* The order of the distances from the median, by merging inwards from both ends. */
static void fold(const mrf_ordered *sorted, size_t count, double median, mrf_ordered *folded) {
    const mrf_ordered *low = sorted, *high = sorted + count - 1;
    while (count--) {
        const mrf_ordered *far = median - low->value >= high->value - median ? low++ : high--;
        folded[count] = (mrf_ordered){fabs(far->value - median), far->at};
    }
}

static double ess_below(split_chains *s, double bound) {
    for (size_t i = 0; i < s->count; i++)
        s->set.values[i] = s->draws[i] <= bound;
    mrf_centre_chains(&s->set);
    return mrf_chains_ess(s->arena, &s->set);
}

static void diagnose(split_chains *s, const mrf_ordered *sorted, mrf_estimate *e) {
    mrf_ordered *folded = MRF_NEW(s->arena, mrf_ordered, s->count);
    if (mrf_arena_failed(s->arena))
        return;
    fold(sorted, s->count, e->median, folded);
    score(s, folded);
    double of_scale = mrf_chains_rhat(&s->set);
    score(s, sorted);
    double of_location = mrf_chains_rhat(&s->set);
    e->rhat = of_location > of_scale || isinf(of_location) ? of_location : of_scale;
    if (s->set.within == 0)
        return;
    e->ess_bulk = mrf_chains_ess(s->arena, &s->set);
    double low = ess_below(s, e->q5), high = ess_below(s, e->q95);
    e->ess_tail = isnan(low) || low < high ? low : high;
    memcpy(s->set.values, s->draws, s->count * sizeof *s->draws);
    mrf_centre_chains(&s->set);
    e->mcse_mean = e->sd / sqrt(mrf_chains_ess(s->arena, &s->set));
}

static mrf_estimate estimate(mrf_arena *scratch, const double *draws, size_t chains,
                             size_t length) {
    mrf_estimate e = mrf_estimate_unknown();
    size_t count = chains * length;
    mrf_ordered *sorted = mrf_order(scratch, draws, count);
    if (!sorted || !isfinite(sorted[0].value) || !isfinite(sorted[count - 1].value))
        return e;
    e.mean = gsl_stats_mean(draws, 1, count);
    e.sd = count > 1 ? gsl_stats_sd_m(draws, 1, count, e.mean) : NAN;
    e.q5 = mrf_ordered_quantile(sorted, count, 0.05);
    e.median = mrf_ordered_quantile(sorted, count, 0.5);
    e.q95 = mrf_ordered_quantile(sorted, count, 0.95);
    if (length < 4 || sorted[0].value == sorted[count - 1].value)
        return e;
    if (length % 2)
        drop_middles(sorted, chains, length);
    split_chains s = split(scratch, draws, chains, length);
    diagnose(&s, sorted, &e);
    return e;
}

mrf_estimate mrf_estimate_chains(mrf_arena *arena, const double *draws, size_t chains,
                                 size_t length) {
    if (chains == 0 || length == 0)
        return mrf_estimate_unknown();
    mrf_arena *scratch = mrf_arena_new(arena);
    mrf_estimate e = estimate(scratch, draws, chains, length);
    mrf_arena_free(scratch);
    return e;
}
