/* The cells of an attribute's mixing matrix. They go by columns: without direction, those of its
 * upper triangle; and with two modes, the first has the rows. */
#pragma once

#include "model/terms/attributes.h"

typedef struct {
    const mrf_argument *attribute;
    mrf_level_choice levels[3]; /* of one mode, and of each of two */
    mrf_level_choice cells;
} mrf_mixing_request;

typedef struct {
    size_t count;
    const char **names;  /* as in mix.sex.F.M */
    mrf_dyadic *dyadics; /* 1 for a tie in the cell */
} mrf_mixing_cells;

mrf_status mrf_find_mixing_cells(mrf_builder *builder, const mrf_mixing_request *request,
                                 mrf_mixing_cells *cells);
