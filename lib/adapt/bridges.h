/* Fitting the bridges to the paths that a chain will take. */
#pragma once

#include "infer/chain/chain.h"

/* Sets `most` to suit paths from these values of theta to others of them, or to where a proposal
 * leads from them if there is one. Returns the mean number of bridges on them, and in `direct` the
 * median variance that they would have with none. */
double mrf_fit_bridging(mrf_bridging *bridging, const mrf_proposal *proposal, const double *thetas,
                        size_t count, double *direct);
/* Fits both of the tuned, and returns the work of an iteration. */
double mrf_tune_bridges(mrf_tuned *tuned, const double *thetas, size_t count);
