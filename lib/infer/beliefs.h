/* Belief propagation on a grid: each site's chances of the labels, and Bethe's approximation to the
 * log of the sum of all fields' weights (Yedidia, Freeman and Weiss 2005). It is exact on a tree,
 * and close where sites have potentials that are strong. */
#pragma once

#include "model/target.h"

typedef struct {
    const mrf_target *target;
    double *chances;  /* sites x labels */
    double *messages; /* by place in the lattice's list of neighbours, and label: to that site */
    uint32_t *back;   /* by such a place: that of the same link from its other end */
} mrf_beliefs;

/* Running out of memory marks the arena. */
mrf_beliefs mrf_beliefs_new(mrf_arena *arena, const mrf_target *target);
/* Makes each site's messages its chances. */
void mrf_believe_chances(mrf_beliefs *self);
/* One pass over the sites, which returns that log. `eta` has any potentials after it. */
double mrf_propagate(mrf_beliefs *self, const double *eta, bool backwards);
/* Of a pass, as kernels count it. */
double mrf_propagation_work(const mrf_target *target);
