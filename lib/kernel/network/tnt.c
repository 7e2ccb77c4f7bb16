/* Tie/no-tie, for sparse networks: half the steps propose to end a tie, and half to begin one.
 *
 * A birth is drawn in proportion to the dyad-independent part of the model; or it closes a
 * two-path, or answers a tie, where the terms reward that. The Hastings ratio then offsets the
 * reward, so ties in triangles end about as readily as others. Under `mutual`, some steps end or
 * begin both ties of a pair. A sweep also gives each reported
 * dyad a Gibbs update. */
#include "kernel/network/samplers.h"

#include "base/numeric.h"

enum { PAIR_STEPS = 8 }; /* one step in so many */

/* The ordered pairs of nodes of two types. Those of a class lie together. */
typedef struct {
    uint32_t from, to;
} block;

typedef struct {
    mrf_graph_sampler base;
    const mrf_dyad_classes *classes;
    size_t steps;
    double closing, answering;        /* the shares of births that are proposed in those ways */
    uint32_t *members, *first_member; /* the nodes, by type */
    block *blocks;
    uint32_t *first_block;
    double *pairs_to;  /* by block: the pairs in its class, up to and with it */
    double *weight_to; /* by class: the weight of the classes up to and with it */
    double *chance;    /* by class: that a birth from the weights is one given dyad */
} tnt;

static double class_pairs(const tnt *self, size_t class) {
    return self->pairs_to[self->first_block[class + 1] - 1];
}

static void set_eta(mrf_sampler *sampler, const double *eta) {
    tnt *self = (tnt *)sampler;
    size_t classes = self->classes->count;
    mrf_graph_sampler_set_eta(sampler, eta);
    double top = -INFINITY, total = 0;
    for (size_t c = 0; c < classes; c++)
        top = fmax(top, self->base.potentials[c]);
    for (size_t c = 0; c < classes; c++) {
        self->chance[c] = exp(fmax(self->base.potentials[c] - top, -12));
        self->weight_to[c] = total += self->chance[c] * class_pairs(self, c);
    }
    for (size_t c = 0; c < classes; c++)
        self->chance[c] *= (self->base.graph->directed ? 1 : 2) / total;
}

/* An index in proportion to the steps of a running sum. */
static size_t search(const double *sums, size_t count, mrf_rng *rng) {
    if (count == 1)
        return 0;
    double point = mrf_uniform(rng) * sums[count - 1];
    size_t low = 0;
    for (size_t half; (half = count / 2); count -= half)
        low += half & -(size_t)(sums[low + half - 1] <= point);
    return low;
}

static uint32_t member_of(const tnt *self, uint32_t type, mrf_rng *rng) {
    const uint32_t *first = self->first_member + type;
    return self->members[first[0] + mrf_below(rng, first[1] - first[0])];
}

static block weighted_pair(const tnt *self, mrf_rng *rng) {
    const uint32_t *first = self->first_block + search(self->weight_to, self->classes->count, rng);
    block types =
        self->blocks[first[0] + search(self->pairs_to + first[0], first[1] - first[0], rng)];
    uint32_t from = member_of(self, types.from, rng);
    return (block){from, member_of(self, types.to, rng)};
}

static block random_tie(const mrf_graph *graph, mrf_rng *rng) {
    size_t pick = mrf_below(rng, 2 * graph->ties.count);
    mrf_dyad tie = graph->ties.dyads[pick / 2];
    if (!graph->directed && pick % 2)
        return (block){mrf_to(tie), mrf_from(tie)};
    return (block){mrf_from(tie), mrf_to(tie)};
}

/* A node paired with itself stands for no proposal. */
static block propose_birth(const tnt *self, mrf_rng *rng) {
    const mrf_graph *graph = self->base.graph;
    double way = mrf_uniform(rng);
    if (way >= self->closing + self->answering)
        return weighted_pair(self, rng);
    if (!graph->ties.count)
        return (block){0};
    block tie = random_tie(graph, rng);
    if (way < self->answering)
        return (block){tie.to, tie.from};
    const mrf_adjacency *onward = &graph->out[tie.to];
    return onward->count ? (block){tie.from, onward->nodes[mrf_below(rng, onward->count)]}
                         : (block){0};
}

