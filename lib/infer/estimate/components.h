/* Linear coordinates in which the statistics are as nearly independent as can be. */
#pragma once

#include "base/arena.h"

/* Rows of statistics, run after run. The first `joint` columns are left as they are. The next
 * `rare` are counts that are mostly zero, the rarest first. Each is a component as it stands: its
 * parameter can lie far out in its prior, where a trace of any other would weigh heavily. */
typedef struct {
    size_t runs, length, width, joint, rare;
    const double *rows;
} mrf_row_set;

/* A row is the sum of each joint column times its loading, and of each component times its own. The
 * components have unit variance within runs, and no correlation with one another or with the joint
 * columns. A column that the others determine gives none. */
typedef struct {
    size_t count;
    double *loadings; /* (joint + count) x width */
    double *values;   /* count x runs x length */
} mrf_components;

/* False when memory runs out. */
bool mrf_find_components(mrf_arena *arena, const mrf_row_set *set, mrf_components *found);
