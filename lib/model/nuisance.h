/* Nuisance parameters that have priors of their own, or are pooled. */
#pragma once

#include "model/model.h"

/* A rate that was given a prior leaves its pool, and a pool with no members leaves the model. */
mrf_status mrf_settle_pools(mrf_context *cx, mrf_model *model);
/* For a method that needs every parameter in theta. */
mrf_status mrf_refuse_nuisance(mrf_context *cx, const mrf_model *model, const char *method);
bool mrf_has_pools(const mrf_model *model);

/* From the `first` on, fixes the parameters that have values in "NAME=V,..."; and settles the
 * pools. */
mrf_status mrf_fix_values(mrf_context *cx, mrf_model *model, const char *text, size_t first);

/* Inside the priors, and under the ceilings. */
mrf_status mrf_guess_nuisance(mrf_context *cx, const mrf_model *model, double *values);
/* From the prior. Fails if the ceilings leave next to none of it. */
mrf_status mrf_draw_nuisance(mrf_context *cx, const mrf_model *model, mrf_rng *rng, double *values);

/* The terms of the log likelihood in which the numbered parameter has a part. */
typedef double mrf_log_terms(const void *context, const double *values, size_t parameter);

/* Draws each in turn given the rest. `scratch` has two places for each. */
void mrf_update_nuisance(const mrf_model *model, mrf_log_terms *terms, const void *context,
                         mrf_rng *rng, bool backwards, double *scratch, double *values);
