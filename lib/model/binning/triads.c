/* The triad census (Davis and Leinhardt 1972). Only the triads that have a third node tied to a
 * pair are visited; the rest are counted. */
#include "model/model.h"

/* The digits count the pairs that are mutual, one-way and empty. */
const char *const mrf_triad_types[MRF_TRIAD_TYPES] = {
    "003",  "012",  "102", "021D", "021U", "021C", "111D", "111U",
    "030T", "030C", "201", "120D", "120U", "120C", "210",  "300"};

/* ways[i] is of the pair from node i to the next: 1 for a tie onwards, and 2 for one back. */
enum { ONWARDS = 1, BACK = 2, MUTUAL = ONWARDS | BACK };

static size_t bins(const mrf_part *part) {
    return part->model->space->directed ? MRF_TRIAD_TYPES : 4;
}

static unsigned way_of(const mrf_graph *graph, uint32_t a, uint32_t b) {
    return (mrf_graph_has(graph, a, b) ? ONWARDS : 0U) | (mrf_graph_has(graph, b, a) ? BACK : 0U);
}

/* Of two one-way pairs that meet, the second after the first: 0 if both ties leave the node between
 * them, 1 if both enter it, and 2 for a chain. */
static size_t shape_of(unsigned first, unsigned second) {
    return first == second ? 2 : first == ONWARDS;
}

static size_t directed_type(const unsigned ways[3]) {
    size_t mutual = 0, one_way = 0, odd = 0, empty = 0;
    for (size_t i = 0; i < 3; i++) {
        mutual += ways[i] == MUTUAL;
        one_way += ways[i] == ONWARDS || ways[i] == BACK;
        odd = ways[i] == MUTUAL ? i : odd;
        empty = ways[i] == 0 ? i : empty;
    }
    odd = mutual ? odd : empty;
    unsigned next = ways[(odd + 1) % 3], last = ways[(odd + 2) % 3];
    static const size_t first_type[4][4] = {{0, 1, 3, 8}, {2, 6, 11}, {10, 14}, {15}};
    size_t type = first_type[mutual][one_way];
    if (one_way == 3)
        return type + (ways[0] == ways[1] && ways[1] == ways[2]);
    if (one_way == 2)
        return type + shape_of(next, last);
    return type + (mutual == 1 && (next == ONWARDS || last == BACK));
}

static size_t type_of(const mrf_graph *graph, const unsigned ways[3]) {
    return graph->directed ? directed_type(ways) : (size_t)(!!ways[0] + !!ways[1] + !!ways[2]);
}

/* Counts the third nodes by their ways from b and to a. */
static void sort_thirds(const mrf_graph *graph, uint32_t a, uint32_t b, double thirds[4][4]) {
    const mrf_adjacency *lists[] = {&graph->out[a], &graph->out[b], &graph->in[a], &graph->in[b]};
    double met = 0;
    for (size_t list = 0; list < (graph->directed ? 4 : 2); list++)
        for (size_t k = 0; k < lists[list]->count; k++) {
            uint32_t c = lists[list]->nodes[k];
            unsigned from_b = way_of(graph, b, c), to_a = way_of(graph, c, a);
            bool in_list[] = {to_a & BACK, from_b & ONWARDS, to_a & ONWARDS},
                 is_new = c != a && c != b;
            for (size_t earlier = 0; earlier < list; earlier++)
                is_new &= !in_list[earlier];
            thirds[from_b][to_a] += is_new;
            met += is_new;
        }
    thirds[0][0] = graph->nodes - 2 - met;
}

/* A triad is met once for each of its ties. */
static void count(const mrf_part *part, const mrf_graph *graph, double *bin_counts) {
    double ties[MRF_TRIAD_TYPES] = {0}, nodes = graph->nodes;
    for (size_t i = 0; i < graph->ties.count; i++) {
        uint32_t a = mrf_from(graph->ties.dyads[i]), b = mrf_to(graph->ties.dyads[i]);
        double thirds[4][4] = {0};
        sort_thirds(graph, a, b, thirds);
        for (unsigned k = 0, own = way_of(graph, a, b); k < 16; k++) {
            if (thirds[k / 4][k % 4] == 0)
                continue;
            size_t type = type_of(graph, (unsigned[]){own, k / 4, k % 4});
            bin_counts[type] += thirds[k / 4][k % 4];
            ties[type] = __builtin_popcount(own << 4 | k) / (graph->directed ? 1.0 : 2.0);
        }
    }
    bin_counts[0] = nodes * (nodes - 1) * (nodes - 2) / 6;
    for (size_t type = 1; type < part->bins; type++) {
        bin_counts[type] /= ties[type] > 0 ? ties[type] : 1;
        bin_counts[0] -= bin_counts[type];
    }
}

static double change(const mrf_part *part, const mrf_graph *graph, uint32_t from, uint32_t to,
                     bool tied, const double *weights) {
    double thirds[4][4] = {0}, sum = 0;
    unsigned without = graph->directed ? way_of(graph, from, to) & BACK : 0;
    (void)part, (void)tied;
    sort_thirds(graph, from, to, thirds);
    for (unsigned k = 0; k < 16; k++)
        if (thirds[k / 4][k % 4] > 0)
            sum += thirds[k / 4][k % 4] *
                   (weights[type_of(graph, (unsigned[]){without | ONWARDS, k / 4, k % 4})] -
                    weights[type_of(graph, (unsigned[]){without, k / 4, k % 4})]);
    return sum;
}

const mrf_binning mrf_triad_bins = {
    .name = "triads", .of_triads = true, .bins = bins, .count = count, .change = change};
