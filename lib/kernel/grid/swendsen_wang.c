/* Swendsen and Wang (1987): bond each satisfied link with probability 1 - exp(-|coupling|), and
 * relabel each cluster as a whole, in proportion to its sites' weights.
 *
 * With two labels a cluster is flipped or left, which serves a negative coupling too. With more
 * there are no clusters at a negative coupling, and the sweep is Gibbs's. */
#include "kernel/grid/samplers.h"

#include "base/forest.h"
#include "base/numeric.h"

#include <string.h>

enum { BATCH = 1024 }; /* links that are decided before their clusters are joined */

typedef struct {
    uint32_t later, earlier;
} ends;

/* Here the sites are only those inside the mask, numbered in order. */
typedef struct {
    mrf_site_sampler sites;
    uint32_t count;
    ends *links; /* by their later ends */
    uint8_t *labels;
    uint32_t *parent;
    uint8_t *choice; /* by site: its cluster's */
    double *weights; /* by root and choice */
    uint8_t bytes[BATCH];
    ends bonds[BATCH];
} clusters;

/* A link's uniform variable starts with one byte, and goes on only if that is the chance's. There
 * is no branch on the bond, which cannot be predicted. */
static size_t choose_bonds(clusters *self, const ends *links, size_t count, uint64_t chance,
                           mrf_rng *source) {
    const uint8_t *labels = self->labels;
    bool unlike = self->sites.pairwise->coupling < 0;
    uint8_t *bytes = self->bytes;
    ends *bonds = self->bonds;
    mrf_rng rng = *source;
    for (size_t i = 0; i < count; i += 8)
        memcpy(bytes + i, &(uint64_t){mrf_bits(&rng)}, 8);
    size_t made = 0;
    for (size_t i = 0; i < count; i++) {
        uint8_t byte = bytes[i];
        bool drawn = byte < chance >> 56;
        if (__builtin_expect(byte == chance >> 56, 0))
            drawn = mrf_bits(&rng) < chance << 8;
        bonds[made] = links[i];
        made += drawn & ((labels[links[i].later] == labels[links[i].earlier]) ^ unlike);
    }
    *source = rng;
    return made;
}

/* Two steps nearly always reach the root, so the search is seldom needed. A parent is never above
 * its child. */
static void join(uint32_t *parent, const ends *bonds, size_t count) {
    for (size_t i = 0; i < count; i++) {
        ends bond = bonds[i];
        uint32_t a = parent[bond.later];
        uint32_t b = mrf_forest_root(parent, parent[parent[bond.earlier]]);
        uint32_t least = a < b ? a : b;
        parent[a ^ b ^ least] = parent[bond.later] = least;
    }
}

static void bond(clusters *self, mrf_rng *rng) {
    const mrf_pairwise *pairwise = self->sites.pairwise;
    double share = -expm1(-fabs(pairwise->coupling));
    uint64_t chance = share < 1 ? (uint64_t)(0x1p64 * share) : UINT64_MAX;
    mrf_forest_reset(self->parent, self->count);
    for (size_t at = 0, links = pairwise->lattice->links; at < links; at += BATCH)
        join(self->parent, self->bonds,
             choose_bonds(self, self->links + at, mrf_min(BATCH, links - at), chance, rng));
}

static uint8_t relabelled(unsigned labels, uint8_t label, unsigned choice) {
    return (uint8_t)(labels == 2 ? label ^ choice : choice);
}

static bool is_symmetric(const mrf_pairwise *pairwise) {
    bool same = pairwise->target->free_sites == pairwise->lattice->inside;
    for (size_t i = 0; same && i < pairwise->patterns * pairwise->labels; i++)
        same = pairwise->site[i] == pairwise->site[i - i % pairwise->labels];
    return same;
}

/* One word gives four choices, each from what the last left: the bias is under 2^-40. */
static void choose_evenly(clusters *self, mrf_rng *source) {
    uint64_t labels = self->sites.pairwise->labels;
    uint8_t *choice = self->choice;
    mrf_rng rng = *source;
    for (size_t i = 0, count = self->count; i < count; i += 4) {
        __uint128_t product = mrf_bits(&rng);
#pragma GCC unroll 4
        for (size_t k = 0; k < 4; k++) {
            product = (__uint128_t)(uint64_t)product * labels;
            choice[i + k] = (uint8_t)(product >> 64);
        }
    }
    *source = rng;
}

