/* Shared partners in a directed network, by any of ergm's definitions. A node is a partner of an
 * ordered pair if each of the two has its own kind of leg to it. The graph keeps no count of these.
 */
#include "model/model.h"

typedef enum { OUT = 1, IN = 2, BOTH = OUT | IN } leg;

static const leg legs[][2] = {[MRF_OTP] = {OUT, IN},
                              [MRF_ITP] = {IN, OUT},
                              [MRF_RTP] = {BOTH, BOTH},
                              [MRF_OSP] = {OUT, OUT},
                              [MRF_ISP] = {IN, IN}};

static inline bool has_leg(const mrf_graph *graph, leg kind, uint32_t end, uint32_t partner) {
    return (!(kind & OUT) || mrf_graph_has(graph, end, partner)) &&
           (!(kind & IN) || mrf_graph_has(graph, partner, end));
}

static size_t count_partners(const mrf_part *part, const mrf_graph *graph, const uint32_t pair[2]) {
    const leg *own = legs[part->variant];
    const mrf_adjacency *list = own[0] & OUT ? &graph->out[pair[0]] : &graph->in[pair[0]];
    size_t count = 0;
    for (const uint32_t *k = list->nodes; list->count && k < list->nodes + list->count; k++)
        count += has_leg(graph, own[1], pair[1], *k) &&
                 (own[0] != BOTH || has_leg(graph, IN, pair[0], *k));
    return count;
}

/* It holds the nodes that have such a leg to the partner, and for both ways others too. */
static const mrf_adjacency *ends_of(const mrf_graph *graph, leg kind, uint32_t partner) {
    return kind & OUT ? &graph->in[partner] : &graph->out[partner];
}

static bool is_counted(const mrf_part *part, const mrf_graph *graph, const uint32_t pair[2]) {
    return pair[0] != pair[1] &&
           (part->binning == &mrf_typed_dyad_bins ||
            mrf_graph_has(graph, pair[0], pair[1]) == (part->binning == &mrf_typed_tie_bins));
}

static void count_ties(const mrf_part *part, const mrf_graph *graph, double *bin_counts) {
    for (size_t i = 0; i < graph->ties.count; i++)
        bin_counts[count_partners(
            part, graph,
            (uint32_t[]){mrf_from(graph->ties.dyads[i]), mrf_to(graph->ties.dyads[i])})]++;
}

/* A pair is met once for each of its partners. */
static void count_pairs(const mrf_part *part, const mrf_graph *graph, double *bin_counts) {
    const leg *own = legs[part->variant];
    for (uint32_t k = 0; k < graph->nodes; k++) {
        const mrf_adjacency *firsts = ends_of(graph, own[0], k),
                            *seconds = ends_of(graph, own[1], k);
        for (size_t i = 0; i < firsts->count * seconds->count; i++) {
            uint32_t pair[] = {firsts->nodes[i / seconds->count],
                               seconds->nodes[i % seconds->count]};
            if (has_leg(graph, own[0], pair[0], k) && has_leg(graph, own[1], pair[1], k) &&
                is_counted(part, graph, pair))
                bin_counts[count_partners(part, graph, pair)]++;
        }
    }
    bin_counts[0] = (double)(mrf_sites(part->model->space) -
                             (part->binning == &mrf_typed_gap_bins ? graph->ties.count : 0));
    for (uint32_t shared = 1; shared < graph->nodes; shared++) {
        bin_counts[shared] /= shared;
        bin_counts[0] -= bin_counts[shared];
    }
}

/* The tie makes a leg from `end` to `partner`, for the pairs that have that node on this side. */
static double gains(const mrf_part *part, const mrf_graph *graph, size_t side, uint32_t end,
                    uint32_t partner, bool tied, const double *weights) {
    leg other = legs[part->variant][!side];
    const mrf_adjacency *list = ends_of(graph, other, partner);
    double sum = 0;
    for (size_t i = 0; i < list->count; i++) {
        uint32_t pair[2];
        pair[side] = end;
        pair[!side] = list->nodes[i];
        if (!is_counted(part, graph, pair) ||
            (other == BOTH && !has_leg(graph, IN, pair[!side], partner)))
            continue;
        size_t without = count_partners(part, graph, pair) - tied;
        sum += weights[without + 1] - weights[without];
    }
    return sum;
}

static double change(const mrf_part *part, const mrf_graph *graph, uint32_t from, uint32_t to,
                     bool tied, const double *weights) {
    double sum = 0;
    if (part->binning != &mrf_typed_dyad_bins)
        sum = (part->binning == &mrf_typed_tie_bins ? 1 : -1) *
              weights[count_partners(part, graph, (uint32_t[]){from, to})];
    for (size_t side = 0; side < 2; side++) {
        leg own = legs[part->variant][side];
        if (own == BOTH && !mrf_graph_has(graph, to, from))
            continue;
        if (own & OUT)
            sum += gains(part, graph, side, from, to, tied, weights);
        if (own & IN)
            sum += gains(part, graph, side, to, from, tied, weights);
    }
    return sum;
}

const mrf_binning mrf_typed_tie_bins = {.name = "tie partners",
                                        .of_triads = true,
                                        .bins = mrf_bin_for_each_node,
                                        .count = count_ties,
                                        .change = change};
const mrf_binning mrf_typed_dyad_bins = {.name = "dyad partners",
                                         .of_triads = true,
                                         .bins = mrf_bin_for_each_node,
                                         .count = count_pairs,
                                         .change = change};
const mrf_binning mrf_typed_gap_bins = {.name = "gap partners",
                                        .of_triads = true,
                                        .bins = mrf_bin_for_each_node,
                                        .count = count_pairs,
                                        .change = change};
