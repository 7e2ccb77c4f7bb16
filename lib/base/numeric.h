/* Small numerical helpers. Sums run in a fixed order, so results are the same on every CPU. */
#pragma once

#include <math.h>
#include <stddef.h>

static inline double mrf_dot(const double *a, const double *b, size_t count) {
    double sum = 0;
    for (size_t i = 0; i < count; i++)
        sum += a[i] * b[i];
    return sum;
}

static inline double mrf_logistic(double x) {
    return 1 / (1 + exp(-x));
}

static inline double mrf_logit(double p) {
    return log(p) - log1p(-p);
}

/* log(1 + exp(x)) */
static inline double mrf_softplus(double x) {
    return fmax(x, 0) + log1p(exp(-fabs(x)));
}

/* The first of some rising sums that is above the point, or else the last. */
static inline size_t mrf_search_sums(const double *sums, size_t count, double point) {
    size_t low = 0;
    for (size_t half; (half = count / 2); count -= half)
        low += half & -(size_t)(sums[low + half - 1] <= point);
    return low;
}

/* Unlike fmax and fmin, each is one instruction, and gives `b` where either is NaN. */
static inline double mrf_greater(double a, double b) {
    return a > b ? a : b;
}

static inline double mrf_lesser(double a, double b) {
    return a < b ? a : b;
}

static inline double mrf_clamp(double x, double low, double high) {
    if (x < low)
        return low;
    return mrf_lesser(high, x);
}

static inline size_t mrf_min(size_t a, size_t b) {
    return a < b ? a : b;
}

static inline size_t mrf_max(size_t a, size_t b) {
    return a > b ? a : b;
}

/* Turns logs of weights into weights that sum to one, and returns the log of their former sum.
 * Where that is -infinity, the weights are equal. */
double mrf_normalise_logs(double *values, size_t count);
