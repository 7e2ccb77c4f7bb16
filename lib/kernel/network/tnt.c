/* Tie/no-tie, for sparse networks: half the steps propose to end a tie, and half to begin one.
 *
 * A birth is drawn in proportion to the dyad-independent part of the model; or it closes a
 * two-path, or answers a tie, where the terms reward that. The Hastings ratio then offsets the
 * reward, so ties in triangles end about as readily as others. Under `mutual`, some steps end or
 * begin both ties of a pair. A sweep also gives each reported
 * dyad a Gibbs update.
 *
 * Between walls some steps follow trails; and where the number of ties is fixed, a death and a
 * birth are one step. */
#include "kernel/network/samplers.h"

#include "base/numeric.h"
#include "kernel/network/trails.h"
#include "model/walls.h"

#include <string.h>

enum { PAIR_STEPS = 8, TRAIL_STEPS = 3 }; /* one step in so many */

typedef struct {
    uint32_t from, to;
} ends;

typedef struct {
    mrf_graph_sampler base;
    const mrf_dyad_classes *classes;
    size_t steps;
    double closing, answering;    /* the shares of births that are proposed in those ways */
    mrf_trails *trails;           /* NULL without walls */
    bool only_trails, only_swaps; /* the walls leave no use for the other steps */
    double *weight_to;            /* by class: the weight of the classes up to and with it */
    double *chance;               /* by class: that a birth from the weights is one given dyad */
} tnt;

static double class_pairs(const tnt *self, size_t class) {
    return self->classes->pairs_to[self->classes->first_pair[class + 1] - 1];
}

static void set_eta(mrf_sampler *sampler, const double *eta) {
    tnt *self = (tnt *)sampler;
    size_t classes = self->classes->count;
    mrf_graph_sampler_set_eta(sampler, eta);
    memcpy(self->chance, self->base.potentials, classes * sizeof(double));
    mrf_add_guides(self->base.target->model, eta, self->chance);
    double top = -INFINITY, total = 0;
    for (size_t c = 0; c < classes; c++)
        top = mrf_is_closed(self->classes, c) ? top : fmax(top, self->chance[c]);
    for (size_t c = 0; c < classes; c++) {
        self->chance[c] =
            mrf_is_closed(self->classes, c) ? 0 : exp(fmax(self->chance[c] - top, -12));
        self->weight_to[c] = total += self->chance[c] * class_pairs(self, c);
    }
    for (size_t c = 0; c < classes; c++)
        self->chance[c] *= (self->base.graph->directed ? 1 : 2) / total;
    const mrf_model *model = self->base.target->model;
    bool hard = model->fixes_ties, by_count = false;
    for (size_t s = 0; s < model->statistic_count; s++) {
        hard &= !mrf_is_wall(&model->statistics[s]) || eta[s] == MRF_WALL;
        by_count |= model->statistics[s].part->binning == &mrf_tie_count_bins;
    }
    self->only_swaps = hard && by_count;
    self->only_trails = hard && !by_count;
}

static size_t search(const double *sums, size_t count, mrf_rng *rng) {
    return count == 1 ? 0 : mrf_search_sums(sums, count, mrf_uniform(rng) * sums[count - 1]);
}

static uint32_t member_of(const tnt *self, uint32_t cell, mrf_rng *rng) {
    const uint32_t *first = self->classes->first_member + cell;
    return self->classes->members[first[0] + mrf_below(rng, first[1] - first[0])];
}

static ends weighted_pair(const tnt *self, mrf_rng *rng) {
    const uint32_t *first =
        self->classes->first_pair + search(self->weight_to, self->classes->count, rng);
    mrf_cell_pair cells = self->classes->pairs[first[0] + search(self->classes->pairs_to + first[0],
                                                                 first[1] - first[0], rng)];
    uint32_t from = member_of(self, cells.from, rng);
    return (ends){from, member_of(self, cells.to, rng)};
}

static ends random_tie(const mrf_graph *graph, mrf_rng *rng) {
    size_t pick = mrf_below(rng, 2 * graph->ties.count);
    mrf_dyad tie = graph->ties.dyads[pick / 2];
    if (!graph->directed && pick % 2)
        return (ends){mrf_to(tie), mrf_from(tie)};
    return (ends){mrf_from(tie), mrf_to(tie)};
}

