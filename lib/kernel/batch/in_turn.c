/* A batch whose fields take turns in one sampler. A lone field stays in it. */
#include "kernel/batch/batch.h"

#include "base/numeric.h"

typedef struct {
    mrf_batch batch;
    const mrf_target *target;
    mrf_sampler *sampler;
    bool by_gibbs;
    mrf_field *fields, *stashed;
    double *statistics; /* count x T */
} in_turn;

static void keep(in_turn *self, size_t i) {
    self->sampler->measure(self->sampler, self->statistics + i * self->target->size);
    if (self->batch.count > 1)
        self->sampler->save(self->sampler, &self->fields[i]);
}

/* Where sites are independent, one Gibbs sweep is an exact draw, and the quickest. */
static void start(mrf_batch *batch, const mrf_independent *from, const double *eta, mrf_rng *rng) {
    in_turn *self = (in_turn *)batch;
    self->sampler->set_eta(self->sampler, eta);
    if (self->by_gibbs)
        self->sampler->load(self->sampler, &self->target->guess);
    for (size_t i = 0; i < batch->count; i++) {
        if (self->by_gibbs) {
            self->sampler->sweep(self->sampler, rng, 1, false);
        } else {
            mrf_independent_draw(from, rng, &self->fields[i]);
            self->sampler->load(self->sampler, &self->fields[i]);
        }
        keep(self, i);
    }
}

static void set_eta(mrf_batch *batch, const double *eta) {
    mrf_sampler *sampler = ((in_turn *)batch)->sampler;
    sampler->set_eta(sampler, eta);
}

static void project(mrf_batch *batch, const double *direction, double *products) {
    in_turn *self = (in_turn *)batch;
    size_t size = self->target->size;
    for (size_t i = 0; i < batch->count; i++)
        products[i] = mrf_dot(direction, self->statistics + i * size, size);
}

static void sweep(mrf_batch *batch, mrf_rng *rng) {
    in_turn *self = (in_turn *)batch;
    for (size_t i = 0; i < batch->count; i++) {
        if (batch->count > 1)
            self->sampler->load(self->sampler, &self->fields[i]);
        self->sampler->sweep(self->sampler, rng, 1, false);
        keep(self, i);
    }
}

static void save(mrf_batch *batch, size_t index, mrf_field *field) {
    in_turn *self = (in_turn *)batch;
    if (batch->count > 1)
        mrf_field_copy(self->target->model->space, field, &self->fields[index]);
    else
        self->sampler->save(self->sampler, field);
}

static void stash(mrf_batch *batch) {
    for (size_t i = 0; i < batch->count; i++)
        save(batch, i, &((in_turn *)batch)->stashed[i]);
}

/* The statistics are stale until the next sweep. */
static void adopt(mrf_batch *batch, mrf_batch *const *all, const uint32_t *ancestors) {
    in_turn *self = (in_turn *)batch;
    size_t each = all[0]->count;
    for (size_t i = 0; i < batch->count; i++) {
        const mrf_field *field =
            &((in_turn *)all[ancestors[i] / each])->stashed[ancestors[i] % each];
        if (batch->count > 1)
            mrf_field_copy(self->target->model->space, &self->fields[i], field);
        else
            self->sampler->load(self->sampler, field);
    }
}

mrf_batch *mrf_in_turn_batch_new(mrf_arena *arena, const mrf_machine *machine,
                                 const mrf_target *target, const mrf_kernel *kernel, size_t count) {
    in_turn *self = MRF_NEW(arena, in_turn, 1);
    mrf_field *fields = MRF_NEW(arena, mrf_field, 2 * count);
    if (!self || !fields)
        return NULL;
    for (size_t i = 0; i < 2 * count; i++)
        fields[i] = mrf_field_new(arena, target->model->space);
    *self = (in_turn){{count, start, set_eta, project, NULL, NULL, sweep, stash, adopt, save},
                      target,
                      kernel->create(arena, machine, target),
                      kernel == &mrf_gibbs_kernel,
                      fields,
                      fields + count,
                      MRF_NEW(arena, double, count * target->size)};
    return mrf_arena_failed(arena) ? NULL : &self->batch;
}
