#include "model/model.h"

static size_t bins(const mrf_model *model) {
    return model->space->nodes;
}

static void count(const mrf_model *model, const mrf_graph *graph, double *tally) {
    (void)model;
    for (uint32_t i = 0; i < graph->nodes; i++)
        tally[graph->out[i].count]++;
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

const mrf_census mrf_degree_census = {
    .name = "degrees", .bins = bins, .count = count, .change = change};
