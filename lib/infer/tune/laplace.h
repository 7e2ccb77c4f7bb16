/* A normal approximation to the posterior, from what pilots found at one value of theta. The
 * information is that of the complete data, less what is missing (Louis 1982). */
#pragma once

#include "infer/atlas.h"
#include "infer/chain/proposal.h"

typedef struct {
    const mrf_chart *chart;
    const mrf_target *given;
    const double *theta;
    const double *statistics; /* the mean T given the data */
    const mrf_anchor *alone;  /* or NULL, and then theta is taken for the mode, with */
    const double *factor;     /* the pseudo-likelihood's curvature */
    const mrf_anchor *hidden; /* or NULL */
    double effort;            /* the independent samples behind the anchors */
} mrf_pilot_findings;

typedef struct {
    double mode[MRF_MAX_PARAMETERS];
    double distance; /* squared, from theta to the mode, in the posterior's sds */
    double missing;  /* the greatest share of the information that is missing */
    bool vague;      /* some parameter is not much narrower than its prior */
    bool bounded;    /* a bound of the prior is near */
} mrf_laplace;

/* Takes one Newton step, and makes the mixture a single normal about where that ends. */
mrf_status mrf_approximate(mrf_context *cx, const mrf_pilot_findings *findings,
                           mrf_laplace *laplace, mrf_mixture *mixture);
