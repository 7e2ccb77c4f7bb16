/* One component of theta. */
#pragma once

#include "model/prior.h"

/* A scale on which equal steps change the distribution by about as much. Bridges run along it. */
typedef struct {
    double (*to)(double value), (*from)(double position);
} mrf_scale;

typedef struct {
    const char *name;
    mrf_prior prior;
    bool prior_given;
    bool is_shape, is_offset; /* so a prior goes to it only by its whole name */
    double least, most;     /* where the parameter has a meaning; the prior is cut to this range */
    double guess;           /* where a search may start */
    const mrf_scale *scale; /* NULL for its own */
} mrf_parameter;
