/* One field with any labels and any noise, a pixel to a 32-bit lane. The arithmetic is in single
 * precision, so each chance is right to about one part in a million, or to 1e-7. */
#include "kernel/vector/vector.h"

#include "field/space.h"

#include <math.h>

enum { CELLS = 2 * WORDS };

typedef int32_t whole __attribute__((vector_size(8 * WORDS)));
typedef float real __attribute__((vector_size(8 * WORDS)));

INLINE whole load_cells(const void *cells) {
    whole value;
    memcpy(&value, cells, sizeof value);
    return value;
}

INLINE real greater(real a, real b) {
#if defined __AVX512F__
    return _mm512_max_ps(a, b);
#elif defined __AVX2__
    return _mm256_max_ps(a, b);
#else
    return (real)pick((bits)(a > b), (bits)a, (bits)b);
#endif
}

/* 2^x for x <= 0: the nearest whole power, times Taylor's series for the rest. */
INLINE real power_of_two(real x) {
    const float rounder = 0x1.8p23F; /* adding it leaves a whole number in the low bits */
    x = greater(x, (real){0} - 100);
    real shifted = x + rounder, rest = x - (shifted - rounder);
    real series = 1.5403530e-4F * rest + 1.3333558e-3F;
    series = series * rest + 9.6181291e-3F;
    series = series * rest + 5.5504109e-2F;
    series = series * rest + 2.4022651e-1F;
    series = series * rest + 6.9314718e-1F;
    typedef uint32_t natural __attribute__((vector_size(8 * WORDS)));
    return (real)((natural)(series * rest + 1) + ((natural)shifted << 23));
}

/* Minus the number of neighbours that have the label. */
INLINE whole matches(const whole *around, unsigned neighbours, whole label) {
    whole count = {0};
#pragma GCC unroll 8
    for (unsigned k = 0; k < neighbours; k++)
        count += around[k] == label;
    return count;
}

INLINE void gather(const mrf_lane_job *job, size_t cell, unsigned neighbours, whole *around) {
#pragma GCC unroll 8
    for (unsigned k = 0; k < neighbours; k++)
        around[k] = load_cells(job->cells + cell + job->offset[k]);
}

/* Of the first eight entries. */
INLINE real look_up(const float *table, whole index) {
#if defined __AVX512F__
    return _mm512_permutexvar_ps((__m512i)index, (real)load_cells(table));
#elif defined __AVX2__
    return _mm256_permutevar8x32_ps((real)load_cells(table), (__m256i)index);
#else
    return (real){table[index[0]], table[index[1]], table[index[2]], table[index[3]]};
#endif
}

/* Each of these two gives the running sums of the labels' weights. Potentials are in units of
 * log 2. */

INLINE void weigh(const mrf_lane_job *job, size_t block, size_t within, unsigned neighbours,
                  const whole *around, real *weight) {
    const float *potential = job->potential;
    real top = (real){0} - 3e38F, total = {0};
#pragma GCC unroll 4
    for (unsigned k = 0; k < job->labels; k++) {
        whole count = matches(around, neighbours, (whole){0} + (int32_t)k);
        real sum = *potential++ - job->coupling * __builtin_convertvector(count, real);
#pragma GCC unroll 3
        for (unsigned f = 0; f < job->features; f++)
            sum += *potential++ * (real)load_cells(job->feature + within +
                                                   (block * job->features + f) * MRF_BLOCK_CELLS);
        top = greater(weight[k] = sum, top);
    }
#pragma GCC unroll 4
    for (unsigned k = 0; k < job->labels; k++)
        weight[k] = total += power_of_two(weight[k] - top);
}

/* Where the labels are alike, a weight depends on the count of neighbours alone. */
INLINE void weigh_by_count(const mrf_lane_job *job, const float *table, const whole *around,
                           real *weight) {
    real total = {0};
#pragma GCC unroll 4
    for (unsigned k = 0; k < job->labels; k++)
        weight[k] = total += look_up(table, -matches(around, 4, (whole){0} + (int32_t)k));
}

