/* The Gibbs sampler on a small undirected network whose terms are dyadic or depend on degrees. It
 * needs no graph, and an update has no branch that depends on its outcome. */
#include "kernel/network/samplers.h"

#include "base/distinct.h"
#include "base/numeric.h"

#include <string.h>

enum { MAX_NODES = 64, MAX_DYADS = MAX_NODES * (MAX_NODES - 1) / 2 };

enum { SKIP_SWEEPS = 6 }; /* about what a skip costs */

/* Dyads of the same class, pattern and freedom are of one kind. */
typedef struct {
    uint8_t from, to;
    uint16_t kind;
} slot;

typedef struct {
    uint32_t class, pattern;
    bool free;
    double size, ties;
} kind;

typedef struct {
    mrf_sampler sampler;
    const mrf_target *target;
    const mrf_coin *coin;
    const mrf_part *part; /* the degrees', or NULL */
    bool complement;
    size_t nodes, dyads, free_dyads, kinds, commonest, rare_count;
    slot *slots;       /* the free dyads first */
    uint16_t *slot_of; /* nodes x nodes */
    uint16_t *rare;    /* the slots of other kinds than the commonest */
    uint8_t *tied;     /* by slot */
    kind *kind;
    double *log_odds; /* by kind */
    double *potentials, *bin_counts, *ones;
    size_t degree[MAX_NODES], mirror[MAX_NODES]; /* a degree and its complement's sum to `mirror` */
    double step[MAX_NODES];                      /* the potential of a degree's rise by one */
} degrees;

static void load(mrf_sampler *sampler, const mrf_field *field) {
    degrees *self = (degrees *)sampler;
    memset(self->tied, 0, self->dyads);
    memset(self->degree, 0, self->nodes * sizeof *self->degree);
    for (size_t i = 0; i < field->ties.count; i++) {
        uint32_t from = mrf_from(field->ties.dyads[i]), to = mrf_to(field->ties.dyads[i]);
        self->tied[self->slot_of[from * self->nodes + to]] = 1;
        self->degree[from]++;
        self->degree[to]++;
    }
}

static void save(mrf_sampler *sampler, mrf_field *field) {
    degrees *self = (degrees *)sampler;
    mrf_ties *ties = &field->ties;
    if (!mrf_reserve(ties->arena, &ties->dyads, &ties->capacity, self->dyads, sizeof(mrf_dyad)))
        return;
    size_t count = 0;
    for (size_t i = 0; i < self->dyads; i++) {
        ties->dyads[count] = mrf_dyad_of(true, self->slots[i].from, self->slots[i].to);
        count += self->tied[i];
    }
    ties->count = count;
}

static void set_eta(mrf_sampler *sampler, const double *eta) {
    degrees *self = (degrees *)sampler;
    mrf_model_potentials(self->target->model, eta, self->potentials);
    for (size_t k = 0; k < self->kinds; k++)
        self->log_odds[k] = self->potentials[self->kind[k].class] +
                            mrf_pattern_potential(self->target, eta, self->kind[k].pattern, 1) -
                            mrf_pattern_potential(self->target, eta, self->kind[k].pattern, 0);
    for (size_t d = 0; self->part && d + 1 < self->nodes; d++)
        self->step[d] =
            self->potentials[self->part->offset + d + 1] - self->potentials[self->part->offset + d];
}

static void count_kinds(degrees *self) {
    size_t ends = 0, rare_ties = 0;
    for (size_t i = 0; i < self->nodes; i++)
        ends += self->degree[i];
    for (size_t k = 0, next = 0; k < self->kinds; k++) {
        size_t ties = 0;
        for (size_t n = k == self->commonest ? 0 : (size_t)self->kind[k].size; n > 0; n--)
            ties += self->tied[self->rare[next++]];
        self->kind[k].ties = (double)ties;
        rare_ties += ties;
    }
    self->kind[self->commonest].ties = (double)ends / 2 - (double)rare_ties;
}

static void propose_complement(degrees *self, mrf_rng *rng) {
    if (!self->complement || mrf_toss(rng))
        return;
    double gain = 0;
    count_kinds(self);
    for (size_t k = 0; k < self->kinds; k++)
        if (self->kind[k].free)
            gain += self->log_odds[k] * (self->kind[k].size - 2 * self->kind[k].ties);
    for (size_t i = 0; self->part && i < self->nodes; i++)
        gain += self->potentials[self->part->offset + self->mirror[i] - self->degree[i]] -
                self->potentials[self->part->offset + self->degree[i]];
    if (!mrf_accept(rng, gain))
        return;
    for (size_t i = 0; i < self->free_dyads; i++)
        self->tied[i] ^= 1;
    for (size_t i = 0; i < self->nodes; i++)
        self->degree[i] = self->mirror[i] - self->degree[i];
}

