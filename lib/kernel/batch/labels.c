/* A batch with a byte for each site, on a graph that gains links. */
#include "kernel/batch/batch.h"

#include "base/numeric.h"

#include <string.h>

typedef struct {
    mrf_batch batch;
    mrf_pairwise *pairwise;
    size_t sites;
    uint8_t *labels, *stashed; /* count x sites */
} bytes;

static void draw_site(bytes *self, const mrf_tree *tree, uint32_t site, mrf_rng *rng) {
    unsigned labels = self->pairwise->labels;
    double chances[MRF_MAX_LABELS][MRF_MAX_LABELS];
    for (unsigned parents = 0; parents < labels; parents++) {
        for (unsigned label = 0; label < labels; label++)
            chances[parents][label] = mrf_tree_potential(tree, site, label, parents);
        mrf_normalise_logs(chances[parents], labels);
    }
    for (size_t i = 0; i < self->batch.count; i++) {
        uint8_t *field = self->labels + i * self->sites;
        field[site] = (uint8_t)mrf_choose(rng, chances[field[tree->parent[site]]], labels, 1);
    }
}

static void draw_on_tree(mrf_batch *batch, const mrf_tree *tree, const double *eta, mrf_rng *rng) {
    bytes *self = (bytes *)batch;
    mrf_pairwise_set_eta(self->pairwise, eta);
    mrf_pairwise_drop_links(self->pairwise);
    for (size_t i = 0; i < self->sites; i++) {
        uint32_t site = tree->order[i];
        if (tree->parent[site] != site)
            mrf_pairwise_add_link(self->pairwise, site, tree->parent[site]);
        draw_site(self, tree, site, rng);
    }
}

static void add_link(mrf_batch *batch, mrf_dyad link, const double *factor, double *weights) {
    bytes *self = (bytes *)batch;
    mrf_pairwise_add_link(self->pairwise, mrf_from(link), mrf_to(link));
    for (size_t i = 0; i < batch->count; i++) {
        const uint8_t *field = self->labels + i * self->sites;
        weights[i] *= factor[field[mrf_from(link)] * self->pairwise->labels + field[mrf_to(link)]];
    }
}

static void sweep(mrf_batch *batch, mrf_rng *rng) {
    bytes *self = (bytes *)batch;
    for (size_t i = 0; i < batch->count; i++)
        mrf_pairwise_sweep(self->pairwise, self->labels + i * self->sites, rng, false);
}

static void stash(mrf_batch *batch) {
    bytes *self = (bytes *)batch;
    memcpy(self->stashed, self->labels, batch->count * self->sites);
}

static void adopt(mrf_batch *batch, mrf_batch *const *all, const uint32_t *ancestors) {
    bytes *self = (bytes *)batch;
    size_t each = all[0]->count, sites = self->sites;
    for (size_t i = 0; i < batch->count; i++)
        memcpy(self->labels + i * sites,
               ((bytes *)all[ancestors[i] / each])->stashed + ancestors[i] % each * sites, sites);
}

static void save(mrf_batch *batch, size_t index, mrf_field *field) {
    bytes *self = (bytes *)batch;
    mrf_pairwise_save(self->pairwise, self->labels + index * self->sites, field);
}

mrf_batch *mrf_label_batch_new(mrf_arena *arena, const mrf_machine *machine,
                               const mrf_target *target, size_t count) {
    bytes *self = MRF_NEW(arena, bytes, 1);
    size_t sites = mrf_sites(target->model->space);
    if (self)
        *self =
            (bytes){{count, NULL, NULL, NULL, draw_on_tree, add_link, sweep, stash, adopt, save},
                    mrf_pairwise_new(arena, machine, target, true),
                    sites,
                    mrf_alloc(arena, count, sites),
                    mrf_alloc(arena, count, sites)};
    return mrf_arena_failed(arena) ? NULL : &self->batch;
}
