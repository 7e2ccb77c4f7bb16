/* For a target with nuisance parameters: a sweep of the field given them, and then a draw of them
 * given the field. */
#include "kernel/common/alternating.h"

#include <string.h>

typedef struct {
    mrf_sampler sampler, *inner;
    const mrf_target *target;
    mrf_field field;
    double *values, *scratch;
    double *eta; /* the model's, and then the potentials */
} alternating;

static void load(mrf_sampler *sampler, const mrf_field *field) {
    alternating *self = (alternating *)sampler;
    const mrf_field *source = field->nuisance_count ? field : &self->target->guess;
    self->inner->load(self->inner, field);
    memcpy(self->values, source->nuisance, self->target->nuisance * sizeof(double));
}

static void save(mrf_sampler *sampler, mrf_field *field) {
    alternating *self = (alternating *)sampler;
    self->inner->save(self->inner, field);
    mrf_set_nuisance(field, self->values, self->target->nuisance);
}

static void set_eta(mrf_sampler *sampler, const double *eta) {
    alternating *self = (alternating *)sampler;
    memcpy(self->eta, eta, self->target->size * sizeof *eta);
}

static void sweep(mrf_sampler *sampler, mrf_rng *rng, size_t count, bool backwards) {
    alternating *self = (alternating *)sampler;
    const mrf_target *target = self->target;
    const mrf_nuisance *noise = target->model->noise->nuisance;
    for (size_t half = 0; half < 2 * count; half++)
        if (half % 2 == backwards) {
            noise->potentials(target, self->values, self->scratch, self->eta + target->size);
            self->inner->set_eta(self->inner, self->eta);
            self->inner->sweep(self->inner, rng, 1, backwards);
        } else {
            self->inner->save(self->inner, &self->field);
            noise->update(target, &self->field, rng, backwards, self->scratch, self->values);
        }
}

static void measure(mrf_sampler *sampler, double *statistics) {
    alternating *self = (alternating *)sampler;
    self->inner->measure(self->inner, statistics);
}

mrf_sampler *mrf_alternating_new(mrf_arena *arena, const mrf_target *target, mrf_sampler *inner) {
    alternating made = {{load, save, set_eta, sweep, measure},
                        inner,
                        target,
                        mrf_field_new(arena, target->model->space),
                        MRF_NEW(arena, double, target->nuisance),
                        MRF_NEW(arena, double, target->scratch),
                        MRF_NEW(arena, double, target->size + mrf_potential_count(target))};
    return mrf_arena_failed(arena) ? NULL : mrf_duplicate(arena, &made, 1, sizeof made);
}
