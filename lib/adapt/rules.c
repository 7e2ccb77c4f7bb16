#include "adapt/rules.h"

#include "adapt/schedule.h"
#include "base/numeric.h"

#include <gsl/gsl_statistics_double.h>
#include <string.h>

double mrf_tolerance(void) {
    return 1 / sqrt(BLOCK_ESS);
}

/* Over the whole prior the estimate only guides the chains, and their sds may rest on far modes. */
bool mrf_is_settled(const mrf_findings *found) {
    bool still = found->shift < SETTLED_SHIFT && found->ratio < SETTLED_RATIO;
    if (found->reach == MRF_ALL_FIELDS)
        return still && found->rounds >= FEWEST_WIDE_ROUNDS;
    double noise = found->final ? mrf_tolerance() : SETTLED_NOISE;
    return still && found->error.noise < noise && found->strained < SETTLED_STRAIN &&
           found->row_time <= SLOWEST_ROWS;
}

/* A hidden field roams, and ends where a second phase begins, so it has windows wherever they cost
 * no more than a round without them. They need no spacing, which a field near such an edge does. */
static bool affords_windows(const mrf_findings *found) {
    return found->hidden && found->windows <= fmin(FEWEST_RUNS * (double)found->spacing, MOST_RUNS);
}

mrf_reach mrf_first_reach(const mrf_findings *found) {
    if (found->whole_prior_work < CHEAP_ROUND)
        return MRF_ALL_FIELDS;
    return affords_windows(found) ? MRF_PHASES : MRF_ONE_PHASE;
}

mrf_reach mrf_reach_needed(const mrf_findings *found) {
    bool at_rest = found->strained < SETTLED_STRAIN || found->rounds > 3;
    if (at_rest && found->hidden && found->far_from_normal &&
        found->whole_prior_work < WORTHWHILE_ROUND)
        return MRF_ALL_FIELDS;
    bool misfits = mrf_is_settled(found) && found->error.misfit > mrf_tolerance();
    bool runaway = found->hidden && found->rounds > 1 && found->strained > RUNAWAY_STRAIN;
    bool widens = misfits || runaway || affords_windows(found);
    return found->reach == MRF_ONE_PHASE && widens ? MRF_PHASES : found->reach;
}

bool mrf_is_out_of_rounds(mrf_reach reach, size_t rounds, size_t stages) {
    return reach == MRF_ALL_FIELDS ? rounds >= MOST_WIDE_ROUNDS
                                   : rounds > 0 && stages > MOST_ROUNDS;
}

void mrf_compare_draws(const mrf_transform *transform, const double *before, size_t before_count,
                       const double *after, size_t after_count, double time, mrf_findings *found) {
    size_t d = transform->model->dimension;
    found->shift = 0;
    found->ratio = 1;
    found->far_from_normal = time > SLOW_CHAINS;
    for (size_t a = 0; a < transform->count; a++) {
        const mrf_axis *axis = &transform->axes[a];
        const double *old = before + axis->parameter, *new = after + axis->parameter;
        double mean = gsl_stats_mean(new, d, after_count), sd = gsl_stats_sd(new, d, after_count);
        double room = fmin(mean - axis->low, axis->high - mean);
        found->far_from_normal |= sd > VAGUE * axis->spread || room < NEAR_BOUND * sd;
        if (a >= transform->structural)
            continue;
        /* A long tail makes an sd too noisy to compare. */
        double ratio =
            gsl_stats_absdev(new, d, after_count) / gsl_stats_absdev(old, d, before_count);
        found->shift = fmax(found->shift, fabs(mean - gsl_stats_mean(old, d, before_count)) / sd);
        found->ratio = fmax(found->ratio, ratio > 0 ? fmax(ratio, 1 / ratio) : INFINITY);
    }
}

size_t mrf_spacing_needed(size_t former, size_t used, double time) {
    size_t needed = (size_t)fmax(1, round((double)used * time / ROW_TIME));
    return time < ROW_TIME / 2 ? mrf_min(former, needed) : needed;
}

static double median(const double *values, size_t count) {
    double copy[count];
    return gsl_stats_median(memcpy(copy, values, sizeof copy), 1, count);
}

bool mrf_is_one_phase(const double *means, const double *variances, size_t count, double order,
                      double stride) {
    double usual = median(variances, count), astray = fabs(median(means, count) - order);
    if (astray > ASTRAY_SHARE * fabs(order) && astray > ASTRAY_STRIDES * stride)
        return false;
    for (size_t k = 0; k < count; k++)
        if (!(variances[k] < VARIANCE_RATIO * usual && usual < VARIANCE_RATIO * variances[k]))
            return false;
    return true;
}

/* Among phases, auxiliary draws would lean on one bank's weights for ever, and blocks renew them.
 */
bool mrf_prefers_estimate(double exchange_work, mrf_reach reach, mrf_log_z_error error) {
    if (reach == MRF_ALL_FIELDS || error.misfit > mrf_tolerance())
        return false;
    return reach == MRF_PHASES || exchange_work > SLOW_DRAW;
}
