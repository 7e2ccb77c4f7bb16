/* What --against names, for draws: other draws, or a table of quantiles. */
#pragma once

#include "input.h"

enum { REFERENCE_LEVELS = 5 };

/* The quantiles at 5, 25, 50, 75 and 95%, and the mass at or below each, which for a count may be
 * more than its level. */
typedef struct {
    double quantile[REFERENCE_LEVELS], mass[REFERENCE_LEVELS];
} reference_points;

mrf_status reference_read(tool *t, input *reference);
/* False where the reference lacks the variable. */
bool reference_find(mrf_arena *arena, const input *reference, const char *name,
                    reference_points *points);
/* The largest error in the CDF at those points; NaN where either side lacks the variable. */
double reference_error(mrf_arena *arena, const input *reference, const mrf_draws *draws,
                       const mrf_column *column);
