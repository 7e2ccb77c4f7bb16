#include "infer/estimate/cumulant.h"

#include "base/numeric.h"

#include <gsl/gsl_statistics_double.h>

/* The table goes past the runs' own tilts in strides of this many sds, while so many rows carry the
 * sum. */
enum { MOST_STRIDES = 16 };
static const double STRIDE = 0.25, LEAST_OVERLAP = 60;

typedef struct {
    double log_sum, mean, variance;
} moments;

static moments moments_at(const mrf_states *states, double tilt) {
    double top = -INFINITY, sums[3] = {0};
    for (size_t i = 0; i < states->count; i++)
        top = fmax(top, states->log_weights[i] + tilt * states->points[i]);
    for (size_t i = 0; i < states->count; i++) {
        double x = states->points[i], weight = exp(states->log_weights[i] + tilt * x - top);
        sums[0] += weight;
        sums[1] += weight * x;
        sums[2] += weight * x * x;
    }
    double mean = sums[1] / sums[0];
    return (moments){top + log(sums[0]), mean, fmax(0, sums[2] / sums[0] - mean * mean)};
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
        c.curvatures[side] = moments_at(&r->states, c.ends[side]).variance;
        c.ends[side] = find_end(&r->states, c.ends[side], side ? STRIDE : -STRIDE);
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
        *slope = c->slopes[k] + c->curvatures[side] * past;
        return c->values[k] + past * (c->slopes[k] + *slope) / 2;
    }
    int k = (int)place; /* Hermite's cubic between two knots */
    double t = place - k, chord = (c->values[k + 1] - c->values[k]) / gap;
    double square = 3 * chord - 2 * c->slopes[k] - c->slopes[k + 1];
    double cube = c->slopes[k] + c->slopes[k + 1] - 2 * chord;
    *slope = c->slopes[k] + t * (2 * square + 3 * t * cube);
    return c->values[k] + gap * t * (c->slopes[k] + t * (square + t * cube));
}
