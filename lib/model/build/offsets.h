/* Offsets: parameters that the formula holds fixed. */
#pragma once

#include "model/model.h"

/* Names them, and gives them the specification's values; with none, they are fixed at NaN. The
 * statistic of an infinite one is pinned, and is a wall if it joins ties. */
mrf_status mrf_fix_offsets(mrf_context *cx, mrf_model *model);
