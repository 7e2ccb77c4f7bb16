/* From a specification to a model. */
#pragma once

#include "model/model.h"

/* The constraints, which may be NULL, say only which pairs are dyads. */
static inline mrf_model_spec mrf_counting(const char *formula, const char *constraints) {
    return (mrf_model_spec){formula, .constraints = constraints, .counting = true};
}

/* The space must outlive the model. The data, of which there may be none, sets the scale of default
 * priors, and what constraints hold fixed. */
mrf_status mrf_model_new(mrf_context *cx, const mrf_space *space, mrf_model_spec spec,
                         const mrf_data *data, size_t data_count, mrf_model **model);
