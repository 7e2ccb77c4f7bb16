#include "infer/tune/laplace.h"

#include "base/matrix.h"
#include "base/numeric.h"

#include <gsl/gsl_blas.h>
#include <gsl/gsl_eigen.h>
#include <string.h>

/* All on the chart's axes, but in the parameters' own units. */
typedef struct {
    const mrf_pilot_findings *in;
    size_t n;
    double gradient[MRF_MAX_PARAMETERS], steps[MRF_MAX_PARAMETERS];
    double *complete, *missing, *vectors;
} curvature;

/* eta . T, with two axes moved by so many of their steps. */
static double log_weight(const curvature *c, size_t a, double by_a, size_t b, double by_b) {
    const mrf_pilot_findings *in = c->in;
    size_t own = in->chart->model->statistic_count;
    double theta[MRF_MAX_PARAMETERS], eta[MRF_MAX_ETA];
    memcpy(theta, in->theta, in->chart->model->dimension * sizeof *theta);
    theta[in->chart->axes[a].parameter] += by_a * c->steps[a];
    theta[in->chart->axes[b].parameter] += by_b * c->steps[b];
    mrf_target_eta(in->given, theta, eta);
    return mrf_dot(eta + own, in->statistics + own, in->given->size - own);
}

static void add_noise(curvature *c) {
    for (size_t a = c->in->chart->structural; a < c->n; a++) {
        c->gradient[a] +=
            (log_weight(c, a, 1, a, 0) - log_weight(c, a, -1, a, 0)) / (2 * c->steps[a]);
        for (size_t b = c->in->chart->structural; b <= a; b++) {
            double bend = log_weight(c, a, 1, b, -1) + log_weight(c, a, -1, b, 1) -
                          log_weight(c, a, 1, b, 1) - log_weight(c, a, -1, b, -1);
            bend /= 4 * c->steps[a] * c->steps[b];
            c->complete[a * c->n + b] = c->complete[b * c->n + a] = a == b ? fabs(bend) : bend;
        }
    }
}

static void add_model(curvature *c) {
    const mrf_pilot_findings *in = c->in;
    size_t count = in->chart->structural, own = in->chart->model->statistic_count;
    for (size_t a = 0; a < count; a++) {
        size_t i = in->chart->axes[a].parameter;
        c->gradient[a] += in->alone ? in->statistics[i] - in->alone->mean[i] : 0;
        for (size_t b = 0; b < count; b++)
            c->complete[a * c->n + b] =
                in->alone ? in->alone->spread[i * own + in->chart->axes[b].parameter]
                          : mrf_dot(in->factor + a * count, in->factor + b * count, count);
    }
}

static void add_missing(curvature *c) {
    const mrf_pilot_findings *in = c->in;
    size_t d = mrf_target_dimension(in->given);
    double slope[MRF_MAX_PARAMETERS]; /* of the anchor's places */
    for (size_t a = 0; a < c->n; a++) {
        size_t i = in->chart->axes[a].parameter;
        const mrf_scale *scale = in->chart->model->parameters[i].scale;
        double value = in->theta[i], step = c->steps[a];
        slope[a] = scale ? (scale->to(value + step) - scale->to(value - step)) / (2 * step) : 1;
        for (size_t b = 0; b <= a; b++)
            c->missing[a * c->n + b] = c->missing[b * c->n + a] =
                in->hidden->spread[i * d + in->chart->axes[b].parameter] * slope[a] * slope[b];
    }
}

/* With complete = L L', the shares that are missing are the eigenvalues of L^-1 missing L^-T. Each
 * is kept as far from one as its noise requires. Returns the greatest, or NaN for want of memory.
 */
