/* The no-U-turn sampler (Hoffman and Gelman 2014), with states chosen by their weights (Betancourt
 * 2017). */
#pragma once

#include "base/arena.h"
#include "base/rng.h"

/* The dynamics run in coordinates where the target is about standard: z is the factor times them.
 */
typedef struct {
    size_t count, dense;
    double *factor; /* dense x dense and lower triangular, by rows; then a scale for each other */
    double step;
} mrf_metric;

static inline size_t mrf_metric_size(const mrf_metric *metric) {
    return metric->dense * metric->dense + metric->count - metric->dense;
}

static inline double *mrf_metric_diagonal(const mrf_metric *metric, size_t i) {
    size_t dense = metric->dense;
    return metric->factor + (i < dense ? i * dense + i : dense * dense + i - dense);
}

/* The log of a density, which may be -infinity, and its gradient. */
typedef double mrf_log_density(void *context, const double *z, double *gradient);

/* One thread's. */
typedef struct mrf_nuts mrf_nuts;

typedef struct {
    double log_density;
    double acceptance; /* the mean over its states */
    size_t leaps;
    bool diverged;
} mrf_trajectory;

enum { MRF_DEEPEST_TREE = 10 };

/* NULL when memory runs out. */
mrf_nuts *mrf_nuts_new(mrf_arena *arena, size_t count, mrf_log_density *density, void *context);
/* Moves z, and gives the gradient there. */
mrf_trajectory mrf_nuts_move(mrf_nuts *self, const mrf_metric *metric, unsigned depth, mrf_rng *rng,
                             double *z, double *gradient);
