/* A first estimate of theta, by stochastic approximation from the pseudo-likelihood's.
 *
 * One field is swept under the model, and another given the data. Theta drifts until their
 * statistics agree. The first field is also pulled towards the second's statistics as it goes, so
 * it cannot run off into another phase, even where the model is degenerate. */
#pragma once

#include "infer/chain/chain.h"

typedef struct {
    mrf_state *state;    /* gets the estimate, a hidden field, and the mean T given the data */
    double *factor;      /* the caller's room for mrf_pseudo_likelihood's */
    const double *guess; /* of theta, in place of the parameters' own; or NULL */
    double stride;       /* how far a sweep moves the order parameter */
} mrf_first_estimate;

/* Of the tuned settings it needs only the machine, the targets and the transform. */
mrf_status mrf_find_mode(mrf_context *cx, const mrf_tuned *tuned, const mrf_field *start,
                         uint64_t key, mrf_first_estimate *found);
