/* The structural parameters given a field, where log Z has an estimate. They are drawn by
 * elliptical slice sampling (Murray, Adams and MacKay 2010) about a Student's t (Nishihara, Murray
 * and Adams 2014). That is right whatever the t is, and the better it fits the further the draws
 * go. */
#pragma once

#include "infer/chain/transform.h"
#include "infer/estimate/log_z.h"

/* The t comes from a normal for the field's statistics and the transform's structural axes
 * together. */
typedef struct {
    const mrf_transform *transform;
    bool hidden; /* the field is */
    size_t dimension;
    double *mean, *covariance, *factor;
} mrf_slice_sampler;

/* Running out of memory marks the arena. */
mrf_slice_sampler mrf_slice_sampler_new(mrf_arena *arena, const mrf_transform *transform,
                                        bool hidden);
/* About theta, whatever the field is. `precision` is a Cholesky factor, over the structural axes.
 */
void mrf_slice_sampler_guess(mrf_slice_sampler *c, const double *theta, const double *precision);
/* To pairs of theta and statistics, with a little of the former covariance. */
void mrf_slice_sampler_fit(mrf_arena *arena, mrf_slice_sampler *c, const double *thetas,
                           const double *statistics, size_t count);
void mrf_slice_sampler_archive(mrf_slice_sampler *c, mrf_archive *archive);

/* What the estimate says at a theta. Its log Z is NaN until that is known. */
typedef struct {
    double log_z, strain;
    double log_weight; /* the field's, as a row of the bank */
} mrf_known;

/* The log of the factor by which the field, as a row, raises the estimate of Z. */
double mrf_row_gain(const mrf_log_z *log_z, const double *theta, const double *statistics,
                    mrf_known *known);

/* `known` is for theta, before and after. */
void mrf_update_structure(const mrf_slice_sampler *c, const mrf_log_z *log_z,
                          const double *statistics, mrf_rng *rng, double *theta, mrf_known *known);
