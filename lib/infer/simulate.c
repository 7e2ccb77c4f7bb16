#include "infer/simulate.h"

#include "base/numeric.h"
#include "kernel/batch/crowd.h"

#include <gsl/gsl_sf_gamma.h>

enum { MOST_CROWDED_SITES = 4096, CHEAP_GROUP = 16, SWEEPS_UNWATCHED = 64 };

static void measure_extremes(mrf_arena *arena, mrf_drawer *d) {
    d->of_extremes = MRF_NEW(arena, double, 2 * d->target->size);
    for (size_t k = 0; k < 2 && !mrf_arena_failed(arena); k++) {
        d->extremes[k] = mrf_field_new(arena, d->target->model->space);
        mrf_start_field(d->target, k ? MRF_START_FULL : MRF_START_EMPTY, &(mrf_rng){{1}},
                        &d->extremes[k]);
        d->walker->load(d->walker, &d->extremes[k]);
        d->walker->measure(d->walker, d->of_extremes + k * d->target->size);
    }
}

mrf_drawer mrf_drawer_new(mrf_arena *arena, const mrf_machine *machine, const mrf_target *target,
                          const mrf_recipe *recipe) {
    mrf_drawer drawer = {.machine = machine,
                         .target = target,
                         .recipe = *recipe,
                         .walker = recipe->kernel->create(arena, machine, target),
                         .scratch = mrf_field_new(arena, target->model->space)};
    bool can_fill = !target->site_view && !target->reported && mrf_most_ties(target) == SIZE_MAX;
    if (can_fill && recipe->atlas && recipe->atlas->count > 1)
        measure_extremes(arena, &drawer);
    if (mrf_arena_failed(arena))
        drawer.walker = NULL;
    return drawer;
}

/* Far out in the prior, one extreme network can outweigh the anchor's whole phase, and a run that
 * failed to find it would make that theta look likely beyond all bounds. The phase is taken to hold
 * every network of the anchor's density. */
static const mrf_field *heaviest_start(const mrf_drawer *d, const double *theta) {
    const mrf_anchor *anchor = mrf_atlas_near_theta(d->recipe.atlas, theta);
    const mrf_field *start = &anchor->field;
    if (!d->of_extremes)
        return start;
    size_t size = d->target->size;
    double eta[MRF_MAX_PARAMETERS];
    mrf_target_eta(d->target, theta, eta);
    double most = mrf_dot(eta, anchor->mean, size) +
                  gsl_sf_lnchoose((unsigned)d->target->free_sites, (unsigned)start->ties.count);
    for (size_t k = 0; k < 2; k++) {
        double weight = mrf_dot(eta, d->of_extremes + k * size, size);
        if (weight > most)
            start = &d->extremes[k];
        most = fmax(most, weight);
    }
    return start;
}

void mrf_drawer_begin(mrf_drawer *drawer, const double *theta, mrf_rng *rng) {
    const mrf_recipe *recipe = &drawer->recipe;
    const mrf_field *start = &drawer->target->guess;
    double eta[MRF_MAX_ETA];
    mrf_target_eta(drawer->target, theta, eta);
    if (recipe->starts) {
        start = mrf_starts_field(recipe->starts, mrf_starts_choose(recipe->starts, eta, rng));
    } else if (recipe->atlas) {
        start = heaviest_start(drawer, theta);
    } else if (recipe->start != MRF_START_DATA) {
        mrf_start_field(drawer->target, recipe->start, rng, &drawer->scratch);
        start = &drawer->scratch;
    }
    drawer->walker->load(drawer->walker, start);
    drawer->walker->aim(drawer->walker, eta);
}

void mrf_sweep_in_time(const mrf_machine *machine, mrf_walker *walker, mrf_rng *rng, size_t count) {
    for (size_t some; count > 0 && !mrf_out_of_time(machine->cx); count -= some) {
        some = mrf_min(count, SWEEPS_UNWATCHED);
        walker->sweep(walker, rng, some, false);
    }
}

void mrf_drawer_draw(mrf_drawer *drawer, const double *theta, mrf_rng *rng) {
    mrf_drawer_begin(drawer, theta, rng);
    mrf_sweep_in_time(drawer->machine, drawer->walker, rng, drawer->recipe.sweeps);
}

/* Made when its thread first needs it. */
typedef struct {
    _Alignas(64) mrf_drawer drawer;
    mrf_crowd *crowd;
} worker;

struct mrf_simulator {
    mrf_arena *arena;
    const mrf_machine *machine;
    const mrf_target *target;
    mrf_recipe recipe;
    bool crowded;
    worker *workers;

    const double *thetas;
    size_t count, first, each;
    uint64_t key;
    mrf_receiver *receiver;
    void *argument;
};

mrf_simulator *mrf_simulator_new(mrf_arena *arena, const mrf_machine *machine,
                                 const mrf_target *target, const mrf_recipe *recipe) {
    mrf_simulator *self = MRF_NEW(arena, mrf_simulator, 1);
    if (!self)
        return NULL;
    *self =
        (mrf_simulator){.arena = arena, .machine = machine, .target = target, .recipe = *recipe};
    self->crowded = recipe->crowded && recipe->kernel == &mrf_gibbs_kernel && !recipe->atlas &&
                    recipe->start == MRF_START_DATA && !target->features && mrf_can_slice(target) &&
                    target->free_sites <= MOST_CROWDED_SITES;
    self->workers = MRF_NEW(arena, worker, mrf_pool_threads(machine->pool));
    return self->workers ? self : NULL;
}

static void simulate_group(void *argument, size_t group, unsigned thread) {
    mrf_simulator *self = argument;
    worker *w = &self->workers[thread];
    if (!w->drawer.walker)
        w->drawer = mrf_drawer_new(self->arena, self->machine, self->target, &self->recipe);
    if (self->crowded && !w->crowd)
        w->crowd = mrf_crowd_new(self->arena, self->machine, self->target);
    if (!w->drawer.walker || (self->crowded && !w->crowd))
        return;
    size_t d = self->target->model->dimension;
    size_t begin = group * self->each, end = mrf_min(begin + self->each, self->count);
    for (size_t i = begin; i < end; i++) {
        mrf_rng rng = mrf_rng_from(mrf_key(self->key, self->first + i));
        if (self->crowded && i == begin)
            mrf_crowd_run(w->crowd, &self->target->guess, self->thetas + i * d, end - begin,
                          self->recipe.sweeps, &rng);
        if (self->crowded) {
            mrf_crowd_save(w->crowd, i - begin, &w->drawer.scratch);
        } else {
            mrf_drawer_draw(&w->drawer, self->thetas + i * d, &rng);
            w->drawer.walker->save(w->drawer.walker, &w->drawer.scratch);
        }
        self->receiver(self->argument, i, &w->drawer.scratch, &rng, thread);
    }
}

void mrf_simulate(mrf_simulator *self, const double *thetas, size_t count, uint64_t key,
                  size_t first, mrf_receiver *receiver, void *argument) {
    self->thetas = thetas, self->count = count, self->key = key, self->first = first;
    self->receiver = receiver, self->argument = argument;
    self->each = count >= 1024 ? CHEAP_GROUP : 1;
    if (self->crowded)
        self->each = MRF_SLICED_FIELDS;
    mrf_parallel(self->machine->pool, (count + self->each - 1) / self->each, simulate_group, self);
}
