/* The posterior and its evidence, by adaptive quadrature over exact sums. */
#pragma once

#include "infer/exact/sum.h"

/* Nodes of a product rule, less the lightest: see axis.h for their cells. */
typedef struct {
    size_t count;
    double *thetas;      /* count x the model's dimension */
    double *log_weights; /* whose weights sum to one */
    double log_evidence;
    /* How far the last refinement moved any parameter's distribution function. */
    double error;
} mrf_quadrature;

/* `unconditional` is the model with no data, and `conditional` the same with it. What is out of
 * reach is refused before any long work. A rule that is still coarse when its budget ends gives a
 * warning. */
mrf_status mrf_exact_posterior(mrf_context *cx, const mrf_target *unconditional,
                               const mrf_target *conditional, mrf_quadrature *posterior);
