/* Many fields at once, one to a lane. */
#include "kernel/vector/bernoulli.h"

INLINE bits own_digit(const counts *n, const mrf_lane_chances *chances, int digit, size_t word) {
    bits result = {0};
#pragma GCC unroll 5
    for (int ones = 0; ones <= MRF_BIT_DEGREE; ones++)
        result |= n->with[ones] & load(chances->digit[digit][ones].word + word);
    return result;
}

INLINE void update(const mrf_replica_job *job, const mrf_update *u, size_t word, bits in_use,
                   generators *g, bool shared) {
    mrf_block *x = job->sites;
    counts n =
        count_ones(load(x[u->neighbour[0]].word + word), load(x[u->neighbour[1]].word + word),
                   load(x[u->neighbour[2]].word + word), load(x[u->neighbour[3]].word + word));
    unions sets;
    if (shared)
        unite(&sets, &n);
    bits value = {0}, settled = ~in_use;
#pragma GCC unroll 12
    for (int digit = MRF_DIGITS - 1; digit >= 0;
         digit--) { /* so that the first 1 has the last word */
        bits chosen = random_bits(g, digit % 2);
        value = pick(chosen,
                     shared ? shared_digit(&sets, job->shared + u->kind, digit)
                            : own_digit(&n, job->own + u->kind, digit, word),
                     value);
        settled |= chosen;
    }
    if (__builtin_expect(any(~settled), 0))
        value |= finish(~settled, g->state[0][0], &n,
                        shared ? job->shared[u->kind].chance : job->own[u->kind].chance[64 * word],
                        shared ? 0 : MRF_BIT_DEGREE + 1);
    store(x[u->site].word + word, value);
}

INLINE void sweep(mrf_replica_job job, bool shared) {
    for (size_t word = 0; word < job.words; word += WORDS) {
        generators g = load_generators(job.rng, word);
        bits in_use = {0};
        for (size_t w = 0; w < WORDS; w++)
            in_use[w] = word + w < job.words ? UINT64_MAX : 0;
        for (size_t done = 0; done < job.sweeps; done++)
            for (size_t i = 0; i < job.update_count; i++)
                update(&job, job.updates + i, word, in_use, &g, shared);
        store_generators(job.rng, word, &g);
    }
}

void NAMED(sweep_replicas)(const mrf_replica_job *job) {
    if (job->shared)
        sweep(*job, true);
    else
        sweep(*job, false);
}

/* Byte b of sums[k] counts lane 8 b + k, and is emptied before it can overflow. */
void NAMED(count_replicas)(const mrf_block *sites, const uint32_t (*pairs)[2], size_t count,
                           uint32_t *totals) {
    memset(totals, 0, MRF_BLOCK_BITS * sizeof *totals);
    for (size_t word = 0; word < MRF_BLOCK_WORDS; word += WORDS)
        for (size_t begin = 0; begin < count; begin += UINT8_MAX) {
            bits sums[8] = {0};
            for (size_t i = begin; i < count && i < begin + UINT8_MAX; i++) {
                bits differ =
                    load(sites[pairs[i][0]].word + word) ^ load(sites[pairs[i][1]].word + word);
#pragma GCC unroll 8
                for (int k = 0; k < 8; k++)
                    sums[k] += differ >> k & 0x0101010101010101;
            }
            uint8_t bytes[8][8 * WORDS];
            memcpy(bytes, sums, sizeof bytes);
            for (size_t b = 0; b < sizeof bytes[0]; b++)
                for (size_t k = 0; k < 8; k++)
                    totals[64 * word + 8 * b + k] += bytes[k][b];
        }
}

/* Swaps the off-diagonal quarters, then those of each quarter, and so on. */
void NAMED(transpose)(mrf_block *blocks) {
    uint64_t mask = UINT32_MAX;
#pragma GCC unroll 6
    for (unsigned half = 32; half > 0; half /= 2, mask ^= mask << half)
        for (unsigned row = 0; row < 64; row = (row + half + 1) & ~half)
            for (size_t word = 0; word < MRF_BLOCK_WORDS; word += WORDS) {
                uint64_t *upper = blocks[row].word + word, *lower = blocks[row + half].word + word;
                bits a = load(upper), b = load(lower), moved = (a >> half ^ b) & mask;
                store(upper, a ^ moved << half);
                store(lower, b ^ moved);
            }
}
