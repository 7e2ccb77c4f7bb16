/* The pairs of one node that a scan looks at, in the order in which it must.
 *
 * Nodes are numbered as the dyad classes list their members, by block and then by cell. A node's
 * row is its pairs with later nodes. Linked pairs are always due, and under a noise so are listed
 * ones. Any other is offered at the first point of a Poisson process: one that runs over the row,
 * and one that runs over the paths of two links. So it is due with the chance 1 - exp(-hazard),
 * where the hazard is its own plus a path's for each node to which both its ends are linked. */
#pragma once

#include "kernel/network/links.h"
#include "model/target.h"

#include <math.h>

/* Each hazard is so many times the odds that the classes give a pair's ties, but has a floor. */
typedef struct {
    const double *odds; /* by class */
    double mutual;      /* multiplies the odds of both ties */
    double own, least_own, path, least_path;
} mrf_rates;

/* A later node with which one has a listed dyad, and the patterns out and in. */
typedef struct {
    uint32_t node, patterns[2];
} mrf_listed_pair;

typedef struct {
    uint32_t via; /* the middle of the path; the focus, for an offer that needs none */
    uint32_t next;
} mrf_offer_of_pair;

typedef struct {
    mrf_arena *arena;
    const mrf_target *target;
    const mrf_dyad_classes *classes;
    mrf_links *links;
    uint32_t *position, *cell; /* by node of the network; by position */
    uint32_t *type;            /* by cell */
    uint32_t *first_listed;    /* by position */
    mrf_listed_pair *listed;
    bool only_listed; /* the other dyads are fixed, as without a noise */
    mrf_rates rates;

    /* Of the focus's cell with each from there to the end of its block, by cell. The sums are of
     * the earlier cells' members' own hazards. */
    uint32_t own_cell, end_cell;
    double *own, *path, *sums, greatest_own, greatest_path;
    double own_gap, path_gap; /* to each process's next point */

    /* A turn is a position, or backwards its distance from the last. */
    bool backwards;
    uint32_t turn, end_turn;

    uint64_t *due, *due_words; /* a bit for each turn, and for each word of those */
    uint32_t *last_offer;      /* by position: its place among the offers plus one, or 0 */
    mrf_offer_of_pair *offers;
    size_t count, capacity;
} mrf_offers;

/* Running out of memory, here or later, marks the arena. */
mrf_offers mrf_offers_new(mrf_arena *arena, const mrf_target *target, mrf_links *links);

void mrf_begin_scan(mrf_offers *self, mrf_rng *rng, bool backwards);

/* Puts the focus on the node. */
void mrf_begin_row(mrf_offers *self, uint32_t node, mrf_rng *rng);

/* For each node that becomes linked to the focus. */
void mrf_offer_paths(mrf_offers *self, uint32_t via, mrf_rng *rng);

/* False at the row's end. `listed` is NULL but for a listed pair. */
bool mrf_next_due(mrf_offers *self, uint32_t *node, const mrf_listed_pair **listed);

/* That such a pair would be due, were it not linked. */
static inline double mrf_chance_due(const mrf_offers *self, mrf_pair pair) {
    uint32_t cell = self->cell[pair.node];
    double h = self->own[cell] + pair.common * self->path[cell];
    /* Either is right to 13 digits, and quicker than expm1. */
    return h < 1e-3 ? h * (1 - h * (1.0 / 2 - h * (1.0 / 6 - h * (1.0 / 24)))) : 1 - exp(-h);
}