/* All but the first `done` of a sweep's updates. */
static void update_all(degrees *restrict self, mrf_rng *restrict rng, bool backwards,
                       ptrdiff_t done) {

    uint8_t bytes[MAX_DYADS + 8];
    ptrdiff_t count = (ptrdiff_t)self->free_dyads, by = backwards ? -1 : 1;
    for (ptrdiff_t i = 0; i < count; i += 8)
        memcpy(bytes + i, &(uint64_t){mrf_bits(rng)}, 8);
    const slot *restrict slots = self->slots;
    const double *restrict log_odds = self->log_odds;
    const mrf_coin *restrict coin = self->coin;
    uint8_t *restrict tied = self->tied;
    for (ptrdiff_t i = backwards ? count - 1 - done : done, end = backwards ? -1 : count; i != end;
         i += by) {
        size_t from = slots[i].from, to = slots[i].to;
        size_t a = self->degree[from] - tied[i], b = self->degree[to] - tied[i];
        bool now = mrf_coin_from(coin, bytes[i],
                                 log_odds[slots[i].kind] + self->step[a] + self->step[b], rng);
        self->degree[from] = a + now;
        self->degree[to] = b + now;

        tied[i] = now;
    }
}

/* Minus the log of the chance that an update leaves the dyad as it is. */
static double hazard_of(const degrees *self, size_t i) {
    slot own = self->slots[i];
    double log_odds = self->log_odds[own.kind] +
                      self->step[self->degree[own.from] - self->tied[i]] +
                      self->step[self->degree[own.to] - self->tied[i]];
    return mrf_softplus(self->tied[i] ? -log_odds : log_odds);
}

/* Goes straight to the first change in the next `count` sweeps, and ends that sweep. Returns the
 * sweeps that are left. */
static size_t skip_to_change(degrees *self, mrf_rng *rng, size_t count, bool backwards) {
    double sums[MAX_DYADS], total = 0;
    size_t dyads = self->free_dyads;
    for (size_t k = 0; k < dyads; k++)
        sums[k] = total += hazard_of(self, backwards ? dyads - 1 - k : k);
    double point = -log(mrf_uniform(rng)), idle = floor(point / total);
    if (!(idle < (double)count))
        return 0;
    size_t done = mrf_search_sums(sums, dyads, point - idle * total),
           i = backwards ? dyads - 1 - done : done;
    self->degree[self->slots[i].from] += self->tied[i] ? SIZE_MAX : 1;
    self->degree[self->slots[i].to] += self->tied[i] ? SIZE_MAX : 1;
    self->tied[i] ^= 1;
    update_all(self, rng, backwards, (ptrdiff_t)done + 1);
    return count - (size_t)idle - 1;
}

/* Over much of a vague prior a network is frozen, and nearly every sweep is idle. */
static void sweep(mrf_sampler *sampler, mrf_rng *rng, size_t count, bool backwards) {
    degrees *self = (degrees *)sampler;
    uint8_t before[MAX_DYADS];
    for (size_t idle = 0; count--;) {
        bool may_skip = count > SKIP_SWEEPS && !self->complement;
        if (may_skip)
            memcpy(before, self->tied, self->free_dyads);
        if (backwards)
            propose_complement(self, rng);
        update_all(self, rng, backwards, 0);
        if (!backwards)
            propose_complement(self, rng);
        idle = may_skip && memcmp(before, self->tied, self->free_dyads) == 0 ? idle + 1 : 0;
        if (idle == SKIP_SWEEPS) {
            count = skip_to_change(self, rng, count, backwards);
            idle = 0;
        }
    }
}

static void measure(mrf_sampler *sampler, double *statistics) {
    degrees *self = (degrees *)sampler;
    memset(self->bin_counts, 0, self->target->model->bins * sizeof(double));
    memset(self->ones, 0, self->target->patterns * sizeof(double));
    count_kinds(self);
    for (size_t k = 0; k < self->kinds; k++) {
        self->bin_counts[self->kind[k].class] += self->kind[k].ties;
        self->ones[self->kind[k].pattern] += self->kind[k].ties;
    }
    for (size_t i = 0; self->part && i < self->nodes; i++)
        self->bin_counts[self->part->offset + self->degree[i]]++;
    mrf_target_from_counts(self->target, self->bin_counts, self->ones, statistics);
}

