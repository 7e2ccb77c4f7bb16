#include "kernel/common/vector_code.h"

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

/* The rarer outcome's chance is the one that is computed, so neither loses its digits. */
static uint64_t chance_of_odds(double odds) {
    uint64_t rarer = 2 * (uint64_t)(int64_t)(0x1p63 * (odds < 1 ? odds : 1) / (1 + odds));
    return odds > 1 ? ~rarer : rarer;
}

uint64_t mrf_chance_of(double log_odds) {
    return chance_of_odds(exp(log_odds));
}

/* The bits of a byte, highest first, each in a byte of its own. */
static uint64_t spread(uint64_t byte) {
    return (byte & 0xff) * 0x8040201008040201 >> 7 & 0x0101010101010101;
}

void mrf_chances_set(mrf_chances *chances, unsigned degree, double first, double step) {
    bool moderate = fabs(first) < 300 && fabs(step) < 75; /* products cannot overflow */
    double odds = exp(first), ratio = exp(step);
    uint64_t digits[2][2] = {0};
#pragma GCC unroll 5
    for (unsigned ones = 0; ones <= MRF_BIT_DEGREE; ones++, odds *= ratio) {
        if (ones > degree)
            break;
        uint64_t chance = moderate ? chance_of_odds(odds) : mrf_chance_of(first + step * ones);
        chances->chance[ones] = chance;
        digits[ones / 3][0] |= spread(chance >> 56) << ones % 3;
        digits[ones / 3][1] |= spread(chance >> 48) << ones % 3;
    }
    for (size_t half = 0; half < 2; half++) {
        memcpy(chances->few + 8 * half, &digits[0][half], 8);
        memcpy(chances->many + 8 * half, &digits[1][half], 8);
    }
}
