#include "model/curve.h"

#include "base/numeric.h"

enum { BINS = 192, DECAYS = 256 };

static const double TOLERANCE = 1e-7;
/* Decays and bins that are tried lie ever further apart, by these factors. */
static const double DECAY_GROWTH = 1.0125, BIN_GROWTH = 1.08;
/* A decay's error counts for less, the further it is from this one. */
static const double USUAL_DECAY = 0.7;

typedef struct {
    size_t count;
    double bins[BINS], scales[BINS], shapes[DECAYS], priorities[DECAYS];
    double errors[DECAYS][BINS];
} table;

static void tabulate(table *t, mrf_curve_family family, double last) {
    for (size_t i = 0; i < BINS && (i == 0 || t->bins[i - 1] < last); i++, t->count++)
        t->bins[i] =
            fmin(last, i ? fmax(t->bins[i - 1] + 1, floor(t->bins[i - 1] * BIN_GROWTH)) : 1);
    for (size_t d = 0; d < DECAYS; d++) {
        double decay = pow(DECAY_GROWTH, (double)d) - 1;
        t->shapes[d] = family.shape_of(decay);
        t->priorities[d] = exp(-4 * fabs(log((decay + 0.3) / (USUAL_DECAY + 0.3))));
        for (size_t i = 0; i < t->count; i++) {
            t->errors[d][i] = family.weight(t->bins[i], t->shapes[d]);
            t->scales[i] = fmax(t->scales[i], fmax(1, fabs(t->errors[d][i])));
        }
    }
}

static size_t worst_bin(const table *t, size_t d) {
    size_t worst = 0;
    for (size_t i = 0; i < t->count; i++)
        if (fabs(t->errors[d][i]) / t->scales[i] > fabs(t->errors[d][worst]) / t->scales[worst])
            worst = i;
    return worst;
}

/* DECAYS if none has an error that matters. */
static size_t worst_decay(const table *t) {
    size_t worst = DECAYS;
    double most = 0;
    for (size_t d = 0; d < DECAYS; d++) {
        size_t i = worst_bin(t, d);
        double error = fabs(t->errors[d][i]) / t->scales[i];
        if (error > TOLERANCE / 2 && error * t->priorities[d] > most) {
            most = error * t->priorities[d];
            worst = d;
        }
    }
    return worst;
}

static void eliminate(table *t, size_t decay, size_t bin) {
    for (size_t d = 0; d < DECAYS; d++) {
        double factor = t->errors[d][bin] / t->errors[decay][bin];
        for (size_t i = 0; d != decay && i < t->count; i++)
            t->errors[d][i] -= factor * t->errors[decay][i];
    }
    for (size_t i = 0; i < t->count; i++)
        t->errors[decay][i] = 0;
}

mrf_curve_basis *mrf_curve_new(mrf_arena *arena, mrf_curve_family family, size_t last) {
    mrf_curve_basis *curve = MRF_NEW(arena, mrf_curve_basis, 1);
    table *t = MRF_NEW(arena, table, 1);
    if (!curve || !t)
        return NULL;
    curve->family = family;
    tabulate(t, family, (double)mrf_max(last, 2));
    for (size_t decay; curve->rank < MRF_MAX_RANK && (decay = worst_decay(t)) < DECAYS;) {
        size_t bin = worst_bin(t, decay), j = curve->rank;
        mrf_curve_factors(curve, t->shapes[decay], curve->upper[j]);
        curve->shapes[j] = t->shapes[decay];
        curve->bins[j] = t->bins[bin];
        curve->rank++;
        mrf_curve_weights(curve, t->bins[bin], curve->lower[j]);
        eliminate(t, decay, bin);
    }
    mrf_release(t);
    return curve;
}

void mrf_curve_weights(const mrf_curve_basis *curve, double bin, double *weights) {
    for (size_t j = 0; j < curve->rank; j++)
        weights[j] =
            curve->family.weight(bin, curve->shapes[j]) - mrf_dot(curve->upper[j], weights, j);
}

void mrf_curve_factors(const mrf_curve_basis *curve, double shape, double *factors) {
    for (size_t j = 0; j < curve->rank; j++)
        factors[j] =
            (curve->family.weight(curve->bins[j], shape) - mrf_dot(curve->lower[j], factors, j)) /
            curve->lower[j][j];
}

/* By a difference of the second order that never steps below the shape's range. */
void mrf_curve_slopes(const mrf_curve_basis *curve, double shape, double *slopes) {
    const double step = 1e-3;
    double near[MRF_MAX_RANK], far[MRF_MAX_RANK];
    mrf_curve_factors(curve, shape, slopes);
    mrf_curve_factors(curve, shape + step, near);
    mrf_curve_factors(curve, shape + 2 * step, far);
    for (size_t j = 0; j < curve->rank; j++)
        slopes[j] = (4 * near[j] - far[j] - 3 * slopes[j]) / (2 * step);
}
