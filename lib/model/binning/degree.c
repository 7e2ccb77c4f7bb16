#include "model/model.h"

static void count(const mrf_part *part, const mrf_graph *graph, double *bin_counts) {
    for (uint32_t i = 0; i < graph->nodes; i++)
        bin_counts[graph->out[i].count] += mrf_in_part(part, i);
}

static double step(const mrf_adjacency *list, bool tied, const double *weights) {
    size_t without = list->count - tied;
    return weights[without + 1] - weights[without];
}

static double change(const mrf_part *part, const mrf_graph *graph, uint32_t from, uint32_t to,
                     bool tied, const double *weights) {
    double sum = mrf_in_part(part, from) ? step(&graph->out[from], tied, weights) : 0;
    return graph->directed || !mrf_in_part(part, to) ? sum
                                                     : sum + step(&graph->out[to], tied, weights);
}

const mrf_binning mrf_degree_bins = {.name = "degrees",
                                     .of_degrees = true,
                                     .bins = mrf_bin_for_each_node,
                                     .count = count,
                                     .change = change};

static void count_in(const mrf_part *part, const mrf_graph *graph, double *bin_counts) {
    for (uint32_t i = 0; i < graph->nodes; i++)
        bin_counts[graph->in[i].count] += mrf_in_part(part, i);
}

static double change_in(const mrf_part *part, const mrf_graph *graph, uint32_t from, uint32_t to,
                        bool tied, const double *weights) {
    (void)from;
    return mrf_in_part(part, to) ? step(&graph->in[to], tied, weights) : 0;
}

const mrf_binning mrf_in_degree_bins = {.name = "in-degrees",
                                        .of_degrees = true,
                                        .bins = mrf_bin_for_each_node,
                                        .count = count_in,
                                        .change = change_in};

static size_t total_degree(const mrf_graph *graph, uint32_t node) {
    return graph->out[node].count + graph->in[node].count;
}

static void count_isolates(const mrf_part *part, const mrf_graph *graph, double *bin_counts) {
    (void)part;
    for (uint32_t i = 0; i < graph->nodes; i++)
        bin_counts[0] += total_degree(graph, i) == 0;
}

static double change_isolates(const mrf_part *part, const mrf_graph *graph, uint32_t from,
                              uint32_t to, bool tied, const double *weights) {
    (void)part;
    return -weights[0] * ((total_degree(graph, from) == tied) + (total_degree(graph, to) == tied));
}

const mrf_binning mrf_isolate_bins = {.name = "isolates",
                                      .of_degrees = true,
                                      .bins = mrf_one_bin,
                                      .count = count_isolates,
                                      .change = change_isolates};

static size_t ties_to_group(const mrf_part *part, const mrf_adjacency *list, double group) {
    size_t ties = 0;
    for (size_t k = 0; k < list->count; k++)
        ties += part->group[list->nodes[k]] == group;
    return ties;
}

/* A node meets a group once for each of its ties to it. */
static void count_by_group(const mrf_part *part, const mrf_graph *graph, double *bin_counts) {
    for (uint32_t i = 0; i < graph->nodes; i++)
        for (size_t k = 0; !mrf_in_part(part, i) && k < graph->out[i].count; k++)
            if (mrf_in_part(part, graph->out[i].nodes[k]))
                bin_counts[ties_to_group(part, &graph->out[i],
                                         part->group[graph->out[i].nodes[k]])]++;
    for (uint32_t ties = 1; ties < graph->nodes; ties++)
        bin_counts[ties] /= ties;
}

static double change_by_group(const mrf_part *part, const mrf_graph *graph, uint32_t from,
                              uint32_t to, bool tied, const double *weights) {
    if (mrf_in_part(part, from) == mrf_in_part(part, to))
        return 0;
    uint32_t member = mrf_in_part(part, from) ? from : to, centre = from + to - member;
    size_t without = ties_to_group(part, &graph->out[centre], part->group[member]) - tied;
    return weights[without + 1] - (without ? weights[without] : 0);
}

const mrf_binning mrf_group_degree_bins = {.name = "ties to groups",
                                           .of_triads = true,
                                           .bins = mrf_bin_for_each_node,
                                           .count = count_by_group,
                                           .change = change_by_group};

static void count_lone(const mrf_part *part, const mrf_graph *graph, double *bin_counts) {
    (void)part;
    for (size_t i = 0; i < graph->ties.count; i++)
        bin_counts[0] += graph->out[mrf_from(graph->ties.dyads[i])].count == 1 &&
                         graph->out[mrf_to(graph->ties.dyads[i])].count == 1;
}

/* Whether the node, but for any tie to the other, is an end of a lone tie. */
static bool ends_lone_tie(const mrf_graph *graph, uint32_t node, uint32_t other, bool tied) {
    const mrf_adjacency *list = &graph->out[node];
    return list->count - tied == 1 && graph->out[list->nodes[list->nodes[0] == other]].count == 1;
}

static double change_lone(const mrf_part *part, const mrf_graph *graph, uint32_t from, uint32_t to,
                          bool tied, const double *weights) {
    (void)part;
    bool alone = graph->out[from].count == tied && graph->out[to].count == tied;
    return weights[0] *
           (alone - ends_lone_tie(graph, from, to, tied) - ends_lone_tie(graph, to, from, tied));
}

const mrf_binning mrf_lone_tie_bins = {
    .name = "lone ties", .bins = mrf_one_bin, .count = count_lone, .change = change_lone};
