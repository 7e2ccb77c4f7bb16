/* Normal measurements with several channels, and Student's with any number. model/measurements.h
 * has the order of the parameters. */
#include "model/conjugate.h"
#include "model/theta.h"

#include "base/matrix.h"
#include "base/numeric.h"

#include <gsl/gsl_randist.h>
#include <string.h>

/* An sd's prior is worth this many measurements, which makes the correlations' uniform. */
static const double SD_DF = 2, STUDENT_DF = 4;

static size_t most(const mrf_model *model) {
    mrf_vectors v = mrf_vectors_of(model);
    return mrf_covariance_at(v, v.covariances);
}

/* As in sd, sd.2, sd.red and sd.2.red. A label of 0 is left out. */
static const char *name_of(mrf_arena *arena, const mrf_model *model, const char *stem, size_t label,
                           size_t channel) {
    const char *name = label ? mrf_format(arena, "%s.%zu", stem, label) : stem;
    return model->space->channels > 1
               ? mrf_format(arena, "%s.%s", name, model->space->channel_names[channel])
               : name;
}

/* The prior of an sd vanishes at zero, so a label cannot shrink onto a flat region. */
static mrf_parameter *describe_covariance(mrf_arena *arena, const mrf_model *model, size_t label,
                                          mrf_parameter *next) {
    size_t d = mrf_channel_count(model);
    for (size_t c = 0; c < d; c++) {
        double spread = model->channels[c].spread;
        *next++ = (mrf_parameter){name_of(arena, model, "sd", label, c),
                                  {MRF_INVERSE_CHI, SD_DF, spread / (2 * model->labels)},
                                  .least = 1e-150,
                                  .most = INFINITY,
                                  .guess = c ? spread : spread / model->labels,
                                  .is_conjugate = true};
    }
    for (size_t a = 0; a < d; a++)
        for (size_t b = a + 1; b < d; b++)
            *next++ =
                (mrf_parameter){mrf_format(arena, "%s.%s", name_of(arena, model, "cor", label, a),
                                           model->space->channel_names[b]),
                                {MRF_UNIFORM, -1, 1},
                                .least = -1,
                                .most = 1,
                                .joint_prior = "inverse Wishart"};
    return next;
}

static size_t describe(mrf_arena *arena, const mrf_model *model, mrf_parameter *parameters) {
    mrf_vectors v = mrf_vectors_of(model);
    mrf_parameter *next = parameters;
    if (v.student)
        *next++ = (mrf_parameter){
            "df", {MRF_FIXED, STUDENT_DF, 0}, .least = 0.5, .most = INFINITY, .guess = STUDENT_DF};
    for (size_t label = 0; label < v.labels; label++)
        for (size_t c = 0; c < v.channels; c++) {
            *next = mrf_label_mean(model->channels + c,
                                   c ? 0.5 : ((double)label + 0.5) / model->labels);
            next->name = name_of(arena, model, "mean", label + 1, c);
            next++->is_conjugate = true;
        }
    for (size_t g = 0; g < v.covariances; g++)
        next = describe_covariance(arena, model, v.covariances > 1 ? g + 1 : 0, next);
    return (size_t)(next - parameters);
}

static void emit(const mrf_model *model, const double *theta, const uint8_t *labels, size_t count,
                 mrf_rng *rng, double *reports) {
    mrf_vectors v = mrf_vectors_of(model);
    size_t d = v.channels, sites = mrf_sites(model->space);
    double factor[MRF_MAX_CHANNELS * MRF_MAX_CHANNELS], white[MRF_MAX_CHANNELS];
    gsl_rng gsl = mrf_as_gsl(rng);
    for (size_t g = 0; count && g < v.covariances; g++) {
        mrf_unpack_covariance(d, theta + mrf_covariance_at(v, g), factor);
        mrf_cholesky(factor, d);
        for (size_t i = 0; i < count; i++) {
            if (mrf_covariance_of(v, labels[i]) != g)
                continue;
            double scale = v.student ? sqrt(theta[0] / gsl_ran_chisq(&gsl, theta[0])) : 1;
            for (size_t c = 0; c < d; c++) {
                white[c] = scale * mrf_normal(rng);
                reports[c * sites + i] =
                    theta[mrf_mean_at(v, labels[i]) + c] + mrf_dot(factor + c * d, white, c + 1);
            }
        }
    }
}

