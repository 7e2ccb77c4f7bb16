#include "model/conjugate.h"

#include "base/interval.h"
#include "base/matrix.h"
#include "base/slice.h"
#include "model/theta.h"

#include <gsl/gsl_randist.h>
#include <string.h>

enum { SQUARE = MRF_MAX_CHANNELS * MRF_MAX_CHANNELS };

/* A smaller chance of a label adds nothing to EM. A fixed mean has a prior this much narrower than
 * its channel. The last is the bracket for the log of df. */
static const double LEAST_CHANCE = 1e-4, PINNED = 1e-7, DF_BRACKET = 1;

/* Sums over the measurements, each with its label and its weight. */
typedef struct {
    const mrf_model *model;
    const mrf_measurements *m;
    const mrf_parameter *parameters;
    double *values;
    mrf_rng *rng; /* NULL under EM */
    double counts[MRF_MAX_LABELS], weights[MRF_MAX_LABELS];
    double *sums, *products; /* labels x channels; covariances x channels x channels, below */
    double *rest;
} moments;

size_t mrf_conjugate_doubles(const mrf_measurements *m) {
    mrf_vectors v = m->v;
    return (v.labels + v.covariances * v.channels) * v.channels + mrf_density_doubles(v) + m->count;
}

static moments no_moments(const mrf_target *target, mrf_rng *rng, double *scratch, double *values) {
    const mrf_measurements *m = target->reports;
    size_t d = m->v.channels, size = (m->v.labels + m->v.covariances * d) * d;
    return (moments){target->model,
                     m,
                     target->model->parameters + target->model->dimension,
                     values,
                     rng,
                     .sums = memset(scratch, 0, size * sizeof *scratch),
                     .products = scratch + m->v.labels * d,
                     .rest = scratch + size};
}

/* Where labels share a covariance, one call with their total weight serves for them all. */
static void add_products(moments *s, const double *measured, size_t label, double weight) {
    typedef double two __attribute__((vector_size(16), aligned(8), may_alias));
    size_t d = s->m->v.channels;
    double *row = s->products + mrf_covariance_of(s->m->v, label) * d * d;
    for (size_t a = 0; a < d; a++, row += d) {
        double factor = weight * measured[a];
        size_t b = 0;
        for (; b < a; b += 2)
            *(two *)(row + b) += factor * *(const two *)(measured + b);
        if (b == a)
            row[a] += factor * measured[a];
    }
}

/* Returns its weight. */
static double add_sums(moments *s, const mrf_densities *densities, const double *measured,
                       size_t label, double chance) {
    size_t d = s->m->v.channels;
    double weight = chance;
    if (s->m->v.student) {
        double shape = (densities->df + (double)d) / 2;
        gsl_rng gsl = mrf_as_gsl(s->rng);
        weight *= 2 * (s->rng ? gsl_ran_gamma(&gsl, shape, 1) : shape) /
                  (densities->df + mrf_square_distance(densities, measured, label));
    }
    s->counts[label] += chance;
    s->weights[label] += weight;
    for (size_t c = 0; c < d; c++)
        s->sums[label * d + c] += weight * measured[c];
    return weight;
}

static void find_precision(const moments *s, size_t covariance, double *precision) {
    size_t d = s->m->v.channels;
    double factor[SQUARE];
    mrf_unpack_covariance(d, s->values + mrf_covariance_at(s->m->v, covariance), factor);
    mrf_cholesky(factor, d);
    memset(precision, 0, d * d * sizeof *precision);
    for (size_t c = 0; c < d; c++) {
        precision[c * d + c] = 1;
        mrf_cholesky_solve(factor, d, precision + c * d);
    }
}

/* Adding noise with the precision for its covariance, before solving, makes the mode a draw. */
static double update_mean(moments *s, size_t label, const double *precision) {
    size_t d = s->m->v.channels, at = mrf_mean_at(s->m->v, label);
    const mrf_parameter *own = s->parameters + at;
    const mrf_channel *channels = s->model->channels;
    double factor[SQUARE], mean[MRF_MAX_CHANNELS], sds[MRF_MAX_CHANNELS], noise[MRF_MAX_CHANNELS];
    double log_mass = 0;
    for (size_t c = 0; c < d; c++) {
        for (size_t k = 0; k < d; k++)
            factor[c * d + k] = s->weights[label] * precision[c * d + k];
        sds[c] = mrf_is_fixed(own + c) ? PINNED * channels[c].spread : own[c].prior.b;
        factor[c * d + c] += 1 / (sds[c] * sds[c]);
        mean[c] = mrf_dot(precision + c * d, s->sums + label * d, d) +
                  (own[c].prior.a - channels[c].centre) / (sds[c] * sds[c]);
    }
    mrf_cholesky(factor, d);
    for (size_t c = 0; s->rng && c < d; c++) {
        noise[c] = mrf_normal(s->rng);
        mean[c] += mrf_dot(factor + c * d, noise, c + 1);
    }
    mrf_cholesky_solve(factor, d, mean);
    for (size_t c = 0; c < d; c++) {
        double *value = s->values + at + c;
        *value = mrf_is_fixed(own + c) ? own[c].prior.a : channels[c].centre + mean[c];
        log_mass +=
            mrf_prior_shape(&own[c].prior, *value, &(double){0}) - log(sds[c] * factor[c * d + c]);
    }
    return log_mass;
}

