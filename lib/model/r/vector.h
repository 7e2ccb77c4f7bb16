/* R's values. */
#pragma once

#include "base/context.h"

/* In the order in which c() makes one of another. */
typedef enum { MRF_NULL, MRF_LOGICAL, MRF_NUMERIC, MRF_CHARACTER } mrf_type;

typedef struct {
    mrf_type type;
    bool as_is; /* it came through I() */
    size_t count;
    double *numbers;    /* NaN for NA, and for a string */
    const char **texts; /* of strings, and of numbers that are codes; otherwise NULL */
} mrf_vector;

mrf_status mrf_vector_new(mrf_context *cx, mrf_type type, size_t count, mrf_vector *v);
/* Of an item, which is recycled. */
const char *mrf_vector_text(mrf_arena *arena, const mrf_vector *v, size_t i);
/* Makes it the type of `to`. */
void mrf_vector_set(mrf_arena *arena, mrf_vector *to, size_t place, const mrf_vector *from,
                    size_t i);
/* As R compares two items, recycled: as strings if either is one. */
int mrf_vector_compare(mrf_arena *arena, const mrf_vector *a, size_t i, const mrf_vector *b,
                       size_t k);
/* sort(unique(v)). `codes` gets each item's position in that, from 0. */
mrf_status mrf_vector_levels(mrf_context *cx, const mrf_vector *v, mrf_vector *levels,
                             double **codes);

typedef struct {
    size_t *items, count; /* from 0 */
} mrf_positions;

/* The positions that x[index] takes from so many. Refuses one past the end; `what` says of what. */
mrf_status mrf_vector_index(mrf_context *cx, const mrf_vector *index, size_t count,
                            const char *what, mrf_positions *positions);
