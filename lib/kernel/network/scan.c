/* A scan goes through the pairs of nodes in order, as the Gibbs sampler does, in time that follows
 * the ties. With direction it updates both ties of a pair at once.
 *
 * It looks at an empty pair only with some chance q, which follows the pair's class and its paths.
 * If Gibbs would fill the pair with the chance p, a scan that looks does so with the chance p / q.
 * Where p is more than q, it empties a pair only q / p as often as Gibbs would. So any q keeps the
 * target, and where q is ample the scan is the Gibbs sampler. */
#include "kernel/network/samplers.h"

#include "base/numeric.h"
#include "kernel/network/offers.h"

#include <float.h>
#include <string.h>

static const double
    /* Where the classes do not give the whole odds, offers are this many times what they suggest.
     */
    HEADROOM = 1.5,
    /* Offers for each tie that are spread evenly over pairs, and as many over paths; and over
     * paths where they matter in a way that is not known. */
    EVEN_OFFERS = 0.03, BLIND_OFFERS = 0.5,
    /* Paths get half of the offers that a tie's first partner could call for, since most call for
     * less; and no more than this many for each tie. Past that a sweep costs more than it gains. */
    PATH_OFFERS = 0.7,
    /* No log odds count for more than this in an offer, so that their products stay finite. */
    GREATEST_LOG = 100;

typedef struct {
    mrf_graph_sampler base;
    mrf_links links;
    mrf_offers offers;
    size_t ties;
    mrf_field listing;

    /* The lists serve these two parts, of which either may be NULL. The rest have the graph. It is
     * hollow if they read only its degrees: its lists then have their lengths and nothing in them.
     */
    const mrf_part *partners, *mutual, *rest[MRF_MAX_PARTS];
    size_t rest_count;
    bool hollow;
    bool rest_joins, rest_closes; /* some of them join ties; some in triads */

    double *odds;          /* by class */
    double *partner_steps; /* by bin */
} scan;

static void toggle_rest(scan *self, uint32_t from, uint32_t to, bool tied) {
    mrf_graph *graph = self->base.graph;
    if (!self->hollow) {
        mrf_graph_toggle(graph, from, to);
        return;
    }
    graph->out[from].count += tied ? SIZE_MAX : 1;
    graph->in[to].count += tied ? SIZE_MAX : 1;
}

static void load(mrf_sampler *sampler, const mrf_field *field) {
    scan *self = (scan *)sampler;
    mrf_graph *graph = self->base.graph;
    self->ties = field->ties.count;
    mrf_links_load(&self->links, &field->ties, self->offers.position, graph->directed);
    if (!self->rest_joins)
        return;
    mrf_graph_load(graph, self->hollow ? &(mrf_ties){0} : &field->ties);
    for (size_t i = 0; self->hollow && i < self->ties; i++)
        toggle_rest(self, mrf_from(field->ties.dyads[i]), mrf_to(field->ties.dyads[i]), false);
}

static void save(mrf_sampler *sampler, mrf_field *field) {
    const scan *self = (scan *)sampler;
    const uint32_t *members = self->offers.classes->members;
    bool directed = self->base.graph->directed;
    mrf_ties *ties = &field->ties;
    ties->count = 0;
    if (!mrf_reserve(ties->arena, &ties->dyads, &ties->capacity, self->ties + 1, sizeof(mrf_dyad)))
        return;
    for (uint32_t node = 0; node < self->links.nodes; node++) {
        const mrf_link_list list = self->links.lists[node];
        for (const mrf_link *link = list.links; link < list.links + list.count; link++) {
            ties->dyads[ties->count] = mrf_dyad_of(directed, members[node], members[link->node]);
            ties->count += (directed ? link->out : link->node > node) && ties->count < self->ties;
        }
    }
}

/* Without direction each link is met twice. */
static void count_links(scan *self) {
    const mrf_dyad_classes *classes = self->offers.classes;
    const uint32_t *cell = self->offers.cell, *type = self->offers.type;
    double *counts = self->base.bin_counts, share = self->base.graph->directed ? 1 : 0.5;
    size_t returned = 0, alone = 0;
    for (uint32_t node = 0; node < self->links.nodes; node++) {
        const mrf_link_list list = self->links.lists[node];
        const uint32_t *class = classes->class + (size_t)type[cell[node]] * classes->types;
        for (const mrf_link *link = list.links; link < list.links + list.count; link++) {
            counts[class[type[cell[link->node]]]] += link->out ? share : 0;
            returned += link->out && link->in;
            alone += link->out == 1;
            if (link->out > 1)
                counts[self->partners->offset + link->out - 1] += share;
        }
    }
    if (self->partners)
        counts[self->partners->offset] = share * (double)alone;
    if (self->mutual)
        counts[self->mutual->offset] = (double)returned / 2;
}

