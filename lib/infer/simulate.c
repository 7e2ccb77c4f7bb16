#include "infer/simulate.h"

#include "base/numeric.h"
#include "kernel/batch/replicas.h"

#include <gsl/gsl_sf_gamma.h>

enum { MOST_REPLICATED_SITES = 4096, CHEAP_GROUP = 16, SWEEPS_UNWATCHED = 64 };

static void measure_extremes(mrf_arena *arena, mrf_simulator *d) {
    d->of_extremes = MRF_NEW(arena, double, 2 * d->target->size);
    for (size_t k = 0; k < 2 && !mrf_arena_failed(arena); k++) {
        d->extremes[k] = mrf_field_new(arena, d->target->model->space);
        mrf_start_field(d->target, k ? MRF_START_FULL : MRF_START_EMPTY, &(mrf_rng){{1}},
                        &d->extremes[k]);
        d->sampler->load(d->sampler, &d->extremes[k]);
        d->sampler->measure(d->sampler, d->of_extremes + k * d->target->size);
    }
}

mrf_simulator mrf_simulator_new(mrf_arena *arena, const mrf_machine *machine,
                                const mrf_target *target, const mrf_draw_plan *draw_plan) {
    mrf_simulator simulator = {.machine = machine,
                               .target = target,
                               .draw_plan = *draw_plan,
                               .sampler = draw_plan->kernel->create(arena, machine, target),
                               .scratch = mrf_field_new(arena, target->model->space)};
    bool can_fill = !target->site_pattern && !target->reported && mrf_most_ties(target) == SIZE_MAX;
    if (can_fill && draw_plan->pilot && draw_plan->pilot->count > 1)
        measure_extremes(arena, &simulator);
    if (mrf_arena_failed(arena))
        simulator.sampler = NULL;
    return simulator;
}

/* Far out in the prior, one extreme network can outweigh the pilot point's whole phase, and a run
 * that failed to find it would make that theta look likely beyond all bounds. The phase is taken to
 * hold every network of the pilot point's density. */
static const mrf_field *heaviest_start(const mrf_simulator *d, const double *theta) {
    const mrf_pilot_point *point = mrf_pilot_near_theta(d->draw_plan.pilot, theta);
    const mrf_field *start = &point->field;
    if (!d->of_extremes)
        return start;
    size_t size = d->target->size;
    double eta[MRF_MAX_PARAMETERS];
    mrf_target_eta(d->target, theta, eta);
    double most = mrf_dot(eta, point->mean, size) +
                  gsl_sf_lnchoose((unsigned)d->target->free_sites,
                                  (unsigned)(start->ties.count - d->target->model->held.count));
    for (size_t k = 0; k < 2; k++) {
        double weight = mrf_dot(eta, d->of_extremes + k * size, size);
        if (weight > most)
            start = &d->extremes[k];
        most = fmax(most, weight);
    }
    return start;
}

static const mrf_field *bank_start(mrf_simulator *d, const double *eta, mrf_rng *rng) {
    const mrf_starts *starts = d->draw_plan.starts;
    const mrf_space *space = d->target->model->space;
    double faced[MRF_MAX_PARAMETERS];
    bool opposite = mrf_face_bank(&starts->log_z, eta, faced);
    const mrf_field *start = mrf_starts_field(starts, mrf_starts_choose(starts, faced, rng));
    for (size_t i = 0; opposite && i < mrf_sites(space); i++)
        d->scratch.labels[i] = !start->labels[i] && !mrf_is_outside(space, i);
    return opposite ? &d->scratch : start;
}

void mrf_simulator_begin(mrf_simulator *simulator, const double *theta, mrf_rng *rng) {
    const mrf_draw_plan *draw_plan = &simulator->draw_plan;
    const mrf_field *start = &simulator->target->guess;
    double eta[MRF_MAX_ETA];
    mrf_target_eta(simulator->target, theta, eta);
    if (draw_plan->starts) {
        start = bank_start(simulator, eta, rng);
    } else if (draw_plan->pilot) {
        start = heaviest_start(simulator, theta);
    } else if (draw_plan->start != MRF_START_DATA) {
        mrf_start_field(simulator->target, draw_plan->start, rng, &simulator->scratch);
        start = &simulator->scratch;
    }
    simulator->sampler->load(simulator->sampler, start);
    simulator->sampler->set_eta(simulator->sampler, eta);
}

