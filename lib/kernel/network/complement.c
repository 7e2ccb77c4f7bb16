/* Gibbs sweeps, half of them followed by a Metropolis proposal to flip every free dyad (Snijders
 * 2002). It crosses between a sparse and a dense phase that mirror each other. */
#include "kernel/network/samplers.h"

#include "base/numeric.h"

typedef struct {
    mrf_graph_sampler base;
    mrf_graph *spare;
    mrf_ties flipped;
} mirror;

static double log_weight(mrf_graph_sampler *self, const mrf_graph *graph) {
    const mrf_model *model = self->target->model;
    mrf_bin_graph(model, graph, self->bin_counts);
    double sum = mrf_dot(self->potentials, self->bin_counts, model->bins);
    for (size_t i = 0; i < graph->ties.count; i++)
        sum += self->pattern_odds[mrf_dyad_pattern(self->target, graph->ties.dyads[i])];
    return sum;
}

static void propose(mirror *self, mrf_rng *rng) {
    const mrf_target *target = self->base.target;
    mrf_graph *graph = self->base.graph;
    if (mrf_toss(rng)) /* a certain proposal could flip back and forth for ever */
        return;
    self->flipped.count = 0;
    for (mrf_dyad dyad = 0; (dyad = mrf_following(&target->model->support, dyad));)
        if (mrf_graph_has(graph, mrf_from(dyad), mrf_to(dyad)) != (mrf_is_free_dyad(target, dyad)))
            mrf_ties_add(&self->flipped, dyad);
    mrf_graph_load(self->spare, &self->flipped);
    double before = log_weight(&self->base, graph);
    if (mrf_accept(rng, log_weight(&self->base, self->spare) - before)) {
        self->base.graph = self->spare;
        self->spare = graph;
    }
}

static void sweep(mrf_sampler *sampler, mrf_rng *rng, size_t count, bool backwards) {
    mirror *self = (mirror *)sampler;
    while (count--) {
        if (backwards)
            propose(self, rng);
        mrf_sweep_dyads(&self->base, rng, backwards);
        if (!backwards)
            propose(self, rng);
    }
}

static mrf_sampler *create(mrf_arena *arena, const mrf_machine *machine, const mrf_target *target) {
    if (!mrf_degree_gibbs.lacks(target))
        return mrf_degree_complement_new(arena, machine, target);
    mirror *self = mrf_graph_sampler_new(arena, machine, target, sizeof *self);
    if (!self)
        return NULL;
    self->base.sampler.sweep = sweep;
    self->spare = mrf_model_graph(arena, target->model);
    self->flipped.arena = arena;
    return self->spare ? &self->base.sampler : NULL;
}

const char *mrf_lacks_small_network(const mrf_target *target) {
    bool suits = !mrf_lacks_network(target) && target->model->space->nodes <= MRF_SMALL_NETWORK;
    return suits ? mrf_lacks_freedom(target) : "a network of up to 128 nodes";
}

double mrf_complement_cost(const mrf_target *target) {
    const mrf_support *support = &target->model->support;
    if (!mrf_degree_gibbs.lacks(target))
        return 1.2 * mrf_degree_gibbs.cost(target);
    return mrf_graph_gibbs.cost(target) + (double)support->count * (10 + support->largest);
}

const mrf_kernel mrf_complement_kernel = {"complement", false, mrf_lacks_small_network,
                                          mrf_complement_cost, create};
