/* What a model keeps up beside a graph: a graph for each layer, and the running total of each
 * statistic that a term takes a function of. */
#pragma once

#include "model/binning.h"

enum { MRF_MAX_LAYERS = 64, MRF_MAX_TOTALS = 32 };

/* The detail of mrf_function_bins. */
typedef struct {
    mrf_part part;
    const double *weights;
    double (*function)(double total, double argument), argument;
    size_t position; /* among the model's */
} mrf_total;

/* Bin 0 holds the function of the total. The rest are room for the total's own bins. */
extern const mrf_binning mrf_function_bins;

typedef struct {
    const mrf_space *space;
    bool needs_shared; /* of the whole network */
    mrf_layer layers[MRF_MAX_LAYERS];
    const mrf_total *totals[MRF_MAX_TOTALS];
    size_t layer_count, total_count;
} mrf_shadow_plan;

/* An empty graph that keeps all that up, or NULL. */
mrf_graph *mrf_shadowed_graph(mrf_arena *arena, const mrf_shadow_plan *plan);

/* A part's count and its change, given such a graph. */
void mrf_part_count(const mrf_part *part, const mrf_graph *graph, double *bin_counts);
double mrf_layer_change(const mrf_part *part, const mrf_graph *graph, uint32_t from, uint32_t to,
                        bool tied, const double *weights);

static inline double mrf_part_change(const mrf_part *part, const mrf_graph *graph, uint32_t from,
                                     uint32_t to, bool tied, const double *weights) {
    return (part->layer ? mrf_layer_change : part->binning->change)(part, graph, from, to, tied,
                                                                    weights);
}
