/* Swendsen and Wang (1987): bond each satisfied link with probability 1 - exp(-|coupling|), and
 * relabel each cluster as a whole, in proportion to its sites' weights.
 *
 * With two labels a cluster is flipped or left, which serves a negative coupling too. With more
 * there are no clusters at a negative coupling, and the sweep is Gibbs's. */
#include "kernel/grid/samplers.h"

#include "base/forest.h"
#include "base/numeric.h"

#include <string.h>

typedef struct {
    mrf_site_sampler sites;
    uint32_t *parent;
    uint8_t *choice; /* by root */
    double *weights; /* by root and choice */
} clusters;

static void bond(clusters *self, mrf_rng *source) {
    const mrf_pairwise *pairwise = self->sites.pairwise;
    const mrf_lattice *lattice = pairwise->lattice;
    const uint8_t *labels = self->sites.labels;
    uint64_t chance = (uint64_t)(0x1p63 * -expm1(-fabs(pairwise->coupling)));
    bool alike = pairwise->coupling > 0;
    uint32_t *parent = self->parent;
    mrf_rng rng = *source;
    for (uint32_t i = 0; i < lattice->sites; i++) {
        uint32_t root = parent[i] = i;
        for (uint32_t k = lattice->first[i]; k < lattice->first[i + 1]; k++) {
            uint32_t j = lattice->neighbour[k];
            if (j > i)
                continue;
            /* Written without a branch on the bond, which cannot be predicted. */
            bool bonded = ((labels[i] == labels[j]) == alike) & (mrf_bits(&rng) >> 1 < chance);
            uint32_t other = mrf_forest_root(parent, parent[parent[j]]);
            other = root ^ ((root ^ other) & -(uint32_t)bonded);
            uint32_t least = other < root ? other : root;
            parent[other ^ root ^ least] = least;
            root = least;
        }
        parent[i] = root;
    }
    *source = rng;
    for (uint32_t i = 0; i < lattice->sites; i++) /* a parent is never above its child */
        parent[i] = parent[parent[i]];
}

static uint8_t relabelled(unsigned labels, uint8_t label, unsigned choice) {
    return (uint8_t)(labels == 2 ? label ^ choice : choice);
}

static bool is_symmetric(const mrf_pairwise *pairwise) {
    bool same = pairwise->patterns == 1 && pairwise->fixed_label[0] == MRF_FREE;
    for (unsigned label = 1; same && label < pairwise->labels; label++)
        same = pairwise->site[label] == pairwise->site[0];
    return same;
}

static void choose_by_weight(clusters *self, mrf_rng *rng) {
    const mrf_pairwise *pairwise = self->sites.pairwise;
    size_t labels = pairwise->labels;
    for (uint32_t i = 0; i < pairwise->lattice->sites; i++) {
        double *weights = self->weights + self->parent[i] * labels;
        size_t pattern = pairwise->pattern[i];
        for (unsigned choice = 0; choice < labels; choice++) {
            uint8_t label = relabelled(pairwise->labels, self->sites.labels[i], choice);
            bool allowed = pairwise->fixed_label[pattern] == MRF_FREE ||
                           pairwise->fixed_label[pattern] == label;
            weights[choice] = (self->parent[i] == i ? 0 : weights[choice]) +
                              (allowed ? pairwise->site[pattern * labels + label] : -INFINITY);
        }
    }
    for (uint32_t i = 0; i < pairwise->lattice->sites; i++) {
        double *weights = self->weights + i * labels;
        if (self->parent[i] != i)
            continue;
        if (labels == 2) {
            self->choice[i] = mrf_coin_flip(pairwise->coin, weights[1] - weights[0], rng);
        } else {
            mrf_normalise_logs(weights, labels);
            self->choice[i] = (uint8_t)mrf_choose(rng, weights, labels, 1);
        }
    }
}

static void relabel(clusters *self, mrf_rng *source) {
    const mrf_pairwise *pairwise = self->sites.pairwise;
    uint32_t sites = pairwise->lattice->sites, count = pairwise->labels;
    uint8_t *labels = self->sites.labels, *choice = self->choice;
    const uint32_t *parent = self->parent;
    if (is_symmetric(pairwise)) {
        mrf_rng rng = *source;
        for (uint32_t i = 0; i < sites; i++)
            choice[i] = (uint8_t)mrf_below(&rng, count);
        *source = rng;
    } else {
        choose_by_weight(self, source);
    }
    for (uint32_t i = 0; i < sites; i++)
        labels[i] = relabelled(count, labels[i], choice[parent[i]]);
}

static void sweep(mrf_sampler *sampler, mrf_rng *rng, size_t count, bool backwards) {
    clusters *self = (clusters *)sampler;
    const mrf_pairwise *pairwise = self->sites.pairwise;
    while (count--)
        if (pairwise->coupling < 0 && pairwise->labels > 2) {
            mrf_pairwise_sweep(pairwise, self->sites.labels, rng, backwards);
        } else {
            bond(self, rng);
            relabel(self, rng);
        }
}

static mrf_sampler *create(mrf_arena *arena, const mrf_machine *machine, const mrf_target *target) {
    clusters *self = mrf_site_sampler_new(arena, machine, target, sizeof *self);
    if (!self)
        return NULL;
    size_t sites = target->model->lattice->sites;
    self->sites.sampler.sweep = sweep;
    self->parent = MRF_NEW(arena, uint32_t, sites);
    self->choice = MRF_NEW(arena, uint8_t, sites);
    self->weights = MRF_NEW(arena, double, sites * target->model->labels);
    return mrf_arena_failed(arena) ? NULL : &self->sites.sampler;
}

static double cost(const mrf_target *target) {
    const mrf_model *model = target->model;
    return 3.0 * (double)model->lattice->links +
           model->lattice->sites * (target->patterns > 1 ? 3.0 * model->labels : 2);
}

const mrf_kernel mrf_swendsen_wang_kernel = {"swendsen-wang", false, mrf_lacks_grid, cost, create};