static double update_means(moments *s) {
    double precision[SQUARE], log_mass = 0;
    for (size_t label = 0; label < s->m->v.labels; label++) {
        if (label == 0 || s->m->v.covariances > 1)
            find_precision(s, label, precision);
        log_mass += update_mean(s, label, precision);
    }
    return log_mass;
}

/* Adds the prior's to the scale, and returns its degrees of freedom. */
static double add_prior(const mrf_parameter *sds, size_t d, double *scale) {
    double df = 2;
    for (size_t c = 0; c < d; c++)
        df = mrf_is_fixed(sds + c) ? df : sds[c].prior.a;
    for (size_t c = 0; c < d; c++)
        scale[c * d + c] += df * pow(mrf_is_fixed(sds + c) ? sds[c].prior.a : sds[c].prior.b, 2);
    return df + (double)d - 1;
}

/* Replaces the scale by a draw, by Bartlett's decomposition. */
static void draw_inverse_wishart(size_t d, double df, mrf_rng *rng, double *scale) {
    double bartlett[SQUARE], root[SQUARE];
    gsl_rng gsl = mrf_as_gsl(rng);
    for (size_t a = 0; a < d; a++)
        for (size_t b = 0; b <= a; b++)
            bartlett[a * d + b] =
                b < a ? mrf_normal(rng) : sqrt(gsl_ran_chisq(&gsl, df - (double)a));
    mrf_invert_triangle(bartlett, d);
    mrf_cholesky(scale, d);
    for (size_t a = 0; a < d; a++)
        for (size_t b = 0; b < d; b++)
            root[a * d + b] = mrf_dot(scale + a * d, bartlett + b * d, mrf_min(a, b) + 1);
    for (size_t a = 0; a < d; a++)
        for (size_t b = 0; b < d; b++)
            scale[a * d + b] = mrf_dot(root + a * d, root + b * d, d);
}

/* Of the residuals of the labels that have that covariance. Returns their number. */
static double find_scatter(const moments *s, size_t covariance, double *scatter) {
    mrf_vectors v = s->m->v;
    size_t d = v.channels;
    double count = 0;
    memcpy(scatter, s->products + covariance * d * d, d * d * sizeof *scatter);
    for (size_t label = 0; label < v.labels; label++) {
        const double *sums = s->sums + label * d;
        double mean[MRF_MAX_CHANNELS];
        if (mrf_covariance_of(v, label) != covariance)
            continue;
        count += s->counts[label];
        for (size_t a = 0; a < d; a++) {
            mean[a] = s->values[mrf_mean_at(v, label) + a] - s->model->channels[a].centre;
            for (size_t b = 0; b <= a; b++)
                scatter[b * d + a] = scatter[a * d + b] +=
                    mean[a] * (s->weights[label] * mean[b] - sums[b]) - sums[a] * mean[b];
        }
    }
    return count;
}

/* By Laplace's method, in coordinates where the sample's size alone gives the spread. */
static double log_covariance_mass(const moments *s, size_t covariance, double df) {
    size_t d = s->m->v.channels;
    double precision[SQUARE], scale[SQUARE], log_mass = -(double)(d * (d + 1)) / 4 * log(df);
    memset(scale, 0, d * d * sizeof *scale);
    double prior_df = add_prior(s->parameters + mrf_covariance_at(s->m->v, covariance), d, scale);
    find_precision(s, covariance, precision);
    log_mass -= mrf_dot(precision, scale, d * d) / 2;
    mrf_cholesky(precision, d);
    for (size_t c = 0; c < d; c++)
        log_mass += prior_df * log(precision[c * d + c] * sqrt(scale[c * d + c]));
    return log_mass;
}

