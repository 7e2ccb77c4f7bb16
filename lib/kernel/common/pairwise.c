#include "kernel/common/pairwise.h"

#include "base/numeric.h"

#include <string.h>

enum { MAX_NODES = 128 }; /* the links grow as the cube of the nodes */

static double second_difference(const double *weights, size_t at) {
    return weights[at + 2] - 2 * weights[at + 1] + weights[at];
}

const char *mrf_pairwise_lacks(const mrf_target *target) {
    const mrf_model *model = target->model;
    if (model->space->kind == MRF_GRID)
        return NULL;
    if (model->space->directed || model->space->nodes > MAX_NODES)
        return "a grid, or an undirected network of up to 128 nodes";
    for (size_t s = 0; s < model->statistic_count; s++) {
        const mrf_statistic *statistic = &model->statistics[s];
        bool pairwise =
            statistic->part == mrf_model_part(model, &mrf_degree_bins) && !mrf_is_wall(statistic);
        for (size_t k = 0; pairwise && k + 2 < statistic->part->bins; k++)
            pairwise = fabs(second_difference(statistic->weights, k) -
                            second_difference(statistic->weights, 0)) < 1e-9;
        if (!pairwise && !statistic->part->binning->independent)
            return "terms that join ties in pairs at most, such as kstar(2)";
    }
    return NULL;
}

static bool share_a_node(mrf_dyad a, mrf_dyad b) {
    return mrf_from(a) == mrf_from(b) || mrf_from(a) == mrf_to(b) || mrf_to(a) == mrf_from(b) ||
           mrf_to(a) == mrf_to(b);
}

/* Each dyad is a site with a pattern of its own. */
static void lay_out_dyads(mrf_arena *arena, mrf_pairwise *self) {
    const mrf_target *target = self->target;
    uint32_t sites = (uint32_t)mrf_sites(target->model->space);
    uint32_t *pattern = MRF_NEW(arena, uint32_t, sites);
    int *fixed_label = MRF_NEW(arena, int, sites);
    self->dyads = MRF_NEW(arena, mrf_dyad, sites);
    if (mrf_arena_failed(arena))
        return;
    bool linked = mrf_model_part(target->model, &mrf_degree_bins);
    mrf_ties links = {.arena = arena};
    for (uint32_t i = 0; i < sites; i++) {
        self->dyads[i] = mrf_next_dyad(target->model->space, i ? self->dyads[i - 1] : 0);
        pattern[i] = i;
        fixed_label[i] = target->fixed_label[mrf_dyad_pattern(target, self->dyads[i])];
        for (uint32_t j = 0; linked && j < i; j++)
            if (share_a_node(self->dyads[i], self->dyads[j]))
                mrf_ties_add(&links, mrf_dyad_of(false, j, i));
    }
    self->lattice = mrf_lattice_of_links(arena, sites, &links);
    self->patterns = sites;
    self->pattern = pattern;
    self->fixed_label = fixed_label;
    mrf_release(links.dyads);
}

mrf_pairwise *mrf_pairwise_new(mrf_arena *arena, const mrf_machine *machine,
                               const mrf_target *target, bool growing) {
    mrf_pairwise *self = MRF_NEW(arena, mrf_pairwise, 1);
    if (!self)
        return NULL;
    *self = (mrf_pairwise){.target = target,
                           .lattice = target->model->lattice,
                           .coin = &machine->coin,
                           .labels = target->model->labels,
                           .patterns = target->patterns,
                           .pattern = target->site_pattern,
                           .fixed_label = target->fixed_label};
    if (!self->lattice)
        lay_out_dyads(arena, self);
    if (!self->lattice)
        return NULL;
    self->site = MRF_NEW(arena, double, self->patterns * self->labels);
    self->potentials = MRF_NEW(arena, double, target->model->bins);
    self->neighbour = self->lattice->neighbour;
    self->end = self->lattice->first + 1;
    if (growing) {
        self->neighbour =
            mrf_duplicate(arena, self->neighbour, 2 * self->lattice->links, sizeof(uint32_t));
        self->end = mrf_duplicate(arena, self->end, self->lattice->sites, sizeof(uint32_t));
    }
    return mrf_arena_failed(arena) ? NULL : self;
}

