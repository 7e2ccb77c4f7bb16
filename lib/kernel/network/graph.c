/* The Gibbs sampler on a network with any terms. */
#include "kernel/network/samplers.h"

static void load(mrf_sampler *sampler, const mrf_field *field) {
    mrf_graph_load(((mrf_graph_sampler *)sampler)->graph, &field->ties);
}

static void save(mrf_sampler *sampler, mrf_field *field) {
    mrf_ties_copy(&field->ties, &((mrf_graph_sampler *)sampler)->graph->ties);
}

void mrf_graph_sampler_set_eta(mrf_sampler *sampler, const double *eta) {
    mrf_graph_sampler *self = (mrf_graph_sampler *)sampler;
    const mrf_target *target = self->target;
    mrf_model_potentials(target->model, eta, self->potentials);
    for (size_t pattern = 0; pattern < target->patterns; pattern++)
        self->pattern_odds[pattern] = mrf_pattern_log_odds(target, eta, pattern);
    if (!target->nuisance)
        return;
    self->pair_odds = eta + target->size + mrf_pair_potentials(target);
    self->end_odds = eta + target->size + mrf_end_potentials(target);
}

bool mrf_is_free_and_even(const mrf_graph_sampler *self, uint32_t a, uint32_t b) {
    return mrf_graph_has(self->graph, a, b) == mrf_graph_has(self->graph, b, a) &&
           mrf_is_free_dyad(self->target, mrf_dyad_of(true, a, b)) &&
           mrf_is_free_dyad(self->target, mrf_dyad_of(true, b, a));
}

double mrf_empty_pair(mrf_graph_sampler *self, uint32_t a, uint32_t b) {
    if (!mrf_graph_has(self->graph, a, b))
        mrf_graph_toggle(self->graph, a, b);
    bool both = mrf_graph_has(self->graph, b, a);
    double second = mrf_log_odds(self, b, a, both);
    if (both)
        mrf_graph_toggle(self->graph, b, a);
    mrf_graph_toggle(self->graph, a, b);
    return second + mrf_log_odds(self, a, b, false);
}

void mrf_fill_pair(mrf_graph_sampler *self, uint32_t a, uint32_t b) {
    mrf_graph_toggle(self->graph, a, b);
    mrf_graph_toggle(self->graph, b, a);
}

/* The log odds of both ties of an empty pair, were the terms for mutual ties all that joined them.
 */
static double rough_pair_odds(const mrf_graph_sampler *self, uint32_t a, uint32_t b) {
    const mrf_model *model = self->target->model;
    double sum = mrf_log_odds(self, a, b, false) + mrf_log_odds(self, b, a, false);
    for (const mrf_part *part = model->parts + 1; part < model->parts + model->part_count; part++)
        if (part->binning == &mrf_mutual_bins &&
            (!part->layer ||
             part->layer->filter.value(&part->layer->filter, model->space, a, b) != 0))
            sum += self->potentials[part->offset] * (part->variant == MRF_ONE_WAY ? -1 : 0.5) *
                   (mrf_in_part(part, a) + mrf_in_part(part, b));
    return sum;
}

/* Both or neither. Most pairs are empty and stay so, which the rough odds settle with no change to
 * the graph; a second stage then puts them right (Christen and Fox 2005). */
static void update_pair(mrf_graph_sampler *self, uint32_t a, uint32_t b, mrf_rng *rng) {
    if (!mrf_is_free_and_even(self, a, b))
        return;
    bool tied = mrf_graph_has(self->graph, a, b);
    double exact = tied ? mrf_empty_pair(self, a, b) : 0, rough = rough_pair_odds(self, a, b);
    bool offered = mrf_coin_flip(self->coin, rough, rng);
    if (offered && !tied)
        tied = mrf_accept(rng, mrf_empty_pair(self, a, b) - rough);
    else if (tied && !offered)
        tied = !mrf_accept(rng, rough - exact);
    if (tied)
        mrf_fill_pair(self, a, b);
}

/* A pair follows the later of its dyads, so that a sweep of independent ones forgets its start. */
static inline void update(mrf_graph_sampler *self, mrf_dyad dyad, mrf_rng *rng, bool backwards) {
    uint32_t from = mrf_from(dyad), to = mrf_to(dyad);
    bool with_pair = self->has_mutual && from > to;
    if (!mrf_is_free_dyad(self->target, dyad))
        return;
    if (with_pair && backwards)
        update_pair(self, from, to, rng);
    bool tied = mrf_dyad_map_get(&self->graph->map, dyad).mark;
    if (mrf_coin_flip(self->coin, mrf_log_odds(self, from, to, tied), rng) != tied)
        mrf_graph_toggle(self->graph, from, to);
    if (with_pair && !backwards)
        update_pair(self, from, to, rng);
}