static void measure(mrf_sampler *sampler, double *statistics) {
    scan *self = (scan *)sampler;
    const mrf_target *target = self->base.target;
    mrf_graph listed = *self->base.graph;
    memset(self->base.bin_counts, 0, target->model->bins * sizeof(double));
    memset(self->base.ones, 0, target->patterns * sizeof(double));
    count_links(self);
    if (self->rest_count || target->features)
        save(sampler, &self->listing);
    listed.ties = self->listing.ties;
    for (size_t i = 0; i < self->rest_count; i++)
        mrf_part_count(self->rest[i], &listed, self->base.bin_counts + self->rest[i]->offset);
    for (size_t i = 0; target->features && i < listed.ties.count; i++)
        self->base.ones[mrf_dyad_pattern(target, listed.ties.dyads[i])]++;
    mrf_target_from_counts(target, self->base.bin_counts, self->base.ones, statistics);
}

static double capped_exp(double log_odds) {
    return exp(mrf_lesser(log_odds, GREATEST_LOG));
}

/* Returns the factor by which one partner at most raises a tie's odds. */
static double find_partner_steps(scan *self) {
    const double *weights = self->base.potentials + self->partners->offset;
    for (size_t k = 0; k + 1 < self->partners->bins; k++)
        self->partner_steps[k] = weights[k + 1] - weights[k];
    double first = self->partner_steps[0], second = self->partner_steps[1];
    return capped_exp(first + 2 * fmax(first, second));
}

/* The mean odds of a pair that is like a tie, as the ends of a path tend to be. */
static double odds_near_ties(const scan *self) {
    const mrf_dyad_classes *classes = self->offers.classes;
    double sum = DBL_MIN, squares = DBL_MIN;
    for (size_t c = 0; c < classes->count; c++) {
        double odds = self->odds[c];
        odds *= self->base.graph->directed ? 2 + odds * self->offers.rates.mutual : 1;
        sum += classes->sizes[c] * mrf_lesser(odds, 1);
        squares += classes->sizes[c] * mrf_lesser(odds, 1) * mrf_lesser(odds, 1);
    }
    return squares / sum;
}

/* Where other terms join ties, the classes' odds say which pairs are likelier, but not how likely.
 * They are then scaled to the ties of a typical network. */
static void set_eta(mrf_sampler *sampler, const double *eta) {
    scan *self = (scan *)sampler;
    const mrf_target *target = self->base.target;
    const mrf_model *model = target->model;
    const mrf_dyad_classes *classes = &model->dyads;
    mrf_graph_sampler_set_eta(sampler, eta);
    memcpy(self->odds, self->base.potentials, classes->count * sizeof(double));
    mrf_add_guides(model, eta, self->odds);
    double plain = self->base.pattern_odds[0], top = -INFINITY, total = 0;
    plain += self->partners ? self->base.potentials[self->partners->offset] : 0;
    for (size_t c = 0; self->rest_joins && c < classes->count; c++)
        top = mrf_is_closed(classes, c) ? top : mrf_greater(self->odds[c], top);
    for (size_t c = 0; c < classes->count; c++) {
        double log_odds = self->odds[c] + (self->rest_joins ? -top : plain);
        self->odds[c] = mrf_is_closed(classes, c) ? 0 : capped_exp(log_odds);
        total += self->odds[c] * classes->sizes[c];
    }
    double nodes = model->space->nodes, ties = fmax((double)target->typical_ties, nodes / 2);
    for (size_t c = 0; self->rest_joins && total > 0 && c < classes->count; c++)
        self->odds[c] *= ties / total;
    mrf_rates *rates = &self->offers.rates;
    *rates = (mrf_rates){
        self->odds, .own = self->rest_count ? HEADROOM : 1,
        .mutual = capped_exp(self->mutual ? self->base.potentials[self->mutual->offset] : 0),
        .least_own = EVEN_OFFERS * ties / (double)model->support.count};
    double gain = self->partners ? find_partner_steps(self) : 1, paths = 2 * ties * ties / nodes;
    if (model->space->first_mode || !(self->partners || self->rest_closes))
        return;
    rates->path = fmin(rates->own * fmax(gain - 1, 0) / 2,
                       PATH_OFFERS * ties / (paths * odds_near_ties(self)));
    rates->least_path = (self->rest_closes ? BLIND_OFFERS : EVEN_OFFERS) * ties / paths;
}

