/* Measurements with several channels, as normal or Student vectors about each label's mean.
 *
 * The parameters are `df` under Student's t; each label's means; and then for each covariance, of
 * which there is one or one for each label, its sds and its correlations. */
#pragma once

#include "model/channels.h"
#include "model/target.h"

typedef struct {
    size_t labels, channels, covariances;
    bool student;
} mrf_vectors;

mrf_vectors mrf_vectors_of(const mrf_model *model);

/* Positions among the parameters. */
static inline size_t mrf_mean_at(mrf_vectors v, size_t label) {
    return v.student + label * v.channels;
}

static inline size_t mrf_covariance_at(mrf_vectors v, size_t covariance) {
    return mrf_mean_at(v, v.labels) + covariance * v.channels * (v.channels + 1) / 2;
}

static inline size_t mrf_covariance_of(mrf_vectors v, size_t label) {
    return v.covariances > 1 ? label : 0;
}

/* Between a covariance's parameters and its matrix. */
void mrf_unpack_covariance(size_t channels, const double *parameters, double *matrix);
void mrf_pack_covariance(size_t channels, const double *matrix, double *parameters);

/* The sites that were seen in every channel, once for each time. */
typedef struct {
    mrf_vectors v;
    size_t count;
    uint32_t *site;
    double *values; /* count x channels, less each channel's centre */
} mrf_measurements;

mrf_status mrf_gather_measurements(mrf_context *cx, const mrf_model *model, const mrf_data *data,
                                   size_t count, mrf_measurements *made);

/* The parameters in the form that densities need. It lies in so many doubles of scratch. */
typedef struct {
    mrf_vectors v;
    double df;
    double *whiteners;  /* by covariance: the inverse of its Cholesky factor */
    double *means;      /* by label: whitened, and less the centres */
    double *log_scales; /* by covariance: the log of the density at the mean */
} mrf_densities;

size_t mrf_density_doubles(mrf_vectors v);
mrf_densities mrf_find_densities(const mrf_model *model, const double *values, double *scratch);
/* Of one measurement from a label's mean, in sds and squared. */
double mrf_square_distance(const mrf_densities *densities, const double *measurement, size_t label);
/* As a noise's `potentials`. */
double mrf_measurement_potentials(const mrf_target *target, const double *values, double *scratch,
                                  double *potentials);
/* The log of Student's density at its mean, for a unit covariance. */
double mrf_student_log_scale(double df, size_t channels);
