/* The value of an R expression. */
#pragma once

#include "model/r/functions.h"

/* What gives symbols their values, beside R's constants. */
typedef struct mrf_scope {
    /* Takes a symbol, or a call of a function that R lacks, with its arguments. Sets `found` if it
     * knows it. */
    mrf_status (*find)(const struct mrf_scope *scope, const mrf_expression *e,
                       const mrf_vector *arguments, mrf_vector *value, bool *found);
    void *state;
} mrf_scope;

/* True of such as TRUE, NA and pi. */
bool mrf_is_r_constant(const char *name);

/* The scope may be NULL. A word that has no value stands for itself, as a string. */
mrf_status mrf_evaluate(mrf_context *cx, const mrf_expression *e, const mrf_scope *scope,
                        mrf_vector *value);
