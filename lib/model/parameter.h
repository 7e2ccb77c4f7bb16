/* One component of theta, or a nuisance parameter. */
#pragma once

#include "model/prior.h"

#include <math.h>

/* A scale on which equal steps change the distribution by about as much. Bridges run along it. */
typedef struct {
    double (*to)(double value), (*from)(double position);
} mrf_scale;

/* A parameter may not pass intercept + slope * another, which keeps labels from changing places. */
typedef struct {
    ptrdiff_t other; /* its position from this one; 0 where there is no ceiling */
    double slope, intercept;
} mrf_ceiling;

typedef struct {
    const char *name;
    mrf_prior prior;
    bool prior_given;
    bool is_shape, is_offset; /* so a prior goes to it only by its whole name */
    double least, most;     /* where the parameter has a meaning; the prior is cut to this range */
    double guess;           /* where a search may start */
    const mrf_scale *scale; /* NULL for its own */
    mrf_ceiling ceiling;
    /* A pooled rate has a normal logit in place of its prior. This is the position from it of that
     * normal's mean, which the sd follows; or 0. */
    ptrdiff_t pool;
    bool is_pool; /* it is such a mean or sd */
    /* Where only the noise can draw it, this names its prior, which can only be fixed; or NULL. */
    const char *joint_prior;
    bool is_conjugate; /* so a mean's prior is normal and an sd's inverse_chi, or fixed */
} mrf_parameter;

/* `value` points at this parameter's, among the others. */
static inline double mrf_ceiling_of(const mrf_parameter *parameter, const double *value) {
    mrf_ceiling ceiling = parameter->ceiling;
    return ceiling.other ? ceiling.intercept + ceiling.slope * value[ceiling.other] : INFINITY;
}
