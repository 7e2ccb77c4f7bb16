#include "model/model.h"

static void count(const mrf_part *part, const mrf_graph *graph, double *bin_counts) {
    (void)part;
    for (size_t i = 0; i < graph->ties.count; i++)
        bin_counts[mrf_dyad_map_get(&graph->map, graph->ties.dyads[i]).shared]++;
}

/* What a dyad adds, if it is a tie, by gaining a partner. */
static inline double step(mrf_cell cell, bool tied, const double *weights) {
    size_t without = cell.shared ? cell.shared - tied : 0;
    return (cell.mark != 0) * (weights[without + 1] - weights[without]);
}

static double undirected_gains(const mrf_graph *graph, uint32_t a, uint32_t b, bool tied,
                               const double *weights) {
    const mrf_adjacency *list = &graph->out[a];
    double sum = 0;
    for (size_t i = 0; i < list->count; i++) {
        mrf_cell far = mrf_graph_cell(graph, b, list->nodes[i]);
        mrf_cell near = mrf_graph_cell(graph, a, list->nodes[i]);
        near.mark = far.mark;
        sum += step(near, tied, weights) + step(far, tied, weights);
    }
    return sum;
}

static double directed_gains(const mrf_graph *graph, uint32_t from, uint32_t to, bool tied,
                             const double *weights) {
    const mrf_adjacency *after = &graph->out[to], *before = &graph->in[from];
    double sum = 0;
    for (size_t i = 0; i < after->count; i++)
        sum += step(mrf_graph_cell(graph, from, after->nodes[i]), tied, weights);
    for (size_t i = 0; i < before->count; i++)
        sum += step(mrf_graph_cell(graph, before->nodes[i], to), tied, weights);
    return sum;
}

/* The tie enters its own bin, and gives a partner to each tie with which it closes a triad. */
static double change(const mrf_part *part, const mrf_graph *graph, uint32_t from, uint32_t to,
                     bool tied, const double *weights) {
    (void)part;
    uint32_t shared = mrf_graph_cell(graph, from, to).shared;
    if (graph->directed)
        return weights[shared] + directed_gains(graph, from, to, tied, weights);
    if (!shared)
        return weights[0];
    bool fewer = graph->out[from].count < graph->out[to].count;
    return weights[shared] +
           undirected_gains(graph, fewer ? from : to, fewer ? to : from, tied, weights);
}

const mrf_binning mrf_tie_partner_bins = {.name = "tie partners",
                                          .of_triads = true,
                                          .needs_shared = true,
                                          .bins = mrf_bin_for_each_node,
                                          .count = count,
                                          .change = change};
