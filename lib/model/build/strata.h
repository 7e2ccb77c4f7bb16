/* Sorting the dyads into classes, for the terms that leave them independent. */
#pragma once

#include "model/terms/term.h"

/* Gives each such statistic its weights. Where numeric covariates would make more classes than a
 * sweep has ties, their statistics are summed tie by tie instead. The classes then know only each
 * node's stratum, and give those statistics a guide. */
mrf_status mrf_weigh_dyad_classes(mrf_builder *builder);
