/* What can be said against a fit before it starts. */
#pragma once

#include "model/target.h"

/* Warns of collinear terms, of a statistic at its bound, of a noise that cannot fit the data, of
 * a noise that the data cannot tell from the model, and of a default prior that is narrow for its
 * covariate. The priors must be set. The posterior is proper in every such case, so this fails only
 * for want of memory. */
mrf_status mrf_review(mrf_context *cx, const mrf_target *target);
