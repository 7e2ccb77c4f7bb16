#include "model/measurements.h"

#include "base/matrix.h"
#include "base/numeric.h"

#include <gsl/gsl_sf_gamma.h>
#include <string.h>

/* Measurements are taken so many at a time, which the compiler can do in vectors. */
enum { BLOCK = 8 };

/* One channel has an sd for each label unless it is told otherwise, as under the plain noise. */
mrf_vectors mrf_vectors_of(const mrf_model *model) {
    const char *asked = model->spec.covariance;
    size_t channels = mrf_channel_count(model);
    bool separate = asked ? strcmp(asked, "separate") == 0 : channels == 1;
    return (mrf_vectors){model->labels, channels, separate ? model->labels : 1,
                         strcmp(model->noise->name, "student") == 0};
}

void mrf_unpack_covariance(size_t d, const double *parameters, double *matrix) {
    const double *correlation = parameters + d;
    for (size_t a = 0; a < d; a++) {
        matrix[a * d + a] = parameters[a] * parameters[a];
        for (size_t b = a + 1; b < d; b++)
            matrix[a * d + b] = matrix[b * d + a] = parameters[a] * parameters[b] * *correlation++;
    }
}

void mrf_pack_covariance(size_t d, const double *matrix, double *parameters) {
    double *correlation = parameters + d;
    for (size_t a = 0; a < d; a++)
        parameters[a] = sqrt(matrix[a * d + a]);
    for (size_t a = 0; a < d; a++)
        for (size_t b = a + 1; b < d; b++)
            *correlation++ = matrix[b * d + a] / (parameters[a] * parameters[b]);
}

mrf_status mrf_gather_measurements(mrf_context *cx, const mrf_model *model, const mrf_data *data,
                                   size_t count, mrf_measurements *made) {
    size_t sites = mrf_sites(model->space), d = mrf_channel_count(model), inside = 0, partial = 0;
    for (size_t i = 0; i < sites; i++)
        inside += !mrf_is_outside(model->space, i);
    *made =
        (mrf_measurements){mrf_vectors_of(model), 0, MRF_NEW(cx->arena, uint32_t, count * inside),
                           MRF_NEW(cx->arena, double, (count * inside + BLOCK) * d)};
    MRF_TRY(mrf_check_memory(cx));
    for (size_t k = 0; k < count * sites; k++) {
        size_t i = k / count, seen = 0;
        double *own = made->values + made->count * d;
        for (size_t c = 0; c < d && !mrf_is_outside(model->space, i); c++) {
            own[c] = data[k % count].values[c * sites + i] - model->channels[c].centre;
            seen += isnan(own[c]) ? 0 : 1;
        }
        partial += (size_t)(seen > 0 && seen < d);
        if (seen == d)
            made->site[made->count++] = (uint32_t)i;
    }
    if (!made->count)
        return MRF_FAIL(cx,
                        "no site has a value in every channel; leave the emptiest out of {values}");
    if (partial)
        mrf_warn(cx, "sites with a gap in some channels, taken for unseen in all: %zu", partial);
    return MRF_OK;
}

size_t mrf_density_doubles(mrf_vectors v) {
    return v.covariances * (v.channels * v.channels + 1) + v.labels * v.channels;
}

double mrf_student_log_scale(double df, size_t channels) {
    double d = (double)channels;
    return gsl_sf_lngamma((df + d) / 2) - gsl_sf_lngamma(df / 2) - d / 2 * log(df * M_PI);
}

static const double *whitener_of(const mrf_densities *densities, size_t label) {
    mrf_vectors v = densities->v;
    return densities->whiteners + mrf_covariance_of(v, label) * v.channels * v.channels;
}

mrf_densities mrf_find_densities(const mrf_model *model, const double *values, double *scratch) {
    mrf_vectors v = mrf_vectors_of(model);
    size_t d = v.channels;
    mrf_densities found = {v, values[0], scratch, scratch + v.covariances * d * d,
                           scratch + v.covariances * d * d + v.labels * d};
    for (size_t g = 0; g < v.covariances; g++) {
        double *whitener = found.whiteners + g * d * d;
        mrf_unpack_covariance(d, values + mrf_covariance_at(v, g), whitener);
        mrf_cholesky(whitener, d);
        mrf_invert_triangle(whitener, d);
        found.log_scales[g] =
            v.student ? mrf_student_log_scale(found.df, d) : -(double)d / 2 * log(2 * M_PI);
        for (size_t c = 0; c < d; c++)
            found.log_scales[g] += log(whitener[c * d + c]);
    }
    for (size_t label = 0; label < v.labels; label++) {
        double mean[MRF_MAX_CHANNELS];
        for (size_t c = 0; c < d; c++) {
            mean[c] = values[mrf_mean_at(v, label) + c] - model->channels[c].centre;
            found.means[label * d + c] = mrf_dot(whitener_of(&found, label) + c * d, mean, c + 1);
        }
    }
    return found;
}

double mrf_square_distance(const mrf_densities *densities, const double *measurement,
                           size_t label) {
    size_t d = densities->v.channels;
    const double *whitener = whitener_of(densities, label);
    double sum = 0;
    for (size_t c = 0; c < d; c++) {
        double gap =
            mrf_dot(whitener + c * d, measurement, c + 1) - densities->means[label * d + c];
        sum += gap * gap;
    }
    return sum;
}

typedef double block __attribute__((vector_size(BLOCK * sizeof(double))));

static void whiten(const double *whitener, size_t d, const block *measured, block *white) {
    for (size_t c = 0; c < d; c++) {
        block sum = {0};
        for (size_t k = 0; k <= c; k++)
            sum += whitener[c * d + k] * measured[k];
        white[c] = sum;
    }
}

static void add_block(const mrf_target *target, const mrf_densities *densities, size_t first,
                      double *potentials) {
    const mrf_measurements *m = target->reports;
    mrf_vectors v = m->v;
    size_t d = v.channels, count = mrf_min(BLOCK, m->count - first);
    block measured[MRF_MAX_CHANNELS], white[MRF_MAX_CHANNELS];
    for (size_t i = 0; i < BLOCK; i++)
        for (size_t c = 0; c < d; c++)
            measured[c][i] = m->values[(first + i) * d + c];
    for (size_t label = 0; label < v.labels; label++) {
        block squares = {0};
        if (label < v.covariances)
            whiten(whitener_of(densities, label), d, measured, white);
        for (size_t c = 0; c < d; c++) {
            block gap = white[c] - densities->means[label * d + c];
            squares += gap * gap;
        }
        for (size_t i = 0; i < count; i++)
            potentials[target->site_pattern[m->site[first + i]] * v.labels + label] +=
                densities->log_scales[mrf_covariance_of(v, label)] -
                (v.student ? (densities->df + (double)d) * log(1 + squares[i] / densities->df)
                           : squares[i]) /
                    2;
    }
}

double mrf_measurement_potentials(const mrf_target *target, const double *values, double *scratch,
                                  double *potentials) {
    const mrf_measurements *m = target->reports;
    mrf_densities densities = mrf_find_densities(target->model, values, scratch);
    memset(potentials, 0, mrf_potential_count(target) * sizeof *potentials);
    for (size_t first = 0; first < m->count; first += BLOCK)
        add_block(target, &densities, first, potentials);
    return 0;
}
