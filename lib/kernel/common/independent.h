/* The members of a target's family under which sites are independent: those whose eta is zero on
 * every statistic that joins sites. They can be summed and drawn exactly, so annealing starts
 * there. */
#pragma once

#include "kernel/common/sampler.h"

typedef struct mrf_independent mrf_independent;

/* Zeroes the parameters of those statistics, and of any that has a guide. Walls have none, and
 * stay. */
void mrf_drop_dependence(const mrf_model *model, double *theta);
/* The log odds of a tie in a typical network of the target. */
double mrf_typical_log_odds(const mrf_target *target);

/* NULL when memory runs out. */
mrf_independent *mrf_independent_new(mrf_arena *arena, const mrf_target *target);
/* Returns the log of the sum of the weights of all fields. A guide stands for its statistic. */
double mrf_independent_set_eta(mrf_independent *independent, const double *eta);
/* Threads may draw at once. */
void mrf_independent_draw(const mrf_independent *independent, mrf_rng *rng, mrf_field *field);
