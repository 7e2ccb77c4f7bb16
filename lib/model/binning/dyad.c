#include "model/model.h"

static size_t bins(const mrf_model *model) {
    return model->dyads.count;
}

static void count(const mrf_model *model, const mrf_graph *graph, double *bin_counts) {
    for (size_t i = 0; i < graph->ties.count; i++) {
        mrf_dyad tie = graph->ties.dyads[i];
        bin_counts[mrf_class_of(&model->dyads, tie)]++;
    }
}

static double change(const mrf_model *model, const mrf_graph *graph, uint32_t from, uint32_t to,
                     bool tied, const double *weights) {
    (void)graph, (void)tied;
    return weights[mrf_dyad_class(&model->dyads, from, to)];
}

const mrf_binning mrf_dyad_bins = {
    .name = "dyads", .independent = true, .bins = bins, .count = count, .change = change};
