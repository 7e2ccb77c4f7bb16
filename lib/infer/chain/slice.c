#include "infer/chain/slice.h"

#include "base/matrix.h"
#include "base/numeric.h"

#include <gsl/gsl_randist.h>
#include <string.h>

enum { MOST_TRIES = 60 };

/* The t's degrees of freedom; and what the former covariance is worth, in draws for each axis. */
static const double FREEDOM = 6, FORMER = 2;

static size_t statistic_count(const mrf_slice_sampler *c) {
    return c->transform->model->statistic_count;
}

mrf_slice_sampler mrf_slice_sampler_new(mrf_arena *arena, const mrf_transform *transform,
                                        bool hidden) {
    size_t n = transform->model->statistic_count + transform->structural;
    return (mrf_slice_sampler){transform,
                               hidden,
                               n,
                               MRF_NEW(arena, double, n),
                               MRF_NEW(arena, double, n *n),
                               MRF_NEW(arena, double, n *n)};
}

/* Statistics that are constant or collinear get a little variance of their own. */
static void factor(mrf_slice_sampler *c) {
    size_t n = c->dimension;
    memcpy(c->factor, c->covariance, n * n * sizeof(double));
    for (size_t s = 0; s < statistic_count(c); s++)
        c->factor[s * n + s] += 1e-6 * c->factor[s * n + s] + 1e-16 * (c->mean[s] * c->mean[s] + 1);
    mrf_cholesky(c->factor, n);
}

void mrf_slice_sampler_guess(mrf_slice_sampler *c, const double *theta, const double *precision) {
    size_t n = c->dimension, regressors = statistic_count(c);
    for (size_t a = regressors; a < n; a++) {
        double *row = memset(c->covariance + a * n, 0, n * sizeof(double));
        c->mean[a] = theta[c->transform->axes[a - regressors].parameter];
        row[a] = 1;
        mrf_cholesky_solve(precision, n - regressors, row + regressors);
    }
    factor(c);
}

void mrf_slice_sampler_fit(mrf_arena *arena, mrf_slice_sampler *c, const double *thetas,
                           const double *statistics, size_t count) {
    size_t n = c->dimension, regressors = statistic_count(c);
    double *points = MRF_NEW(arena, double, count *n), *fitted = c->factor;
    if (!points)
        return;
    for (size_t i = 0; i < count; i++) {
        const double *theta = thetas + i * c->transform->model->dimension;
        memcpy(points + i * n, statistics + i * regressors, regressors * sizeof(double));
        for (size_t a = regressors; a < n; a++)
            points[i * n + a] = theta[c->transform->axes[a - regressors].parameter];
    }
    mrf_moments(points, count, n, NULL, 0, c->mean, fitted);
    double share = (double)count / ((double)count + FORMER * (double)n);
    for (size_t i = 0; i < n * n; i++)
        c->covariance[i] += share * (fitted[i] - c->covariance[i]);
    factor(c);
    mrf_release(points);
}

void mrf_slice_sampler_archive(mrf_slice_sampler *c, mrf_archive *archive) {
    mrf_archive_doubles(archive, c->mean, c->dimension);
    mrf_archive_doubles(archive, c->covariance, c->dimension * c->dimension);
    if (archive->loading)
        factor(c);
}

typedef struct {
    const mrf_slice_sampler *c;
    const mrf_log_z *log_z;
    const double *statistics;
    size_t regressors, drawn;
    double centre[MRF_MAX_PARAMETERS];
    double *theta;
    mrf_known *known;
} slice;

static const double *factor_row(const slice *s, size_t axis) {
    return s->c->factor + (s->regressors + axis) * s->c->dimension;
}

/* Finds the t's centre by regression on the statistics, and whitens theta about it. */
static void whiten(slice *s, double *white) {
    const mrf_slice_sampler *c = s->c;
    double regressors[MRF_MAX_PARAMETERS];
    for (size_t k = 0; k < s->regressors; k++) {
        const double *row = c->factor + k * c->dimension;
        regressors[k] = (s->statistics[k] - c->mean[k] - mrf_dot(row, regressors, k)) / row[k];
    }
    for (size_t a = 0; a < s->drawn; a++) {
        const double *row = factor_row(s, a);
        s->centre[a] = c->mean[s->regressors + a] + mrf_dot(row, regressors, s->regressors);
        double gap = s->theta[c->transform->axes[a].parameter] - s->centre[a];
        white[a] = (gap - mrf_dot(row + s->regressors, white, a)) / row[s->regressors + a];
    }
}

