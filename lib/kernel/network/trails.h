/* A Metropolis step that toggles several dyads at once, and so can pass between networks that walls
 * keep apart. A trail ends a tie at a node, begins one at that tie's other end, and so on by turns,
 * which leaves the degrees of the nodes along it as they were. A closed one changes no degree at
 * all. A step may have any number of trails, each as short as one dyad, so every network is in
 * reach. */
#pragma once

#include "kernel/network/samplers.h"

typedef struct mrf_trails mrf_trails;

/* NULL when memory runs out. */
mrf_trails *mrf_trails_new(mrf_arena *arena, const mrf_graph_sampler *sampler);
void mrf_follow_trails(mrf_trails *trails, mrf_graph_sampler *sampler, mrf_rng *rng);