static double invert(curvature *c, double *covariance) {
    size_t n = c->n;
    double shares[MRF_MAX_PARAMETERS], greatest = 0, most = 1 - 1.5 * sqrt(2 / c->in->effort);
    gsl_matrix factor = gsl_matrix_view_array(c->complete, n, n).matrix;
    gsl_matrix missing = gsl_matrix_view_array(c->missing, n, n).matrix;
    gsl_matrix vectors = gsl_matrix_view_array(c->vectors, n, n).matrix;
    gsl_vector values = gsl_vector_view_array(shares, n).vector;
    gsl_eigen_symmv_workspace *room = gsl_eigen_symmv_alloc(n);
    if (!room)
        return NAN;
    mrf_cholesky(c->complete, n);
    gsl_blas_dtrsm(CblasLeft, CblasLower, CblasNoTrans, CblasNonUnit, 1, &factor, &missing);
    gsl_blas_dtrsm(CblasRight, CblasLower, CblasTrans, CblasNonUnit, 1, &factor, &missing);
    for (size_t i = 0; i < n * n; i++)
        c->missing[i] = isfinite(c->missing[i]) ? c->missing[i] : 0;
    gsl_eigen_symmv(&missing, &values, &vectors, room);
    gsl_eigen_symmv_free(room);
    gsl_blas_dtrsm(CblasLeft, CblasLower, CblasTrans, CblasNonUnit, 1, &factor, &vectors);
    memset(covariance, 0, n * n * sizeof *covariance);
    for (size_t k = 0; k < n; k++) {
        greatest = fmax(greatest, shares[k]);
        for (size_t a = 0; a < n; a++)
            for (size_t b = 0; b < n; b++)
                covariance[a * n + b] += c->vectors[a * n + k] * c->vectors[b * n + k] /
                                         (1 - mrf_clamp(shares[k], 0, most));
    }
    return greatest;
}

/* The step is cut to a few sds, past which the curvature means little. */
static void take_step(const curvature *c, const double *covariance, mrf_laplace *laplace) {
    const mrf_chart *chart = c->in->chart;
    double length = sqrt(mrf_quadratic(covariance, c->gradient, c->n));
    double share = c->in->alone ? fmin(1, 3 * sqrt((double)c->n) / length) : 0;
    laplace->distance = length * length;
    memcpy(laplace->mode, c->in->theta, chart->model->dimension * sizeof(double));
    for (size_t a = 0; a < c->n; a++) {
        double *value = laplace->mode + chart->axes[a].parameter;
        *value = mrf_axis_move(&chart->axes[a], *value,
                               share * mrf_dot(covariance + a * c->n, c->gradient, c->n));
    }
    if (mrf_chart_log_prior(chart, laplace->mode) == -INFINITY)
        memcpy(laplace->mode, c->in->theta, chart->model->dimension * sizeof(double));
}

static void move_onto_chart(const mrf_chart *chart, mrf_laplace *laplace, mrf_mixture *mixture) {
    size_t n = chart->count;
    double centre[MRF_MAX_PARAMETERS], scale[MRF_MAX_PARAMETERS];
    laplace->bounded = laplace->vague = false;
    for (size_t a = 0; a < n; a++) {
        const mrf_axis *axis = &chart->axes[a];
        double sd = sqrt(mixture->covariance[a * n + a]), value = laplace->mode[axis->parameter];
        double margin = fmin(0.6 * sd, (axis->high - axis->low) / 2);
        laplace->vague |= sd > 0.2 * axis->spread;
        laplace->bounded |= value - 2.5 * sd < axis->low || value + 2.5 * sd > axis->high;
        value = centre[axis->parameter] = mrf_clamp(value, axis->low + margin, axis->high - margin);
        scale[a] = 1 / mrf_axis_slope(axis, value);
    }
    mrf_chart_to(chart, centre, mixture->mean);
    for (size_t a = 0; a < n; a++)
        for (size_t b = 0; b < n; b++)
            mixture->covariance[a * n + b] *= scale[a] * scale[b];
    mrf_mixture_unite(mixture);
}

mrf_status mrf_approximate(mrf_context *cx, const mrf_pilot_findings *in, mrf_laplace *laplace,
                           mrf_mixture *mixture) {
    const mrf_chart *chart = in->chart;
    size_t n = chart->count;
    double *room = MRF_NEW(cx->arena, double, 3 * n * n);
    if (!room)
        return MRF_NO_MEMORY(cx);
    curvature c = {
        .in = in, .n = n, .complete = room, .missing = room + n * n, .vectors = room + 2 * n * n};
    for (size_t a = 0; a < n; a++) {
        size_t i = chart->axes[a].parameter;
        c.steps[a] = mrf_parameter_step(&chart->model->parameters[i], in->theta[i]);
        c.gradient[a] = mrf_axis_prior_slope(chart, &chart->axes[a], in->theta[i]);
    }
    add_model(&c);
    add_noise(&c);
    for (size_t a = 0; a < n; a++)
        c.complete[a * n + a] += 1 / (chart->axes[a].spread * chart->axes[a].spread);
    if (in->hidden)
        add_missing(&c);
    laplace->missing = invert(&c, mixture->covariance);
    mrf_release(room);
    if (isnan(laplace->missing))
        return MRF_NO_MEMORY(cx);
    take_step(&c, mixture->covariance, laplace);
    move_onto_chart(chart, laplace, mixture);
    return MRF_OK;
}
