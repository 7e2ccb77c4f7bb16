/* The Gibbs sampler on an undirected network whose terms are dyadic, or depend on degrees or on the
 * partners that a tie's ends share. kernel/vector/rows.c has its sweep. */
#include "kernel/common/bit_matrix.h"

#include "base/numeric.h"
#include "kernel/common/vector_code.h"
#include "kernel/network/samplers.h"

#include <string.h>

typedef struct {
    mrf_sampler sampler;
    const mrf_vector_code *vector;
    mrf_rows net;
    const mrf_part *degrees, *partners; /* either may be NULL */
    double *potentials, *bin_counts, *ones;
    mrf_field listing;
} matrix;

static void set_bit(const mrf_rows *net, uint64_t *rows, size_t from, size_t to, bool value) {
    uint64_t *word = rows + from * net->words + to / 64;
    *word = (*word & ~(1ULL << to % 64)) | (uint64_t)value << to % 64;
}

static void load(mrf_sampler *sampler, const mrf_field *field) {
    mrf_rows *net = &((matrix *)sampler)->net;
    memset(net->ties, 0, net->nodes * net->words * sizeof *net->ties);
    memset(net->degree, 0, net->nodes * sizeof *net->degree);
    for (size_t i = 0; i < field->ties.count; i++) {
        uint32_t from = mrf_from(field->ties.dyads[i]), to = mrf_to(field->ties.dyads[i]);
        set_bit(net, net->ties, from, to, true);
        set_bit(net, net->ties, to, from, true);
        net->degree[from]++;
        net->degree[to]++;
    }
}

static void save(mrf_sampler *sampler, mrf_field *field) {
    const mrf_rows *net = &((matrix *)sampler)->net;
    mrf_ties *ties = &field->ties;
    size_t ends = 0;
    for (size_t a = 0; a < net->nodes; a++)
        ends += net->degree[a];
    ties->count = 0;
    if (!mrf_reserve(ties->arena, &ties->dyads, &ties->capacity, ends / 2, sizeof(mrf_dyad)))
        return;
    for (uint32_t a = 0; a < net->nodes; a++)
        for (uint32_t w = a / 64; net->degree[a] && w < net->words; w++)
            for (uint64_t left =
                     net->ties[a * net->words + w] & (w == a / 64 ? ~0ULL << a % 64 : ~0ULL);
                 left; left &= left - 1)
                ties->dyads[ties->count++] =
                    mrf_dyad_of(true, a, 64 * w + (uint32_t)__builtin_ctzll(left));
}

/* Returns the greatest step. */
static double find_steps(const matrix *self, const mrf_part *part, double *steps) {
    double greatest = part ? -INFINITY : 0;
    for (size_t k = 0; part && k + 1 < part->bins; k++) {
        steps[k] = self->potentials[part->offset + k + 1] - self->potentials[part->offset + k];
        greatest = mrf_greater(steps[k], greatest);
    }
    return greatest;
}

static void set_eta(mrf_sampler *sampler, const double *eta) {
    matrix *self = (matrix *)sampler;
    mrf_rows *net = &self->net;
    const mrf_target *target = net->target;
    mrf_model_potentials(target->model, eta, self->potentials);
    for (size_t pattern = 0; pattern < target->patterns; pattern++)
        net->pattern_odds[pattern] = mrf_pattern_log_odds(target, eta, pattern);
    find_steps(self, self->partners, net->partner_step);
    double plain = net->pattern_odds[0] + net->partner_weight[0], top = -INFINITY;
    for (size_t c = 0; c < net->classes->count; c++) {
        top = mrf_is_closed(net->classes, c) ? top : fmax(top, net->class_odds[c]);
        if (net->plain_chance)
            net->plain_chance[c] = mrf_logistic(plain + net->class_odds[c]);
    }
    top += plain + 2 * find_steps(self, self->degrees, net->degree_step);
    net->bound = target->fixed_label[0] == MRF_FREE && top > -600 ? mrf_logistic(top) : 0;
    net->over_log_passed = -1 / mrf_softplus(top);
    net->everywhere = net->bound > 0.25;
}

static void sweep(mrf_sampler *sampler, mrf_rng *rng, size_t count, bool backwards) {
    matrix *self = (matrix *)sampler;
    while (count--)
        self->vector->sweep_rows(&self->net, rng, backwards);
}

static void measure(mrf_sampler *sampler, double *statistics) {
    matrix *self = (matrix *)sampler;
    const mrf_rows *net = &self->net;
    const mrf_target *target = net->target;
    const mrf_ties *ties = &self->listing.ties;
    save(sampler, &self->listing);
    memset(self->bin_counts, 0, target->model->bins * sizeof(double));
    memset(self->ones, 0, target->patterns * sizeof(double));
    for (const mrf_dyad *tie = ties->dyads; ties->count && tie < ties->dyads + ties->count; tie++) {
        self->bin_counts[mrf_class_of(net->classes, *tie)]++;
        if (target->features)
            self->ones[mrf_dyad_pattern(target, *tie)]++;
    }
    for (size_t a = 0; self->degrees && a < net->nodes; a++)
        self->bin_counts[self->degrees->offset + net->degree[a]]++;
    if (self->partners)
        self->vector->count_partners(net, ties, self->bin_counts + self->partners->offset);
    mrf_target_from_counts(target, self->bin_counts, self->ones, statistics);
}

