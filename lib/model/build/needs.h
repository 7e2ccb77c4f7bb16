/* What a formula asks of the data, which must be known before they are read. */
#pragma once

#include "base/context.h"
#include "field/space.h"

typedef struct {
    mrf_kind kind;
    bool two_modes;
    mrf_texts covariates; /* each NAME, or NAME$COLUMN */
    mrf_texts attributes; /* of a grid's sites */
} mrf_needs;

/* Adds to `needs`. Refuses an unknown term, and terms of two kinds. */
mrf_status mrf_formula_needs(mrf_context *cx, const char *formula, mrf_needs *needs);
/* Likewise, from the terms that constraints have for arguments. */
mrf_status mrf_constraint_needs(mrf_context *cx, const char *constraints, mrf_needs *needs);
