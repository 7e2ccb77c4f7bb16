/* A network that changes one tie at a time, and keeps up its adjacency lists and, if asked, the
 * partners that each pair shares. With direction, a partner of (i, j) is a k with i -> k -> j. */
#pragma once

#include "field/dyad_map.h"
#include "field/space.h"

typedef struct {
    uint32_t *nodes;
    size_t count, capacity;
} mrf_adjacency;

typedef struct mrf_graph mrf_graph;

/* What else must be kept up as a graph changes. */
typedef struct mrf_follower {
    void (*clear)(struct mrf_follower *self);
    /* Before the toggle. */
    void (*toggle)(struct mrf_follower *self, const mrf_graph *graph, uint32_t from, uint32_t to,
                   bool tied);
} mrf_follower;

struct mrf_graph {
    uint32_t nodes;
    bool directed, counts_shared;
    mrf_ties ties;
    mrf_adjacency *out, *in; /* by node; the same lists where there is no direction */
    mrf_dyad_map map;        /* a tie's mark is its position in `ties` plus one */
    mrf_follower *follower;  /* or NULL */
};

/* An empty graph, or NULL. Running out of memory later marks the arena; the graph is then wrong,
 * but safe to use. */
mrf_graph *mrf_graph_new(mrf_arena *arena, const mrf_space *space, bool counts_shared);
/* What follows depends on these ties and their order, and not on what the graph held before. */
void mrf_graph_load(mrf_graph *graph, const mrf_ties *ties);
/* Takes time in proportion to the two nodes' degrees. */
void mrf_graph_toggle(mrf_graph *graph, uint32_t from, uint32_t to);

/* Zero where the two nodes are the same. */
static inline mrf_cell mrf_graph_cell(const mrf_graph *graph, uint32_t from, uint32_t to) {
    return mrf_dyad_map_get(&graph->map, mrf_dyad_of(graph->directed, from, to));
}

/* From the count if there is one, and otherwise in time that follows the lesser degree. */
uint32_t mrf_shared_partners(const mrf_graph *graph, uint32_t from, uint32_t to);

static inline bool mrf_graph_has(const mrf_graph *graph, uint32_t from, uint32_t to) {
    return mrf_graph_cell(graph, from, to).mark != 0;
}
