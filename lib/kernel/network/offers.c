#include "kernel/network/offers.h"

#include "base/numeric.h"

/* A pair with this hazard is as good as sure to be due. */
static const double SURE = 40;

/* Both dyads of a pair are kept with its earlier node. */
static void list_pairs(mrf_offers *self) {
    const mrf_target *target = self->target;
    const mrf_space *space = target->model->space;
    mrf_ties pairs = {.arena = self->arena};
    for (size_t i = 0; i < target->listed.count; i++) {
        mrf_dyad dyad = target->listed.dyads[i];
        if (mrf_is_dyad(&target->model->support, mrf_from(dyad), mrf_to(dyad)) &&
            (target->fixed_label[0] == MRF_FREE || mrf_is_free_dyad(target, dyad)))
            mrf_ties_add(&pairs, mrf_dyad_of(false, self->position[mrf_from(dyad)],
                                             self->position[mrf_to(dyad)]));
    }
    mrf_ties_sort(&pairs);
    self->listed = MRF_NEW(self->arena, mrf_listed_pair, pairs.count);
    for (size_t i = 0; self->listed && i < pairs.count; i++) {
        uint32_t a = self->classes->members[mrf_from(pairs.dyads[i])];
        uint32_t b = self->classes->members[mrf_to(pairs.dyads[i])];
        self->listed[i] =
            (mrf_listed_pair){mrf_to(pairs.dyads[i]),
                              {mrf_dyad_pattern(target, mrf_dyad_of(space->directed, a, b)),
                               mrf_dyad_pattern(target, mrf_dyad_of(space->directed, b, a))}};
        self->first_listed[mrf_from(pairs.dyads[i]) + 1]++;
    }
    for (uint32_t i = 0; i < space->nodes; i++)
        self->first_listed[i + 1] += self->first_listed[i];
    mrf_release(pairs.dyads);
}

mrf_offers mrf_offers_new(mrf_arena *arena, const mrf_target *target, mrf_links *links) {
    const mrf_dyad_classes *classes = &target->model->dyads;
    size_t nodes = target->model->space->nodes;
    mrf_offers self = {.arena = arena,
                       .target = target,
                       .classes = classes,
                       .links = links,
                       .only_listed = target->fixed_label[0] != MRF_FREE,
                       .position = MRF_NEW(arena, uint32_t, nodes),
                       .cell = MRF_NEW(arena, uint32_t, nodes),
                       .type = MRF_NEW(arena, uint32_t, classes->cells),
                       .first_listed = MRF_NEW(arena, uint32_t, nodes + 1),
                       .own = MRF_NEW(arena, double, classes->cells),
                       .path = MRF_NEW(arena, double, classes->cells),
                       .sums = MRF_NEW(arena, double, classes->cells + 1),
                       .due = MRF_NEW(arena, uint64_t, nodes / 64 + 1),
                       .due_words = MRF_NEW(arena, uint64_t, nodes / 64 / 64 + 1),
                       .last_offer = MRF_NEW(arena, uint32_t, nodes)};
    if (mrf_arena_failed(arena))
        return self;
    for (uint32_t cell = 0; cell < classes->cells; cell++)
        for (uint32_t at = classes->first_member[cell]; at < classes->first_member[cell + 1];
             at++) {
            self.position[classes->members[at]] = at;
            self.cell[at] = cell;
            self.type[cell] = classes->type[classes->members[at]];
        }
    list_pairs(&self);
    return self;
}

static double draw_gap(mrf_rng *rng) {
    return -log(mrf_uniform(rng));
}

void mrf_begin_scan(mrf_offers *self, mrf_rng *rng, bool backwards) {
    self->backwards = backwards;
    self->own_cell = UINT32_MAX;
    self->own_gap = draw_gap(rng);
    self->path_gap = draw_gap(rng);
}

