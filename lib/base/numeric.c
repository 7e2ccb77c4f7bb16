#include "base/numeric.h"

double mrf_normalise_logs(double *values, size_t count) {
    double top = -INFINITY, sum = 0;
    for (size_t i = 0; i < count; i++)
        top = mrf_greater(values[i], top);
    for (size_t i = 0; i < count; i++)
        sum += values[i] = values[i] == top ? 1 : exp(values[i] - top);
    for (size_t i = 0; i < count; i++)
        values[i] /= sum;
    return top + log(sum);
}
