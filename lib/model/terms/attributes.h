/* The attribute that a term's argument gives, as numbers or as categories: a name, several names,
 * or a formula such as ~log(age). One that is absent, or NA at any node, is refused. For a term of
 * one mode, only its nodes are looked at: the rest have the number 0, and no level. */
#pragma once

#include "base/text.h"
#include "model/terms/levels.h"

/* Opens the definition of an mrf_dyadic's `value`. */
#define MRF_DYADIC_VALUE(name)                                                                     \
    static double name(__attribute__((unused)) const mrf_dyadic *self,                             \
                       __attribute__((unused)) const mrf_space *space,                             \
                       __attribute__((unused)) uint32_t from, __attribute__((unused)) uint32_t to)

/* 1 where `node` gives both ends one level. */
double mrf_ends_match(const mrf_dyadic *self, const mrf_space *space, uint32_t from, uint32_t to);

typedef struct {
    const char *name;
    const char **levels; /* those that were chosen, in the order of the choice */
    size_t count;
    double *code; /* by node: its position among those levels, or -1 */
} mrf_factor;

/* TRUE and FALSE count as 1 and 0. */
mrf_status mrf_numeric_attribute(mrf_builder *builder, const mrf_argument *attribute,
                                 const char **name, const double **values);
/* Levels are sorted as R sorts them, and then chosen. */
mrf_status mrf_factor_attribute(mrf_builder *builder, const mrf_argument *attribute,
                                mrf_level_choice choice, mrf_factor *factor);