/* A node paired with itself stands for no proposal. */
static ends propose_birth(const tnt *self, mrf_rng *rng) {
    const mrf_graph *graph = self->base.graph;
    double way = mrf_uniform(rng);
    if (way >= self->closing + self->answering)
        return weighted_pair(self, rng);
    if (!graph->ties.count)
        return (ends){0};
    ends tie = random_tie(graph, rng);
    if (way < self->answering)
        return (ends){tie.to, tie.from};
    const mrf_adjacency *onward = &graph->out[tie.to];
    return onward->count ? (ends){tie.from, onward->nodes[mrf_below(rng, onward->count)]}
                         : (ends){0};
}

/* The chance that propose_birth gives this dyad in the graph without it, which has `ties` ties. */
static double birth_chance(const tnt *self, ends dyad, uint32_t shared, size_t ties) {
    const mrf_graph *graph = self->base.graph;
    double guided = 0;
    const mrf_adjacency *list = &graph->out[dyad.from];
    if (!graph->counts_shared && self->closing > 0)
        shared = UINT32_MAX;
    for (size_t k = 0; shared && k < list->count; k++)
        if (mrf_graph_has(graph, list->nodes[k], dyad.to)) {
            guided += self->closing / (double)graph->out[list->nodes[k]].count;
            shared--;
        }
    if (self->answering > 0 && mrf_graph_has(graph, dyad.to, dyad.from))
        guided += self->answering;
    return (1 - self->closing - self->answering) *
               self->chance[mrf_dyad_class(self->classes, dyad.from, dyad.to)] +
           (guided > 0 ? guided / (double)ties : 0);
}

static void step_pair(tnt *self, mrf_rng *rng) {
    mrf_graph *graph = self->base.graph;
    bool death = mrf_toss(rng);
    if (death && !graph->ties.count)
        return;
    ends pair = death ? random_tie(graph, rng) : weighted_pair(self, rng);
    if (pair.from == pair.to || mrf_graph_has(graph, pair.from, pair.to) != death ||
        !mrf_is_free_and_even(&self->base, pair.from, pair.to))
        return;
    double odds = exp(mrf_empty_pair(&self->base, pair.from, pair.to));
    double birth = self->chance[mrf_dyad_class(self->classes, pair.from, pair.to)] +
                   self->chance[mrf_dyad_class(self->classes, pair.to, pair.from)];
    double hastings = (double)(graph->ties.count + 2) / 2 * birth;
    bool moves = mrf_uniform(rng) * (death ? odds : hastings) < (death ? hastings : odds);
    if (moves != death)
        mrf_fill_pair(&self->base, pair.from, pair.to);
}

static void step(tnt *self, mrf_rng *rng) {
    mrf_graph *graph = self->base.graph;
    const mrf_target *target = self->base.target;
    bool death = mrf_toss(rng);
    if (death && !graph->ties.count)
        return;
    ends pair = death ? random_tie(graph, rng) : propose_birth(self, rng);
    mrf_dyad dyad = mrf_dyad_of(graph->directed, pair.from, pair.to);
    mrf_cell cell = mrf_dyad_map_get(&graph->map, dyad);
    uint32_t pattern = mrf_dyad_pattern(target, dyad);
    if (pair.from == pair.to || (cell.mark != 0) != death ||
        target->fixed_label[pattern] != MRF_FREE)
        return;
    size_t others = graph->ties.count - death;
    double odds = exp(
        mrf_report_odds(&self->base, pair.from, pair.to, pattern) +
        mrf_tie_log_odds(target->model, graph, pair.from, pair.to, death, self->base.potentials));
    double hastings = (double)(others + 1) * birth_chance(self, pair, cell.shared, others);
    if (mrf_uniform(rng) * (death ? odds : hastings) < (death ? hastings : odds))
        mrf_graph_toggle(graph, pair.from, pair.to);
}