INLINE void update(const mrf_lane_job *job, size_t block, size_t within, unsigned neighbours,
                   const float *table, generators *g) {
    size_t cell = block * MRF_BLOCK_CELLS + within;
    whole around[8], label = {0};
    real weight[MRF_MAX_LABELS];
    gather(job, cell, neighbours, around);
    if (table)
        weigh_by_count(job, table, around, weight);
    else
        weigh(job, block, within, neighbours, around, weight);
    real uniform = __builtin_convertvector((whole)random_bits(g, 0) & 0x7fffff, real) + 0.5F;
    real point = uniform * 0x1p-23F * weight[job->labels - 1];
#pragma GCC unroll 4
    for (unsigned k = 0; k + 1 < job->labels; k++)
        label -= point > weight[k];
    bits moves = (bits)(load_cells(job->role + cell) == 2);
    bits result = pick(moves, (bits)label, (bits)load_cells(job->cells + cell));
    memcpy(job->cells + cell, &result, sizeof result);
}

INLINE void sweep(mrf_lane_job job, unsigned neighbours, unsigned labels, unsigned features,
                  const float *table) {
    float potential[MRF_MAX_LABELS * (1 + MRF_MAX_LABELS)]; /* which no store to a cell can touch */
    job.potential = memcpy(potential, job.potential, labels * (1 + features) * sizeof(float));
    job.labels = labels;
    job.features = features;
    for (size_t within = 0; within < MRF_BLOCK_CELLS; within += CELLS) {
        generators g = load_generators(job.rng, within / 2);
        for (size_t block = 0; block < job.blocks; block++)
            update(&job, block, within, neighbours, table, &g);
        store_generators(job.rng, within / 2, &g);
    }
}

/* The commonest shapes get loops of their own, with the counts as constants. */
INLINE void sweep_by_labels(const mrf_lane_job *job, unsigned features, const float *table) {
    if (job->labels == 2)
        sweep(*job, 4, 2, features, table);
    else if (job->labels == 3)
        sweep(*job, 4, 3, features, table);
    else if (job->labels == 4)
        sweep(*job, 4, 4, features, table);
    else
        sweep(*job, 4, job->labels, features, table);
}

/* No term tells more than two labels apart, and a moderate coupling cannot overflow. */
void NAMED(sweep_lanes)(const mrf_lane_job *job) {
    if (job->neighbours == 8) {
        sweep(*job, 8, job->labels, job->features, NULL);
    } else if (job->features == 0 && job->labels > 2 && fabsf(job->coupling) < 20) {
        float table[MRF_BLOCK_CELLS] = {0};
        for (int count = 0; count <= 4; count++)
            table[count] = exp2f(job->coupling * (float)count);
        sweep_by_labels(job, 0, table);
    } else if (job->features == 3) {
        sweep_by_labels(job, 3, NULL);
    } else {
        sweep(*job, 4, job->labels, job->features, NULL);
    }
}

INLINE void count_agreements(const mrf_lane_job *job, unsigned neighbours, whole *sum) {
    whole around[8] = {0}, total = {0};
    for (size_t cell = 0; cell < job->blocks * MRF_BLOCK_CELLS; cell += CELLS) {
        gather(job, cell, neighbours, around);
        total -= matches(around, neighbours, load_cells(job->cells + cell)) &
                 (load_cells(job->role + cell) != 0);
    }
    *sum = total;
}

void NAMED(count_lanes)(const mrf_lane_job *job, uint64_t *totals) {
    whole sums[1 + MRF_MAX_LABELS];
    if (job->neighbours == 4)
        count_agreements(job, 4, sums);
    else
        count_agreements(job, 8, sums);
    for (unsigned k = 0; k < job->counted; k++) {
        whole total = {0};
        for (size_t cell = 0; cell < job->blocks * MRF_BLOCK_CELLS; cell += CELLS)
            total -=
                (load_cells(job->cells + cell) == (int32_t)k) & (load_cells(job->role + cell) != 0);
        sums[1 + k] = total;
    }
    for (unsigned k = 0; k <= job->counted; k++)
        for (int lane = 0; lane < CELLS; lane++)
            totals[k] += (uint64_t)sums[k][lane];
}
