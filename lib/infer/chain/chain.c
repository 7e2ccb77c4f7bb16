#include "infer/chain/chain.h"

#include "base/numeric.h"
#include "base/slice.h"

#include <string.h>

/* A hidden field strains an estimate of Z if, as one more row, it raises the log by this. */
static const double STRAINING_GAIN = 0.25;

mrf_state mrf_state_new(mrf_arena *arena, const mrf_target *conditional) {
    return (mrf_state){.theta = MRF_NEW(arena, double, conditional->model->dimension),
                       .field = mrf_field_new(arena, conditional->model->space),
                       .statistics = MRF_NEW(arena, double, conditional->size)};
}

void mrf_state_archive(mrf_state *state, const mrf_target *conditional, mrf_archive *archive) {
    mrf_archive_doubles(archive, state->theta, conditional->model->dimension);
    mrf_target_field_archive(conditional, &state->field, archive);
    mrf_archive_doubles(archive, state->statistics, conditional->size);
    mrf_archive_doubles(archive, &state->log_phi, 1);
    mrf_archive_word(archive, &state->smc_key);
    mrf_archive_doubles(archive, &state->log_z_ratio, 1);
}

mrf_stepper *mrf_stepper_new(mrf_arena *arena, const mrf_tuned *s) {
    mrf_stepper *self = MRF_NEW(arena, mrf_stepper, 1);
    if (!self)
        return NULL;
    self->tuned = s;
    self->latent = s->latent_kernel->create(arena, s->machine, s->conditional);
    if (s->method == MRF_SUMMED)
        self->summed = mrf_summed_stepper_new(arena, &s->summing);
    if (s->method == MRF_ESTIMATED || s->method == MRF_SUMMED)
        return mrf_arena_failed(arena) ? NULL : self;
    self->simulator = mrf_simulator_new(arena, s->machine, s->unconditional, &s->auxiliary);
    self->auxiliary_annealer =
        s->of_auxiliary.kernel == s->auxiliary.kernel
            ? self->simulator.sampler
            : s->of_auxiliary.kernel->create(arena, s->machine, s->unconditional);
    self->hidden_annealer = s->of_hidden.kernel == s->latent_kernel
                                ? self->latent
                                : s->of_hidden.kernel->create(arena, s->machine, s->conditional);
    if (mrf_uses_particles(s))
        self->smc = mrf_smc_new(arena, s->machine, s->conditional, &s->smc);
    return mrf_arena_failed(arena) ? NULL : self;
}

double mrf_estimate_z_ratio(mrf_stepper *self, const double *from, const double *to, mrf_rng *rng) {
    if (memcmp(from, to, mrf_target_dimension(self->tuned->unconditional) * sizeof *from) == 0)
        return 0;
    const mrf_closed_form *closed = self->tuned->closed.closed_form;
    if (closed) {
        double etas[2][MRF_MAX_PARAMETERS];
        mrf_model_eta(closed->model, from, etas[0]);
        mrf_model_eta(closed->model, to, etas[1]);
        return mrf_closed_log_z(closed, etas[1], NULL) - mrf_closed_log_z(closed, etas[0], NULL);
    }
    mrf_path path;
    size_t bridges = mrf_plan_bridges(&self->tuned->of_auxiliary, from, to, &path);
    mrf_sampler *sampler = self->simulator.sampler;
    mrf_simulator_draw(&self->simulator, from, rng);
    if (bridges && self->auxiliary_annealer != sampler) {
        sampler->save(sampler, &self->simulator.scratch);
        sampler = self->auxiliary_annealer;
        sampler->load(sampler, &self->simulator.scratch);
    }
    return mrf_anneal_along(self->tuned->machine, &path, bridges, sampler, rng);
}

double mrf_estimate_phi_ratio(mrf_stepper *self, const mrf_state *state, const double *to,
                              mrf_rng *rng, bool *moved) {
    const mrf_tuned *s = self->tuned;
    mrf_path path;
    size_t bridges =
        s->of_hidden.most ? mrf_plan_bridges(&s->of_hidden, state->theta, to, &path) : 0;
    *moved = bridges > 0;
    if (!bridges)
        return mrf_direct_log_weight(s->conditional, state->theta, to, state->statistics);
    self->hidden_annealer->load(self->hidden_annealer, &state->field);
    return mrf_anneal_along(s->machine, &path, bridges, self->hidden_annealer, rng);
}

