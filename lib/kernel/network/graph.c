/* The Gibbs sampler on a network with any terms. */
#include "kernel/network/walkers.h"

static void load(mrf_walker *walker, const mrf_field *field) {
    mrf_graph_load(((mrf_graph_walker *)walker)->graph, &field->ties);
}

static void save(mrf_walker *walker, mrf_field *field) {
    mrf_ties_copy(&field->ties, &((mrf_graph_walker *)walker)->graph->ties);
}

void mrf_graph_walker_aim(mrf_walker *walker, const double *eta) {
    mrf_graph_walker *self = (mrf_graph_walker *)walker;
    const mrf_target *target = self->target;
    mrf_model_potentials(target->model, eta, self->potentials);
    for (size_t view = 0; view < target->views; view++)
        self->view_odds[view] =
            mrf_view_potential(target, eta, view, 1) - mrf_view_potential(target, eta, view, 0);
}

static inline void update(mrf_graph_walker *self, mrf_dyad dyad, mrf_rng *rng) {
    uint32_t view = mrf_dyad_view(self->target, dyad), from = mrf_from(dyad), to = mrf_to(dyad);
    if (self->target->pin[view] != MRF_FREE)
        return;
    bool tied = mrf_dyad_map_get(&self->graph->map, dyad).mark;
    double log_odds = self->view_odds[view] + mrf_tie_log_odds(self->target->model, self->graph,
                                                               from, to, tied, self->potentials);
    if (mrf_coin_flip(self->coin, log_odds, rng) != tied)
        mrf_graph_toggle(self->graph, from, to);
}

void mrf_sweep_listed(mrf_graph_walker *self, mrf_rng *rng, bool backwards) {
    size_t count = self->unpinned.count;
    for (size_t i = 0; i < count; i++)
        update(self, self->unpinned.dyads[backwards ? count - 1 - i : i], rng);
}

void mrf_sweep_dyads(mrf_graph_walker *self, mrf_rng *rng, bool backwards) {
    if (self->target->pin[0] != MRF_FREE) {
        mrf_sweep_listed(self, rng, backwards);
        return;
    }
    uint32_t nodes = self->graph->nodes;
    for (uint32_t i = 0; i < nodes && self->graph->ties.count <= self->most_ties; i++) {
        uint32_t from = backwards ? nodes - 1 - i : i, first = self->graph->directed ? 0 : from + 1;
        for (uint32_t j = first; j < nodes; j++) {
            uint32_t to = backwards ? nodes - 1 - (j - first) : j;
            if (to != from)
                update(self, mrf_dyad_of(true, from, to), rng);
        }
    }
}

static void sweep(mrf_walker *walker, mrf_rng *rng, size_t count, bool backwards) {
    while (count--)
        mrf_sweep_dyads((mrf_graph_walker *)walker, rng, backwards);
}

static void measure(mrf_walker *walker, double *statistics) {
    mrf_graph_walker *self = (mrf_graph_walker *)walker;
    mrf_target_measure_graph(self->target, self->graph, self->tally, self->ones, statistics);
}

void *mrf_graph_walker_new(mrf_arena *arena, const mrf_machine *machine, const mrf_target *target,
                           size_t size) {
    const mrf_model *model = target->model;
    mrf_graph_walker *self = mrf_alloc(arena, 1, size);
    if (!self)
        return NULL;
    *self = (mrf_graph_walker){
        .walker = {load, save, mrf_graph_walker_aim, sweep, measure},
        .target = target,
        .coin = &machine->coin,
        .graph = mrf_graph_new(arena, model->space, mrf_model_needs_shared(model)),
        .potentials = MRF_NEW(arena, double, model->bins),
        .tally = MRF_NEW(arena, double, model->bins),
        .view_odds = MRF_NEW(arena, double, target->views),
        .ones = MRF_NEW(arena, double, target->views),
        .most_ties = mrf_most_ties(target),
        .unpinned.arena = arena};
    for (size_t i = 0; i < target->listed.count; i++)
        if (target->pin[mrf_dyad_view(target, target->listed.dyads[i])] == MRF_FREE)
            mrf_ties_add(&self->unpinned, target->listed.dyads[i]);
    return mrf_arena_failed(arena) ? NULL : self;
}

const char *mrf_lacks_network(const mrf_target *target) {
    return target->model->space->kind == MRF_NETWORK ? NULL : "a network";
}

double mrf_dyad_cost(const mrf_target *target) {
    const mrf_model *model = target->model;
    double degree = 2 * (double)target->typical_ties / model->space->nodes;
    return 4 +
           (double)(model->part_count - 1) * (3 + (mrf_model_needs_shared(model) ? 3 * degree : 0));
}

size_t mrf_unpinned_count(const mrf_target *target) {
    return target->free_sites - (target->pin[0] == MRF_FREE ? (size_t)target->population[0] : 0);
}

static double cost(const mrf_target *target) {
    return 50 + 5 * (double)target->typical_ties +
           mrf_dyad_cost(target) * (double)target->free_sites;
}

static mrf_walker *create(mrf_arena *arena, const mrf_machine *machine, const mrf_target *target) {
    return mrf_graph_walker_new(arena, machine, target, sizeof(mrf_graph_walker));
}

const mrf_kernel mrf_graph_gibbs = {"gibbs", false, mrf_lacks_network, cost, create};
