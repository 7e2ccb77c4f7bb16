/* Values of theta: reading them, and their prior. */
#pragma once

#include "model/model.h"

/* Reads "NAME=V,..." or bare values in the parameters' order. A parameter that is not given takes
 * the value of its fixed prior, or NaN; with `complete`, NaN is refused in theta. The values of any
 * nuisance parameters follow it. */
mrf_status mrf_theta_parse(mrf_context *cx, const mrf_model *model, const char *text, bool complete,
                           double *theta);
mrf_status mrf_refuse_no_value(mrf_context *cx, const mrf_model *model,
                               const mrf_parameter *parameter);
/* Of the first so many parameters. */
const char *mrf_values_text(mrf_arena *arena, const mrf_model *model, const double *values,
                            size_t count);

static inline const char *mrf_theta_text(mrf_arena *arena, const mrf_model *model,
                                         const double *theta) {
    return mrf_values_text(arena, model, theta, model->dimension);
}

/* Reads "[NAME=]DIST"; the name is NULL where there is none. */
mrf_status mrf_parse_named_prior(mrf_context *cx, const char *text, const char **name,
                                 mrf_prior *prior);
/* Applies such priors. One with no name goes to each statistic that has no other.
 * The name of a family of parameters, such as sd for sd.1 and sd.2, goes to each of them. */
mrf_status mrf_set_priors(mrf_context *cx, mrf_model *model, const char *const *texts,
                          size_t count);
/* Records "prior.NAME" for each parameter, with " default" after one that was not given. */
void mrf_describe_priors(mrf_arena *arena, const mrf_model *model, mrf_notes *notes);

static inline bool mrf_is_fixed(const mrf_parameter *parameter) {
    return parameter->prior.family == MRF_FIXED;
}

/* The prior's support, cut to where the parameter has a meaning. */
void mrf_parameter_range(const mrf_parameter *parameter, double *low, double *high);
/* The sd of a normal with the prior's quartiles. */
double mrf_parameter_spread(const mrf_parameter *parameter);
/* A step for numerical derivatives at this value. It is zero at a bound, and for a fixed value. */
double mrf_parameter_step(const mrf_parameter *parameter, double value);
/* Of the prior, cut to that range. */
double mrf_parameter_quantile(const mrf_parameter *parameter, double level);
double mrf_parameter_log_prior(const mrf_parameter *parameter, double value);

enum { MRF_MOST_PRIOR_TRIES = 100000 }; /* at a draw that keeps the ceilings */

/* Whether theta keeps them. */
bool mrf_is_admitted(const mrf_model *model, const double *theta);
mrf_status mrf_refuse_ceiling(mrf_context *cx, const mrf_parameter *capped);
/* The sum of the parameters' own, or -infinity where the noise does not admit theta. */
double mrf_log_prior(const mrf_model *model, const double *theta);
/* The log of the share of the prior that the noise admits, which mrf_log_prior should lose to be
 * normalised. */
double mrf_log_admitted(const mrf_model *model);
/* From the prior. Fails if the noise admits next to none of it. */
mrf_status mrf_draw_admitted(mrf_context *cx, const mrf_model *model, mrf_rng *rng, double *theta);
/* Each parameter from its own prior, whether or not the noise admits the whole. */
void mrf_draw_prior(const mrf_model *model, mrf_rng *rng, double *theta);
