#include "model/model.h"

static inline bool is_counted(const mrf_part *part, uint32_t a, uint32_t b) {
    return a != b && (!part->group || (part->group[a] >= 0 && part->group[a] == part->group[b]));
}

/* Those with no partner are counted as if the groups were one. */
static double count_pairs(const mrf_part *part) {
    const mrf_space *space = part->model->space;
    double members = 0;
    for (uint32_t i = 0; i < space->nodes; i++)
        members += mrf_in_part(part, i);
    return members * (members - 1) / (space->directed ? 1 : 2);
}

/* A walk over the two-paths meets a dyad once for each of its partners. The dyads that it never
 * meets are those with no partner. */
static void count_by_paths(const mrf_part *part, const mrf_graph *graph, bool with_ties,
                           double *bin_counts) {
    size_t most = 0;
    for (uint32_t middle = 0; middle < graph->nodes; middle++) {
        const mrf_adjacency *before = &graph->in[middle], *after = &graph->out[middle];
        for (size_t i = 0; i < before->count; i++)
            for (size_t k = graph->directed ? 0 : i + 1; k < after->count; k++) {
                mrf_cell cell = mrf_graph_cell(graph, before->nodes[i], after->nodes[k]);
                bin_counts[cell.shared] += (with_ties || !cell.mark) &&
                                           is_counted(part, before->nodes[i], after->nodes[k]);
                if (cell.shared > most)
                    most = cell.shared;
            }
    }
    bin_counts[0] = count_pairs(part) - (with_ties ? 0 : (double)graph->ties.count);
    for (size_t shared = 1; shared <= most; shared++) {
        bin_counts[shared] /= (double)shared;
        bin_counts[0] -= bin_counts[shared];
    }
}

static void count_dyads(const mrf_part *part, const mrf_graph *graph, double *bin_counts) {
    count_by_paths(part, graph, true, bin_counts);
}

static void count_gaps(const mrf_part *part, const mrf_graph *graph, double *bin_counts) {
    count_by_paths(part, graph, false, bin_counts);
}

static inline double step(const mrf_part *part, const mrf_graph *graph, uint32_t from, uint32_t to,
                          bool tied, const double *weights) {
    uint32_t shared = mrf_graph_cell(graph, from, to).shared;
    size_t without = shared ? shared - tied : 0;
    return is_counted(part, from, to) ? weights[without + 1] - weights[without] : 0;
}

/* The tie gives a partner to the ends of each two-path of which it is half. */
static double change_dyads(const mrf_part *part, const mrf_graph *graph, uint32_t from, uint32_t to,
                           bool tied, const double *weights) {

    const mrf_adjacency *after = &graph->out[to], *before = &graph->in[from];
    double sum = 0;
    for (size_t i = 0; i < after->count; i++)
        sum += step(part, graph, from, after->nodes[i], tied, weights);
    for (size_t i = 0; i < before->count; i++)
        sum += step(part, graph, before->nodes[i], to, tied, weights);
    return sum;
}

static double change_gaps(const mrf_part *part, const mrf_graph *graph, uint32_t from, uint32_t to,
                          bool tied, const double *weights) {
    return change_dyads(part, graph, from, to, tied, weights) -
           mrf_tie_partner_bins.change(part, graph, from, to, tied, weights);
}

const mrf_binning mrf_dyad_partner_bins = {.name = "dyad partners",
                                           .of_triads = true,
                                           .needs_shared = true,
                                           .bins = mrf_bin_for_each_node,
                                           .count = count_dyads,
                                           .change = change_dyads};

const mrf_binning mrf_gap_partner_bins = {.name = "gap partners",
                                          .of_triads = true,
                                          .needs_shared = true,
                                          .bins = mrf_bin_for_each_node,
                                          .count = count_gaps,
                                          .change = change_gaps};
