/* A k-d tree, which finds the points near a point in about log(count) steps however they cluster.
 */
#pragma once

#include "base/arena.h"

#include <stdint.h>

typedef struct {
    double at[3];
    uint32_t pixel;
} mrf_spot;

typedef struct {
    mrf_spot *spots; /* in the tree's order, by which the functions below number them */
    size_t count;
    struct mrf_bounds *bounds; /* by branch, from 1; the halves of b are 2b and 2b + 1 */
} mrf_point_tree;

typedef struct {
    size_t spot;
    double square; /* of the distance */
} mrf_near;

static inline double mrf_square_between(const mrf_spot *a, const mrf_spot *b) {
    double x = a->at[0] - b->at[0], y = a->at[1] - b->at[1], z = a->at[2] - b->at[2];
    return x * x + y * y + z * z;
}

/* Reorders the spots and keeps them. Running out of memory marks the arena. */
mrf_point_tree mrf_point_tree_new(mrf_arena *arena, mrf_spot *spots, size_t count);

/* Up to `most` others, the nearest first. Returns their count. */
size_t mrf_find_nearest(const mrf_point_tree *tree, size_t spot, size_t most, mrf_near *found);
/* Calls `visit` for each other spot that is nearer than `reach`. */
void mrf_visit_within(const mrf_point_tree *tree, size_t spot, double reach,
                      void (*visit)(void *state, mrf_near other), void *state);
