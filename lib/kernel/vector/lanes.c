/* One field with any labels and any noise. Neighbours are counted in bytes, and labels weighed with
 * a site to a 32-bit lane. The arithmetic is in single precision, so each chance is right to about
 * one part in a million, or to 1e-7, given its potential. */
#include "kernel/vector/vector.h"

#include "field/lattice.h"

/* A block's cells are weighed in so many parts, of so many lanes. */
enum { LANES = 2 * WORDS, PARTS = MRF_BLOCK_CELLS / LANES };

typedef int32_t whole __attribute__((vector_size(8 * WORDS)));
typedef float real __attribute__((vector_size(8 * WORDS)));
typedef uint8_t bytes __attribute__((vector_size(MRF_BLOCK_CELLS)));

INLINE bytes load_bytes(const uint8_t *cells) {
    bytes value;
    memcpy(&value, cells, sizeof value);
    return value;
}

INLINE whole load_lanes(const void *lanes) {
    whole value;
    memcpy(&value, lanes, sizeof value);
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

/* The cells are taken as four words. Each four lanes have one byte of every word, at this shift. */
#if defined __AVX2__
INLINE whole shifts(unsigned part) {
    static const int32_t all[MRF_BLOCK_CELLS] = {0,  0,  0,  0,  8,  8,  8,  8,
                                                 16, 16, 16, 16, 24, 24, 24, 24};
    return load_lanes(all + part * LANES);
}
#else
INLINE unsigned shifts(unsigned part) {
    return 8 * part;
}
#endif

INLINE whole widen(bytes cells, unsigned part) {
#if defined __AVX512F__
    whole repeated = (whole)_mm512_broadcast_i32x4((__m128i)cells);
#elif defined __AVX2__
    whole repeated = (whole)_mm256_broadcastsi128_si256((__m128i)cells);
#else
    whole repeated = (whole)cells;
#endif
    return repeated >> shifts(part) & 0xff;
}

/* Of lanes that have been shifted back to their bytes. */
INLINE bytes fold(whole lanes) {
#if defined __AVX512F__
    __m256i half =
        _mm512_castsi512_si256((__m512i)lanes) | _mm512_extracti64x4_epi64((__m512i)lanes, 1);
#elif defined __AVX2__
    __m256i half = (__m256i)lanes;
#endif
#if defined __AVX2__
    return (bytes)(_mm256_castsi256_si128(half) | _mm256_extracti128_si256(half, 1));
#else
    return (bytes)lanes;
#endif
}

/* An index is at most `most`. */
INLINE real look_up(const float *table, whole index, __attribute__((unused)) unsigned most) {
#if defined __AVX512F__
    return _mm512_permutex2var_ps((real)load_lanes(table), (__m512i)index,
                                  (real)load_lanes(table + LANES));
#elif defined __AVX2__
    return most < LANES ? _mm256_permutevar8x32_ps((real)load_lanes(table), (__m256i)index)
                        : _mm256_i32gather_ps(table, (__m256i)index, sizeof(float));
#else
    return (real){table[index[0]], table[index[1]], table[index[2]], table[index[3]]};
#endif
}

/* Fetches the cells around a block's, and returns how many each has. */
INLINE unsigned gather(const mrf_lane_job *job, size_t block, bytes *around) {
    const uint8_t *cells = job->cells + job->start[block];
#pragma GCC unroll 6
    for (unsigned k = 0; k < job->ways; k++)
        around[k] = load_bytes(cells + job->offset[k]);
    if (job->ways)
        return job->ways;
    const uint32_t *listed = job->listed + (size_t)job->first[block] * MRF_BLOCK_CELLS;
    unsigned count = job->first[block + 1] - job->first[block];
    for (unsigned k = 0; k < count; k++)
#pragma GCC unroll 16
        for (unsigned cell = 0; cell < MRF_BLOCK_CELLS; cell++)
            ((uint8_t *)&around[k])[cell] = job->cells[*listed++];
    return count;
}

INLINE bytes matches(const bytes *around, unsigned neighbours, bytes cells) {
    bytes count = {0};
#pragma GCC unroll 6
    for (unsigned k = 0; k < neighbours; k++)
        count -= (bytes)(around[k] == cells);
    return count;
}

/* Each of these two gives the running sums of the labels' weights. Potentials are in units of
 * log 2. */

INLINE void weigh(const mrf_lane_job *job, size_t block, unsigned part, const bytes *counts,
                  real *weight) {
    const float *potential = job->potential;
    const float *feature = job->feature + block * job->features * MRF_BLOCK_CELLS + part * LANES;
    size_t linear = job->weighing == MRF_BY_SITE ? 0 : job->features;
    real top = (real){0} - 3e38F, total = {0};
#pragma GCC unroll 4
    for (unsigned k = 0; k < job->labels; k++) {
        real sum = job->coupling * __builtin_convertvector(widen(counts[k], part), real);
        if (job->weighing == MRF_BY_SITE)
            sum += (real)load_lanes(feature + (size_t)k * MRF_BLOCK_CELLS);
        else
            sum += *potential++;
#pragma GCC unroll 3
        for (size_t f = 0; f < linear; f++)
            sum += *potential++ * (real)load_lanes(feature + f * MRF_BLOCK_CELLS);
        top = greater(weight[k] = sum, top);
    }
#pragma GCC unroll 4
    for (unsigned k = 0; k < job->labels; k++)
        weight[k] = total += power_of_two(weight[k] - top);
}

INLINE void weigh_by_count(const mrf_lane_job *job, unsigned neighbours, unsigned part,
                           const bytes *counts, real *weight) {
    real total = {0};
#pragma GCC unroll 4
    for (unsigned k = 0; k < job->labels; k++)
        weight[k] = total += look_up(job->table, widen(counts[k], part), neighbours);
}

/* As a cell holds it. */
INLINE whole draw_label(const real *weight, unsigned labels, generators *g) {
    real uniform = __builtin_convertvector((whole)random_bits(g, 0) & 0x7fffff, real) + 0.5F;
    real point = uniform * 0x1p-23F * weight[labels - 1];
    whole label = (whole){0} + 1;
#pragma GCC unroll 4
    for (unsigned k = 0; k + 1 < labels; k++)
        label -= point > weight[k];
    return label;
}

INLINE void update(const mrf_lane_job *job, size_t block, generators *g) {
    bytes around[MRF_LANE_DEGREE], counts[MRF_MAX_LABELS];
    unsigned neighbours = gather(job, block, around);
#pragma GCC unroll 4
    for (unsigned k = 0; k < job->labels; k++)
        counts[k] = matches(around, neighbours, (bytes){0} + (uint8_t)(k + 1));
    whole drawn = {0};
#if defined __AVX2__
#pragma GCC unroll 2
#endif
    for (unsigned part = 0; part < PARTS; part++) {
        real weight[MRF_MAX_LABELS];
        if (job->weighing == MRF_BY_COUNT)
            weigh_by_count(job, neighbours, part, counts, weight);
        else
            weigh(job, block, part, counts, weight);
        drawn |= draw_label(weight, job->labels, &g[part]) << shifts(part);
    }
    uint8_t *cells = job->cells + job->start[block];
    bytes moves = (bytes)(load_bytes(job->role + block * MRF_BLOCK_CELLS) == 2);
    bytes result = (fold(drawn) & moves) | (load_bytes(cells) & ~moves);
    memcpy(cells, &result, sizeof result);
}

INLINE void sweep(mrf_lane_job job, unsigned ways, unsigned labels, unsigned features,
                  mrf_weighing weighing) {
    /* Copies, which no store to a cell can touch. */
    float potential[MRF_MAX_LABELS * (1 + MRF_MAX_LABELS)], table[MRF_LANE_TABLE];
    ptrdiff_t offset[MRF_MOST_WAYS];
    if (weighing == MRF_BY_COUNT)
        job.table = memcpy(table, job.table, sizeof table);
    if (weighing == MRF_BY_FEATURES)
        job.potential = memcpy(potential, job.potential, labels * (1 + features) * sizeof(float));
    job.offset = memcpy(offset, job.offset, ways * sizeof *offset);
    job.ways = ways;
    job.labels = labels;
    job.features = features;
    job.weighing = weighing;
    generators g[PARTS];
#pragma GCC unroll 2
    for (size_t part = 0; part < PARTS; part++)
        g[part] = load_generators(job.rng, part * WORDS);
    for (size_t block = 0; block < job.blocks; block++)
        update(&job, block, g);
#pragma GCC unroll 2
    for (size_t part = 0; part < PARTS; part++)
        store_generators(job.rng, part * WORDS, &g[part]);
}

/* The commonest shapes get loops of their own, with the counts as constants. */
INLINE void sweep_by_labels(const mrf_lane_job *job, unsigned ways, unsigned features,
                            mrf_weighing weighing) {
    if (job->labels == 2)
        sweep(*job, ways, 2, features, weighing);
    else if (job->labels == 3)
        sweep(*job, ways, 3, features, weighing);
    else if (job->labels == 4)
        sweep(*job, ways, 4, features, weighing);
    else
        sweep(*job, ways, job->labels, features, weighing);
}

INLINE void sweep_by_noise(const mrf_lane_job *job, unsigned ways) {
    if (job->weighing == MRF_BY_COUNT)
        sweep_by_labels(job, ways, 0, MRF_BY_COUNT);
    else if (job->weighing == MRF_BY_FEATURES && job->features == 3)
        sweep_by_labels(job, ways, 3, MRF_BY_FEATURES);
    else
        sweep(*job, ways, job->labels, job->features, job->weighing);
}

void NAMED(sweep_lanes)(const mrf_lane_job *job) {
    if (job->ways == 4)
        sweep_by_noise(job, 4);
    else if (job->ways == 6)
        sweep_by_noise(job, 6);
    else
        sweep(*job, job->ways, job->labels, job->features, job->weighing);
}

typedef uint16_t halves __attribute__((vector_size(MRF_BLOCK_CELLS)));

_Static_assert(2 * MRF_LANE_DEGREE * MRF_STRIP_BLOCKS <= UINT16_MAX, "a strip's counts fit");

INLINE halves in_pairs(bytes counts) {
    return ((halves)counts & 0xff) + ((halves)counts >> 8);
}

INLINE void count(mrf_lane_job job, unsigned ways, uint64_t *totals) {
    halves sums[1 + MRF_MAX_LABELS], agreeing = {0};
    memset(sums, 0, (1 + job.counted) * sizeof *sums);
    job.ways = ways;
    for (size_t block = 0; block < job.blocks; block++) {
        bytes around[MRF_LANE_DEGREE], cells = load_bytes(job.cells + job.start[block]);
        bytes is_site = (bytes)(load_bytes(job.role + block * MRF_BLOCK_CELLS) != 0);
        unsigned neighbours = gather(&job, block, around);
        agreeing += in_pairs(matches(around, neighbours, cells) & is_site);
        for (unsigned k = 1; k <= job.counted; k++)
            sums[k] += in_pairs((bytes)(cells == (uint8_t)k) & is_site & 1);
    }
    sums[0] = agreeing;
    for (unsigned k = 0; k <= job.counted; k++)
        for (int i = 0; i < MRF_BLOCK_CELLS / 2; i++)
            totals[k] += sums[k][i];
}

void NAMED(count_lanes)(const mrf_lane_job *job, uint64_t *totals) {
    if (job->ways == 4)
        count(*job, 4, totals);
    else if (job->ways == 6)
        count(*job, 6, totals);
    else
        count(*job, job->ways, totals);
}
