#include "model/model.h"

static size_t bins(const mrf_part *part) {
    return part->model->dyads.count;
}

static void count(const mrf_part *part, const mrf_graph *graph, double *bin_counts) {
    for (size_t i = 0; i < graph->ties.count; i++) {
        mrf_dyad tie = graph->ties.dyads[i];
        bin_counts[mrf_class_of(&part->model->dyads, tie)]++;
    }
}

static double change(const mrf_part *part, const mrf_graph *graph, uint32_t from, uint32_t to,
                     bool tied, const double *weights) {
    (void)graph, (void)tied;
    return weights[mrf_dyad_class(&part->model->dyads, from, to)];
}

const mrf_binning mrf_dyad_bins = {
    .name = "dyads", .independent = true, .bins = bins, .count = count, .change = change};

static double change_value(const mrf_part *part, const mrf_graph *graph, uint32_t from, uint32_t to,
                           bool tied, const double *weights) {
    const mrf_dyadic *dyadic = part->detail;
    (void)graph, (void)tied;
    return weights[0] * dyadic->value(dyadic, part->model->space, from, to);
}

static void count_value(const mrf_part *part, const mrf_graph *graph, double *bin_counts) {
    const mrf_dyadic *dyadic = part->detail;
    for (size_t i = 0; i < graph->ties.count; i++)
        bin_counts[0] += dyadic->value(dyadic, part->model->space, mrf_from(graph->ties.dyads[i]),
                                       mrf_to(graph->ties.dyads[i]));
}

const mrf_binning mrf_value_bins = {.name = "values",
                                    .independent = true,
                                    .bins = mrf_one_bin,
                                    .count = count_value,
                                    .change = change_value};
