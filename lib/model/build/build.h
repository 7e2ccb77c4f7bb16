/* From a formula and the name of a noise to a model. */
#pragma once

#include "model/model.h"

/* Whether a formula is for grids or for networks. */
mrf_status mrf_formula_kind(mrf_context *cx, const char *formula, mrf_kind *kind);
/* The space must outlive the model. The data, of which there may be none, only sets the scale of
 * default priors. */
mrf_status mrf_model_new(mrf_context *cx, const mrf_space *space, const char *formula,
                         const char *noise, const mrf_data *data, size_t data_count,
                         mrf_model **model);
