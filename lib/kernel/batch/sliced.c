/* A batch on the bit-sliced kernel. */
#include "kernel/batch/slices.h"

#include <string.h>

typedef uint32_t pair[2];

typedef struct {
    mrf_batch batch;
    mrf_slices slices;
    mrf_chances *chances;   /* by kind */
    unsigned degrees;       /* as bits: those that occur with every link in force */
    mrf_block *stashed;     /* transposed: a word holds 64 sites of one field */
    pair *pairs;            /* each pattern's sites, paired with one that is 0; then the links */
    size_t *first_pair;     /* by pattern */
    mrf_update *descent;    /* from a tree's roots */
    mrf_chances *by_parent; /* for those */
} sliced;

static void set_degree_chances(sliced *self, const double *eta, unsigned degrees) {
    mrf_pairwise *pairwise = self->slices.pairwise;
    mrf_pairwise_set_eta(pairwise, eta);
    for (size_t pattern = 0; pattern < pairwise->patterns; pattern++)
        for (unsigned degree = 0; degree < MRF_DEGREES; degree++)
            if (pairwise->fixed_label[pattern] == MRF_FREE && degrees >> degree & 1)
                mrf_chances_set(&self->chances[pattern * MRF_DEGREES + degree], degree,
                                mrf_site_log_odds(pairwise, pattern, degree, 0),
                                2 * pairwise->coupling);
}

static void set_eta(mrf_batch *batch, const double *eta) {
    set_degree_chances((sliced *)batch, eta, ((sliced *)batch)->degrees);
}

static void sweep(mrf_batch *batch, mrf_rng *rng) {
    mrf_slices *slices = &((sliced *)batch)->slices;
    (void)rng;
    slices->vector->sweep_replicas(&slices->job);
}

static void start(mrf_batch *batch, const mrf_independent *from, const double *eta, mrf_rng *rng) {
    mrf_slices *slices = &((sliced *)batch)->slices;
    (void)from;
    mrf_slices_fill(slices, &slices->pairwise->target->guess, rng);
    set_eta(batch, eta);
    sweep(batch, rng);
}

static void project(mrf_batch *batch, const double *direction, double *products) {
    sliced *self = (sliced *)batch;
    mrf_pairwise *p = self->slices.pairwise;
    mrf_pairwise_set_eta(p, direction);
    double constant = p->constant + (double)p->lattice->links * (p->base + p->coupling);
    for (size_t pattern = 0; pattern < p->patterns; pattern++)
        constant += p->target->population[pattern] * p->site[2 * pattern];
    for (size_t i = 0; i < batch->count; i++)
        products[i] = constant;
    for (size_t v = 0; v <= p->patterns; v++) {
        double each = v == p->patterns ? -p->coupling : p->site[2 * v + 1] - p->site[2 * v];
        uint32_t totals[MRF_BLOCK_BITS];
        if (each == 0)
            continue;
        self->slices.vector->count_replicas(self->slices.job.sites,
                                            (const pair *)self->pairs + self->first_pair[v],
                                            self->first_pair[v + 1] - self->first_pair[v], totals);
        for (size_t i = 0; i < batch->count; i++)
            products[i] += each * totals[i];
    }
}

/* The draw is one sweep from the roots, in which a site's only neighbour is its parent. */
static void draw_on_tree(mrf_batch *batch, const mrf_tree *tree, const double *eta, mrf_rng *rng) {
    sliced *self = (sliced *)batch;
    mrf_slices *slices = &self->slices;
    const mrf_pairwise *pairwise = slices->pairwise;
    set_degree_chances(self, eta, ~0U);
    mrf_slices_fill(slices, &pairwise->target->guess, rng);
    mrf_slices_drop_links(slices);
    uint32_t none = slices->sites, count = 0;
    for (uint32_t i = 0; i < slices->sites; i++) {
        uint32_t site = tree->order[i], parent = tree->parent[site];
        if (parent != site)
            mrf_slices_add_link(slices, site, parent);
        if (pairwise->fixed_label[pairwise->pattern[site]] != MRF_FREE)
            continue;
        mrf_chances_set(&self->by_parent[count], 1,
                        mrf_tree_potential(tree, site, 1, 0) - mrf_tree_potential(tree, site, 0, 0),
                        2 * pairwise->coupling);
        self->descent[count] =
            (mrf_update){site, {parent == site ? none : parent, none, none, none}, count};
        count++;
    }
    mrf_replica_job job = slices->job;
    job.updates = self->descent;
    job.shared = self->by_parent;
    slices->vector->sweep_replicas(&job);
}

