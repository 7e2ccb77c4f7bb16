/* Order statistics. */
#pragma once

#include "base/arena.h"

typedef struct {
    double value;
    size_t at; /* where it stood before sorting */
} mrf_ordered;

/* Ascending and stable, in linear time. A NaN goes to one end. NULL when memory runs out. */
mrf_ordered *mrf_order(mrf_arena *arena, const double *values, size_t count);
/* Interpolates between order statistics, as R does by default. */
double mrf_ordered_quantile(const mrf_ordered *sorted, size_t count, double level);
