/* Fields for a chain to start from. Each respects the target's fixed sites, and comes as near its
 * description as the walls allow. */
#pragma once

#include "model/target.h"

typedef enum {
    MRF_START_DATA,
    MRF_START_EMPTY,  /* the lowest label, or no ties */
    MRF_START_FULL,   /* the highest label, or every tie */
    MRF_START_RANDOM, /* uniform labels, or ties as dense as a typical network's */
    MRF_START_DENSE,  /* full, or as near as a large network can afford: the data and a clique */
    MRF_START_SPLIT,  /* random, but with a network's ties all between two halves of its nodes */
} mrf_start;

void mrf_start_field(const mrf_target *target, mrf_start start, mrf_rng *rng, mrf_field *field);
/* For the numbered one of several chains that should begin far apart. */
mrf_start mrf_dispersed_start(const mrf_target *target, size_t chain);
