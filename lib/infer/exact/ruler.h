/* One parameter's nodes in a product rule. A node's cell reaches halfway to the next node, or to
 * the end of the range. Nodes crowd where the posterior is, and thin out geometrically from there,
 * so that a few cover a range a million times as wide as the prior. */
#pragma once

#include "base/arena.h"
#include "model/parameter.h"

typedef struct {
    const mrf_parameter *parameter;
    size_t count;
    double *nodes, *edges; /* there is one more edge */
    double *widths; /* the spacing at each node: the rule is the midpoint rule in the nodes' rank */
    double *log_prior; /* of each cell */
    double *mass;      /* of each cell: the posterior's, summing to one, once it is known */
} mrf_ruler;

/* Running out of memory, in any of these, marks the arena. */

/* Nodes at even quantiles of the prior, with equal masses. */
mrf_ruler mrf_ruler_of_prior(mrf_arena *arena, const mrf_parameter *parameter, size_t count);
/* An axis with about `resolution` nodes where the old one has its mass, and more in the tails. */
mrf_ruler mrf_ruler_refine(mrf_arena *arena, const mrf_ruler *old, double resolution);
size_t mrf_ruler_cell(const mrf_ruler *axis, double value);
/* The greatest gap between the two distribution functions, at the edges of the coarse cells. */
double mrf_ruler_distance(const mrf_ruler *coarse, const mrf_ruler *fine);
