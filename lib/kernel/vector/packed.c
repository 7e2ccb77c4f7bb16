/* One two-label field, a pixel to a bit. */
#include "kernel/vector/bernoulli.h"

/* A neighbour's place in the other colour. */
typedef struct {
    const uint64_t *words;
    unsigned shift;
} window;

INLINE void open_windows(const mrf_packed_job *job, window *windows) {
#pragma GCC unroll 4
    for (int k = 0; k < MRF_BIT_DEGREE; k++) {
        ptrdiff_t offset = job->own->offset[k];
        windows[k] = (window){(const uint64_t *)job->other + (offset >> 6), offset & 63};
    }
}

INLINE bits look(window w, size_t word) {
    return load(w.words + word) >> w.shift | load(w.words + word + 1) << 1 << (63 - w.shift);
}

INLINE void update(const mrf_colour *own, const mrf_chances *all, const window *windows,
                   size_t word, generators *g) {
    size_t block = word / MRF_BLOCK_WORDS, within = word % MRF_BLOCK_WORDS;
    bits chosen[MRF_DIGITS], settled = {0}, x = load(own->pixels[block].word + within);
#pragma GCC unroll 12
    for (int digit = 0; digit < MRF_DIGITS; digit++)
        settled |= chosen[digit] = random_bits(g, digit % 2);
    counts n = count_ones(look(windows[0], word), look(windows[1], word), look(windows[2], word),
                          look(windows[3], word));
    unions sets;
    unite(&sets, &n);
    for (uint32_t k = own->first[block]; k < own->first[block + 1]; k++) {
        const mrf_chances *chances = all + own->kinds[k];
        bits mask = load(own->masks[k].word + within), value = {0};
#pragma GCC unroll 12
        for (int digit = MRF_DIGITS - 1; digit >= 0; digit--)
            value = pick(chosen[digit], shared_digit(&sets, chances, digit), value);
        if (__builtin_expect(any(mask & ~settled), 0))
            value |= finish(mask & ~settled, g->state[0][0], &n, chances->chance, 0);
        x = pick(mask, value, x);
    }
    store(own->pixels[block].word + within, x);
}

void NAMED(sweep_packed)(const mrf_packed_job *job) {
    window windows[MRF_BIT_DEGREE];
    open_windows(job, windows);
    const mrf_colour own = *job->own;
    size_t begin = job->begin, end = job->end;
    for (size_t within = 0; within < MRF_BLOCK_WORDS && begin + within < end; within += WORDS) {
        generators g = load_generators(job->rng, within);
        for (size_t word = begin + within; word < end; word += MRF_BLOCK_WORDS)
            update(&own, job->chances, windows, word, &g);
        store_generators(job->rng, within, &g);
    }
}

/* The bits at 1 in each byte. */
INLINE bits byte_counts(bits x) {
    x -= x >> 1 & 0x5555555555555555;
    x = (x & 0x3333333333333333) + (x >> 2 & 0x3333333333333333);
    return (x + (x >> 4)) & 0x0f0f0f0f0f0f0f0f;
}

/* Of bytes that are at most 32. */
INLINE uint64_t total(bits bytes) {
    uint64_t sum = 0;
    bytes = (bytes + (bytes >> 8)) & 0x00ff00ff00ff00ff;
#pragma GCC unroll 8
    for (int w = 0; w < WORDS; w++)
        sum += bytes[w];
    return sum * 0x0001000100010001 >> 48;
}

void NAMED(count_packed)(const mrf_packed_job *job, uint64_t *ones, uint64_t *both) {
    window windows[MRF_BIT_DEGREE];
    open_windows(job, windows);
    const mrf_colour own = *job->own;
    for (size_t word = job->begin, end = job->end; word < end; word += WORDS) {
        size_t block = word / MRF_BLOCK_WORDS, within = word % MRF_BLOCK_WORDS;
        bits x = load(own.pixels[block].word + within), real = {0}, links = {0};
        for (uint32_t k = own.first[block]; k < own.first[block + 1]; k++) {
            bits part = x & load(own.masks[k].word + within);
            ones[own.kinds[k]] += total(byte_counts(part));
            real |= part;
        }
        if (!both)
            continue;
#pragma GCC unroll 4
        for (int k = 0; k < MRF_BIT_DEGREE; k++)
            links += byte_counts(real & look(windows[k], word));
        *both += total(links);
    }
}
