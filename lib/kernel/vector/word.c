/* Many sweeps of a grid so small that each colour fits one word.
 *
 * Such a grid cannot fill a vector, but time can: a pixel's coin depends on the field only through
 * its count of neighbours at 1, so all five coins are tossed ahead, a half sweep to each word of a
 * block. What is left to do in series is to count the neighbours and pick. */
#include "kernel/vector/bernoulli.h"

enum { COUNTS = MRF_BIT_DEGREE + 1, BLOCKS_AHEAD = 4 };

/* By count, the pixels whose chance has a 1 at each digit. Words take the colours in turn. */
typedef struct {
    bits plane[MRF_DIGITS][COUNTS];
} digits;

typedef struct {
    mrf_block coin[COUNTS], open;
} tosses;

typedef struct {
    uint64_t free, keep[MRF_BIT_DEGREE];
    unsigned turn[MRF_BIT_DEGREE];
} side;

static side prepare(const mrf_word_job *job, size_t half, digits *d) {
    const mrf_colour *own = &job->colours[(job->first + half) % 2];
    side s = {0};
    for (uint32_t k = 0; k < own->first[1]; k++) {
        const uint64_t mask = own->masks[k].word[0], *chance = job->chances[own->kinds[k]].chance;
        bits spread = {0};
        for (size_t w = half; w < WORDS; w += 2)
            spread[w] = mask;
        for (int digit = 0; digit < MRF_DIGITS; digit++)
            for (int ones = 0; ones < COUNTS; ones++)
                d->plane[digit][ones] |= spread & -(chance[ones] >> (63 - digit) & 1);
        s.free |= mask;
    }
    for (int k = 0; k < MRF_BIT_DEGREE; k++) {
        ptrdiff_t by = own->offset[k];
        s.turn[k] = (unsigned)by & 63;
        if (by > -64 && by < 64)
            s.keep[k] = by < 0 ? ~0ULL << -by : ~0ULL >> by;
    }
    return s;
}

INLINE void toss(const digits *d, generators *g, tosses *t, size_t within) {
    bits coin[COUNTS] = {0}, open = ~coin[0];
#pragma GCC unroll 12
    for (int digit = 0; digit < MRF_DIGITS; digit++) {
        bits chosen = open & random_bits(g, digit % 2);
        open ^= chosen;
#pragma GCC unroll 5
        for (int ones = 0; ones < COUNTS; ones++)
            coin[ones] |= chosen & d->plane[digit][ones];
    }
#pragma GCC unroll 5
    for (int ones = 0; ones < COUNTS; ones++)
        store(t->coin[ones].word + within, coin[ones]);
    store(t->open.word + within, open);
}

/* The pixels that twelve digits left open. */
static void settle(const mrf_word_job *job, const mrf_colour *own, tosses *t, size_t word) {
    for (uint32_t k = 0; k < own->first[1]; k++)
        for (uint64_t left = t->open.word[word] & own->masks[k].word[0]; left; left &= left - 1) {
            uint64_t draw = mrf_bits(job->spare);
            for (int ones = 0; ones < COUNTS; ones++)
                if (draw < job->chances[own->kinds[k]].chance[ones] << MRF_DIGITS)
                    t->coin[ones].word[word] |= left & -left;
        }
}

INLINE uint64_t choose(uint64_t mask, uint64_t set, uint64_t clear) {
    return clear ^ (mask & (set ^ clear));
}

INLINE uint64_t update(const side *s, uint64_t own, uint64_t other, const tosses *t, size_t word) {
    uint64_t at[MRF_BIT_DEGREE];
#pragma GCC unroll 4
    for (int k = 0; k < MRF_BIT_DEGREE; k++)
        at[k] = (other >> s->turn[k] | other << (-s->turn[k] & 63)) & s->keep[k];
    uint64_t sum = at[0] ^ at[1] ^ at[2], carry = choose(at[0] ^ at[1], at[2], at[0]);
    uint64_t coin[COUNTS - 1]; /* by the count of the first three neighbours */
#pragma GCC unroll 4
    for (int ones = 0; ones < COUNTS - 1; ones++)
        coin[ones] = choose(at[3], t->coin[ones + 1].word[word], t->coin[ones].word[word]);
    return (own & ~s->free) |
           choose(carry, choose(sum, coin[3], coin[2]), choose(sum, coin[1], coin[0]));
}

void NAMED(sweep_word)(const mrf_word_job *job) {
    const mrf_colour *early = &job->colours[job->first], *late = &job->colours[!job->first];
    digits d = {0};
    const side one = prepare(job, 0, &d), two = prepare(job, 1, &d);
    uint64_t a = early->pixels->word[0], b = late->pixels->word[0];
    tosses ahead[BLOCKS_AHEAD];
    for (size_t left = job->sweeps; left;) {
        for (size_t within = 0; within < MRF_BLOCK_WORDS; within += WORDS) {
            generators g = load_generators(job->rng, within);
            for (tosses *t = ahead; t < ahead + BLOCKS_AHEAD; t++)
                toss(&d, &g, t, within);
            store_generators(job->rng, within, &g);
        }
        for (tosses *t = ahead; t < ahead + BLOCKS_AHEAD; t++)
            for (size_t word = 0; word < MRF_BLOCK_WORDS && left; word += 2, left--) {
                if (t->open.word[word] & one.free)
                    settle(job, early, t, word);
                if (t->open.word[word + 1] & two.free)
                    settle(job, late, t, word + 1);
                a = update(&one, a, b, t, word);
                b = update(&two, b, a, t, word + 1);
            }
    }
    early->pixels->word[0] = a;
    late->pixels->word[0] = b;
}
