/* Random numbers: xoshiro256++ (Blackman and Vigna 2021), started from a key. Each piece of work
 * derives its key from the seed and its own number, so its numbers do not depend on which thread
 * or process runs it, and a checkpoint need not hold a generator. */
#pragma once

#include <gsl/gsl_rng.h>
#include <stdbool.h>
#include <stdint.h>

typedef struct {
    uint64_t state[4];
} mrf_rng;

/* A bijection that spreads each bit over the word: the output function of SplitMix64. */
static inline uint64_t mrf_mix(uint64_t z) {
    z = (z ^ z >> 30) * 0xbf58476d1ce4e5b9;
    z = (z ^ z >> 27) * 0x94d049bb133111eb;
    return z ^ z >> 31;
}

/* The key of the numbered part of the work that `key` stands for. */
static inline uint64_t mrf_key(uint64_t key, uint64_t part) {
    return mrf_mix(mrf_mix(key) + 0x9e3779b97f4a7c15 * (part + 1));
}

static inline mrf_rng mrf_rng_from(uint64_t key) {
    return (mrf_rng){{mrf_key(key, ~0ULL - 1), mrf_key(key, ~0ULL - 2), mrf_key(key, ~0ULL - 3),
                      mrf_key(key, ~0ULL - 4)}};
}

/* One step on a state of words or of vectors of words. */
#define MRF_XOSHIRO_STEP(type, s, result)                                                          \
    do {                                                                                           \
        type sum = (s)[0] + (s)[3], shifted = (s)[1] << 17;                                        \
        (result) = (sum << 23 | sum >> 41) + (s)[0];                                               \
        (s)[2] ^= (s)[0];                                                                          \
        (s)[3] ^= (s)[1];                                                                          \
        (s)[1] ^= (s)[2];                                                                          \
        (s)[0] ^= (s)[3];                                                                          \
        (s)[2] ^= shifted;                                                                         \
        (s)[3] = (s)[3] << 45 | (s)[3] >> 19;                                                      \
    } while (0)

static inline uint64_t mrf_bits(mrf_rng *rng) {
    uint64_t bits;
    MRF_XOSHIRO_STEP(uint64_t, rng->state, bits);
    return bits;
}

/* Strictly between 0 and 1. */
static inline double mrf_uniform(mrf_rng *rng) {
    return ((double)(int64_t)(mrf_bits(rng) >> 12) + 0.5) * 0x1p-52;
}

/* From 0 to n - 1, with a bias below n / 2^64. */
static inline uint64_t mrf_below(mrf_rng *rng, uint64_t n) {
    return (uint64_t)((__uint128_t)mrf_bits(rng) * n >> 64);
}

static inline bool mrf_toss(mrf_rng *rng) {
    return mrf_bits(rng) >> 63;
}

/* Metropolis-Hastings: true with probability min(1, exp(log_ratio)), and never for NaN. */
bool mrf_accept(mrf_rng *rng, double log_ratio);
/* How many are passed over before one is taken, if each is passed with the chance exp(log_passed).
 */
double mrf_skip(mrf_rng *rng, double log_passed);
double mrf_normal(mrf_rng *rng);
/* An index, in proportion to weights whose sum is `total`. */
size_t mrf_choose(mrf_rng *rng, const double *weights, size_t count, double total);
/* The generator as GSL's distributions want it. */
gsl_rng mrf_as_gsl(mrf_rng *rng);
/* From the system. It has 32 bits, so that it is short to type and exact in any reader of numbers.
 */
uint64_t mrf_fresh_seed(void);
