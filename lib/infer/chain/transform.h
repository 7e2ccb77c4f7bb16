/* The parameters that are not fixed, each mapped from its prior's range onto the whole line: by the
 * logit where it has two bounds, and by the log where it has one. */
#pragma once

#include "model/theta.h"

typedef struct {
    size_t parameter; /* its position in theta */
    double low, high;
    double spread, width; /* of the prior: about an sd, and all but its far tails */
} mrf_axis;

typedef struct {
    const mrf_model *model;
    size_t count;
    size_t structural; /* the first so many belong to statistics, and the rest to the noise */
    mrf_axis axes[MRF_MAX_PARAMETERS];
} mrf_transform;

/* Refuses a model with nothing to estimate. */
mrf_status mrf_transform_init(mrf_context *cx, const mrf_model *model, mrf_transform *transform);

void mrf_unconstrain(const mrf_transform *transform, const double *theta, double *z);
/* Leaves the fixed parameters of theta alone. */
void mrf_constrain(const mrf_transform *transform, const double *z, double *theta);
/* The derivative of a parameter by its z. */
double mrf_axis_slope(const mrf_axis *axis, double value);
double mrf_log_jacobian(const mrf_transform *transform, const double *theta);
/* mrf_log_prior, but -infinity on a bound too. */
double mrf_inner_log_prior(const mrf_transform *transform, const double *theta);

/* For searches: the derivative of an axis's log prior, and a move that stops short of its bounds.
 */
double mrf_axis_prior_slope(const mrf_transform *transform, const mrf_axis *axis, double value);
double mrf_axis_move(const mrf_axis *axis, double value, double by);
