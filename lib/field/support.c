#include "field/support.h"

#include "base/grouping.h"

#include <math.h>

static void lay_out_block(mrf_support *support, mrf_span block) {
    const mrf_space *space = support->space;
    uint32_t split = block.first, size = block.end - block.first;
    while (split < block.end && support->order[split] < space->first_mode)
        split++;
    for (uint32_t at = block.first; at < block.end; at++) {
        uint32_t node = support->order[at];
        support->place[node] = at;
        support->block[node] = support->partners[node] = block;
        if (space->first_mode)
            support->partners[node] =
                at < split ? (mrf_span){split, block.end} : (mrf_span){block.first, split};
    }
    if (space->first_mode)
        support->count += (size_t)(split - block.first) * (block.end - split);
    else
        support->count += (size_t)size * (size - 1) / (space->directed ? 1 : 2);
    if (size > support->largest)
        support->largest = size;
}

mrf_support mrf_support_new(mrf_arena *arena, const mrf_space *space, const double *blocks) {
    uint32_t nodes = space->nodes;
    mrf_support support = {space,
                           MRF_NEW(arena, uint32_t, nodes),
                           MRF_NEW(arena, uint32_t, nodes),
                           MRF_NEW(arena, mrf_span, nodes),
                           MRF_NEW(arena, mrf_span, nodes),
                           0,
                           0};
    uint32_t *first = MRF_NEW(arena, uint32_t, (size_t)nodes + 1);
    if (mrf_arena_failed(arena))
        return support;
    for (uint32_t i = 0; blocks && i < nodes; i++)
        support.place[i] = (uint32_t)blocks[i];
    mrf_group(support.place, nodes, nodes, first, support.order);
    for (uint32_t k = 0; k < nodes; k++)
        if (first[k] < first[k + 1])
            lay_out_block(&support, (mrf_span){first[k], first[k + 1]});
    mrf_release(first);
    return support;
}

/* Passes over so many places after the dyad's. A node's place in its own row gives itself. */
static bool advance(const mrf_support *support, uint32_t *from, uint32_t *next, double passed) {
    for (;;) {
        double left = (double)(mrf_row_of(support, *from).end - *next);
        if (passed < left) {
            *next += (uint32_t)passed;
            return true;
        }
        passed -= left;
        if (support->place[*from] + 1 == support->space->nodes)
            return false;
        *from = support->order[support->place[*from] + 1];
        *next = mrf_row_of(support, *from).first;
    }
}

mrf_dyad mrf_skip_dyads(const mrf_support *support, mrf_dyad dyad, double log_passed,
                        mrf_rng *rng) {
    uint32_t from = dyad ? mrf_from(dyad) : support->order[0];
    uint32_t next = dyad ? support->place[mrf_to(dyad)] + 1 : mrf_row_of(support, from).first;
    for (; log_passed < 0; next++) {
        double passed = !rng || isinf(log_passed) ? 0 : mrf_skip(rng, log_passed);
        if (!advance(support, &from, &next, passed))
            break;
        if (support->order[next] != from)
            return mrf_dyad_of(true, from, support->order[next]);
    }
    return 0;
}

mrf_dyad mrf_following(const mrf_support *support, mrf_dyad dyad) {
    return mrf_skip_dyads(support, dyad, -INFINITY, NULL);
}

uint32_t mrf_random_partner(const mrf_support *support, uint32_t node, mrf_rng *rng) {
    uint32_t count = mrf_partner_count(support, node);
    return count ? support->order[support->partners[node].first + mrf_below(rng, count)] : node;
}
