/* The linear combinations of statistics that are zero on every vector shown so far. A sum counts as
 * zero when it is tiny beside its own terms, so the statistics' scales do not matter. */
#pragma once

#include "model/model.h"

typedef struct {
    const mrf_model *model;
    size_t count, width;
    double *basis; /* count x width */
} mrf_combinations;

/* Each statistic whose parameter is not fixed; or only those that sum a value over the ties. With
 * no memory there are none. */
mrf_combinations mrf_combinations_new(mrf_arena *arena, const mrf_model *model, bool dyadic);
void mrf_combinations_show(mrf_combinations *set, const double *vector);
/* -1, 0 or 1: the sign of the combination on the vector. */
int mrf_combination_sign(const mrf_combinations *set, size_t which, const double *vector);
/* The number of statistics in it, and in `first` the first of them. */
size_t mrf_combination_size(const mrf_combinations *set, size_t which, size_t *first);
/* As in "edges - 0.5 kstar1": scaled so that the first coefficient is one. */
const char *mrf_combination_text(mrf_arena *arena, const mrf_combinations *set, size_t which);