static void add_link(mrf_batch *batch, mrf_dyad link, const double *factor, double *weights) {
    typedef double two __attribute__((vector_size(16), may_alias));
    mrf_slices *slices = &((sliced *)batch)->slices;
    const mrf_block *sites = slices->job.sites;
    double same = factor[0], other = factor[1];
    const two by_bits[4] = {{same, same}, {other, same}, {same, other}, {other, other}};
    mrf_slices_add_link(slices, mrf_from(link), mrf_to(link));
    for (size_t w = 0; w < slices->job.words; w++) {
        uint64_t differ = sites[mrf_from(link)].word[w] ^ sites[mrf_to(link)].word[w];
        two *lanes = (two *)(weights + 64 * w);
#pragma GCC unroll 32
        for (int i = 0; i < 32; i++)
            lanes[i] *= by_bits[differ >> 2 * i & 3];
    }
}

static void stash(mrf_batch *batch) {
    sliced *self = (sliced *)batch;
    memcpy(self->stashed, self->slices.job.sites, 64 * self->slices.groups * sizeof(mrf_block));
    for (size_t group = 0; group < self->slices.groups; group++)
        self->slices.vector->transpose(self->stashed + 64 * group);
}

static void adopt(mrf_batch *batch, mrf_batch *const *all, const uint32_t *ancestors) {
    mrf_slices *slices = &((sliced *)batch)->slices;
    for (size_t group = 0; group < slices->groups; group++) {
        mrf_block *blocks = slices->job.sites + 64 * group;
        memset(blocks, 0, 64 * sizeof *blocks);
        for (size_t i = 0; i < batch->count; i++) {
            size_t lane = ancestors[i] % MRF_SLICED_FIELDS;
            const mrf_block *from = ((sliced *)all[ancestors[i] / MRF_SLICED_FIELDS])->stashed;
            blocks[i % 64].word[i / 64] = from[64 * group + lane % 64].word[lane / 64];
        }
        slices->vector->transpose(blocks);
    }
}

static void save(mrf_batch *batch, size_t index, mrf_field *field) {
    mrf_slices_save(&((sliced *)batch)->slices, index, field);
}

static void list_pairs(sliced *self) {
    const mrf_pairwise *pairwise = self->slices.pairwise;
    const mrf_lattice *lattice = pairwise->lattice;
    size_t count = 0;
    for (size_t pattern = 0; pattern < pairwise->patterns; pattern++) {
        for (uint32_t i = 0; i < lattice->sites; i++)
            if (pairwise->pattern[i] == pattern)
                memcpy(self->pairs[count++], (pair){i, lattice->sites}, sizeof(pair));
        self->first_pair[pattern + 1] = count;
    }
    for (uint32_t i = 0; i < lattice->sites; i++) {
        self->degrees |= 1U << (lattice->first[i + 1] - lattice->first[i]);
        for (uint32_t k = lattice->first[i]; k < lattice->first[i + 1]; k++)
            if (i < lattice->neighbour[k])
                memcpy(self->pairs[count++], (pair){i, lattice->neighbour[k]}, sizeof(pair));
    }
    self->first_pair[pairwise->patterns + 1] = count;
}

mrf_batch *mrf_sliced_batch_new(mrf_arena *arena, const mrf_machine *machine,
                                const mrf_target *target, size_t count) {
    const mrf_lattice *lattice = target->model->lattice;
    sliced *self = MRF_NEW(arena, sliced, 1);
    if (!self || !mrf_slices_init(&self->slices, arena, machine, target, count))
        return NULL;
    self->batch = (mrf_batch){count,    start, set_eta, project, draw_on_tree,
                              add_link, sweep, stash,   adopt,   save};
    self->slices.job.shared = self->chances =
        MRF_NEW(arena, mrf_chances, target->patterns * MRF_DEGREES);
    self->stashed = MRF_NEW(arena, mrf_block, 64 * self->slices.groups);
    self->pairs = MRF_NEW(arena, pair, lattice->sites + lattice->links);
    self->first_pair = MRF_NEW(arena, size_t, target->patterns + 2);
    self->descent = MRF_NEW(arena, mrf_update, lattice->sites);
    self->by_parent = MRF_NEW(arena, mrf_chances, lattice->sites);
    if (mrf_arena_failed(arena))
        return NULL;
    list_pairs(self);
    return &self->batch;
}
