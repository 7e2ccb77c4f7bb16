/* An exact Bernoulli draw from log odds, nearly always without an exponential: the first eight bits
 * of the uniform variable place its logit between two tabulated bounds, and the rest of it is drawn
 * only when the log odds fall between them too. */
#pragma once

#include "base/rng.h"

typedef struct {
    double bound[257]; /* logit(i / 256) */
} mrf_coin;

void mrf_coin_init(mrf_coin *coin);
/* Compares with the uniform variable that starts with `byte` and goes on with `bits`. */
bool mrf_coin_settle(unsigned byte, uint64_t bits, double log_odds);

static inline bool mrf_coin_from(const mrf_coin *coin, unsigned byte, double log_odds,
                                 mrf_rng *rng) {
    bool above = log_odds > coin->bound[byte];
    if (__builtin_expect(above != (log_odds > coin->bound[byte + 1]), 0))
        return mrf_coin_settle(byte, mrf_bits(rng), log_odds);
    return above;
}

static inline bool mrf_coin_flip(const mrf_coin *coin, double log_odds, mrf_rng *rng) {
    return mrf_coin_from(coin, (unsigned)(mrf_bits(rng) >> 56), log_odds, rng);
}
