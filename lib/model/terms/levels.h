/* Which levels of an attribute a term keeps, by ergm's rules. */
#pragma once

#include "model/terms/term.h"

typedef struct {
    mrf_vector values; /* sorted */
    size_t *sizes;     /* the nodes at each; or NULL */
} mrf_levels;

/* A term's arguments, each of which may be NULL. The first that is given decides. */
typedef struct {
    const mrf_argument *levels;
    const mrf_argument *keep, *base; /* ergm's older ways: positions to keep, and to leave out */
    bool drops_first;                /* if none is */
    bool from_zero;                  /* positions in `levels` are counted from 0 */
} mrf_level_choice;

/* `levels` is positions, negative ones to leave out, a mask, names, values within I(), NULL for
 * all, LARGEST or SMALLEST, or a formula for one of those, in which . is the levels. */
mrf_status mrf_choose_levels(mrf_builder *builder, const mrf_levels *all, mrf_level_choice choice,
                             mrf_positions *kept);