void mrf_sweep_in_time(const mrf_machine *machine, mrf_sampler *sampler, mrf_rng *rng,
                       size_t count) {
    for (size_t some; count > 0 && !mrf_out_of_time(machine->cx); count -= some) {
        some = mrf_min(count, SWEEPS_UNWATCHED);
        sampler->sweep(sampler, rng, some, false);
    }
}

void mrf_simulator_draw(mrf_simulator *simulator, const double *theta, mrf_rng *rng) {
    mrf_simulator_begin(simulator, theta, rng);
    mrf_sweep_in_time(simulator->machine, simulator->sampler, rng, simulator->draw_plan.sweeps);
}

/* Made when its thread first needs it. */
typedef struct {
    _Alignas(64) mrf_simulator simulator;
    mrf_replicas *replicas;
} worker;

struct mrf_bulk_simulator {
    mrf_arena *arena;
    const mrf_machine *machine;
    const mrf_target *target;
    mrf_draw_plan draw_plan;
    bool replicated;
    worker *workers;

    const double *thetas;
    size_t count, first, each;
    uint64_t key;
    mrf_receiver *receiver;
    void *argument;
};

mrf_bulk_simulator *mrf_bulk_simulator_new(mrf_arena *arena, const mrf_machine *machine,
                                           const mrf_target *target,
                                           const mrf_draw_plan *draw_plan) {
    mrf_bulk_simulator *self = MRF_NEW(arena, mrf_bulk_simulator, 1);
    if (!self)
        return NULL;
    *self = (mrf_bulk_simulator){
        .arena = arena, .machine = machine, .target = target, .draw_plan = *draw_plan};
    self->replicated = draw_plan->replicated && draw_plan->kernel == &mrf_gibbs_kernel &&
                       !draw_plan->pilot && draw_plan->start == MRF_START_DATA &&
                       !target->features && mrf_can_slice(target) &&
                       target->free_sites <= MOST_REPLICATED_SITES;
    self->workers = MRF_NEW(arena, worker, mrf_pool_threads(machine->pool));
    return self->workers ? self : NULL;
}

static void simulate_group(void *argument, size_t group, unsigned thread) {
    mrf_bulk_simulator *self = argument;
    worker *w = &self->workers[thread];
    if (!w->simulator.sampler)
        w->simulator =
            mrf_simulator_new(self->arena, self->machine, self->target, &self->draw_plan);
    if (self->replicated && !w->replicas)
        w->replicas = mrf_replicas_new(self->arena, self->machine, self->target);
    if (!w->simulator.sampler || (self->replicated && !w->replicas))
        return;
    size_t d = self->target->model->dimension;
    size_t begin = group * self->each, end = mrf_min(begin + self->each, self->count);
    for (size_t i = begin; i < end; i++) {
        mrf_rng rng = mrf_rng_from(mrf_key(self->key, self->first + i));
        if (self->replicated && i == begin)
            mrf_replicas_run(w->replicas, &self->target->guess, self->thetas + i * d, end - begin,
                             self->draw_plan.sweeps, &rng);
        if (self->replicated) {
            mrf_replicas_save(w->replicas, i - begin, &w->simulator.scratch);
        } else {
            mrf_simulator_draw(&w->simulator, self->thetas + i * d, &rng);
            w->simulator.sampler->save(w->simulator.sampler, &w->simulator.scratch);
        }
        self->receiver(self->argument, i, &w->simulator.scratch, &rng, thread);
    }
}

void mrf_simulate(mrf_bulk_simulator *self, const double *thetas, size_t count, uint64_t key,
                  size_t first, mrf_receiver *receiver, void *argument) {
    self->thetas = thetas, self->count = count, self->key = key, self->first = first;
    self->receiver = receiver, self->argument = argument;
    self->each = count >= 1024 ? CHEAP_GROUP : 1;
    if (self->replicated)
        self->each = MRF_SLICED_FIELDS;
    mrf_parallel(self->machine->pool, (count + self->each - 1) / self->each, simulate_group, self);
}
