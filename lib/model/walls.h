/* The binnings of constraints, and what is wrong with a network that breaks one. */
#pragma once

#include "model/model.h"

/* By node, for the ties that it sends and for those that it receives. Without direction the first
 * are its degree's. All four lie in one block. */
typedef struct {
    double *least[2], *most[2];
} mrf_degree_bounds;

/* One bin each: how far the degrees lie outside the detail's bounds; and how far the number of ties
 * is from the model's fixed number. */
extern const mrf_binning mrf_bound_bins, mrf_tie_count_bins;

/* The sum of the walls, and what a tie adds to it. `bin_counts` is scratch space. */
double mrf_breach(const mrf_model *model, const mrf_graph *graph, double *bin_counts);
double mrf_breach_change(const mrf_model *model, const mrf_graph *graph, uint32_t from,
                         uint32_t to);

/* Says in words where a network breaks a wall; NULL if it breaks none. */
const char *mrf_describe_breach(mrf_arena *arena, const mrf_model *model, const mrf_ties *ties);