static double update_covariances(moments *s) {
    mrf_vectors v = s->m->v;
    size_t d = v.channels;
    double scale[SQUARE], log_mass = 0;
    for (size_t g = 0; g < v.covariances; g++) {
        const mrf_parameter *sds = s->parameters + mrf_covariance_at(v, g);
        if (mrf_is_fixed(sds))
            continue;
        double df = find_scatter(s, g, scale);
        df += add_prior(sds, d, scale);
        if (s->rng)
            draw_inverse_wishart(d, df, s->rng, scale);
        for (size_t i = 0; !s->rng && i < d * d; i++)
            scale[i] /= df;
        mrf_pack_covariance(d, scale, s->values + mrf_covariance_at(v, g));
        log_mass += s->rng ? 0 : log_covariance_mass(s, g, df);
    }
    return log_mass;
}

static double log_df_density(void *argument, double z) {
    const moments *s = argument;
    const double *squares = s->rest + mrf_density_doubles(s->m->v);
    double low, high, sum = 0;
    mrf_parameter_range(s->parameters, &low, &high);
    double df = s->values[0] = mrf_from_line(low, high, z);
    if (!(df > low && df < high))
        return -INFINITY;
    for (size_t i = 0; i < s->m->count; i++)
        sum += log(1 + squares[i] / df);
    return (double)s->m->count * mrf_student_log_scale(df, s->m->v.channels) -
           (df + (double)s->m->v.channels) / 2 * sum +
           mrf_prior_shape(&s->parameters->prior, df, &(double){0}) +
           log(mrf_line_slope(low, high, df));
}

static void update_df(moments *s, const uint8_t *labels) {
    const mrf_measurements *m = s->m;
    if (!m->v.student || mrf_is_fixed(s->parameters))
        return;
    mrf_densities densities = mrf_find_densities(s->model, s->values, s->rest);
    double *squares = s->rest + mrf_density_doubles(m->v), low, high;
    for (size_t i = 0; i < m->count; i++)
        squares[i] =
            mrf_square_distance(&densities, m->values + i * m->v.channels, labels[m->site[i]]);
    mrf_parameter_range(s->parameters, &low, &high);
    mrf_slice(log_df_density, s, mrf_to_line(low, high, s->values[0]), DF_BRACKET, s->rng);
}

void mrf_draw_conjugate(const mrf_target *target, const mrf_field *field, mrf_rng *rng,
                        bool backwards, double *scratch, double *values) {
    moments s = no_moments(target, rng, scratch, values);
    if (!backwards)
        update_df(&s, field->labels);
    mrf_densities densities = mrf_find_densities(s.model, values, s.rest);
    for (size_t i = 0; i < s.m->count; i++) {
        const double *measured = s.m->values + i * s.m->v.channels;
        size_t label = field->labels[s.m->site[i]];
        add_products(&s, measured, label, add_sums(&s, &densities, measured, label, 1));
    }
    if (backwards)
        update_covariances(&s);
    update_means(&s);
    if (backwards)
        update_df(&s, field->labels);
    else
        update_covariances(&s);
}

double mrf_maximise_conjugate(const mrf_target *target, const double *chances, double *scratch,
                              double *values) {
    moments s = no_moments(target, NULL, scratch, values);
    mrf_vectors v = s.m->v;
    mrf_densities densities = mrf_find_densities(s.model, values, s.rest);
    for (size_t i = 0; i < s.m->count; i++) {
        const double *measured = s.m->values + i * v.channels,
                     *own = chances + s.m->site[i] * v.labels;
        double weight = 0;
        for (size_t label = 0; label < v.labels; label++) {
            if (own[label] > LEAST_CHANCE)
                weight += add_sums(&s, &densities, measured, label, own[label]);
            if (weight > 0 && (v.covariances > 1 || label + 1 == v.labels)) {
                add_products(&s, measured, label, weight);
                weight = 0;
            }
        }
    }
    double log_mass = update_means(&s);
    return log_mass + update_covariances(&s);
}

void mrf_draw_prior_covariance(const mrf_model *model, size_t covariance, mrf_rng *rng,
                               double *values) {
    mrf_vectors v = mrf_vectors_of(model);
    size_t d = v.channels, at = mrf_covariance_at(v, covariance);
    const mrf_parameter *own = model->parameters + model->dimension + at;
    double scale[SQUARE], drawn[SQUARE];
    memset(scale, 0, d * d * sizeof *scale);
    draw_inverse_wishart(d, add_prior(own, d, scale), rng, scale);
    mrf_pack_covariance(d, scale, drawn);
    for (size_t i = 0; i < d * (d + 1) / 2; i++)
        values[at + i] = mrf_is_fixed(own + i) ? own[i].prior.a : drawn[i];
}
