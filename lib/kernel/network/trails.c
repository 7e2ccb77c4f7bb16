/* The reverse of a step follows the same trails backwards, through the same graphs. */
#include "kernel/network/trails.h"

#include <math.h>

/* The chance of one more trail. */
static const double ANOTHER = 0.15;

/* One that does not alternate only begins ties, or only ends them. Those are for offsets' walls,
 * which may forbid a degree and allow the next. Each column of shares sums to SHARES. */
enum { SHARES = 32 };
static const struct kind {
    uint8_t shares[2], length; /* without such walls, and with them */
    bool closed, alternates;
} kinds[] = {{{2, 1}, 1, false, true},   {{10, 5}, 2, false, true}, {{2, 2}, 3, false, true},
             {{1, 1}, 4, false, true},   {{12, 3}, 4, true, true},  {{5, 1}, 6, true, true},
             {{0, 11}, 2, false, false}, {{0, 3}, 3, false, false}, {{0, 4}, 3, true, false},
             {{0, 1}, 4, true, false}};

struct mrf_trails {
    mrf_ties toggled;
    bool of_offsets;
    mrf_graph *free; /* where most dyads are fixed, the others; or NULL */
};

mrf_trails *mrf_trails_new(mrf_arena *arena, const mrf_graph_sampler *sampler) {
    mrf_trails *self = MRF_NEW(arena, mrf_trails, 1);
    if (!self)
        return NULL;
    self->toggled.arena = arena;
    const mrf_model *model = sampler->target->model;
    for (size_t s = 0; s < model->statistic_count; s++)
        self->of_offsets |=
            mrf_is_wall(&model->statistics[s]) && mrf_parameter_of(model, s)->is_offset;
    if (sampler->target->fixed_label[0] != MRF_FREE &&
        (self->free = mrf_graph_new(arena, sampler->target->model->space, false)))
        mrf_graph_load(self->free, &sampler->free_listed);
    return self;
}

typedef struct {
    mrf_trails *self;
    mrf_graph_sampler *sampler;
    mrf_rng *rng;
    double log_odds, hastings;
} proposal;

/* Where a trail stands: at a node, as a tie's tail or its head, about to begin a tie or end one. */
typedef struct {
    uint32_t node;
    bool as_head, begins;
    uint32_t passed; /* the node that it came from, if that is no choice; or else its own */
} place;

/* NULL where the choice is among all the node's partners. */
static const mrf_adjacency *choices_at(const proposal *p, place at) {
    const mrf_graph *graph = at.begins ? NULL : p->sampler->graph;
    if (p->self->free)
        graph = p->self->free;
    return graph ? &(at.as_head ? graph->in : graph->out)[at.node] : NULL;
}

static double count_choices(const proposal *p, place at) {
    const mrf_adjacency *list = choices_at(p, at);
    return list ? (double)list->count - (at.passed != at.node)
                : mrf_partner_count(&p->sampler->target->model->support, at.node);
}

static uint32_t choose(const proposal *p, place at) {
    const mrf_adjacency *list = choices_at(p, at);
    if (!list)
        return mrf_random_partner(&p->sampler->target->model->support, at.node, p->rng);
    size_t count = list->count - (at.passed != at.node);
    uint32_t chosen = count ? list->nodes[mrf_below(p->rng, count)] : at.node;
    return count && chosen == at.passed ? list->nodes[count] : chosen;
}

static bool toggle(proposal *p, place at, uint32_t other) {
    mrf_graph *graph = p->sampler->graph;
    mrf_dyad dyad =
        mrf_dyad_of(graph->directed, at.as_head ? other : at.node, at.as_head ? at.node : other);
    uint32_t from = mrf_from(dyad), to = mrf_to(dyad);
    if (from == to || mrf_graph_has(graph, from, to) == at.begins ||
        !mrf_is_free_dyad(p->sampler->target, dyad) || !mrf_ties_add(&p->self->toggled, dyad))
        return false;
    p->log_odds += (at.begins ? 1 : -1) * mrf_log_odds(p->sampler, from, to, !at.begins);
    mrf_graph_toggle(graph, from, to);
    return true;
}

/* A closed trail has no choice in its last dyad, and its reverse none in the first. */
static bool follow(proposal *p) {
    const struct kind *kind = kinds;
    for (size_t pick = mrf_below(p->rng, SHARES); pick >= kind->shares[p->self->of_offsets]; kind++)
        pick -= kind->shares[p->self->of_offsets];
    size_t length = kind->length;
    bool closed = kind->closed;
    uint32_t start = (uint32_t)mrf_below(p->rng, p->sampler->graph->nodes);
    place at = {start, mrf_toss(p->rng), false, start};
    at.begins = !(closed && kind->alternates) && mrf_toss(p->rng);
    for (size_t k = 1; k <= length; k++) {
        bool forced = closed && k == length;
        uint32_t next = forced ? start : choose(p, at);
        p->hastings *= forced ? 1 : count_choices(p, at);
        if (!toggle(p, at, next))
            return false;
        /* From here the reverse undoes that toggle, and the trail goes on by the same or the other.
         */
        bool turns = k < length && (p->self->free || (at.begins && kind->alternates));
        at = (place){next, !at.as_head, !at.begins, turns ? at.node : next};
        p->hastings /= closed && k == 1 ? 1 : count_choices(p, at);
        at.begins ^= !kind->alternates;
    }
    return true;
}

void mrf_follow_trails(mrf_trails *self, mrf_graph_sampler *sampler, mrf_rng *rng) {
    proposal p = {self, sampler, rng, 0, 1};
    bool whole;
    self->toggled.count = 0;
    while ((whole = follow(&p)) && mrf_uniform(rng) < ANOTHER)
        continue;
    if (whole && mrf_accept(rng, p.log_odds + log(p.hastings)))
        return;
    for (size_t i = self->toggled.count; i-- > 0;)
        mrf_graph_toggle(sampler->graph, mrf_from(self->toggled.dyads[i]),
                         mrf_to(self->toggled.dyads[i]));
}
