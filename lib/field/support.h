/* The dyads that a network has: the pairs of nodes of one block, and with two modes, of different
 * modes. Walking them costs nothing for the pairs that are not dyads. */
#pragma once

#include "base/rng.h"
#include "field/space.h"

typedef struct {
    uint32_t first, end;
} mrf_span;

typedef struct {
    const mrf_space *space;
    uint32_t *order, *place; /* the nodes by block, and then by number; and each one's position */
    mrf_span *block;         /* by node: the positions of its block */
    mrf_span *partners;      /* by node: of those with which it has dyads, and perhaps its own */
    uint32_t largest;        /* the nodes of the largest block */
    size_t count;            /* of dyads */
} mrf_support;

/* `blocks` numbers each node's from 0, and may be NULL. Running out of memory marks the arena. */
mrf_support mrf_support_new(mrf_arena *arena, const mrf_space *space, const double *blocks);

static inline bool mrf_is_dyad(const mrf_support *support, uint32_t from, uint32_t to) {
    mrf_span partners = support->partners[from];
    return from != to && support->place[to] - partners.first < partners.end - partners.first;
}

/* The positions of the nodes to which this one's dyads lead, and with direction its own. */
static inline mrf_span mrf_row_of(const mrf_support *support, uint32_t node) {
    mrf_span row = support->partners[node];
    if (!support->space->directed && row.first <= support->place[node])
        row.first = row.end > support->place[node] ? support->place[node] + 1 : row.end;
    return row;
}

/* Each dyad in turn: for (mrf_dyad d = 0; (d = mrf_following(support, d));). */
mrf_dyad mrf_following(const mrf_support *support, mrf_dyad dyad);
/* Likewise, but each is passed over with probability exp(log_passed). The cost follows the nodes
 * and the dyads that are returned. */
mrf_dyad mrf_skip_dyads(const mrf_support *support, mrf_dyad dyad, double log_passed, mrf_rng *rng);

/* Each of the node's partners has the chance 1 / mrf_partner_count. The rest of the time it gives
 * the node itself. */
uint32_t mrf_random_partner(const mrf_support *support, uint32_t node, mrf_rng *rng);

static inline uint32_t mrf_partner_count(const mrf_support *support, uint32_t node) {
    return support->partners[node].end - support->partners[node].first;
}
