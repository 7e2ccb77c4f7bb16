/* The likelihood of reports of a network whose pairs are independent, with the hidden network
 * summed out; its gradient; and exact draws of that network. */
#pragma once

#include "infer/summed/pairs.h"

/* One thread's. */
typedef struct mrf_summed mrf_summed;

/* NULL when memory runs out. */
mrf_summed *mrf_summed_new(mrf_arena *arena, const mrf_pairs *pairs);

/* `values` and `gradient` have a place for each parameter, nuisance ones too. Returns the log. */
double mrf_summed_likelihood(mrf_summed *self, const double *values, double *gradient);
/* Given the reports, at the values of the last call of that. */
void mrf_summed_draw(mrf_summed *self, mrf_rng *rng, mrf_ties *ties);

/* Of one likelihood, as kernels count it. */
double mrf_summed_work(const mrf_pairs *pairs);