static void take_field(mrf_sampler *sampler, mrf_state *state) {
    sampler->save(sampler, &state->field);
    sampler->measure(sampler, state->statistics);
}

static void measure_field(mrf_stepper *self, mrf_state *state) {
    self->latent->load(self->latent, &state->field);
    self->latent->measure(self->latent, state->statistics);
}

static void take_particle(mrf_stepper *self, mrf_state *state, mrf_rng *rng) {
    size_t chosen = mrf_choose(rng, mrf_smc_weights(self->smc), self->tuned->smc.particles, 1);
    mrf_smc_particle(self->smc, chosen, &state->field);
    measure_field(self, state);
}

/* Of the field that is in the latent sampler. */
static void sweep_hidden(mrf_stepper *self, mrf_state *state, size_t sweeps, bool with_noise,
                         mrf_rng *rng) {
    const mrf_tuned *s = self->tuned;
    double eta[MRF_MAX_ETA];
    mrf_target_eta(s->conditional, state->theta, eta);
    self->latent->set_eta(self->latent, eta);
    mrf_sweep_in_time(s->machine, self->latent, rng, sweeps);
    self->latent->measure(self->latent, state->statistics);
    if (with_noise)
        mrf_update_noise(s->proposal.transform, s->conditional, state->statistics, rng,
                         state->theta);
}

void mrf_refresh_hidden(mrf_stepper *self, mrf_state *state, bool with_noise, mrf_rng *rng) {
    const mrf_tuned *s = self->tuned;
    const mrf_transform *transform = s->proposal.transform;
    /* Where the proposal leaves the noise to these updates, there is one after every sweep. */
    size_t turns = with_noise && s->proposal.drawn < transform->count ? s->latent_sweeps : 1;
    self->latent->load(self->latent, &state->field);
    for (size_t turn = 0; turn < turns; turn++)
        sweep_hidden(self, state, s->latent_sweeps / turns, with_noise, rng);
    self->latent->save(self->latent, &state->field);
}

typedef struct {
    const mrf_axis *axis;
    const mrf_target *conditional;
    const double *statistics;
    double *theta;
} given_field;

static double log_conditional(void *argument, double value) {
    const given_field *g = argument;
    const mrf_model *model = g->conditional->model;
    g->theta[g->axis->parameter] = value;
    if (!(value > g->axis->low && value < g->axis->high) || !mrf_is_admitted(model, g->theta))
        return -INFINITY;
    return mrf_log_noise(g->conditional, g->theta, g->statistics) +
           mrf_prior_shape(&model->parameters[g->axis->parameter].prior, value, &(double){0});
}

/* Each bracket is as wide as the prior. */
void mrf_update_noise(const mrf_transform *transform, const mrf_target *conditional,
                      const double *statistics, mrf_rng *rng, double *theta) {
    for (const mrf_axis *a = transform->axes + transform->structural;
         a < transform->axes + transform->count; a++)
        theta[a->parameter] =
            mrf_slice(log_conditional, &(given_field){a, conditional, statistics, theta},
                      theta[a->parameter], a->width, rng);
}

void mrf_chain_begin(mrf_stepper *self, mrf_state *state, uint64_t key) {
    const mrf_tuned *s = self->tuned;
    mrf_rng rng = mrf_rng_from(key);
    measure_field(self, state);
    if (self->smc) {
        state->smc_key = mrf_bits(&rng);
        state->log_phi = mrf_smc_run(self->smc, state->theta, state->smc_key);
        take_particle(self, state, &rng);
    }
    if (s->method == MRF_SAVM)
        state->log_z_ratio = mrf_estimate_z_ratio(self, state->theta, s->reference, &rng);
}