static double rest_odds(const scan *self, uint32_t from, uint32_t to, bool tied) {
    double sum = 0;
    for (const mrf_part *const *part = self->rest; part < self->rest + self->rest_count; part++)
        sum += mrf_part_change(*part, self->base.graph, from, to, tied,
                               self->base.potentials + (*part)->offset);
    return sum;
}

/* Adds their log odds of the tie out, of the tie in, and of both over the sum of those. */
static void weigh_rest(scan *self, uint32_t a, uint32_t b, unsigned ways, double odds[3]) {
    bool out = ways & MRF_OUT, in = ways & MRF_IN;
    double forth = rest_odds(self, a, b, out), back = rest_odds(self, b, a, in), joint = 0;
    if (self->rest_joins) {
        toggle_rest(self, a, b, out);
        joint = (out ? 1 : -1) * (back - rest_odds(self, b, a, in));
        toggle_rest(self, a, b, !out);
    }
    odds[0] += forth - in * joint;
    odds[1] += back - out * joint;
    odds[2] += joint;
}

/* The weights of a pair's four states, of which a fixed dyad rules out two. */
static inline void weigh_states(const double odds[3], unsigned fixed, unsigned ways,
                                double weights[4]) {
    double logs[4] = {0, odds[0], odds[1], odds[0] + odds[1] + odds[2]}, top = -INFINITY;
    for (unsigned state = 0; state < 4; state++) {
        logs[state] = (state ^ ways) & fixed ? -INFINITY : logs[state];
        top = mrf_greater(logs[state], top);
    }
    for (unsigned state = 0; state < 4; state++)
        weights[state] = logs[state] == top ? 1 : exp(logs[state] - top);
}

/* `due` is q, and `filled` is p. */
static inline bool is_filled(bool was, double due, double filled, mrf_rng *rng) {
    double point = mrf_uniform(rng);
    if (!was)
        return point * due < filled;
    return filled > due ? point * filled >= (1 - filled) * due : point < filled;
}

static inline unsigned draw_ways(scan *self, mrf_pair pair, const mrf_listed_pair *listed,
                                 bool directed, mrf_rng *rng) {
    const mrf_dyad_classes *classes = self->offers.classes;
    const mrf_target *target = self->base.target;
    const uint32_t ends[2] = {self->links.focus, pair.node};
    double odds[3] = {0, 0, self->mutual ? self->base.potentials[self->mutual->offset] : 0};
    unsigned fixed = 0;
    for (unsigned way = 0; way <= directed; way++) {
        size_t from = self->offers.type[self->offers.cell[ends[way]]];
        uint32_t class =
            classes
                ->class[from * classes->types + self->offers.type[self->offers.cell[ends[!way]]]];
        uint32_t pattern = listed ? listed->patterns[way] : 0;
        odds[way] = self->base.potentials[class] + self->base.pattern_odds[pattern];
        fixed |=
            (unsigned)(target->fixed_label[pattern] != MRF_FREE || mrf_is_closed(classes, class))
            << way;
    }
    if (fixed == (directed ? MRF_BOTH : MRF_OUT))
        return pair.ways;
    if (self->base.end_odds) {
        double shared = self->base.end_odds[classes->members[ends[0]]] +
                        self->base.end_odds[classes->members[ends[1]]];
        odds[0] += shared;
        odds[1] += shared;
        odds[2] += listed ? self->base.pair_odds[listed->patterns[0]] : 0;
    }
    if (self->partners)
        mrf_weigh_partners(&self->links, pair, directed,
                           self->base.potentials + self->partners->offset, self->partner_steps,
                           odds);
    if (self->rest_count && directed)
        weigh_rest(self, classes->members[ends[0]], classes->members[ends[1]], pair.ways, odds);
    else if (self->rest_count)
        odds[0] += rest_odds(self, classes->members[ends[0]], classes->members[ends[1]], pair.ways);
    bool sure = listed && !self->offers.only_listed;
    if (!directed && sure)
        return mrf_coin_flip(self->base.coin, odds[0], rng) ? MRF_BOTH : 0;
    double due = sure ? 1 : mrf_chance_due(&self->offers, pair), weights[4];
    if (!directed)
        return is_filled(pair.ways, due, 1 / (1 + exp(-odds[0])), rng) ? MRF_BOTH : 0;
    weigh_states(odds, fixed, pair.ways, weights);
    double filled = weights[1] + weights[2] + weights[3];
    if (!is_filled(pair.ways, due, filled / (filled + weights[0]), rng))
        return 0;
    return 1 + (unsigned)mrf_choose(rng, weights + 1, 3, filled);
}