/* The factor of a matrix that had to be shrunk does not give that matrix back. */
static mrf_status check_correlations(mrf_context *cx, const mrf_parameter *own, size_t d,
                                     const double *values) {
    double matrix[MRF_MAX_CHANNELS * MRF_MAX_CHANNELS];
    const double *correlation = values + d;
    mrf_unpack_covariance(d, values, matrix);
    mrf_cholesky(matrix, d);
    for (size_t a = 0; a < d; a++)
        for (size_t b = a + 1; b < d; b++)
            if (!(fabs(mrf_dot(matrix + a * d, matrix + b * d, a + 1) / (values[a] * values[b]) -
                       *correlation++) < 1e-9))
                return MRF_REFUSE(cx,
                                  "no channels have the correlations of %s and those after it; "
                                  "bring them nearer 0",
                                  own[d].name);
    return MRF_OK;
}

static mrf_status draw_jointly(mrf_context *cx, const mrf_model *model, mrf_rng *rng,
                               double *values) {
    mrf_vectors v = mrf_vectors_of(model);
    for (size_t g = 0; g < v.covariances; g++) {
        size_t at = mrf_covariance_at(v, g);
        mrf_draw_prior_covariance(model, g, rng, values);
        MRF_TRY(check_correlations(cx, model->parameters + model->dimension + at, v.channels,
                                   values + at));
    }
    return MRF_OK;
}

/* A covariance is drawn whole or not at all. */
static mrf_status check_priors(mrf_context *cx, const mrf_parameter *own, size_t d) {
    for (size_t i = 1; i < d * (d + 1) / 2; i++)
        if (mrf_is_fixed(own + i) != mrf_is_fixed(own))
            return MRF_REFUSE(cx,
                              "of %s and %s only one is fixed; fix all of a covariance's sds and "
                              "correlations, or none",
                              own->name, own[i].name);
        else if (i < d && !mrf_is_fixed(own) && own[i].prior.a != own->prior.a)
            return MRF_REFUSE(cx, "%s and %s are of one covariance; give their priors the same df",
                              own->name, own[i].name);
    return MRF_OK;
}

static mrf_status prepare(mrf_context *cx, mrf_target *target, const mrf_data *data, size_t count,
                          double *values) {
    const mrf_model *model = target->model;
    mrf_measurements *m = MRF_NEW(cx->arena, mrf_measurements, 1);
    MRF_TRY(m ? mrf_gather_measurements(cx, model, data, count, m) : MRF_NO_MEMORY(cx));
    mrf_vectors v = m->v;
    for (size_t g = 0; g < v.covariances; g++) {
        size_t at = mrf_covariance_at(v, g);
        const mrf_parameter *own = model->parameters + model->dimension + at;
        MRF_TRY(check_priors(cx, own, v.channels));
        MRF_TRY(check_correlations(cx, own, v.channels, values + at));
    }
    double d = (double)v.channels, labels = (double)v.labels;
    target->reports = m;
    target->scratch = mrf_conjugate_doubles(m);
    target->noise_work =
        (double)m->count * (d * d * (double)(1 + v.covariances + v.student) / 4 +
                            labels * (d / 2 + 3 + 6 * v.student) + 40 * v.student) +
        (labels + 3 * (double)v.covariances) * (200 + d * d * d / 2);
    return MRF_OK;
}

static const mrf_nuisance methods = {most, prepare, mrf_measurement_potentials, mrf_draw_conjugate,
                                     .draw_jointly = draw_jointly};

const mrf_noise mrf_gaussian_vectors = {.name = "gaussian",
                                        .continuous = true,
                                        .max_labels = MRF_MAX_LABELS,
                                        .describe = describe,
                                        .emit = emit,
                                        .nuisance = &methods};

const mrf_noise mrf_student_noise = {.name = "student",
                                     .continuous = true,
                                     .max_labels = MRF_MAX_LABELS,
                                     .describe = describe,
                                     .emit = emit,
                                     .nuisance = &methods};
