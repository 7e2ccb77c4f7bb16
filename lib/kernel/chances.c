/* Prepares the data of the vector kernels. */
#include "kernel/vector/code.h"

#include "base/numeric.h"

#include <string.h>

_Static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "lanes are numbered from the low byte");

void mrf_block_rng_seed(mrf_block_rng *generators, mrf_rng *rng, size_t words) {
    mrf_rng source = *rng;
    for (size_t w = 0; w < mrf_min(words, MRF_BLOCK_WORDS); w++)
        for (int i = 0; i < 8; i++)
            generators->state[i / 4][i % 4].word[w] = mrf_bits(&source);
    *rng = source;
}

uint64_t mrf_chance_of(double log_odds) {
    uint64_t rarer = 2 * (uint64_t)(int64_t)(0x1p63 * mrf_logistic(-fabs(log_odds)));
    return log_odds > 0 ? ~rarer : rarer;
}

/* The bits of a byte, highest first, each in a byte of its own. */
static uint64_t spread(uint64_t byte) {
    return (byte & 0xff) * 0x8040201008040201 >> 7 & 0x0101010101010101;
}

void mrf_chances_set(mrf_chances *chances, unsigned degree, double first, double step) {
    uint64_t digits[2][2] = {0};
    for (unsigned ones = 0; ones <= degree; ones++) {
        uint64_t chance = chances->chance[ones] = mrf_chance_of(first + step * ones);
        digits[ones / 3][0] |= spread(chance >> 56) << ones % 3;
        digits[ones / 3][1] |= spread(chance >> 48) << ones % 3;
    }
    memcpy(chances->few, digits[0], sizeof chances->few);
    memcpy(chances->many, digits[1], sizeof chances->many);
}