/* Of any tie between the two types; negative where there can be none. */
static double pair_odds(const mrf_offers *self, size_t a, size_t b) {
    const mrf_dyad_classes *classes = self->classes;
    uint32_t out = classes->class[a * classes->types + b],
             in = classes->class[b * classes->types + a];
    const double *odds = self->rates.odds;
    if (mrf_is_closed(classes, out) && mrf_is_closed(classes, in))
        return -1;
    if (!self->target->model->space->directed)
        return odds[out];
    return odds[out] + odds[in] + odds[out] * odds[in] * self->rates.mutual;
}

static void enter_cell(mrf_offers *self, uint32_t cell) {
    const mrf_model *model = self->target->model;
    const uint32_t *first = self->classes->first_member, *members = self->classes->members;
    const mrf_rates rates = self->rates;
    uint32_t node = members[first[cell]], end = model->support.block[node].end;
    uint32_t first_mode = model->space->first_mode, other = self->own_cell = cell;
    self->sums[cell] = self->greatest_own = self->greatest_path = 0;
    for (; first[other] < end; other++) {
        double odds = pair_odds(self, self->type[cell], self->type[other]);
        bool open = odds >= 0 &&
                    (!first_mode || (node < first_mode) != (members[first[other]] < first_mode));
        self->own[other] = open ? mrf_lesser(rates.own * odds + rates.least_own, SURE) : 0;
        self->path[other] = open ? mrf_lesser(rates.path * odds + rates.least_path, SURE) : 0;
        self->sums[other + 1] =
            self->sums[other] + self->own[other] * (first[other + 1] - first[other]);
        self->greatest_own = mrf_greater(self->own[other], self->greatest_own);
        self->greatest_path = mrf_greater(self->path[other], self->greatest_path);
    }
    self->end_cell = other;
}

static inline uint32_t turn_of(const mrf_offers *self, uint32_t position) {
    return self->backwards ? self->links->nodes - 1 - position : position;
}

static inline void make_due(mrf_offers *self, uint32_t node) {
    uint32_t turn = turn_of(self, node);
    self->due[turn / 64] |= 1ULL << turn % 64;
    self->due_words[turn / 64 / 64] |= 1ULL << turn / 64 % 64;
    __builtin_prefetch(self->links->lists[node].links);
    __builtin_prefetch(self->links->lists[node].links + 8);
}

static inline void offer(mrf_offers *self, uint32_t node, uint32_t via) {
    if (self->count == self->capacity && !mrf_reserve(self->arena, &self->offers, &self->capacity,
                                                      self->count + 1, sizeof *self->offers))
        return;
    self->offers[self->count++] = (mrf_offer_of_pair){via, self->last_offer[node]};
    self->last_offer[node] = (uint32_t)self->count;
    make_due(self, node);
}

/* After a point, the process goes on from the end of that pair's stretch. */
static void offer_row(mrf_offers *self, uint32_t node, mrf_rng *rng) {
    const uint32_t *first = self->classes->first_member;
    const double *sums = self->sums, total = sums[self->end_cell];
    uint32_t cell = self->own_cell, last = node;
    double point = self->own[cell] * (node + 1 - first[cell]) + self->own_gap;
    while (point < total) {
        cell += (uint32_t)mrf_search_sums(sums + cell + 1, self->end_cell - cell, point);
        uint32_t member = (uint32_t)((point - sums[cell]) / self->own[cell]);
        uint32_t next = (uint32_t)mrf_max(first[cell] + member, last + 1); /* against rounding */
        if (next < first[cell + 1])
            offer(self, last = next, node);
        point = sums[cell] + self->own[cell] * (next + 1 - first[cell]) + draw_gap(rng);
    }
    self->own_gap = point - total;
}

/* Every path has the greatest hazard's stretch, and its own hazard's share of that counts. */
void mrf_offer_paths(mrf_offers *self, uint32_t via, mrf_rng *rng) {
    const mrf_link_list *list = &self->links->lists[via];
    double stretch = self->greatest_path, total = stretch * list->count, point = self->path_gap;
    for (uint32_t i = 0; point < total; i++) {
        i = (uint32_t)mrf_max(i, (uint32_t)(point / stretch));
        uint32_t node = i < list->count ? list->links[i].node : self->links->focus;
        if (node > self->links->focus && turn_of(self, node) >= self->turn &&
            point - i * stretch < self->path[self->cell[node]])
            offer(self, node, via);
        point = (i + 1) * stretch + draw_gap(rng);
    }
    self->path_gap = point - total;
}

