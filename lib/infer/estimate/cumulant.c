#include "infer/estimate/cumulant.h"

#include "base/numeric.h"

#include <gsl/gsl_sf_exp.h>
#include <gsl/gsl_statistics_double.h>

/* The table goes past the runs' own tilts in strides of this many sds, while so many rows carry the
 * sum. */
enum { MOST_STRIDES = 16 };
static const double STRIDE = 0.25, LEAST_OVERLAP = 60;
/* Past this much growth in its log, the curvature is as good as a wall. */
static const double STEEPEST = 30;

typedef struct {
    double log_sum, mean, variance, third;
} moments;

static moments moments_at(const mrf_states *states, double tilt) {
    double top = -INFINITY, sums[4] = {0};
    for (size_t i = 0; i < states->count; i++)
        top = fmax(top, states->log_weights[i] + tilt * states->points[i]);
    for (size_t i = 0; i < states->count; i++) {
        double x = states->points[i], weight = exp(states->log_weights[i] + tilt * x - top);
        sums[0] += weight;
        sums[1] += weight * x;
        sums[2] += weight * x * x;
        sums[3] += weight * x * x * x;
    }
    double mean = sums[1] / sums[0];
    double variance = fmax(0, sums[2] / sums[0] - mean * mean);
    return (moments){top + log(sums[0]), mean, variance,
                     sums[3] / sums[0] - mean * (3 * variance + mean * mean)};
}

static double find_end(const mrf_states *states, double tilt, double stride) {
    double overlap = INFINITY;
    for (int i = 0; i < MOST_STRIDES && overlap > LEAST_OVERLAP; i++) {
        tilt += stride;
        mrf_states_log_sum(states, &tilt, &overlap);
    }
    return tilt;
}

mrf_cumulant mrf_tabulate_cumulant(const mrf_reweighting *r) {
    mrf_cumulant c;
    gsl_stats_minmax(&c.ends[0], &c.ends[1], r->runs.tilts, 1, r->runs.runs);
    for (int side = 0; side < 2; side++) {
        double outwards = side ? 1 : -1, last = c.ends[side];
        moments m = moments_at(&r->states, last);
        c.growths[side] = m.variance > 1e-9 ? fmax(0, outwards * m.third / m.variance) : 0;
        c.ends[side] = find_end(&r->states, last, outwards * STRIDE / fmax(1, c.growths[side]));
        c.curvatures[side] = m.variance * exp(c.growths[side] * fabs(c.ends[side] - last));
    }
    double origin = moments_at(&r->states, 0).log_sum;
    for (int k = 0; k < MRF_KNOTS; k++) {
        moments m =
            moments_at(&r->states, c.ends[0] + (c.ends[1] - c.ends[0]) * k / (MRF_KNOTS - 1));
        c.values[k] = m.log_sum - origin;
        c.slopes[k] = m.mean;
    }
    return c;
}

double mrf_cumulant_at(const mrf_cumulant *c, double tilt, double *slope) {
    double gap = (c->ends[1] - c->ends[0]) / (MRF_KNOTS - 1), place = (tilt - c->ends[0]) / gap;
    if (!(place > 0 && place < MRF_KNOTS - 1)) {
        int side = place > 0, k = side * (MRF_KNOTS - 1);
        double past = tilt - c->ends[side];
        double rise = fmin(c->growths[side] * fabs(past), STEEPEST);
        *slope = c->slopes[k] + c->curvatures[side] * past * gsl_sf_exprel(rise);
        return c->values[k] +
               past * (c->slopes[k] + c->curvatures[side] * past * gsl_sf_exprel_2(rise) / 2);
    }
    int k = (int)place; /* Hermite's cubic between two knots */
    double t = place - k, chord = (c->values[k + 1] - c->values[k]) / gap;
    double square = 3 * chord - 2 * c->slopes[k] - c->slopes[k + 1];
    double cube = c->slopes[k] + c->slopes[k + 1] - 2 * chord;
    *slope = c->slopes[k] + t * (2 * square + 3 * t * cube);
    return c->values[k] + gap * t * (c->slopes[k] + t * (square + t * cube));
}
