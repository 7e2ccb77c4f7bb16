/* The attribute that a term's first argument names, as numbers or as categories. An attribute that
 * is absent, or NA at any node, is refused. */
#pragma once

#include "base/text.h"
#include "model/terms/term.h"

/* Opens the definition of an mrf_dyadic's `value`. */
#define MRF_DYADIC_VALUE(name)                                                                     \
    static double name(__attribute__((unused)) const mrf_dyadic *self,                             \
                       __attribute__((unused)) const mrf_space *space,                             \
                       __attribute__((unused)) uint32_t from, __attribute__((unused)) uint32_t to)

typedef struct {
    const char *name;
    const char **levels; /* those that were chosen, in the order of the choice */
    size_t count;
    double *code; /* by node: its position among those levels, or -1 */
} mrf_factor;

/* TRUE and FALSE count as 1 and 0. */
mrf_status mrf_numeric_attribute(mrf_builder *builder, const char **name, const double **values);
/* Levels are sorted as R sorts them, and then chosen as by mrf_choose_levels. */
mrf_status mrf_factor_attribute(mrf_builder *builder, const mrf_argument *choice, bool drop_first,
                                mrf_factor *factor);
/* Narrows a list of names as R would: by names, by positions from 1, by negative positions to leave
 * out, or TRUE for all. With no choice it keeps all, or all but the first. `kept` gets the
 * positions, from 0, and `count` their number. */
mrf_status mrf_choose_levels(mrf_builder *builder, const mrf_argument *choice, bool drop_first,
                             const char *const *names, size_t *count, size_t **kept);
