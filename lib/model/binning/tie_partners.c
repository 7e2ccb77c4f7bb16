#include "model/model.h"

static void count(const mrf_part *part, const mrf_graph *graph, double *bin_counts) {
    (void)part;
    for (size_t i = 0; i < graph->ties.count; i++)
        bin_counts[mrf_shared_partners(graph, mrf_from(graph->ties.dyads[i]),
                                       mrf_to(graph->ties.dyads[i]))]++;
}

/* What a tie adds by gaining a partner. */
static inline double step(const mrf_graph *graph, uint32_t from, uint32_t to, bool tied,
                          const double *weights) {
    uint32_t shared = mrf_shared_partners(graph, from, to);
    size_t without = shared ? shared - tied : 0;
    return weights[without + 1] - weights[without];
}

static double undirected_gains(const mrf_graph *graph, uint32_t a, uint32_t b, bool tied,
                               const double *weights) {
    const mrf_adjacency *list = &graph->out[a];
    double sum = 0;
    for (size_t i = 0; i < list->count; i++)
        if (mrf_graph_has(graph, b, list->nodes[i]))
            sum += step(graph, a, list->nodes[i], tied, weights) +
                   step(graph, b, list->nodes[i], tied, weights);
    return sum;
}

static double directed_gains(const mrf_graph *graph, uint32_t from, uint32_t to, bool tied,
                             const double *weights) {
    const mrf_adjacency *after = &graph->out[to], *before = &graph->in[from];
    double sum = 0;
    for (size_t i = 0; i < after->count; i++)
        if (mrf_graph_has(graph, from, after->nodes[i]))
            sum += step(graph, from, after->nodes[i], tied, weights);
    for (size_t i = 0; i < before->count; i++)
        if (mrf_graph_has(graph, before->nodes[i], to))
            sum += step(graph, before->nodes[i], to, tied, weights);
    return sum;
}

/* The tie enters its own bin, and gives a partner to each tie with which it closes a triad. */
static double change(const mrf_part *part, const mrf_graph *graph, uint32_t from, uint32_t to,
                     bool tied, const double *weights) {
    (void)part;
    uint32_t shared = mrf_shared_partners(graph, from, to);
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
                                          .bins = mrf_bin_for_each_node,
                                          .count = count,
                                          .change = change};