static void mark_dyads(mrf_rows *net) {
    const mrf_target *target = net->target;
    for (mrf_dyad d = 0;
         target->fixed_label[0] == MRF_FREE && (d = mrf_following(&target->model->support, d));)
        set_bit(net, net->free, mrf_from(d), mrf_to(d),
                mrf_is_open(target->model, mrf_from(d), mrf_to(d)));
    for (size_t i = 0; i < target->listed.count; i++) {
        mrf_dyad dyad = target->listed.dyads[i];
        set_bit(net, net->listed, mrf_from(dyad), mrf_to(dyad), true);
        set_bit(net, net->free, mrf_from(dyad), mrf_to(dyad), mrf_is_free_dyad(target, dyad));
    }
}

static size_t words_of(const mrf_target *target) {
    size_t words = (target->model->space->nodes + 63) / 64;
    return words > 1 && words < 4 ? 4 : words; /* a width that the sweep is specialised for */
}

static mrf_sampler *create(mrf_arena *arena, const mrf_machine *machine, const mrf_target *target) {
    const mrf_model *model = target->model;
    size_t nodes = model->space->nodes, words = words_of(target);
    matrix *self = MRF_NEW(arena, matrix, 1);
    double *potentials = MRF_NEW(arena, double, model->bins + 1); /* the last stays zero */
    if (!self || !potentials)
        return NULL;
    *self = (matrix){.sampler = {load, save, set_eta, sweep, measure},
                     .vector = machine->vector,
                     .degrees = mrf_model_part(model, &mrf_degree_bins),
                     .partners = mrf_model_part(model, &mrf_tie_partner_bins),
                     .potentials = potentials,
                     .bin_counts = MRF_NEW(arena, double, model->bins),
                     .ones = MRF_NEW(arena, double, target->patterns),
                     .listing.ties.arena = arena};
    self->net = (mrf_rows){
        .target = target,
        .classes = &model->dyads,
        .coin = &machine->coin,
        .nodes = nodes,
        .words = words,
        .most_ties = mrf_most_ties(target),
        .ties = MRF_NEW(arena, uint64_t, nodes * words),
        .free = MRF_NEW(arena, uint64_t, nodes * words),
        .listed = MRF_NEW(arena, uint64_t, nodes * words),
        .degree = MRF_NEW(arena, uint32_t, nodes),
        .class_odds = potentials,
        .partner_weight = potentials + (self->partners ? self->partners->offset : model->bins),
        .pattern_odds = MRF_NEW(arena, double, target->patterns),
        .degree_step = MRF_NEW(arena, double, nodes),
        .partner_step = MRF_NEW(arena, double, nodes),
        .has_partners = self->partners,
        .plain_chance = self->degrees ? NULL : MRF_NEW(arena, double, model->dyads.count)};
    if (mrf_arena_failed(arena))
        return NULL;
    mark_dyads(&self->net);
    return &self->sampler;
}

static const char *lacks(const mrf_target *target) {
    const mrf_model *model = target->model;
    bool suits = !mrf_lacks_network(target) && !model->space->directed &&
                 model->space->nodes <= 64 * MRF_ROW_WORDS;
    for (size_t i = 1; suits && i < model->part_count; i++)
        suits =
            mrf_is_plain(&model->parts[i]) && (model->parts[i].binning == &mrf_degree_bins ||
                                               model->parts[i].binning == &mrf_tie_partner_bins);
    return suits ? NULL : "an undirected network with terms in dyads, degrees and partners of ties";
}

/* A term in degrees may leave no useful bound, and then every dyad is looked at. */
static double cost(const mrf_target *target) {
    const mrf_model *model = target->model;
    double nodes = model->space->nodes, ties = (double)target->typical_ties;
    double words = (double)words_of(target), sites = (double)target->free_sites;
    bool partners = mrf_model_part(model, &mrf_tie_partner_bins);
    double close =
        3 * ties + (partners ? 2 * ties * ties / nodes : 0) + (double)mrf_free_listed_count(target);
    if (mrf_model_part(model, &mrf_degree_bins))
        close += sites / 8;
    double shared = 4 * ties * ties / (nodes * nodes * nodes); /* by a pair of nodes */
    double each = partners ? 16 + words + shared * (1 + words) : 10;
    return 50 + nodes * (8 + words) + fmin(close, sites) * each;
}

const mrf_kernel mrf_row_gibbs = {"gibbs", false, lacks, cost, create};
