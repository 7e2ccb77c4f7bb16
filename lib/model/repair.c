/* Each round offers every tie and a sample of the other dyads, in random order. It takes the
 * changes that lessen the breach; and after a round that gained nothing, some that do not. */
#include "model/repair.h"

#include "model/walls.h"

#include <math.h>

enum { PATIENCE = 200, OFFERS_FOR_A_NODE = 32 };

/* The chances of a change that leaves the breach as it is, and of one that adds to it. The
 * second is shared among the offers, so that a round has few. */
static const double LEVEL = 0.3, UPHILL = 1;

typedef struct {
    const mrf_model *model;
    mrf_freedom freedom;
    mrf_rng *rng;
    mrf_graph *graph;
    mrf_ties offers;
    double breach;
} search;

static void list_gaps(search *s) {
    const mrf_support *support = &s->model->support;
    double share = fmin(1, OFFERS_FOR_A_NODE * (double)s->graph->nodes / (double)support->count);
    s->offers.count = 0;
    if (s->freedom.among)
        mrf_ties_copy(&s->offers, s->freedom.among);
    for (mrf_dyad dyad = 0;
         !s->freedom.among && (dyad = mrf_skip_dyads(support, dyad, log1p(-share), s->rng));)
        mrf_ties_add(&s->offers, dyad);
}

static void try_offers(search *s, bool stuck) {
    for (size_t left = s->offers.count; left > 0 && s->breach > 0; left--) {
        mrf_dyad *chosen = s->offers.dyads + mrf_below(s->rng, left), dyad = *chosen;
        *chosen = s->offers.dyads[left - 1];
        uint32_t from = mrf_from(dyad), to = mrf_to(dyad);
        double rise = (mrf_graph_has(s->graph, from, to) ? -1 : 1) *
                      mrf_breach_change(s->model, s->graph, from, to);
        double chance =
            rise < 0
                ? 1
                : stuck * (rise > 0 ? UPHILL / OFFERS_FOR_A_NODE / sqrt(s->graph->nodes) : LEVEL);
        if (!s->freedom.is_free(s->freedom.context, dyad) || !(mrf_uniform(s->rng) < chance))
            continue;
        mrf_graph_toggle(s->graph, from, to);
        s->breach += rise;
    }
}

bool mrf_repair(const mrf_model *model, mrf_freedom freedom, mrf_rng *rng, mrf_ties *ties) {
    mrf_arena *arena = mrf_arena_new(ties->arena);
    search s = {model, freedom, rng, mrf_model_graph(arena, model), {.arena = arena}, 0};
    double *bin_counts = MRF_NEW(arena, double, model->bins);
    if (mrf_arena_failed(arena))
        return false;
    mrf_graph_load(s.graph, ties);
    double least = mrf_breach(model, s.graph, bin_counts);
    for (size_t idle = 0; least > 0 && idle < PATIENCE; idle++) {
        s.breach = mrf_breach(model, s.graph, bin_counts);
        mrf_ties_copy(&s.offers, &s.graph->ties);
        try_offers(&s, idle > 1 && idle % 2);
        list_gaps(&s);
        try_offers(&s, idle > 1 && idle % 2);
        if (!((s.breach = mrf_breach(model, s.graph, bin_counts)) < least))
            continue;
        least = s.breach;
        idle = 0;
        mrf_ties_copy(ties, &s.graph->ties);
    }
    mrf_arena_free(arena);
    return !(least > 0);
}
