/* A tie i -> j closes a transitive triple with each two-path from i to j, and a cyclic one with
 * each from j to i. A transitive triple has one such tie, and a cyclic one three. */
#include "model/model.h"

static void count(const mrf_part *part, const mrf_graph *graph, double *bin_counts) {
    (void)part;
    size_t transitive = 0, cyclic = 0;
    for (size_t i = 0; i < graph->ties.count; i++) {
        uint32_t from = mrf_from(graph->ties.dyads[i]), to = mrf_to(graph->ties.dyads[i]);
        transitive += mrf_graph_cell(graph, from, to).shared;
        cyclic += mrf_graph_cell(graph, to, from).shared;
    }
    bin_counts[0] = (double)transitive + (double)cyclic / 3;
}

static double change(const mrf_part *part, const mrf_graph *graph, uint32_t from, uint32_t to,
                     bool tied, const double *weights) {
    (void)part, (void)tied;
    const mrf_adjacency *after = &graph->out[to], *before = &graph->in[from];
    uint32_t triples =
        mrf_graph_cell(graph, from, to).shared + mrf_graph_cell(graph, to, from).shared;
    for (size_t i = 0; i < after->count; i++)
        triples += mrf_graph_has(graph, from, after->nodes[i]);
    for (size_t i = 0; i < before->count; i++)
        triples += mrf_graph_has(graph, before->nodes[i], to);
    return weights[0] * triples;
}

const mrf_binning mrf_triple_bins = {.name = "triples",
                                     .of_triads = true,
                                     .needs_shared = true,
                                     .bins = mrf_one_bin,
                                     .count = count,
                                     .change = change};
