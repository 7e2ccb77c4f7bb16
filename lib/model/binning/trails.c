/* A trail of three ties is a middle tie, and one other at each of its ends. */
#include "model/model.h"

enum { WAYS = 4 };

static size_t bins(const mrf_part *part) {
    return part->model->space->directed ? WAYS : 1;
}

/* With the middle tie from left to right: whether the first tie leaves its tail, and whether the
 * last enters its head. */
static bool leaves_tail(size_t way) {
    return way >= 2;
}

static bool enters_head(size_t way) {
    return way % 2;
}

/* The graph, with one tie taken to be absent. */
typedef struct {
    const mrf_graph *graph;
    uint32_t from, to;
    bool tied;
} view;

static double degree(const view *v, uint32_t node, bool out) {
    const mrf_graph *graph = v->graph;
    bool at_end =
        graph->directed ? node == (out ? v->from : v->to) : node == v->from || node == v->to;
    return (double)((out ? graph->out : graph->in)[node].count - (v->tied && at_end));
}

/* The ties that could come first, or last, beside a middle tie that the view has. */
static double firsts(const view *v, size_t way, uint32_t tail) {
    return degree(v, tail, leaves_tail(way)) - (leaves_tail(way) || !v->graph->directed);
}

static double lasts(const view *v, size_t way, uint32_t head) {
    return degree(v, head, !enters_head(way)) - (enters_head(way) || !v->graph->directed);
}

/* In RRR, a tie that returns the middle one cannot be both the first and the last. */
static double returned(const mrf_graph *graph, size_t way, uint32_t from, uint32_t to) {
    return graph->directed && way == 0 && mrf_graph_has(graph, to, from);
}

static void count(const mrf_part *part, const mrf_graph *graph, double *bin_counts) {
    const view whole = {.graph = graph};
    for (size_t i = 0; i < graph->ties.count; i++) {
        uint32_t from = mrf_from(graph->ties.dyads[i]), to = mrf_to(graph->ties.dyads[i]);
        for (size_t way = 0; way < part->bins; way++)
            bin_counts[way] +=
                firsts(&whole, way, from) * lasts(&whole, way, to) - returned(graph, way, from, to);
    }
}

static double trails_through(const view *v, size_t way) {
    const mrf_graph *graph = v->graph;
    double sum = degree(v, v->from, leaves_tail(way)) * degree(v, v->to, !enters_head(way)) -
                 returned(graph, way, v->from, v->to);
    uint32_t tail = leaves_tail(way) ? v->from : v->to, head = enters_head(way) ? v->to : v->from;
    for (size_t k = 0; k < graph->out[tail].count; k++) {
        uint32_t next = graph->out[tail].nodes[k];
        bool is_itself = next == v->from + v->to - tail && (tail == v->from || !graph->directed);
        sum += is_itself ? 0 : lasts(v, way, next);
    }
    for (size_t k = 0; k < graph->in[head].count; k++) {
        uint32_t last = graph->in[head].nodes[k];
        bool is_itself = last == v->from + v->to - head && (head == v->to || !graph->directed);
        sum += is_itself ? 0 : firsts(v, way, last);
    }
    return sum;
}

static double change(const mrf_part *part, const mrf_graph *graph, uint32_t from, uint32_t to,
                     bool tied, const double *weights) {
    double sum = 0;
    for (size_t way = 0; way < part->bins; way++)
        if (weights[way] != 0)
            sum += weights[way] * trails_through(&(view){graph, from, to, tied}, way);
    return sum;
}

const mrf_binning mrf_trail_bins = {
    .name = "trails", .of_triads = true, .bins = bins, .count = count, .change = change};