static inline void change(scan *self, mrf_pair pair, unsigned ways, bool directed, mrf_rng *rng) {
    const uint32_t *members = self->offers.classes->members;
    const uint32_t ends[2] = {self->links.focus, pair.node};
    for (unsigned way = 0; way <= directed; way++) {
        bool was = pair.ways >> way & 1, now = ways >> way & 1;
        self->ties += (size_t)(now - was);
        if (self->rest_joins && now != was)
            toggle_rest(self, members[ends[way]], members[ends[!way]], was);
    }
    mrf_relink(&self->links, pair, ways);
    if (!pair.ways && self->offers.greatest_path > 0)
        mrf_offer_paths(&self->offers, pair.node, rng);
}

static inline void scan_row(scan *self, uint32_t row, bool directed, mrf_rng *rng) {
    const mrf_listed_pair *listed;
    mrf_begin_row(&self->offers, row, rng);
    for (uint32_t node; mrf_next_due(&self->offers, &node, &listed);) {
        mrf_pair pair = mrf_meet(&self->links, node);
        unsigned ways = draw_ways(self, pair, listed, directed, rng);
        if (ways != pair.ways)
            change(self, pair, ways, directed, rng);
    }
}

static void sweep(mrf_sampler *sampler, mrf_rng *rng, size_t count, bool backwards) {
    scan *self = (scan *)sampler;
    uint32_t nodes = self->links.nodes;
    while (count--) {
        mrf_begin_scan(&self->offers, rng, backwards);
        for (uint32_t i = 0; i < nodes && self->ties <= self->base.most_ties; i++)
            if (self->base.graph->directed)
                scan_row(self, backwards ? nodes - 1 - i : i, true, rng);
            else
                scan_row(self, backwards ? nodes - 1 - i : i, false, rng);
    }
}

static void sort_parts(const mrf_model *model, scan *self) {
    self->partners = mrf_model_part(model, &mrf_tie_partner_bins);
    self->mutual = mrf_model_part(model, &mrf_mutual_bins);
    self->hollow = true;
    for (const mrf_part *part = model->parts + 1; part < model->parts + model->part_count; part++) {
        if (part == self->partners || part == self->mutual)
            continue;
        self->rest[self->rest_count++] = part;
        self->hollow &= !part->layer && (part->binning->independent || part->binning->of_degrees);
        self->rest_joins |= part->layer || !part->binning->independent;
        self->rest_closes |= part->binning->of_triads;
    }
}

static mrf_sampler *create(mrf_arena *arena, const mrf_machine *machine, const mrf_target *target) {
    const mrf_model *model = target->model;
    scan *self = mrf_graph_sampler_new(arena, machine, target, sizeof *self);
    if (!self)
        return NULL;
    self->base.sampler = (mrf_sampler){load, save, set_eta, sweep, measure};
    sort_parts(model, self);
    self->listing.ties.arena = arena;
    self->odds = MRF_NEW(arena, double, model->dyads.count);
    self->partner_steps = MRF_NEW(arena, double, model->space->nodes);
    self->links = mrf_links_new(arena, model->space->nodes, target->typical_ties, self->partners);
    self->offers = mrf_offers_new(arena, target, &self->links);
    return mrf_arena_failed(arena) ? NULL : &self->base.sampler;
}

static const char *lacks(const mrf_target *target) {
    if (mrf_lacks_network(target) || target->model->space->nodes > MRF_LINK_NODES)
        return "a network of up to two million nodes";
    return mrf_lacks_freedom(target);
}

/* It looks at each tie, at as many gaps, and under terms in triads at as many again. */
static double cost(const mrf_target *target) {
    const mrf_model *model = target->model;
    scan parts = {0};
    sort_parts(model, &parts);
    bool directed = model->space->directed, all_free = target->fixed_label[0] == MRF_FREE;
    double nodes = model->space->nodes, ties = (double)target->typical_ties;
    double share = all_free ? 1 : (double)target->free_sites / (double)model->support.count;
    double looks = share * ties * (2 + (parts.partners || parts.rest_closes));
    looks = fmin(looks + (double)(all_free * mrf_free_listed_count(target)),
                 (double)target->free_sites / (1 + directed));
    double rest = parts.hollow ? 4 * (double)parts.rest_count : 2 * mrf_dyad_cost(target);
    double each = (directed ? 70 + 3 * rest : 45 + rest) + 3 * ties / nodes;
    double cell_pairs = model->dyads.first_pair[model->dyads.count];
    return 50 + 25 * nodes + !all_free * 20 * ties + looks * each + cell_pairs;
}

const mrf_kernel mrf_scan_kernel = {"scan", false, lacks, cost, create};
