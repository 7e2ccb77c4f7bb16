#include "model/model.h"

static void count(const mrf_model *model, const mrf_graph *graph, double *bin_counts) {
    (void)model;
    for (uint32_t i = 0; i < graph->nodes; i++)
        bin_counts[graph->out[i].count]++;
}

static double step(const mrf_adjacency *list, bool tied, const double *weights) {
    size_t without = list->count - tied;
    return weights[without + 1] - weights[without];
}

static double change(const mrf_model *model, const mrf_graph *graph, uint32_t from, uint32_t to,
                     bool tied, const double *weights) {
    (void)model;
    double sum = step(&graph->out[from], tied, weights);
    return graph->directed ? sum : sum + step(&graph->out[to], tied, weights);
}

const mrf_binning mrf_degree_bins = {
    .name = "degrees", .bins = mrf_bin_for_each_node, .count = count, .change = change};

static void count_in(const mrf_model *model, const mrf_graph *graph, double *bin_counts) {
    (void)model;
    for (uint32_t i = 0; i < graph->nodes; i++)
        bin_counts[graph->in[i].count]++;
}

static double change_in(const mrf_model *model, const mrf_graph *graph, uint32_t from, uint32_t to,
                        bool tied, const double *weights) {
    (void)model, (void)from;
    return step(&graph->in[to], tied, weights);
}

const mrf_binning mrf_in_degree_bins = {
    .name = "in-degrees", .bins = mrf_bin_for_each_node, .count = count_in, .change = change_in};

static size_t total_degree(const mrf_graph *graph, uint32_t node) {
    return graph->out[node].count + graph->in[node].count;
}

static void count_isolates(const mrf_model *model, const mrf_graph *graph, double *bin_counts) {
    (void)model;
    for (uint32_t i = 0; i < graph->nodes; i++)
        bin_counts[0] += total_degree(graph, i) == 0;
}

static double change_isolates(const mrf_model *model, const mrf_graph *graph, uint32_t from,
                              uint32_t to, bool tied, const double *weights) {
    (void)model;
    return -weights[0] * ((total_degree(graph, from) == tied) + (total_degree(graph, to) == tied));
}

const mrf_binning mrf_isolate_bins = {
    .name = "isolates", .bins = mrf_one_bin, .count = count_isolates, .change = change_isolates};
