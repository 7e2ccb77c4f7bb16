/* Terms as the arguments of other terms, and of constraints. */
#pragma once

#include "model/terms/term.h"

/* Builds a sum of terms, with or without a ~ before it, as a model of its own. Refuses a term that
 * makes ties depend on one another; `use` says what it was wanted for. */
mrf_status mrf_build_dyadic(const mrf_builder *builder, const mrf_argument *sum, const char *use,
                            mrf_builder **side);
