/* A curved term (Hunter and Handcock 2006) gives bin k the potential theta w(k, shape), and both
 * theta and the shape are parameters. A statistic for each bin would be too many, and a cutoff
 * would misjudge dense networks. But whatever the shape, w is nearly a sum of a few of its own
 * kind. Those are the term's statistics, chosen by empirical interpolation (Barrault and others
 * 2004). */
#pragma once

#include "base/arena.h"

enum { MRF_MAX_RANK = 40 };

typedef struct {
    double (*weight)(double bin, double shape);
    double (*shape_of)(double decay); /* covers the shape's range as a decay goes from 0 up */
} mrf_curve_family;

typedef struct {
    mrf_curve_family family;
    size_t rank;
    double shapes[MRF_MAX_RANK], bins[MRF_MAX_RANK]; /* at which the sum is exact */
    double lower[MRF_MAX_RANK][MRF_MAX_RANK];        /* each statistic's weight, by those bins */
    double upper[MRF_MAX_RANK][MRF_MAX_RANK];        /* its factor, by those shapes */
} mrf_curve_basis;

/* For the bins up to `last`, in each of which the error is then under a ten-millionth of the
 * greatest weight. The first statistics serve the usual decays, and the first of all is w itself.
 * NULL when memory runs out. */
mrf_curve_basis *mrf_curve_new(mrf_arena *arena, mrf_curve_family family, size_t last);

/* By statistic: its weight in a bin; its factor at a shape; and that factor's derivative. */
void mrf_curve_weights(const mrf_curve_basis *curve, double bin, double *weights);
void mrf_curve_factors(const mrf_curve_basis *curve, double shape, double *factors);
void mrf_curve_slopes(const mrf_curve_basis *curve, double shape, double *slopes);
