/* A tie lies in one cycle for each path that leads from its head back to its tail. The last two
 * steps of such a path are counted among the shared partners, so cycles of four cost no more than
 * two-paths do, and each further node multiplies the cost by the degree. */
#include "model/model.h"

typedef struct {
    const mrf_graph *graph;
    size_t longest;
    uint32_t path[MRF_LONGEST_CYCLE]; /* the tail, the head, and onwards */
    double cycles[MRF_LONGEST_CYCLE + 1];
} walk;

static size_t bins(const mrf_part *part) {
    (void)part;
    return MRF_LONGEST_CYCLE + 1;
}

static size_t longest_weighed(const double *weights) {
    size_t length = MRF_LONGEST_CYCLE;
    while (length > 0 && weights[length] == 0)
        length--;
    return length;
}

static bool on_path(const walk *w, size_t nodes, uint32_t node) {
    while (nodes > 0 && w->path[nodes - 1] != node)
        nodes--;
    return nodes > 0;
}

/* Counts the cycles that begin with the path's first `nodes` nodes. */
static void extend(walk *w, size_t nodes) {
    const mrf_graph *graph = w->graph;
    uint32_t tail = w->path[0], end = w->path[nodes - 1];
    w->cycles[nodes + 1] += mrf_graph_cell(graph, end, tail).shared;
    for (size_t i = 1; i + 1 < nodes; i++)
        w->cycles[nodes + 1] -=
            mrf_graph_has(graph, end, w->path[i]) && mrf_graph_has(graph, w->path[i], tail);
    for (size_t i = 0; nodes + 1 < w->longest && i < graph->out[end].count; i++) {
        w->path[nodes] = graph->out[end].nodes[i];
        if (!on_path(w, nodes, w->path[nodes]))
            extend(w, nodes + 1);
    }
}

static void walk_from(walk *w, uint32_t from, uint32_t to) {
    w->path[0] = from;
    w->path[1] = to;
    w->cycles[2] += w->graph->directed && mrf_graph_has(w->graph, to, from);
    extend(w, 2);
}

static void count(const mrf_part *part, const mrf_graph *graph, double *bin_counts) {
    walk w = {.graph = graph, .longest = (size_t)part->variant};
    for (size_t i = 0; i < graph->ties.count; i++)
        walk_from(&w, mrf_from(graph->ties.dyads[i]), mrf_to(graph->ties.dyads[i]));
    for (size_t length = 2; length <= w.longest; length++)
        bin_counts[length] = w.cycles[length] / (double)length;
}

static double change(const mrf_part *part, const mrf_graph *graph, uint32_t from, uint32_t to,
                     bool tied, const double *weights) {
    (void)part, (void)tied;
    walk w = {.graph = graph, .longest = longest_weighed(weights)};
    walk_from(&w, from, to);
    double sum = 0;
    for (size_t length = 2; length <= w.longest; length++)
        sum += weights[length] * w.cycles[length];
    return sum;
}

const mrf_binning mrf_cycle_bins = {.name = "cycles",
                                    .of_triads = true,
                                    .needs_shared = true,
                                    .bins = bins,
                                    .count = count,
                                    .change = change};