static void move_to(slice *s, const double *white) {
    for (size_t a = 0; a < s->drawn; a++)
        s->theta[s->c->transform->axes[a].parameter] =
            s->centre[a] + mrf_dot(factor_row(s, a) + s->regressors, white, a + 1);
    s->known->log_z = NAN;
}

double mrf_row_gain(const mrf_log_z *log_z, const double *theta, const double *statistics,
                    mrf_known *known) {
    double eta[MRF_MAX_PARAMETERS];
    if (known->log_weight == -INFINITY)
        return 0;
    mrf_model_eta(log_z->target->model, theta, eta);
    if (isnan(known->log_z))
        known->log_z = mrf_log_z_at(log_z, eta, &known->strain);
    double log_ratio = mrf_tilt_row(log_z, eta, statistics, known->log_weight) - known->log_z;
    return fmax(log_ratio, 0) + log1p(exp(-fabs(log_ratio)));
}

/* The log of the density over the t's; -infinity where the estimate can say nothing. */
static double height(slice *s, const double *white) {
    const mrf_transform *transform = s->c->transform;
    double eta[MRF_MAX_PARAMETERS];
    double sum =
        (FREEDOM + (double)s->drawn) / 2 * log1p(mrf_dot(white, white, s->drawn) / FREEDOM);
    for (const mrf_axis *a = transform->axes; a < transform->axes + s->drawn; a++) {
        double value = s->theta[a->parameter];
        if (!(value > a->low && value < a->high))
            return -INFINITY;
        sum += mrf_prior_log_density(&transform->model->parameters[a->parameter].prior, value);
    }
    mrf_model_eta(transform->model, s->theta, eta);
    if (isnan(s->known->log_z))
        s->known->log_z = mrf_log_z_at(s->log_z, eta, &s->known->strain);
    if (s->known->strain > mrf_most_strain(s->log_z, s->c->hidden))
        return -INFINITY;
    double log_chance = mrf_dot(eta, s->statistics, s->regressors) - s->known->log_z -
                        mrf_row_gain(s->log_z, s->theta, s->statistics, s->known);
    /* A bank that counts fields may have missed this one, but Z has not. */
    return sum + (s->log_z->reach == MRF_ALL_FIELDS ? fmin(log_chance, 0) : log_chance);
}

void mrf_update_structure(const mrf_slice_sampler *c, const mrf_log_z *log_z,
                          const double *statistics, mrf_rng *rng, double *theta, mrf_known *known) {
    slice s = {c,   log_z, statistics, statistic_count(c), c->transform->structural,
               {0}, theta, known};
    double here[MRF_MAX_PARAMETERS], other[MRF_MAX_PARAMETERS], tried[MRF_MAX_PARAMETERS];
    double before[MRF_MAX_PARAMETERS];
    size_t size = c->transform->model->structural * sizeof *theta;
    memcpy(before, theta, size);
    whiten(&s, here);
    double level = height(&s, here) + log(mrf_uniform(rng));
    mrf_known known_before = *known;
    /* From where a new estimate can say nothing, any draw about the posterior's mean will do. */
    if (level == -INFINITY)
        memcpy(s.centre, c->mean + s.regressors, s.drawn * sizeof(double));
    gsl_rng gsl = mrf_as_gsl(rng);
    double scale = sqrt((FREEDOM + mrf_dot(here, here, s.drawn)) /
                        gsl_ran_chisq(&gsl, FREEDOM + (double)s.drawn));
    for (size_t a = 0; a < s.drawn; a++)
        other[a] = scale * mrf_normal(rng);
    double angle = 2 * M_PI * mrf_uniform(rng), low = angle - 2 * M_PI, high = angle;
    for (int tries = 0; tries < MOST_TRIES; tries++) {
        double along = cos(angle), across = sin(angle);
        for (size_t a = 0; a < s.drawn; a++)
            tried[a] = level > -INFINITY ? along * here[a] + across * other[a] : mrf_normal(rng);
        move_to(&s, tried);
        if (height(&s, tried) > level)
            return;
        if (angle < 0)
            low = angle;
        else
            high = angle;
        angle = low + (high - low) * mrf_uniform(rng);
    }
    memcpy(theta, before, size);
    *known = known_before;
}