void mrf_chain_step(mrf_stepper *self, mrf_state *state, uint64_t key, mrf_offer *offer) {
    const mrf_tuned *s = self->tuned;
    mrf_rng rng = mrf_rng_from(key);

    /* 1. Under data augmentation, update the hidden field, and the noise given that. */
    if (mrf_is_hidden(s->conditional) && !self->smc)
        mrf_refresh_hidden(self, state, s->proposal.variance == 0, &rng);

    /* 2. Propose. Outside the prior there is nothing to simulate. */
    offer->log_ratio = mrf_propose(&s->proposal, state->theta, &rng, offer->theta);
    offer->smc_key = mrf_bits(&rng);
    offer->accepted = false;
    if (!(offer->log_ratio > -INFINITY))
        return;

    /* 3. The ratio of phi. The current estimate is kept, never made afresh. */
    bool moved = false;
    double log_phi = self->smc ? mrf_smc_run(self->smc, offer->theta, offer->smc_key) : 0;
    offer->log_ratio += self->smc ? log_phi - state->log_phi
                                  : mrf_estimate_phi_ratio(self, state, offer->theta, &rng, &moved);

    /* 4. The ratio of Z, from an auxiliary field at the proposal. */
    bool savm = s->method == MRF_SAVM;
    double log_z_ratio =
        mrf_estimate_z_ratio(self, offer->theta, savm ? s->reference : state->theta, &rng);
    offer->log_ratio += log_z_ratio - (savm ? state->log_z_ratio : 0);

    /* 5. Accept or reject. */
    if (!(offer->accepted = mrf_accept(&rng, offer->log_ratio)))
        return;
    memcpy(state->theta, offer->theta, s->conditional->model->dimension * sizeof(double));
    state->log_phi = log_phi;
    state->smc_key = offer->smc_key;
    state->log_z_ratio = log_z_ratio;
    if (self->smc)
        take_particle(self, state, &rng);
    if (moved)
        take_field(self->hidden_annealer, state);
}

/* Where an estimate lacks a dense phase that the hidden field has, each would drive the other on
 * without end. So a sweep that takes the field further past the bank is undone, as is one by chance
 * where the field adds more to Z. Returns whether the field strains the estimate. */
static bool sweep_within_bank(mrf_stepper *self, mrf_state *state, const mrf_log_z *log_z,
                              mrf_rng *rng, mrf_known *known) {
    double excess = mrf_log_z_excess(log_z, state->statistics), log_weight = known->log_weight;
    double before = mrf_row_gain(log_z, state->theta, state->statistics, known);
    sweep_hidden(self, state, self->tuned->latent_sweeps, false, rng);
    known->log_weight = mrf_log_row_weight(log_z, state->statistics);
    double after = mrf_row_gain(log_z, state->theta, state->statistics, known);
    bool past = mrf_log_z_excess(log_z, state->statistics) > excess;
    if (past || !mrf_accept(rng, before - after)) {
        measure_field(self, state);
        known->log_weight = log_weight;
    } else {
        self->latent->save(self->latent, &state->field);
    }
    return past || after > STRAINING_GAIN;
}

void mrf_estimated_step(mrf_stepper *self, mrf_state *state, const mrf_log_z *log_z, uint64_t key) {
    const mrf_tuned *s = self->tuned;
    mrf_rng rng = mrf_rng_from(key);
    bool hidden = mrf_is_hidden(s->conditional);
    mrf_known known = {NAN, 0,
                       hidden && log_z ? mrf_log_row_weight(log_z, state->statistics) : -INFINITY};
    if (hidden)
        self->latent->load(self->latent, &state->field);
    for (size_t turn = 0; turn < s->turns; turn++) {
        bool strained = hidden && log_z && sweep_within_bank(self, state, log_z, &rng, &known);
        if (hidden && !log_z) {
            sweep_hidden(self, state, s->latent_sweeps, false, &rng);
            self->latent->save(self->latent, &state->field);
        }
        if (hidden)
            mrf_update_noise(s->proposal.transform, s->conditional, state->statistics, &rng,
                             state->theta);
        if (log_z)
            mrf_update_structure(&s->slice, log_z, state->statistics, &rng, state->theta, &known);
        state->strained += strained || known.strain > 0;
    }
}

bool mrf_summed_out_step(mrf_stepper *self, mrf_state *state, uint64_t key) {
    mrf_rng rng = mrf_rng_from(key);
    mrf_trajectory found = mrf_summed_step(self->summed, &self->tuned->summing.metric,
                                           MRF_DEEPEST_TREE, &rng, state->theta, &state->field);
    measure_field(self, state);
    return !found.diverged;
}