/* The chance that propose_birth gives this dyad in the graph without it, which has `ties` ties. */
static double birth_chance(const tnt *self, block dyad, uint32_t shared, size_t ties) {
    const mrf_graph *graph = self->base.graph;
    double guided = 0;
    const mrf_adjacency *list = &graph->out[dyad.from];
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
    block pair = death ? random_tie(graph, rng) : weighted_pair(self, rng);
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
    block pair = death ? random_tie(graph, rng) : propose_birth(self, rng);
    mrf_dyad dyad = mrf_dyad_of(graph->directed, pair.from, pair.to);
    mrf_cell cell = mrf_dyad_map_get(&graph->map, dyad);
    uint32_t pattern = mrf_dyad_pattern(target, dyad);
    if (pair.from == pair.to || (cell.mark != 0) != death ||
        target->fixed_label[pattern] != MRF_FREE)
        return;
    size_t others = graph->ties.count - death;
    double odds = exp(self->base.pattern_odds[pattern] + mrf_tie_log_odds(target->model, graph,
                                                                          pair.from, pair.to, death,
                                                                          self->base.potentials));
    double hastings = (double)(others + 1) * birth_chance(self, pair, cell.shared, others);
    if (mrf_uniform(rng) * (death ? odds : hastings) < (death ? hastings : odds))
        mrf_graph_toggle(graph, pair.from, pair.to);
}

static void sweep(mrf_sampler *sampler, mrf_rng *rng, size_t count, bool backwards) {
    tnt *self = (tnt *)sampler;
    while (count-- && self->base.graph->ties.count <= self->base.most_ties) {
        if (!backwards)
            mrf_sweep_listed(&self->base, rng, false);
        for (size_t i = 0; i < self->steps; i++)
            if (self->base.mutual && mrf_below(rng, PAIR_STEPS) == 0)
                step_pair(self, rng);
            else
                step(self, rng);
        if (backwards)
            mrf_sweep_listed(&self->base, rng, true);
    }
}

/* A counting sort: the items with key k are order[first[k]] up to order[first[k + 1]]. */
static void group(const uint32_t *keys, size_t items, size_t groups, uint32_t *first,
                  uint32_t *order) {
    for (size_t i = 0; i < items; i++)
        first[keys[i]]++;
    for (size_t k = 1; k <= groups; k++)
        first[k] += first[k - 1];
    for (size_t i = items; i-- > 0;)
        order[--first[keys[i]]] = (uint32_t)i;
}

static void list_blocks(tnt *self, uint32_t *order) {
    const mrf_dyad_classes *classes = self->classes;
    const uint32_t *first = self->first_member;
    group(classes->type, self->base.graph->nodes, classes->types, self->first_member,
          self->members);
    group(classes->class, (size_t)classes->types * classes->types, classes->count,
          self->first_block, order);
    for (size_t c = 0; c < classes->count; c++) {
        double pairs = 0;
        for (uint32_t i = self->first_block[c]; i < self->first_block[c + 1]; i++) {
            block b = self->blocks[i] =
                (block){order[i] / classes->types, order[i] % classes->types};
            self->pairs_to[i] = pairs +=
                (double)(first[b.from + 1] - first[b.from]) * (first[b.to + 1] - first[b.to]);
        }
    }
}

/* The number must not depend on the graph in hand, or the sweep would not keep the target. */
static size_t steps_per_sweep(const mrf_target *target) {
    if (target->fixed_label[0] != MRF_FREE)
        return 0;
    return 2 * mrf_max(target->typical_ties, target->model->space->nodes / 2 + 1);
}

static mrf_sampler *create(mrf_arena *arena, const mrf_machine *machine, const mrf_target *target) {
    const mrf_model *model = target->model;
    tnt *self = mrf_graph_sampler_new(arena, machine, target, sizeof *self);
    if (!self)
        return NULL;
    size_t blocks = (size_t)model->dyads.types * model->dyads.types, classes = model->dyads.count;
    self->base.sampler.set_eta = set_eta;
    self->base.sampler.sweep = sweep;
    self->classes = &model->dyads;
    self->steps = steps_per_sweep(target);
    self->closing = self->base.graph->counts_shared ? 0.4 : 0;
    self->answering = model->space->directed && model->part_count > 1 ? 0.2 : 0;
    self->members = MRF_NEW(arena, uint32_t, model->space->nodes);
    self->first_member = MRF_NEW(arena, uint32_t, model->dyads.types + 1);
    self->blocks = MRF_NEW(arena, block, blocks);
    self->first_block = MRF_NEW(arena, uint32_t, classes + 1);
    self->pairs_to = MRF_NEW(arena, double, blocks);
    self->weight_to = MRF_NEW(arena, double, classes);
    self->chance = MRF_NEW(arena, double, classes);
    uint32_t *order = MRF_NEW(arena, uint32_t, blocks);
    if (mrf_arena_failed(arena))
        return NULL;
    list_blocks(self, order);
    mrf_release(order);
    return &self->base.sampler;
}

static double cost(const mrf_target *target) {
    double dyad = mrf_dyad_cost(target);
    return 50 + 5 * (double)target->typical_ties + (double)steps_per_sweep(target) * (35 + dyad) +
           (double)mrf_free_listed_count(target) * dyad;
}

const mrf_kernel mrf_tnt_kernel = {"tnt", false, mrf_lacks_network, cost, create};