static void set_grid_eta(mrf_pairwise *self, const double *eta) {
    const double *own = self->potentials + MRF_BIN_LABELS;
    self->constant = -(double)self->target->outside * own[0];
    self->base = self->potentials[MRF_BIN_DIFFER];
    self->coupling = self->potentials[MRF_BIN_AGREE] - self->base;
    for (size_t pattern = 0; pattern < self->patterns; pattern++)
        for (unsigned label = 0; label < self->labels; label++)
            self->site[pattern * self->labels + label] =
                own[label] + mrf_pattern_potential(self->target, eta, pattern, label);
}

/* A quadratic in a node's degree is a constant, a slope for each of its ties, and a curvature for
 * each pair of them; and ab = ([a = b] + a + b - 1) / 2. */
static void set_network_eta(mrf_pairwise *self, const double *eta) {
    const mrf_model *model = self->target->model;
    const mrf_part *part = mrf_model_part(model, &mrf_degree_bins);
    double slope = 0;
    if (part) {
        const double *weights = self->potentials + part->offset;
        self->constant = model->space->nodes * weights[0];
        slope = weights[1] - weights[0];
        self->coupling = self->pull = part->bins > 2 ? second_difference(weights, 0) / 2 : 0;
        self->base = -self->coupling;
    }
    for (size_t i = 0; i < self->patterns; i++) {
        mrf_dyad dyad = self->dyads[i];
        uint32_t pattern = mrf_dyad_pattern(self->target, dyad);
        self->site[2 * i] = mrf_pattern_potential(self->target, eta, pattern, 0);
        self->site[2 * i + 1] = mrf_pattern_potential(self->target, eta, pattern, 1) + 2 * slope +
                                self->potentials[mrf_class_of(&model->dyads, dyad)];
    }
}

void mrf_pairwise_set_eta(mrf_pairwise *self, const double *eta) {
    mrf_model_potentials(self->target->model, eta, self->potentials);
    if (self->dyads)
        set_network_eta(self, eta);
    else
        set_grid_eta(self, eta);
}

void mrf_pairwise_drop_links(mrf_pairwise *self) {
    memcpy(self->end, self->lattice->first, self->lattice->sites * sizeof(uint32_t));
}

void mrf_pairwise_add_link(mrf_pairwise *self, uint32_t a, uint32_t b) {
    self->neighbour[self->end[a]++] = b;
    self->neighbour[self->end[b]++] = a;
}

static uint8_t draw_of_two(const mrf_pairwise *self, const uint8_t *labels, uint32_t i,
                           mrf_rng *rng) {
    uint32_t first = self->lattice->first[i], ones = 0;
    for (uint32_t k = first; k < self->end[i]; k++)
        ones += labels[self->neighbour[k]];
    double log_odds = mrf_site_log_odds(self, self->pattern[i], self->end[i] - first, ones);
    return mrf_coin_flip(self->coin, log_odds, rng);
}

static uint8_t draw_of_many(const mrf_pairwise *self, const uint8_t *labels, uint32_t i,
                            mrf_rng *rng) {
    double weights[MRF_MAX_LABELS], top = -INFINITY, total = 0;
    memcpy(weights, self->site + (size_t)self->pattern[i] * self->labels,
           self->labels * sizeof(double));
    for (uint32_t k = self->lattice->first[i]; k < self->end[i]; k++)
        weights[labels[self->neighbour[k]]] += self->coupling;
    for (unsigned label = 0; label < self->labels; label++)
        top = mrf_greater(weights[label], top);
    for (unsigned label = 0; label < self->labels; label++)
        total += weights[label] = exp(weights[label] - top);
    return (uint8_t)mrf_choose(rng, weights, self->labels, total);
}

void mrf_pairwise_sweep(const mrf_pairwise *self, uint8_t *labels, mrf_rng *rng, bool backwards) {
    uint32_t sites = self->lattice->sites;
    for (uint32_t step = 0; step < sites; step++) {
        uint32_t i = backwards ? sites - 1 - step : step;
        if (self->fixed_label[self->pattern[i]] == MRF_FREE)
            labels[i] = self->labels == 2 ? draw_of_two(self, labels, i, rng)
                                          : draw_of_many(self, labels, i, rng);
    }
}

void mrf_pairwise_save(const mrf_pairwise *self, const uint8_t *labels, mrf_field *field) {
    if (!self->dyads) {
        memcpy(field->labels, labels, self->lattice->sites);
        return;
    }
    field->ties.count = 0;
    for (uint32_t i = 0; i < self->lattice->sites; i++)
        if (labels[i])
            mrf_ties_add(&field->ties, self->dyads[i]);
}
