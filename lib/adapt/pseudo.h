/* Besag's (1975) pseudo-likelihood of one field: a logistic regression of each site on the change
 * that it makes to the statistics. With more than two labels, a pixel's label is set against one
 * other, picked at random. A large field is sampled. */
#pragma once

#include "infer/chain/transform.h"

/* Over the transform's structural axes. */
typedef struct {
    double *factor; /* Cholesky's, of the curvature */
    double
        levers[MRF_MAX_PARAMETERS]; /* the most that a unit along each changes a site's log odds */
} mrf_curvature;

/* With the prior. With `maximise`, theta first moves to the maximum. */
mrf_status mrf_pseudo_likelihood(mrf_context *cx, const mrf_transform *transform,
                                 const mrf_field *field, bool maximise, mrf_rng *rng, double *theta,
                                 mrf_curvature *curvature);
