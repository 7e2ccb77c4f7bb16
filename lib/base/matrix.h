/* Small symmetric matrices, by rows. */
#pragma once

#include <stddef.h>

/* Leaves the Cholesky factor in the lower triangle, and zeros above. A matrix that is not positive
 * definite has the rest shrunk towards its diagonal until it is. */
void mrf_cholesky(double *matrix, size_t d);
/* Replaces a vector by the solution of matrix . x = vector, given the matrix's factor. */
void mrf_cholesky_solve(const double *factor, size_t d, double *vector);

/* Replaces a lower triangle by its inverse. */
void mrf_invert_triangle(double *lower, size_t d);

/* vector' matrix vector */
double mrf_quadratic(const double *matrix, const double *vector, size_t d);
/* The weighted mean and covariance of points that lie one after another. The weights, which are
 * `stride` apart, may be NULL. Returns their sum. */
double mrf_moments(const double *points, size_t count, size_t d, const double *weights,
                   size_t stride, double *mean, double *covariance);
