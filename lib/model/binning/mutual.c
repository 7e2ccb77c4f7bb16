#include "model/model.h"

static double share_in_groups(const mrf_part *part, uint32_t a, uint32_t b) {
    return (mrf_in_part(part, a) + mrf_in_part(part, b)) / 2.0;
}

static void count(const mrf_part *part, const mrf_graph *graph, double *bin_counts) {
    for (size_t i = 0; i < graph->ties.count; i++) {
        uint32_t from = mrf_from(graph->ties.dyads[i]), to = mrf_to(graph->ties.dyads[i]);
        bool returned = mrf_graph_has(graph, to, from);
        if (part->variant == MRF_ONE_WAY ? !returned : returned && from < to)
            bin_counts[0] += share_in_groups(part, from, to);
    }
}

static double change(const mrf_part *part, const mrf_graph *graph, uint32_t from, uint32_t to,
                     bool tied, const double *weights) {
    (void)tied;
    double returned = mrf_graph_has(graph, to, from);
    return weights[0] * share_in_groups(part, from, to) *
           (part->variant == MRF_ONE_WAY ? 1 - 2 * returned : returned);
}

const mrf_binning mrf_mutual_bins = {
    .name = "mutual pairs", .bins = mrf_one_bin, .count = count, .change = change};