/* Both are proposed in the graph that has neither. */
static void step_swap(tnt *self, mrf_rng *rng) {
    mrf_graph *graph = self->base.graph;
    ends tie = graph->ties.count ? random_tie(graph, rng) : (ends){0};
    if (tie.from == tie.to ||
        !mrf_is_free_dyad(self->base.target, mrf_dyad_of(graph->directed, tie.from, tie.to)))
        return;
    mrf_graph_toggle(graph, tie.from, tie.to);
    ends pairs[2] = {tie, propose_birth(self, rng)};
    double merits[2];
    bool fit = pairs[1].from != pairs[1].to && !mrf_graph_has(graph, pairs[1].from, pairs[1].to) &&
               mrf_is_free_dyad(self->base.target,
                                mrf_dyad_of(graph->directed, pairs[1].from, pairs[1].to));
    for (size_t k = 0; fit && k < 2; k++)
        merits[k] = mrf_log_odds(&self->base, pairs[k].from, pairs[k].to, false) -
                    log(birth_chance(self, pairs[k],
                                     mrf_graph_cell(graph, pairs[k].from, pairs[k].to).shared,
                                     graph->ties.count));
    ends born = pairs[fit && mrf_accept(rng, merits[1] - merits[0])];
    mrf_graph_toggle(graph, born.from, born.to);
}

static void take_step(tnt *self, mrf_rng *rng) {
    const mrf_target *target = self->base.target;
    if (self->trails && (self->only_trails || target->fixed_label[0] != MRF_FREE ||
                         mrf_below(rng, TRAIL_STEPS) == 0))
        mrf_follow_trails(self->trails, &self->base, rng);
    else if (self->only_swaps || (self->trails && mrf_below(rng, TRAIL_STEPS) == 0))
        step_swap(self, rng);
    else if (self->base.has_mutual && mrf_below(rng, PAIR_STEPS) == 0)
        step_pair(self, rng);
    else
        step(self, rng);
}

static void sweep(mrf_sampler *sampler, mrf_rng *rng, size_t count, bool backwards) {
    tnt *self = (tnt *)sampler;
    while (count-- && self->base.graph->ties.count <= self->base.most_ties) {
        if (!backwards)
            mrf_sweep_listed(&self->base, rng, false);
        for (size_t i = 0; i < self->steps; i++)
            take_step(self, rng);
        if (backwards)
            mrf_sweep_listed(&self->base, rng, true);
    }
}

/* The number must not depend on the graph in hand, or the sweep would not keep the target. */
static size_t steps_per_sweep(const mrf_target *target) {
    if (target->fixed_label[0] != MRF_FREE)
        return target->model->has_walls ? target->free_sites : 0;
    return target->free_sites
               ? 2 * mrf_max(target->typical_ties, target->model->space->nodes / 2 + 1)
               : 0;
}

static mrf_sampler *create(mrf_arena *arena, const mrf_machine *machine, const mrf_target *target) {
    const mrf_model *model = target->model;
    tnt *self = mrf_graph_sampler_new(arena, machine, target, sizeof *self);
    if (!self)
        return NULL;
    self->base.sampler.set_eta = set_eta;
    self->base.sampler.sweep = sweep;
    self->classes = &model->dyads;
    self->steps = steps_per_sweep(target);
    for (size_t i = 0; i < model->part_count && !model->space->first_mode; i++)
        self->closing = model->parts[i].binning->of_triads ? 0.4 : self->closing;
    self->answering = model->space->directed && model->part_count > 1 ? 0.2 : 0;
    self->weight_to = MRF_NEW(arena, double, model->dyads.count);
    self->chance = MRF_NEW(arena, double, model->dyads.count);
    self->trails = model->has_walls ? mrf_trails_new(arena, &self->base) : NULL;
    return mrf_arena_failed(arena) ? NULL : &self->base.sampler;
}

static double cost(const mrf_target *target) {
    double dyad = mrf_dyad_cost(target);
    return 50 + 5 * (double)target->typical_ties +
           (double)steps_per_sweep(target) * (35 + dyad) * (target->model->has_walls ? 2 : 1) +
           (double)mrf_free_listed_count(target) * dyad;
}

const mrf_kernel mrf_tnt_kernel = {"tnt", false, mrf_lacks_network, cost, create};
