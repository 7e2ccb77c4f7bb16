/* Besag's (1975) pseudo-likelihood of one field: a logistic regression of each site on the change
 * that it makes to the statistics. With more than two labels, a pixel's label is set against one
 * other, picked at random. A large field is sampled. */
#pragma once

#include "infer/chain/transform.h"

/* With the prior. `factor` is the Cholesky factor of the curvature, over the transform's structural
 * axes. With `maximise`, theta first moves to the maximum. */
mrf_status mrf_pseudo_likelihood(mrf_context *cx, const mrf_transform *transform,
                                 const mrf_field *field, bool maximise, mrf_rng *rng, double *theta,
                                 double *factor);
