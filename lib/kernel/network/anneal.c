/* A jump between a network's phases, for models whose phases are not each other's complement.
 *
 * The graph is annealed out to a model of independent ties, sparse or dense; it is replaced by an
 * exact draw from another such model; and that is annealed back. The whole is accepted or undone as
 * in Neal's (1996) tempered transitions. Local sweeps come before and after. */
#include "kernel/network/samplers.h"

#include "base/numeric.h"
#include "kernel/common/independent.h"

#include <string.h>

enum { LOCAL_SWEEPS = 4, MAX_SIZE = MRF_MAX_PARAMETERS + 4 };

typedef struct {
    mrf_sampler sampler;
    const mrf_target *target;
    mrf_sampler *local;
    mrf_independent *independent;
    mrf_field kept, drawn;
    double eta[MAX_SIZE];
} annealer;

static void load(mrf_sampler *sampler, const mrf_field *field) {
    mrf_sampler *local = ((annealer *)sampler)->local;
    local->load(local, field);
}

static void save(mrf_sampler *sampler, mrf_field *field) {
    mrf_sampler *local = ((annealer *)sampler)->local;
    local->save(local, field);
}

static void measure(mrf_sampler *sampler, double *statistics) {
    mrf_sampler *local = ((annealer *)sampler)->local;
    local->measure(local, statistics);
}

static void set_eta(mrf_sampler *sampler, const double *eta) {
    annealer *self = (annealer *)sampler;
    memcpy(self->eta, eta, self->target->size * sizeof(double));
    self->local->set_eta(self->local, eta);
}

static size_t step_count(const mrf_target *target) {
    return 8 + 2 * (size_t)target->model->space->nodes;
}

/* Ties have the typical network's odds, or their inverse. */
static void choose_end(const annealer *self, bool mirrored, double *eta) {
    const mrf_model *model = self->target->model;
    size_t edges = model->edges;
    memcpy(eta, self->eta, self->target->size * sizeof(double));
    memset(eta, 0, model->statistic_count * sizeof(double));
    if (edges < model->statistic_count)
        eta[edges] = (mirrored ? 1 : -1) * fmax(fabs(mrf_typical_log_odds(self->target)), 1.5);
}

/* Returns the log of the annealing weight. */
static double travel(annealer *self, const double *from, const double *to, mrf_rng *rng,
                     bool backwards) {
    size_t size = self->target->size, steps = step_count(self->target);
    double eta[MAX_SIZE], statistics[MAX_SIZE], sum = 0;
    for (size_t k = 1;; k++) {
        self->local->measure(self->local, statistics);
        sum += (mrf_dot(to, statistics, size) - mrf_dot(from, statistics, size)) / (double)steps;
        if (k == steps)
            return sum;
        for (size_t i = 0; i < size; i++)
            eta[i] = from[i] + (to[i] - from[i]) * (double)k / (double)steps;
        self->local->set_eta(self->local, eta);
        self->local->sweep(self->local, rng, 1, backwards);
    }
}

static void jump(annealer *self, mrf_rng *rng) {
    double out[MAX_SIZE], in[MAX_SIZE];
    bool mirrored = mrf_toss(rng), backwards = mrf_toss(rng);
    choose_end(self, mirrored, out);
    choose_end(self, !mirrored, in);
    self->local->save(self->local, &self->kept);
    double log_ratio = travel(self, self->eta, out, rng, backwards);
    log_ratio -= mrf_independent_set_eta(self->independent, out);
    log_ratio += mrf_independent_set_eta(self->independent, in);
    mrf_independent_draw(self->independent, rng, &self->drawn);
    self->local->load(self->local, &self->drawn);
    log_ratio += travel(self, in, self->eta, rng, backwards);
    if (!mrf_accept(rng, log_ratio))
        self->local->load(self->local, &self->kept);
    self->local->set_eta(self->local, self->eta);
}

static void sweep(mrf_sampler *sampler, mrf_rng *rng, size_t count, bool backwards) {
    annealer *self = (annealer *)sampler;
    while (count--) {
        self->local->sweep(self->local, rng, LOCAL_SWEEPS, backwards);
        jump(self, rng);
        self->local->sweep(self->local, rng, LOCAL_SWEEPS, backwards);
    }
}

static mrf_sampler *create(mrf_arena *arena, const mrf_machine *machine, const mrf_target *target) {
    annealer *self = MRF_NEW(arena, annealer, 1);
    if (!self)
        return NULL;
    self->sampler = (mrf_sampler){load, save, set_eta, sweep, measure};
    self->target = target;
    self->local = mrf_network_gibbs(target)->create(arena, machine, target);
    self->independent = mrf_independent_new(arena, target);
    self->kept.ties.arena = self->drawn.ties.arena = arena;
    return mrf_arena_failed(arena) ? NULL : &self->sampler;
}

static double cost(const mrf_target *target) {
    return 2 * (double)(step_count(target) + LOCAL_SWEEPS) * mrf_complement_cost(target);
}

const mrf_kernel mrf_anneal_kernel = {"anneal", false, mrf_lacks_small_network, cost, create};
