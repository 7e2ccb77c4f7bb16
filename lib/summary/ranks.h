/* Histograms of ranks, beside what uniform ranks would give. */
#pragma once

#include "base/arena.h"

#include <stdint.h>

typedef struct {
    double from, to; /* half a rank below its first, and half above its last */
    double count, expected;
    double least, most; /* a count is within these 99 times in 100, if the ranks are uniform */
} mrf_rank_bin;

/* Of whole ranks from 0 to `highest`. `bins` is lowered to the number of ranks; if it is 0, it is
 * chosen, to divide them evenly where it can. NULL when memory runs out. */
mrf_rank_bin *mrf_rank_histogram(mrf_arena *arena, const double *ranks, size_t count,
                                 uint32_t highest, size_t *bins);
