#include "kernel/network/links.h"

#include <math.h>
#include <string.h>

enum { FIELD = MRF_LINK_NODES - 1 };

/* Few lists outgrow their mean length by three of a count's sds. */
mrf_links mrf_links_new(mrf_arena *arena, uint32_t nodes, size_t ties, bool counts_partners) {
    double mean = 2 * (double)ties / nodes;
    uint32_t room = (uint32_t)fmin(mean + 3 * sqrt(mean) + 2, nodes);
    return (mrf_links){.arena = arena,
                       .nodes = nodes,
                       .room = room,
                       .counts_partners = counts_partners,
                       .lists = MRF_NEW(arena, mrf_link_list, nodes),
                       .pool = MRF_NEW(arena, mrf_link, (size_t)nodes * room),
                       .near = MRF_NEW(arena, uint64_t, nodes / 64 + 1),
                       .place = MRF_NEW(arena, uint32_t, nodes),
                       .common = MRF_NEW(arena, mrf_common, nodes)};
}

bool mrf_links_grow(mrf_links *self, mrf_link_list *list) {
    if (!self->overflow)
        self->overflow = mrf_arena_new(self->arena);
    mrf_link *larger = MRF_NEW(self->overflow, mrf_link, 2 * (size_t)list->capacity);
    if (!larger)
        return false;
    list->links = memcpy(larger, list->links, list->count * sizeof *larger);
    list->capacity *= 2;
    return true;
}

static mrf_link *link_to(const mrf_link_list *list, uint32_t node) {
    mrf_link *link = list->links;
    while (link->node != node)
        link++;
    return link;
}

/* Adds to the counts of a link of the owner's, and to its image in the other node's list. */
static void add_partners(mrf_links *self, uint32_t owner, mrf_link *link, int out, int in) {
    if (!out && !in)
        return;
    mrf_link *image = link_to(&self->lists[link->node], owner);
    image->in = link->out = (uint64_t)(link->out + out) & FIELD;
    image->out = link->in = (uint64_t)(link->in + in) & FIELD;
}

mrf_link mrf_close_triads(mrf_links *self, mrf_pair pair, unsigned ways) {
    int out = (int)(ways & 1) - (int)(pair.ways & 1), in = (int)(ways >> 1) - (int)(pair.ways >> 1);
    uint32_t partners[2] = {1, 1};
    for (const mrf_common *c = self->common; c < self->common + pair.common; c++) {
        mrf_link *near = &self->lists[self->focus].links[c->of_focus];
        mrf_link *far = &self->lists[pair.node].links[c->of_other];
        bool sends = near->out && far->out, gets = near->in && far->in;
        partners[0] += near->out && far->in;
        partners[1] += far->out && near->in;
        add_partners(self, self->focus, near, sends * out, gets * in);
        add_partners(self, pair.node, far, sends * in, gets * out);
    }
    return (mrf_link){pair.node & FIELD, (ways & 1) * partners[0] & FIELD,
                      (ways >> 1) * partners[1] & FIELD};
}

static void count_partners(mrf_links *self) {
    for (uint32_t node = 0; node < self->nodes; node++) {
        mrf_focus_on(self, node);
        const mrf_link_list own = self->lists[node];
        for (mrf_link *link = own.links; link < own.links + own.count; link++) {
            if (link->node < node)
                continue;
            mrf_pair pair = mrf_meet(self, link->node);
            if (!pair.common)
                continue;
            *link = mrf_close_triads(self, pair, pair.ways);
            self->lists[pair.node].links[pair.back] = (mrf_link){node & FIELD, link->in, link->out};
        }
    }
}

/* A pair with both ties was listed twice. */
static void merge_repeats(mrf_links *self, mrf_link_list *list) {
    uint32_t kept = 0;
    for (uint32_t i = 0; i < list->count; i++) {
        mrf_link link = list->links[i];
        uint32_t *place = &self->place[link.node];
        if (*place < kept && list->links[*place].node == link.node)
            list->links[*place] = (mrf_link){link.node, 1, 1};
        else
            list->links[ *place = kept++] = link;
    }
    list->count = kept;
}

void mrf_links_load(mrf_links *self, const mrf_ties *ties, const uint32_t *position,
                    bool directed) {
    mrf_arena_free(self->overflow);
    self->overflow = NULL;
    memset(self->near, 0, (self->nodes / 64 + 1) * sizeof *self->near);
    for (size_t node = 0; node < self->nodes; node++)
        self->lists[node] = (mrf_link_list){self->pool + node * self->room, 0, self->room};
    for (size_t i = 0; i < ties->count; i++) {
        uint32_t from = position[mrf_from(ties->dyads[i])], to = position[mrf_to(ties->dyads[i])];
        mrf_link_list *tail = &self->lists[from], *head = &self->lists[to];
        if ((tail->count == tail->capacity && !mrf_links_grow(self, tail)) ||
            (head->count == head->capacity && !mrf_links_grow(self, head)))
            break;
        tail->links[tail->count++] = (mrf_link){to & FIELD, 1, !directed};
        head->links[head->count++] = (mrf_link){from & FIELD, !directed, 1};
    }
    for (size_t node = 0; directed && node < self->nodes; node++)
        merge_repeats(self, &self->lists[node]);
    if (self->counts_partners)
        count_partners(self);
}
