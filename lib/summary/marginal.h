/* The distribution of one variable, from draws or from the nodes of a quadrature. */
#pragma once

#include "base/arena.h"

typedef struct {
    size_t count;
    double *values, *masses; /* distinct and ascending; summing to one */
    double *below;           /* count + 1: the mass before each value, and then one */
    /* A quadrature's masses are spread over cells, and these are their count + 1 edges. For draws,
     * and for a constant, NULL. */
    double *edges;
} mrf_marginal;

/* The values must be finite, and there must be one. NULL weights are equal. Running out of memory
 * gives NULL. */
mrf_marginal *mrf_marginal_new(mrf_arena *arena, const double *values, const double *weights,
                               size_t count);
/* Takes the values as nodes, each with a cell that reaches halfway to the next and stays between
 * the bounds. The CDF is then a monotone cubic between the edges of the cells. */
void mrf_marginal_spread(mrf_arena *arena, mrf_marginal *marginal, double low, double high);

/* The position of the last value that is at most x, or 0. */
size_t mrf_marginal_find(const mrf_marginal *marginal, double x);
/* The mass at or below x. */
double mrf_marginal_cdf(const mrf_marginal *marginal, double x);
/* The least x at which the CDF reaches the level. */
double mrf_marginal_quantile(const mrf_marginal *marginal, double level);
void mrf_marginal_moments(const mrf_marginal *marginal, double *mean, double *sd);
