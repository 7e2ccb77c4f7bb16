/* A local search for a network that keeps to a model's walls, and is near a given one. */
#pragma once

#include "model/model.h"

/* Which dyads may change. */
typedef struct {
    bool (*is_free)(const void *context, mrf_dyad dyad);
    const void *context;
    const mrf_ties *among; /* a list that has them all; or NULL */
} mrf_freedom;

/* False if it found none, and the ties are then the nearest that it came to. */
bool mrf_repair(const mrf_model *model, mrf_freedom freedom, mrf_rng *rng, mrf_ties *ties);