static void add_weights(clusters *self, uint32_t site, size_t pattern) {
    const mrf_pairwise *pairwise = self->sites.pairwise;
    size_t labels = pairwise->labels;
    uint32_t root = self->parent[site] = self->parent[self->parent[site]];
    double *weights = self->weights + root * labels;
    for (unsigned choice = 0; choice < labels; choice++) {
        uint8_t label = relabelled(pairwise->labels, self->labels[site], choice);
        bool allowed =
            pairwise->fixed_label[pattern] == MRF_FREE || pairwise->fixed_label[pattern] == label;
        weights[choice] = (root == site ? 0 : weights[choice]) +
                          (allowed ? pairwise->site[pattern * labels + label] : -INFINITY);
    }
}

static void choose_by_weight(clusters *self, mrf_rng *rng) {
    const mrf_pairwise *pairwise = self->sites.pairwise;
    const mrf_lattice *lattice = pairwise->lattice;
    size_t labels = pairwise->labels;
    for (uint32_t s = 0, site = 0; s < lattice->span_count; s++)
        for (uint32_t pixel = lattice->spans[s].first; pixel < lattice->spans[s].end; pixel++)
            add_weights(self, site++, pairwise->pattern[pixel]);
    for (uint32_t i = 0; i < self->count; i++) {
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

static void relabel(clusters *self, bool symmetric, mrf_rng *rng) {
    if (symmetric)
        choose_evenly(self, rng);
    else
        choose_by_weight(self, rng);
    unsigned count = self->sites.pairwise->labels;
    uint8_t *labels = self->labels, *choice = self->choice;
    const uint32_t *parent = self->parent;
    for (uint32_t i = 0, sites = self->count; i < sites; i++)
        labels[i] = relabelled(count, labels[i], choice[i] = choice[parent[i]]);
}

static void copy_labels(clusters *self, bool inwards) {
    const mrf_lattice *lattice = self->sites.pairwise->lattice;
    uint8_t *own = self->labels;
    for (size_t s = 0; s < lattice->span_count; s++) {
        uint8_t *pixels = self->sites.labels + lattice->spans[s].first;
        size_t count = lattice->spans[s].end - lattice->spans[s].first;
        memcpy(inwards ? own : pixels, inwards ? pixels : own, count);
        own += count;
    }
}

static void sweep(mrf_sampler *sampler, mrf_rng *rng, size_t count, bool backwards) {
    clusters *self = (clusters *)sampler;
    const mrf_pairwise *pairwise = self->sites.pairwise;
    if (pairwise->coupling < 0 && pairwise->labels > 2) {
        while (count--)
            mrf_pairwise_sweep(pairwise, self->sites.labels, rng, backwards);
        return;
    }
    bool symmetric = is_symmetric(pairwise);
    copy_labels(self, true);
    while (count--) {
        bond(self, rng);
        relabel(self, symmetric, rng);
    }
    copy_labels(self, false);
}

static void list_links(const mrf_lattice *lattice, uint32_t *number, ends *links) {
    for (uint32_t s = 0, site = 0; s < lattice->span_count; s++)
        for (uint32_t pixel = lattice->spans[s].first; pixel < lattice->spans[s].end; pixel++) {
            number[pixel] = site++;
            for (uint32_t k = lattice->first[pixel]; k < lattice->first[pixel + 1]; k++)
                if (lattice->neighbour[k] < pixel)
                    *links++ = (ends){number[pixel], number[lattice->neighbour[k]]};
        }
}

static mrf_sampler *create(mrf_arena *arena, const mrf_machine *machine, const mrf_target *target) {
    clusters *self = mrf_site_sampler_new(arena, machine, target, sizeof *self);
    if (!self)
        return NULL;
    const mrf_lattice *lattice = target->model->lattice;
    size_t sites = self->count = lattice->inside;
    self->sites.sampler.sweep = sweep;
    self->links = MRF_NEW(arena, ends, lattice->links);
    self->labels = MRF_NEW(arena, uint8_t, sites);
    self->parent = MRF_NEW(arena, uint32_t, sites);
    self->choice = MRF_NEW(arena, uint8_t, sites + 3); /* they are drawn in fours */
    self->weights = MRF_NEW(arena, double, sites * target->model->labels);
    uint32_t *number = MRF_NEW(arena, uint32_t, lattice->sites);
    if (mrf_arena_failed(arena))
        return NULL;
    list_links(lattice, number, self->links);
    mrf_release(number);
    return &self->sites.sampler;
}

static double cost(const mrf_target *target) {
    const mrf_model *model = target->model;
    bool weighed = target->patterns > (target->outside ? 2 : 1);
    return 3.0 * (double)model->lattice->links +
           model->lattice->inside * (weighed ? 3.0 * model->labels : 2);
}

const mrf_kernel mrf_swendsen_wang_kernel = {"swendsen-wang", false, mrf_lacks_grid, cost, create};
