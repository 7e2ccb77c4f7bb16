/* Constraints on a network, by ergm's names. Blocks say which pairs are dyads; a closed class holds
 * its dyads as they are; and a wall bounds the degrees or the number of ties. */
#pragma once

#include "model/terms/term.h"
#include "model/walls.h"

/* Start with the first three set, and take the steps below in their order. */
typedef struct {
    mrf_builder *builder;
    const mrf_data *data;
    size_t data_count;

    mrf_call *calls;
    size_t count;
    double *blocks;
    mrf_degree_bounds *bounds;
    size_t first_closer; /* the builder's dyadics from here on are 1 where a dyad is held */
} mrf_constrainer;

/* Before the terms. */
mrf_status mrf_find_support(mrf_constrainer *c);
/* After them, and before the dyads are put in classes. */
mrf_status mrf_add_constraints(mrf_constrainer *c);
/* After that. Infinite offsets close classes too. Refuses data that cannot be. */
mrf_status mrf_close_classes(mrf_constrainer *c);
