/* Rules that make neighbours of points which are near one another. */
#pragma once

#include "field/point_tree.h"
#include "field/space.h"

/* The sites that are not outside, at their table's coordinates times the scale; with no table, the
 * pixels, 1 apart. Running out of memory marks the arena. */
mrf_point_tree mrf_tree_of_sites(mrf_arena *arena, const mrf_space *space, const double scale[3]);

/* The pairs that are nearer than the reach. Counting stops soon after it passes `most`. */
size_t mrf_count_within(const mrf_point_tree *tree, double reach, size_t most);

/* Each fills an empty list with sorted links between the spots' pixels, and returns false if they
 * would be more than `most`. Running out of memory marks the list's arena. */
bool mrf_link_within(const mrf_point_tree *tree, double reach, size_t most, mrf_ties *links);
/* Either of the two is among the other's `count` nearest. `tied` counts the spots for which one
 * that was left out is as near as one that was taken. */
bool mrf_link_nearest(const mrf_point_tree *tree, size_t count, size_t most, mrf_ties *links,
                      size_t *tied);
/* No other spot is in or on the ball that the two span (Gabriel and Sokal, 1969), and either is
 * among the other's nearest few. The spots must be distinct. */
bool mrf_link_unobstructed(const mrf_point_tree *tree, size_t most, mrf_ties *links);

/* The median distance from a spot to its nearest; 0 where there is only one. */
double mrf_usual_distance(mrf_arena *arena, const mrf_point_tree *tree);
/* On a lattice, even a turned or roughly measured one, the distances from a site fall into rings
 * with gaps between. Returns a reach in the first gap, or in the gap that encloses `neighbours` if
 * that is not 0; and 0 where there is no such gap. */
double mrf_ring_reach(mrf_arena *arena, const mrf_point_tree *tree, unsigned neighbours);
