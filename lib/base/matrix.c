#include "base/matrix.h"

#include "base/numeric.h"

#include <gsl/gsl_linalg.h>
#include <string.h>

/* GSL's factorisation leaves the upper triangle alone, so another try can start from that. */
void mrf_cholesky(double *m, size_t d) {
    double diagonal[d + 1];
    for (size_t i = 0; i < d; i++)
        diagonal[i] = isnormal(m[i * d + i]) ? fabs(m[i * d + i]) : 1e-200;
    gsl_matrix_view view = gsl_matrix_view_array(m, d, d);
    const double shrinkage[] = {1, 1 - 1e-8, 1 - 1e-4, 0.99, 0.9, 0.5, 0};
    for (size_t attempt = 0; attempt < sizeof shrinkage / sizeof *shrinkage; attempt++) {
        for (size_t i = 0; i < d; i++) {
            m[i * d + i] = diagonal[i];
            for (size_t j = 0; j < i; j++)
                m[i * d + j] = isfinite(m[j * d + i]) ? shrinkage[attempt] * m[j * d + i] : 0;
        }
        if (gsl_linalg_cholesky_decomp1(&view.matrix) == GSL_SUCCESS)
            break;
    }
    for (size_t i = 0; i < d; i++)
        memset(m + i * d + i + 1, 0, (d - i - 1) * sizeof *m);
}

void mrf_cholesky_solve(const double *factor, size_t d, double *vector) {
    gsl_matrix_const_view matrix = gsl_matrix_const_view_array(factor, d, d);
    gsl_vector_view view = gsl_vector_view_array(vector, d);
    gsl_linalg_cholesky_svx(&matrix.matrix, &view.vector);
}

double mrf_quadratic(const double *matrix, const double *vector, size_t d) {
    double sum = 0;
    for (size_t i = 0; i < d; i++)
        sum += vector[i] * mrf_dot(matrix + i * d, vector, d);
    return sum;
}

double mrf_moments(const double *points, size_t count, size_t d, const double *weights,
                   size_t stride, double *mean, double *covariance) {
    double total = 1e-300;
    memset(mean, 0, d * sizeof *mean);
    memset(covariance, 0, d * d * sizeof *covariance);
    for (size_t i = 0; i < count; i++) {
        double weight = weights ? weights[i * stride] : 1;
        total += weight;
        for (size_t a = 0; a < d; a++)
            mean[a] += weight * points[i * d + a];
    }
    for (size_t a = 0; a < d; a++)
        mean[a] /= total;
    for (size_t i = 0; i < count; i++) {
        const double *x = points + i * d, share = (weights ? weights[i * stride] : 1) / total;
        for (size_t a = 0; a < d; a++)
            for (size_t b = 0; b < d; b++)
                covariance[a * d + b] += share * ((x[a] - mean[a]) * (x[b] - mean[b]));
    }
    return total;
}

void mrf_invert_triangle(double *lower, size_t d) {
    for (size_t row = 0; row < d; row++) {
        double *own = lower + row * d, pivot = 1 / own[row];
        for (size_t column = 0; column < row; column++) {
            double sum = 0;
            for (size_t k = column; k < row; k++)
                sum += own[k] * lower[k * d + column];
            own[column] = -sum * pivot;
        }
        own[row] = pivot;
    }
}
