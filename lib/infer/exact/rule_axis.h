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
    double *points; /* where each cell is weighed: its node, but beside a pole of the prior */
    double *log_prior; /* of each cell */
    double *mass;      /* of each cell: the posterior's, summing to one, once it is known */
} mrf_rule_axis;

/* Running out of memory, in any of these, marks the arena. */

/* Nodes at even quantiles of the prior, with equal masses. */
mrf_rule_axis mrf_rule_axis_of_prior(mrf_arena *arena, const mrf_parameter *parameter,
                                     size_t count);
/* An axis with about `resolution` nodes where the old one has its mass, and more in the tails. */
mrf_rule_axis mrf_rule_axis_refine(mrf_arena *arena, const mrf_rule_axis *old, double resolution);
size_t mrf_rule_axis_cell(const mrf_rule_axis *axis, double value);
/* The greatest gap between the two distribution functions, at the edges of the coarse cells. */
double mrf_rule_axis_distance(const mrf_rule_axis *coarse, const mrf_rule_axis *fine);