/* As paths are. */
static void offer_listed(mrf_offers *self, uint32_t node, mrf_rng *rng) {
    const mrf_listed_pair *listed = self->listed + self->first_listed[node];
    uint32_t count = self->first_listed[node + 1] - self->first_listed[node];
    double stretch = self->greatest_own, total = stretch * count, point = self->own_gap;
    for (uint32_t i = 0; point < total; i++) {
        i = (uint32_t)mrf_max(i, (uint32_t)(point / stretch));
        if (i < count && point - i * stretch < self->own[self->cell[listed[i].node]])
            offer(self, listed[i].node, node);
        point = (i + 1) * stretch + draw_gap(rng);
    }
    self->own_gap = point - total;
}

void mrf_begin_row(mrf_offers *self, uint32_t node, mrf_rng *rng) {
    const mrf_support *support = &self->target->model->support;
    uint32_t end = support->block[self->classes->members[node]].end;
    self->count = 0;
    self->turn = self->backwards ? turn_of(self, end - 1) : node + 1;
    self->end_turn = self->backwards ? turn_of(self, node) : end;
    if (self->only_listed && self->first_listed[node] == self->first_listed[node + 1])
        return;
    mrf_focus_on(self->links, node);
    if (self->cell[node] != self->own_cell)
        enter_cell(self, self->cell[node]);
    const mrf_link_list list = self->links->lists[node];
    for (uint32_t i = 0; i < list.count; i++) {
        if (list.links[i].node > node)
            make_due(self, list.links[i].node);
        if (self->greatest_path > 0)
            mrf_offer_paths(self, list.links[i].node, rng);
    }
    if (self->only_listed) {
        offer_listed(self, node, rng);
        return;
    }
    for (uint32_t i = self->first_listed[node]; i < self->first_listed[node + 1]; i++)
        make_due(self, self->listed[i].node);
    offer_row(self, node, rng);
}

/* No bit is set before the turn. */
static inline bool take_turn(mrf_offers *self, uint32_t *turn) {
    size_t top = self->turn / 64 / 64;
    while (64 * 64 * top < self->end_turn && !self->due_words[top])
        top++;
    if (64 * 64 * top >= self->end_turn)
        return false;
    size_t word = 64 * top + (size_t)__builtin_ctzll(self->due_words[top]);
    *turn = (uint32_t)(64 * word + (size_t)__builtin_ctzll(self->due[word]));
    self->due[word] &= self->due[word] - 1;
    self->due_words[top] &= self->due_words[top] - !self->due[word];
    self->turn = *turn + 1;
    return true;
}

static inline const mrf_listed_pair *find_listed(const mrf_offers *self, uint32_t node) {
    const uint32_t *first = self->first_listed + self->links->focus;
    const mrf_listed_pair *low = self->listed + first[0];
    for (uint32_t count = first[1] - first[0], half; (half = count / 2); count -= half)
        low += low[half].node <= node ? half : 0;
    return first[0] < first[1] && low->node == node ? low : NULL;
}

/* An offer lapses if its path's first link has ended since. */
bool mrf_next_due(mrf_offers *self, uint32_t *node, const mrf_listed_pair **listed) {
    const mrf_links *links = self->links;
    for (uint32_t turn; take_turn(self, &turn);) {
        *node = turn_of(self, turn);
        *listed = find_listed(self, *node);
        bool stands = mrf_is_near(links, *node);
        for (uint32_t at = self->last_offer[*node]; at; at = self->offers[at - 1].next)
            stands |= self->offers[at - 1].via == links->focus ||
                      mrf_is_near(links, self->offers[at - 1].via);
        self->last_offer[*node] = 0;
        if (self->only_listed ? stands && *listed : stands || *listed)
            return true;
    }
    return false;
}
