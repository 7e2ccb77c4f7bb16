/* How an attribute divides a term that joins ties: by its nodes' levels, or to the ties within
 * them. */
#pragma once

#include "model/terms/attributes.h"

typedef enum {
    MRF_BY_LEVEL,          /* a part for the nodes of each level */
    MRF_WITHIN_LEVELS,     /* one, for the ties whose ends have one level */
    MRF_WITHIN_EACH_LEVEL, /* one for such ties at each level */
} mrf_split;

typedef struct {
    mrf_split split;
    const mrf_argument *attribute; /* with none, there is one subset, and it is the whole */
    mrf_level_choice choice;
    bool lumps; /* as in some of ergm's terms, the levels that are left out count as one more */
    const char *joint; /* before a level's name; NULL for a stop */
} mrf_split_request;

typedef struct {
    mrf_part part;
    const char *tag; /* as in .sex or .sex.F; or empty */
} mrf_subset;

typedef struct {
    mrf_subset *items;
    size_t count;
} mrf_subsets;

/* Each has the nodes of the builder's mode alone. */
mrf_status mrf_find_subsets(mrf_builder *builder, mrf_part whole, mrf_split_request request,
                            mrf_subsets *subsets);

/* By node: 0 for those of the builder's mode, and otherwise -1. NULL where it has none. */
const double *mrf_mode_group(mrf_builder *builder);

/* Adds a count for each subset, named by the stem and the tag. */
mrf_status mrf_add_to_each(mrf_builder *builder, const char *stem, mrf_part whole,
                           mrf_split_request request, double (*weight)(double bin, double argument),
                           double argument);
