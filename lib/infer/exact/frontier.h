/* The table over the labels of a frontier: for each labelling, the summed weight of all the sites
 * that have been taken in. See plan.h, and arithmetic.h for `logs`. */
#pragma once

#include "infer/exact/plan.h"

typedef struct {
    unsigned labels, width;
    bool logs;
    size_t stride[MRF_MAX_FRONTIER + 2]; /* the powers of `labels`; that of `width` is the size */
    double *values;
    bool attracts;                           /* links weigh more where they agree */
    double frustrated[MRF_MAX_FRONTIER + 1]; /* the weight of so many links that go the other way */
} mrf_frontier;

/* `coupling` is the log weight of a link that agrees, less that of one that differs. A link counts
 * as 1 where it has the greater weight of the two. */
mrf_frontier mrf_frontier_start(double *values, unsigned labels, double coupling, bool logs);
/* `own` is the site's weight by label. */
void mrf_frontier_step(mrf_frontier *frontier, const mrf_step *step, const double *own);
