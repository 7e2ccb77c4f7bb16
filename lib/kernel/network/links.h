/* A sparse network as short lists, which also count the partners of each tie. Two nodes are linked
 * if there is a tie either way. The links of one node, the focus, can be changed.
 *
 * Without direction each tie goes both ways. With it, a partner of a -> b is a c with a -> c -> b.
 */
#pragma once

#include "field/ties.h"

enum { MRF_LINK_NODES = 1 << 21 };

/* What is so of a pair, as seen from the first of its nodes. */
enum { MRF_OUT = 1, MRF_IN = 2, MRF_BOTH = 3 };

typedef struct {
    uint64_t node : 22;
    uint64_t out : 21, in : 21; /* 0 without that tie, and otherwise its partners plus one */
} mrf_link;

typedef struct {
    mrf_link *links;
    uint32_t count, capacity;
} mrf_link_list;

/* A node that is linked to the focus and to another, by its place in each one's list. */
typedef struct {
    uint32_t of_focus, of_other;
} mrf_common;

typedef struct {
    mrf_arena *arena, *overflow; /* the second holds the lists that outgrew their room */
    uint32_t nodes, room;
    bool counts_partners;
    mrf_link_list *lists;
    mrf_link *pool;

    uint32_t focus;
    uint64_t *near;  /* a bit for each node that is linked to the focus, and */
    uint32_t *place; /* for those, the place in its list */
    mrf_common *common;
} mrf_links;

/* Running out of memory, here or later, marks the arena. The lists are then wrong, but safe. */
mrf_links mrf_links_new(mrf_arena *arena, uint32_t nodes, size_t ties, bool counts_partners);

/* `position` renumbers the nodes. */
void mrf_links_load(mrf_links *self, const mrf_ties *ties, const uint32_t *position, bool directed);

bool mrf_links_grow(mrf_links *self, mrf_link_list *list);

static inline unsigned mrf_ways_of(mrf_link link) {
    return (link.out ? MRF_OUT : 0U) | (link.in ? MRF_IN : 0U);
}

static inline bool mrf_is_near(const mrf_links *self, uint32_t node) {
    return self->near[node / 64] >> node % 64 & 1;
}

static inline unsigned mrf_ways_to(const mrf_links *self, uint32_t node) {
    return mrf_is_near(self, node) ? mrf_ways_of(self->lists[self->focus].links[self->place[node]])
                                   : 0;
}

static inline void mrf_focus_on(mrf_links *self, uint32_t node) {
    const mrf_link_list *list = &self->lists[self->focus];
    for (uint32_t i = 0; i < list->count; i++)
        self->near[list->links[i].node / 64] = 0;
    list = &self->lists[self->focus = node];
    for (uint32_t i = 0; i < list->count; i++) {
        uint32_t other = list->links[i].node;
        self->near[other / 64] |= 1ULL << other % 64;
        self->place[other] = i;
    }
}

/* The focus and one other node. */
typedef struct {
    uint32_t node;
    unsigned ways;
    uint32_t back;   /* the place of the focus in its list, if they are linked */
    uint32_t common; /* the count of those now in the links' own list */
} mrf_pair;

static inline mrf_pair mrf_meet(mrf_links *self, uint32_t node) {
    mrf_pair pair = {node, mrf_ways_to(self, node), 0, 0};
    const mrf_link_list list = self->lists[node];
    for (uint32_t i = 0; i < list.count; i++) {
        uint32_t third = list.links[i].node;
        pair.back = third == self->focus ? i : pair.back;
        self->common[pair.common] = (mrf_common){third, i};
        pair.common += mrf_is_near(self, third);
    }
    for (uint32_t k = 0; k < pair.common; k++)
        self->common[k].of_focus = self->place[self->common[k].of_focus];
    return pair;
}

/* What the tie out, and then the tie in, adds to a sum of weights over ties by their partners. It
 * enters its own bin, and gives a partner to each tie with which it closes a triad. `steps` are the
 * weights' rises. */
static inline void mrf_weigh_partners(const mrf_links *self, mrf_pair pair, bool directed,
                                      const double *weights, const double *steps, double sums[2]) {
    const mrf_link *own = self->lists[self->focus].links, *others = self->lists[pair.node].links;
    size_t partners[2] = {0}, out = 1 + (pair.ways & 1), in = 1 + (pair.ways >> 1);
    for (uint32_t k = 0; k < pair.common; k++) {
        mrf_link near = own[self->common[k].of_focus], far = others[self->common[k].of_other];
        bool sends = !directed || (near.out && far.out), gets = !directed || (near.in && far.in);
        partners[0] += !directed || (near.out && far.in);
        sums[0] += (sends ? steps[near.out - out] : 0) + (gets ? steps[far.in - out] : 0);
        if (!directed)
            continue;
        partners[1] += far.out && near.in;
        sums[1] += (sends ? steps[far.out - in] : 0) + (gets ? steps[near.in - in] : 0);
    }
    sums[0] += weights[partners[0]];
    sums[1] += weights[partners[1]];
}

/* Gives the pair's new link, and brings the partners of its triads up to date. */
mrf_link mrf_close_triads(mrf_links *self, mrf_pair pair, unsigned ways);

/* The pair must be the last that was met. */
static inline void mrf_relink(mrf_links *self, mrf_pair pair, unsigned ways) {
    mrf_link_list *own = &self->lists[self->focus], *other = &self->lists[pair.node];
    if (!pair.ways && ((own->count == own->capacity && !mrf_links_grow(self, own)) ||
                       (other->count == other->capacity && !mrf_links_grow(self, other))))
        return;
    mrf_link link = {pair.node & (MRF_LINK_NODES - 1), ways & 1, ways >> 1 & 1};
    if (pair.common && self->counts_partners)
        link = mrf_close_triads(self, pair, ways);
    self->near[pair.node / 64] ^= (uint64_t)(!pair.ways || !ways) << pair.node % 64;
    if (!pair.ways) {
        self->place[pair.node] = own->count++;
        pair.back = other->count++;
    }
    uint32_t place = self->place[pair.node];
    if (ways) {
        own->links[place] = link;
        other->links[pair.back] = (mrf_link){self->focus & (MRF_LINK_NODES - 1), link.in, link.out};
        return;
    }
    other->links[pair.back] = other->links[--other->count];
    own->links[place] = own->links[--own->count];
    self->place[own->links[place].node] = place;
}
