/* R's operators, and the few of its functions that formulas use. */
#pragma once

#include "model/r/syntax.h"
#include "model/r/vector.h"

enum { MRF_LONGEST_SEQUENCE = 10000 };

bool mrf_has_function(const char *name);
/* `arguments` are the call's, evaluated. */
mrf_status mrf_apply_function(mrf_context *cx, const mrf_expression *call,
                              const mrf_vector *arguments, mrf_vector *result);
/* As paste(..., sep = joint). */
mrf_status mrf_paste(mrf_context *cx, const mrf_vector *parts, size_t count, const char *joint,
                     mrf_vector *result);
