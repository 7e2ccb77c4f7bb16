/* Arithmetic on positive numbers, held as they are or, where their range is too wide for a double,
 * as their logs. A recursion that is written with these serves both ways. */
#pragma once

#include "base/numeric.h"
#include <math.h>
#include <stdbool.h>
#include <stddef.h>

static inline double mrf_from_log(bool logs, double value) {
    return logs ? value : exp(value);
}

static inline double mrf_to_log(bool logs, double value) {
    return logs ? value : log(value);
}

static inline double mrf_zero(bool logs) {
    return logs ? -INFINITY : 0;
}

static inline double mrf_times(bool logs, double a, double b) {
    return logs ? a + b : a * b;
}

static inline double mrf_plus(bool logs, double a, double b) {
    if (!logs)
        return a + b;
    double gap = fabs(a - b), larger = a > b ? a : b;
    return gap < 40 ? larger + log1p(exp(-gap)) : larger;
}

static inline double mrf_largest(const double *values, size_t count) {
    double top = -INFINITY;
    for (size_t i = 0; i < count; i++)
        top = mrf_greater(values[i], top);
    return top;
}

/* Makes the largest value one, and returns the log of what it was. */
static inline double mrf_rescale(bool logs, double *values, size_t count) {
    double top = mrf_largest(values, count), inverse = logs ? -top : 1 / top;
    for (size_t i = 0; i < count; i++)
        values[i] = mrf_times(logs, values[i], inverse);
    return mrf_to_log(logs, top);
}

/* Turns logs into numbers of which the largest is one, and returns the log that each has lost. */
static inline double mrf_from_logs(bool logs, double *values, size_t count) {
    double top = mrf_rescale(true, values, count);
    for (size_t i = 0; i < count; i++)
        values[i] = mrf_from_log(logs, values[i]);
    return top;
}
