/* An open interval, mapped onto the whole line: by the logit where it has two ends, and by the log
 * where it has one. */
#pragma once

#include "base/numeric.h"

static inline double mrf_to_line(double low, double high, double value) {
    if (isinf(low))
        return isinf(high) ? value : -log(high - value);
    if (isinf(high))
        return log(value - low);
    return log((value - low) / (high - value));
}

static inline double mrf_from_line(double low, double high, double z) {
    if (isinf(low))
        return isinf(high) ? z : high - exp(-z);
    if (isinf(high))
        return low + exp(z);
    return low + (high - low) * mrf_logistic(z);
}

/* The derivative of the value by its z. */
static inline double mrf_line_slope(double low, double high, double value) {
    double below = isinf(low) ? 1 : value - low, above = isinf(high) ? 1 : high - value;
    return below * above / (isinf(high - low) ? 1 : high - low);
}

/* The derivative of the log of that, by z. */
static inline double mrf_line_bend(double low, double high, double value) {
    if (isinf(high - low))
        return (double)(isfinite(low) != 0) - (double)(isfinite(high) != 0);
    return (high + low - 2 * value) / (high - low);
}
