/* A vector of the width that this file is being compiled for. A wider type would be split badly. */
#pragma once

#include "kernel/common/vector_code.h"

#include <string.h>

#ifdef __AVX2__
#include <immintrin.h>
#endif

#if defined __AVX512F__
enum { WORDS = 8 };
#elif defined __AVX2__
enum { WORDS = 4 };
#else
enum { WORDS = 2 };
#endif

#define NAMED_FOR(name, level) mrf_##name##_##level
#define NAMED_AT(name, level) NAMED_FOR(name, level)
#define NAMED(name) NAMED_AT(name, MRF_LEVEL)
#define INLINE static inline __attribute__((always_inline))

typedef uint64_t bits __attribute__((vector_size(8 * WORDS)));

INLINE bits load(const uint64_t *words) {
    bits value;
    memcpy(&value, words, sizeof value);
    return value;
}

INLINE void store(uint64_t *words, bits value) {
    memcpy(words, &value, sizeof value);
}

INLINE bits pick(bits mask, bits set, bits clear) {
    return clear ^ (mask & (set ^ clear));
}

INLINE bool any(bits value) {
#if defined __AVX512F__
    return _mm512_test_epi64_mask((__m512i)value, (__m512i)value);
#elif defined __AVX2__
    return !_mm256_testz_si256((__m256i)value, (__m256i)value);
#else
    return value[0] | value[1];
#endif
}

typedef struct {
    bits state[2][4];
} generators;

INLINE generators load_generators(const mrf_block_rng *rng, size_t word) {
    generators g;
#pragma GCC unroll 8
    for (int i = 0; i < 8; i++)
        g.state[i / 4][i % 4] = load(rng->state[i / 4][i % 4].word + word);
    return g;
}

INLINE void store_generators(mrf_block_rng *rng, size_t word, const generators *g) {
#pragma GCC unroll 8
    for (int i = 0; i < 8; i++)
        store(rng->state[i / 4][i % 4].word + word, g->state[i / 4][i % 4]);
}

INLINE bits random_bits(generators *g, int which) {
    bits result;
    MRF_XOSHIRO_STEP(bits, g->state[which], result);
    return result;
}
