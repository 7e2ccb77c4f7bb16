/* A density of states: points, each with a weight. Under a tilt, a point's weight is multiplied by
 * exp(tilt . point). Sums are in single precision and in a fixed order. */
#pragma once

#include "base/arena.h"
#include "base/rng.h"

typedef struct {
    size_t count, width;
    double *points, *log_weights;
    double *visits; /* how often a run came to each point */
    void *packed;
} mrf_states;

/* Room for so many points. Running out of memory marks the arena. */
mrf_states mrf_states_new(mrf_arena *arena, size_t count, size_t width);
/* Once the points, weights and visits are in, and before any of the following. */
void mrf_states_pack(mrf_states *states);

/* The log of the tilted weights' sum. `overlap` is the effective number of visits that carry it. */
double mrf_states_log_sum(const mrf_states *states, const double *tilt, double *overlap);
/* Each point's share of that sum. */
void mrf_states_shares(const mrf_states *states, const double *tilt, double *shares);
/* A point, with that share for its chance. */
size_t mrf_states_choose(const mrf_states *states, const double *tilt, mrf_rng *rng);
