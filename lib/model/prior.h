/* The prior of one parameter. */
#pragma once

#include "base/context.h"
#include "base/rng.h"

typedef enum {
    MRF_UNIFORM,
    MRF_NORMAL,
    MRF_GAMMA,
    MRF_BETA,
    MRF_INVERSE_CHI,
    MRF_FIXED
} mrf_prior_family;

typedef struct {
    mrf_prior_family family;
    double a, b; /* the arguments as they are written; a fixed value is `a` */
} mrf_prior;

mrf_status mrf_prior_parse(mrf_context *cx, const char *text, mrf_prior *prior);
const char *mrf_prior_text(mrf_arena *arena, const mrf_prior *prior);

/* The ends of the support, which may be infinite. */
void mrf_prior_support(const mrf_prior *prior, double *low, double *high);
/* Normalised; -infinity outside the support; 0 at a fixed value. */
double mrf_prior_log_density(const mrf_prior *prior, double value);
/* The same up to a constant, and its derivative. */
double mrf_prior_shape(const mrf_prior *prior, double value, double *slope);
double mrf_prior_cdf(const mrf_prior *prior, double value);
double mrf_prior_quantile(const mrf_prior *prior, double level);
