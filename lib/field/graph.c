#include "field/graph.h"

mrf_graph *mrf_graph_new(mrf_arena *arena, const mrf_space *space, bool counts_shared) {
    mrf_graph *graph = MRF_NEW(arena, mrf_graph, 1);
    if (!graph)
        return NULL;
    *graph = (mrf_graph){.nodes = space->nodes,
                         .directed = space->directed,
                         .counts_shared = counts_shared,
                         .ties.arena = arena,
                         .out = MRF_NEW(arena, mrf_adjacency, space->nodes),
                         .map = mrf_dyad_map_new(arena, space->nodes)};
    graph->in = space->directed ? MRF_NEW(arena, mrf_adjacency, space->nodes) : graph->out;
    return mrf_arena_failed(arena) ? NULL : graph;
}

void mrf_graph_load(mrf_graph *graph, const mrf_ties *ties) {
    mrf_dyad_map_clear(&graph->map);
    graph->ties.count = 0;
    if (graph->follower)
        graph->follower->clear(graph->follower);
    for (uint32_t i = 0; i < graph->nodes; i++)
        graph->out[i].count = graph->in[i].count = 0;
    for (size_t i = 0; i < ties->count; i++)
        mrf_graph_toggle(graph, mrf_from(ties->dyads[i]), mrf_to(ties->dyads[i]));
}

static void set_mark(mrf_graph *graph, mrf_dyad dyad, size_t mark) {
    mrf_cell cell = mrf_dyad_map_get(&graph->map, dyad);
    cell.mark = (uint32_t)mark;
    mrf_dyad_map_put(&graph->map, dyad, cell);
}

static inline void share(mrf_graph *graph, uint32_t from, uint32_t to, int change) {
    mrf_dyad dyad = mrf_dyad_of(graph->directed, from, to);
    mrf_cell cell = mrf_dyad_map_get(&graph->map, dyad);
    if (from == to || (change < 0 && !cell.shared))
        return;
    cell.shared += (uint32_t)change;
    mrf_dyad_map_put(&graph->map, dyad, cell);
}

/* The tie, which is in neither list at this point, is half of each path that is counted here. */
static void count_paths(mrf_graph *graph, uint32_t from, uint32_t to, int change) {
    if (!graph->counts_shared)
        return;
    const mrf_adjacency *after = &graph->out[to], *before = &graph->in[from];
    for (size_t k = 0; k < after->count; k++)
        share(graph, from, after->nodes[k], change);
    for (size_t k = 0; k < before->count; k++)
        share(graph, before->nodes[k], to, change);
}

static void append(mrf_arena *arena, mrf_adjacency *list, uint32_t node) {
    if (list->count < list->capacity ||
        mrf_reserve(arena, &list->nodes, &list->capacity, list->count + 1, sizeof node))
        list->nodes[list->count++] = node;
}

static void drop(mrf_adjacency *list, uint32_t node) {
    for (size_t k = 0; k < list->count; k++)
        if (list->nodes[k] == node) {
            list->nodes[k] = list->nodes[--list->count];
            return;
        }
}

void mrf_graph_toggle(mrf_graph *graph, uint32_t from, uint32_t to) {
    mrf_dyad dyad = mrf_dyad_of(graph->directed, from, to);
    uint32_t mark = mrf_dyad_map_get(&graph->map, dyad).mark;
    if (graph->follower)
        graph->follower->toggle(graph->follower, graph, from, to, mark != 0);
    if (mark) {
        mrf_dyad last = graph->ties.dyads[--graph->ties.count];
        graph->ties.dyads[mark - 1] = last;
        set_mark(graph, last, mark);
        set_mark(graph, dyad, 0);
        drop(&graph->out[from], to);
        drop(&graph->in[to], from);
        count_paths(graph, from, to, -1);
    } else if (mrf_ties_add(&graph->ties, dyad)) {
        set_mark(graph, dyad, graph->ties.count);
        if (!mrf_dyad_map_get(&graph->map, dyad).mark) { /* the map could not grow */
            graph->ties.count--;
            return;
        }
        count_paths(graph, from, to, 1);
        append(graph->ties.arena, &graph->out[from], to);
        append(graph->ties.arena, &graph->in[to], from);
    }
}

uint32_t mrf_shared_partners(const mrf_graph *graph, uint32_t from, uint32_t to) {
    if (graph->counts_shared || from == to)
        return mrf_graph_cell(graph, from, to).shared;
    const mrf_adjacency *after = &graph->out[from], *before = &graph->in[to];
    uint32_t count = 0;
    if (after->count < before->count)
        for (size_t k = 0; k < after->count; k++)
            count += mrf_graph_has(graph, after->nodes[k], to);
    else
        for (size_t k = 0; k < before->count; k++)
            count += mrf_graph_has(graph, from, before->nodes[k]);
    return count;
}
