#include "kernel/batch/replicas.h"

#include "kernel/batch/slices.h"

#include <string.h>

struct mrf_replicas {
    mrf_slices slices;
    size_t kinds;
    bool *used; /* by kind */
    mrf_lane_chances *chances;
};

mrf_replicas *mrf_replicas_new(mrf_arena *arena, const mrf_machine *machine,
                               const mrf_target *target) {
    mrf_replicas *self = MRF_NEW(arena, mrf_replicas, 1);
    if (!self || !mrf_slices_init(&self->slices, arena, machine, target, MRF_SLICED_FIELDS))
        return NULL;
    self->kinds = target->patterns * MRF_DEGREES;
    self->used = MRF_NEW(arena, bool, self->kinds);
    self->slices.job.own = self->chances = MRF_NEW(arena, mrf_lane_chances, self->kinds);
    if (mrf_arena_failed(arena))
        return NULL;
    for (size_t i = 0; i < target->free_sites; i++)
        self->used[self->slices.updates[i].kind] = true;
    return self;
}

static void set_lane_chances(mrf_replicas *self, size_t kind, size_t lane) {
    mrf_lane_chances *chances = &self->chances[kind];
    unsigned degree = (unsigned)(kind % MRF_DEGREES);
    for (unsigned ones = 0; ones <= degree; ones++) {
        uint64_t chance = chances->chance[lane][ones] = mrf_chance_of(
            mrf_site_log_odds(self->slices.pairwise, kind / MRF_DEGREES, degree, ones));
        for (int digit = 0; digit < MRF_DIGITS; digit++)
            chances->digit[digit][ones].word[lane / 64] |= (chance >> (63 - digit) & 1)
                                                           << lane % 64;
    }
}

void mrf_replicas_run(mrf_replicas *self, const mrf_field *start, const double *thetas,
                      size_t count, size_t sweeps, mrf_rng *rng) {
    const mrf_target *target = self->slices.pairwise->target;
    for (size_t kind = 0; kind < self->kinds; kind++)
        memset(self->chances[kind].digit, 0, sizeof self->chances[kind].digit);
    for (size_t lane = 0; lane < count; lane++) {
        double eta[MRF_MAX_ETA];
        mrf_target_eta(target, thetas + lane * target->model->dimension, eta);
        mrf_pairwise_set_eta(self->slices.pairwise, eta);
        for (size_t kind = 0; kind < self->kinds; kind++)
            if (self->used[kind])
                set_lane_chances(self, kind, lane);
    }
    mrf_slices_fill(&self->slices, start, rng);
    self->slices.job.words = (count + 63) / 64;
    self->slices.job.sweeps = sweeps;
    self->slices.vector->sweep_replicas(&self->slices.job);
}

void mrf_replicas_save(const mrf_replicas *self, size_t index, mrf_field *field) {
    mrf_slices_save(&self->slices, index, field);
}