static void add_slot(degrees *self, mrf_distinct *kinds, size_t at, mrf_dyad dyad) {
    uint32_t from = mrf_from(dyad), to = mrf_to(dyad),
             pattern = mrf_dyad_pattern(self->target, dyad);
    uint32_t class = mrf_dyad_class(&self->target->model->dyads, from, to);
    uint32_t k = mrf_distinct_add(kinds, (double[]){class, pattern});
    int fixed_label = self->target->fixed_label[pattern];
    self->slots[at] = (slot){(uint8_t)from, (uint8_t)to, (uint16_t)k};
    self->slot_of[from * self->nodes + to] = (uint16_t)at;
    self->kind[k] = (kind){class, pattern, fixed_label == MRF_FREE, self->kind[k].size + 1, 0};
    if (self->kind[k].size > self->kind[self->commonest].size)
        self->commonest = k;
    self->mirror[from] += fixed_label == MRF_FREE ? 1 : 2 * (size_t)fixed_label;
    self->mirror[to] += fixed_label == MRF_FREE ? 1 : 2 * (size_t)fixed_label;
}

/* Dyads whose nodes have the same sum share no node, so the CPU can update them side by side. */
static void lay_out(mrf_arena *arena, degrees *self) {
    mrf_distinct kinds = {.arena = arena, .width = 2};
    uint32_t nodes = (uint32_t)self->nodes;
    size_t fixed = self->free_dyads, free_listed = 0;
    for (uint32_t sum = 0; sum < nodes; sum++)
        for (uint32_t from = 0; from < nodes; from++) {
            uint32_t to = (sum + nodes - from) % nodes;
            mrf_dyad dyad = mrf_dyad_of(true, from, to);
            if (from < to)
                add_slot(self, &kinds,
                         mrf_is_free_dyad(self->target, dyad) ? free_listed++ : fixed++, dyad);
        }
    self->kinds = kinds.count;
    for (size_t k = 0; k < self->kinds; k++)
        for (size_t i = 0; k != self->commonest && i < self->dyads; i++)
            if (self->slots[i].kind == k)
                self->rare[self->rare_count++] = (uint16_t)i;
}

static mrf_sampler *create(mrf_arena *arena, const mrf_machine *machine, const mrf_target *target) {
    const mrf_model *model = target->model;
    size_t nodes = model->space->nodes, dyads = mrf_sites(model->space);
    degrees *self = MRF_NEW(arena, degrees, 1);
    if (!self)
        return NULL;
    *self = (degrees){.sampler = {load, save, set_eta, sweep, measure},
                      .target = target,
                      .coin = &machine->coin,
                      .part = mrf_model_part(model, &mrf_degree_bins),
                      .nodes = nodes,
                      .dyads = dyads,
                      .free_dyads = target->free_sites,
                      .slots = MRF_NEW(arena, slot, dyads),
                      .slot_of = MRF_NEW(arena, uint16_t, nodes * nodes),
                      .rare = MRF_NEW(arena, uint16_t, dyads),
                      .tied = MRF_NEW(arena, uint8_t, dyads),
                      .kind = MRF_NEW(arena, kind, dyads),
                      .log_odds = MRF_NEW(arena, double, dyads),
                      .potentials = MRF_NEW(arena, double, model->bins),
                      .bin_counts = MRF_NEW(arena, double, model->bins),
                      .ones = MRF_NEW(arena, double, target->patterns)};
    if (mrf_arena_failed(arena))
        return NULL;
    lay_out(arena, self);
    return mrf_arena_failed(arena) ? NULL : &self->sampler;
}

mrf_sampler *mrf_degree_complement_new(mrf_arena *arena, const mrf_machine *machine,
                                       const mrf_target *target) {
    mrf_sampler *sampler = create(arena, machine, target);
    if (sampler)
        ((degrees *)sampler)->complement = true;
    return sampler;
}

static const char *lacks(const mrf_target *target) {
    const mrf_model *model = target->model;
    bool suits = !mrf_lacks_network(target) && !model->space->directed &&
                 model->space->nodes <= MAX_NODES &&
                 model->part_count == (mrf_model_part(model, &mrf_degree_bins) ? 2 : 1);
    return suits ? NULL : "a small undirected network with terms in dyads and degrees";
}

static double cost(const mrf_target *target) {
    return 50 + 1.5 * (double)target->free_sites;
}

const mrf_kernel mrf_degree_gibbs = {"gibbs", false, lacks, cost, create};
