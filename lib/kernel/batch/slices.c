#include "kernel/batch/slices.h"

#include <string.h>

enum { MAX_PATTERNS = 16 };

bool mrf_can_slice(const mrf_target *target) {
    const mrf_model *model = target->model;
    return model->lattice && model->labels == 2 && model->lattice->max_degree <= MRF_BIT_DEGREE &&
           mrf_is_featured(target) && target->patterns <= MAX_PATTERNS;
}

void mrf_slices_drop_links(mrf_slices *self) {
    uint32_t none = self->sites;
    for (uint32_t i = 0; i < self->sites; i++)
        self->updates[self->update_of[i]] =
            (mrf_update){i, {none, none, none, none}, self->pairwise->pattern[i] * MRF_DEGREES};
}

static void add_neighbour(mrf_slices *self, uint32_t site, uint32_t neighbour) {
    mrf_update *update = &self->updates[self->update_of[site]];
    update->neighbour[update->kind++ % MRF_DEGREES] = neighbour;
}

void mrf_slices_add_link(mrf_slices *self, uint32_t a, uint32_t b) {
    add_neighbour(self, a, b);
    add_neighbour(self, b, a);
}

/* By colours of the checkerboard, so that an update seldom waits for the one before it. */
static void order_updates(mrf_slices *self) {
    const mrf_pairwise *pairwise = self->pairwise;
    uint32_t columns = pairwise->target->model->space->columns, next = 0;
    for (uint32_t pass = 0; pass < 3; pass++)
        for (uint32_t i = 0; i < self->sites; i++) {
            bool fixed = pairwise->fixed_label[pairwise->pattern[i]] != MRF_FREE;
            if (pass == (fixed ? 2 : (i / columns + i % columns) % 2))
                self->update_of[i] = next++;
        }
}

bool mrf_slices_init(mrf_slices *self, mrf_arena *arena, const mrf_machine *machine,
                     const mrf_target *target, size_t count) {
    const mrf_lattice *lattice = target->model->lattice;
    *self = (mrf_slices){.vector = machine->vector,
                         .pairwise = mrf_pairwise_new(arena, machine, target, false),
                         .sites = lattice->sites,
                         .groups = lattice->sites / 64 + 1,
                         .update_of = MRF_NEW(arena, uint32_t, lattice->sites),
                         .updates = MRF_NEW(arena, mrf_update, lattice->sites)};
    self->job = (mrf_replica_job){.sites = MRF_NEW(arena, mrf_block, 64 * self->groups),
                                  .rng = MRF_NEW(arena, mrf_block_rng, 1),
                                  .words = (count + 63) / 64,
                                  .updates = self->updates,
                                  .update_count = target->free_sites,
                                  .sweeps = 1};
    if (mrf_arena_failed(arena))
        return false;
    order_updates(self);
    mrf_slices_drop_links(self);
    for (uint32_t i = 0; i < lattice->sites; i++)
        for (uint32_t k = lattice->first[i]; k < lattice->first[i + 1]; k++)
            add_neighbour(self, i, lattice->neighbour[k]);
    return true;
}

void mrf_slices_fill(mrf_slices *self, const mrf_field *field, mrf_rng *rng) {
    for (uint32_t i = 0; i < self->sites; i++)
        memset(&self->job.sites[i], -field->labels[i], sizeof(mrf_block));
    mrf_block_rng_seed(self->job.rng, rng, MRF_BLOCK_WORDS);
}

void mrf_slices_save(const mrf_slices *self, size_t lane, mrf_field *field) {
    for (uint32_t i = 0; i < self->sites; i++)
        field->labels[i] = self->job.sites[i].word[lane / 64] >> lane % 64 & 1;
}