void mrf_sweep_listed(mrf_graph_sampler *self, mrf_rng *rng, bool backwards) {
    size_t count = self->free_listed.count;
    for (size_t i = 0; i < count; i++)
        update(self, self->free_listed.dyads[backwards ? count - 1 - i : i], rng, backwards);
}

void mrf_sweep_dyads(mrf_graph_sampler *self, mrf_rng *rng, bool backwards) {
    if (self->target->fixed_label[0] != MRF_FREE) {
        mrf_sweep_listed(self, rng, backwards);
        return;
    }
    const mrf_support *support = &self->target->model->support;
    uint32_t nodes = self->graph->nodes;
    for (uint32_t i = 0; i < nodes && self->graph->ties.count <= self->most_ties; i++) {
        uint32_t from = support->order[backwards ? nodes - 1 - i : i];
        mrf_span row = mrf_row_of(support, from);
        for (uint32_t j = row.first; j < row.end; j++) {
            uint32_t to = support->order[backwards ? row.end - 1 - (j - row.first) : j];
            if (to != from)
                update(self, mrf_dyad_of(true, from, to), rng, backwards);
        }
    }
}

static void sweep(mrf_sampler *sampler, mrf_rng *rng, size_t count, bool backwards) {
    while (count--)
        mrf_sweep_dyads((mrf_graph_sampler *)sampler, rng, backwards);
}

static void measure(mrf_sampler *sampler, double *statistics) {
    mrf_graph_sampler *self = (mrf_graph_sampler *)sampler;
    mrf_target_measure_graph(self->target, self->graph, self->bin_counts, self->ones, statistics);
}

void *mrf_graph_sampler_new(mrf_arena *arena, const mrf_machine *machine, const mrf_target *target,
                            size_t size) {
    const mrf_model *model = target->model;
    mrf_graph_sampler *self = mrf_alloc(arena, 1, size);
    if (!self)
        return NULL;
    *self = (mrf_graph_sampler){.sampler = {load, save, mrf_graph_sampler_set_eta, sweep, measure},
                                .target = target,
                                .coin = &machine->coin,
                                .graph = mrf_model_graph(arena, model),
                                .potentials = MRF_NEW(arena, double, model->bins),
                                .bin_counts = MRF_NEW(arena, double, model->bins),
                                .pattern_odds = MRF_NEW(arena, double, target->patterns),
                                .ones = MRF_NEW(arena, double, target->patterns),
                                .most_ties = mrf_most_ties(target),
                                .has_mutual = mrf_has_mutual(model),
                                .free_listed.arena = arena};
    for (size_t i = 0; i < target->listed.count; i++)
        if (mrf_is_free_dyad(target, target->listed.dyads[i]))
            mrf_ties_add(&self->free_listed, target->listed.dyads[i]);
    return mrf_arena_failed(arena) ? NULL : self;
}

const char *mrf_lacks_network(const mrf_target *target) {
    return target->model->space->kind == MRF_NETWORK ? NULL : "a network";
}

const char *mrf_lacks_freedom(const mrf_target *target) {
    return target->model->has_walls ? "a model with no bound on its degrees or counts" : NULL;
}

bool mrf_has_mutual(const mrf_model *model) {
    bool found = false;
    for (size_t i = 0; i < model->part_count; i++)
        found |= model->parts[i].binning == &mrf_mutual_bins;
    return found;
}

double mrf_dyad_cost(const mrf_target *target) {
    const mrf_model *model = target->model;
    double degree = 2 * (double)target->typical_ties / model->space->nodes, cost = 4;
    for (const mrf_part *part = model->parts + 1; part < model->parts + model->part_count; part++)
        cost += 3 + (part->binning->of_triads ? 3 * degree : 0);
    return cost;
}

size_t mrf_free_listed_count(const mrf_target *target) {
    return target->free_sites -
           (target->fixed_label[0] == MRF_FREE ? (size_t)target->population[0] : 0);
}

static double cost(const mrf_target *target) {
    double passes = mrf_has_mutual(target->model) ? 2 : 1;
    return 50 + 5 * (double)target->typical_ties +
           passes * mrf_dyad_cost(target) * (double)target->free_sites;
}

static mrf_sampler *create(mrf_arena *arena, const mrf_machine *machine, const mrf_target *target) {
    return mrf_graph_sampler_new(arena, machine, target, sizeof(mrf_graph_sampler));
}

const mrf_kernel mrf_graph_gibbs = {"gibbs", false, mrf_lacks_network, cost, create};
