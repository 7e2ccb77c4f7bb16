/* The Gibbs sampler on any lattice, one pixel at a time. */
#include "kernel/grid/samplers.h"

#include <string.h>

static void load(mrf_sampler *sampler, const mrf_field *field) {
    mrf_site_sampler *self = (mrf_site_sampler *)sampler;
    memcpy(self->labels, field->labels, self->pairwise->lattice->sites);
}

static void save(mrf_sampler *sampler, mrf_field *field) {
    mrf_site_sampler *self = (mrf_site_sampler *)sampler;
    mrf_pairwise_save(self->pairwise, self->labels, field);
}

static void set_eta(mrf_sampler *sampler, const double *eta) {
    mrf_pairwise_set_eta(((mrf_site_sampler *)sampler)->pairwise, eta);
}

static void sweep(mrf_sampler *sampler, mrf_rng *rng, size_t count, bool backwards) {
    mrf_site_sampler *self = (mrf_site_sampler *)sampler;
    while (count--)
        mrf_pairwise_sweep(self->pairwise, self->labels, rng, backwards);
}

static void measure(mrf_sampler *sampler, double *statistics) {
    mrf_site_sampler *self = (mrf_site_sampler *)sampler;
    mrf_target_measure_grid(self->pairwise->target, self->labels, statistics);
}

void *mrf_site_sampler_new(mrf_arena *arena, const mrf_machine *machine, const mrf_target *target,
                           size_t size) {
    mrf_site_sampler *self = mrf_alloc(arena, 1, size);
    if (self)
        *self = (mrf_site_sampler){{load, save, set_eta, sweep, measure},
                                   mrf_pairwise_new(arena, machine, target, false),
                                   MRF_NEW(arena, uint8_t, target->model->lattice->sites)};
    return mrf_arena_failed(arena) ? NULL : self;
}

const char *mrf_lacks_grid(const mrf_target *target) {
    return target->model->space->kind == MRF_GRID ? NULL : "a grid";
}

static double cost(const mrf_target *target) {
    const mrf_model *model = target->model;
    return (double)model->lattice->links +
           (double)target->free_sites * (model->labels == 2 ? 3 : 8 * model->labels);
}

static mrf_sampler *create(mrf_arena *arena, const mrf_machine *machine, const mrf_target *target) {
    return mrf_site_sampler_new(arena, machine, target, sizeof(mrf_site_sampler));
}

const mrf_kernel mrf_site_gibbs = {"gibbs", false, mrf_lacks_grid, cost, create};
