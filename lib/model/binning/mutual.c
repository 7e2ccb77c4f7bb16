#include "model/model.h"

static void count(const mrf_model *model, const mrf_graph *graph, double *bin_counts) {
    (void)model;
    for (size_t i = 0; i < graph->ties.count; i++) {
        uint32_t from = mrf_from(graph->ties.dyads[i]), to = mrf_to(graph->ties.dyads[i]);
        bin_counts[0] += from < to && mrf_graph_has(graph, to, from);
    }
}

static double change(const mrf_model *model, const mrf_graph *graph, uint32_t from, uint32_t to,
                     bool tied, const double *weights) {
    (void)model, (void)tied;
    return weights[0] * mrf_graph_has(graph, to, from);
}

const mrf_binning mrf_mutual_bins = {
    .name = "mutual pairs", .bins = mrf_one_bin, .count = count, .change = change};
