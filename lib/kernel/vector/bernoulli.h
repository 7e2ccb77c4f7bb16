/* A Gibbs update of two-label sites, one to a bit.
 *
 * Each lane reads its own random bits until the first 1. If that is the k-th, which has probability
 * 2^-k, the lane takes the k-th binary digit of its chance: so it is 1 with exactly that chance.
 * Twelve bits settle all but one lane in 4,096, and those are finished one by one. */
#pragma once

#include "kernel/vector/vector.h"

/* The lanes that have 0, 1, 2, 3 and 4 neighbours at 1. */
typedef struct {
    bits with[MRF_BIT_DEGREE + 1];
} counts;

INLINE counts count_ones(bits a, bits b, bits c, bits d) {
    bits sum = a ^ b ^ c, carry = pick(a ^ b, c, a);
    bits one = sum ^ d, two = carry ^ (sum & d), four = carry & sum & d;
    return (counts){{~(one | two | four), one & ~two, two & ~one, one & two, four}};
}

/* Every union of those sets, as mrf_chances numbers them. */
typedef struct {
    bits few[8], many[4];
} unions;

INLINE void unite(unions *u, const counts *n) {
    const bits *with = n->with, none = {0};
    *u = (unions){{none, with[0], with[1], with[0] | with[1], with[2], with[0] | with[2],
                   with[1] | with[2], with[0] | with[1] | with[2]},
                  {none, with[3], with[4], with[3] | with[4]}};
}

INLINE bits shared_digit(const unions *u, const mrf_chances *chances, int digit) {
    return u->few[chances->few[digit]] | u->many[chances->many[digit]];
}

/* Finishes the open lanes from the digits past the twelfth. Their random numbers are hashed from
 * the word's generator without advancing it, as that would depend on the vector's width. A lane's
 * chances are at `chance` plus `stride` for each lane before it. */
INLINE bits finish(bits open, bits seed, const counts *n, const uint64_t *chance, size_t stride) {
    uint64_t result[WORDS] = {0}, state[WORDS], left[WORDS], low[WORDS], middle[WORDS], high[WORDS];
    store(state, seed);
    store(left, open);
    store(low, n->with[1] | n->with[3]);
    store(middle, n->with[2] | n->with[3]);
    store(high, n->with[4]);
    unsigned words = 0;
    for (unsigned w = 0; w < WORDS; w++)
        words |= (unsigned)(left[w] != 0) << w;
    for (; words; words &= words - 1) {
        size_t w = (size_t)__builtin_ctz(words);
        for (uint64_t lanes = left[w]; lanes; lanes &= lanes - 1) {
            size_t lane = (size_t)__builtin_ctzll(lanes);
            size_t ones =
                (low[w] >> lane & 1) + 2 * (middle[w] >> lane & 1) + 4 * (high[w] >> lane & 1);
            uint64_t rest = chance[(64 * w + lane) * stride + ones] << MRF_DIGITS;
            result[w] |= (uint64_t)(mrf_key(state[w], lane) < rest) << lane;
        }
    }
    return load(result);
}
