/* The inner loops that are built for each instruction set, and the data that they work on.
 *
 * Data comes in blocks of eight 64-bit words, whatever the CPU's vectors hold. Each word has
 * generators of its own, so every build gives the same result. */
#pragma once

#include "base/rng.h"
#include "field/ties.h"

#include <stddef.h>

enum {
    MRF_BLOCK_WORDS = 8,
    MRF_BLOCK_BITS = 64 * MRF_BLOCK_WORDS,
    MRF_BLOCK_CELLS = 2 * MRF_BLOCK_WORDS, /* of 32 bits */
    MRF_DIGITS = 12,    /* binary digits of a probability that are tried in all lanes at once */
    MRF_BIT_DEGREE = 4, /* the most neighbours that a site of the bit kernels may have */
};

typedef struct {
    _Alignas(64) uint64_t word[MRF_BLOCK_WORDS];
} mrf_block;

/* Two generators to a word, used in turn, since one would wait on its own latency. */
typedef struct {
    mrf_block state[2][4];
} mrf_block_rng;

void mrf_block_rng_seed(mrf_block_rng *generators, mrf_rng *rng, size_t words);

/* The chance of label 1 at a site with 0 to 4 neighbours at 1. */
typedef struct {
    /* By digit: the counts 0 to 2, and the counts 3 and 4, whose chance has a 1 there, as bits. */
    uint8_t few[16], many[16];
    uint64_t chance[MRF_BIT_DEGREE + 1]; /* times 2^64 */
} mrf_chances;

uint64_t mrf_chance_of(double log_odds);
/* The log odds are `first`, and `step` more for each neighbour at 1. */
void mrf_chances_set(mrf_chances *chances, unsigned degree, double first, double step);

/* Replicas: a block holds one site of 512 fields. Absent neighbours are a site that is always 0. */

typedef struct {
    uint32_t site, neighbour[MRF_BIT_DEGREE], kind;
} mrf_update;

/* Chances that differ from lane to lane. */
typedef struct {
    mrf_block digit[MRF_DIGITS][MRF_BIT_DEGREE + 1];
    uint64_t chance[MRF_BLOCK_BITS][MRF_BIT_DEGREE + 1];
} mrf_lane_chances;

typedef struct {
    mrf_block *sites;
    mrf_block_rng *rng;
    size_t words; /* in use */
    const mrf_update *updates;
    size_t update_count, sweeps;
    const mrf_chances *shared;   /* by kind; or NULL, and then */
    const mrf_lane_chances *own; /* by kind */
} mrf_replica_job;

/* Packed: a block holds 512 pixels of one colour of one field's checkerboard. */

/* The pixels of a block that have the same degree and pattern. */
typedef struct {
    mrf_block *pixels;
    const mrf_block *masks;
    const uint32_t *kinds, *first; /* block b has the masks and kinds first[b] up to first[b + 1] */
    ptrdiff_t offset[MRF_BIT_DEGREE]; /* in bits, to each neighbour in the other colour */
} mrf_colour;

typedef struct {
    const mrf_colour *own;
    const mrf_block *other;
    size_t begin, end; /* in words; `begin` starts a block */
    mrf_block_rng *rng;
    const mrf_chances *chances;
} mrf_packed_job;

/* Whole sweeps, where each colour is one word and no edge wraps round. */
typedef struct {
    const mrf_colour *colours;
    size_t first, sweeps; /* the colour that begins each sweep */
    mrf_block_rng *rng;
    mrf_rng *spare;
    const mrf_chances *chances;
} mrf_word_job;

/* Lanes: a cell is a byte that holds one more than a site's label, or 0 where there is no site. */

enum {
    MRF_LANE_DEGREE = 127,  /* the most neighbours that a site may have */
    MRF_LANE_TABLE = 32,    /* counts of neighbours, from 0 */
    MRF_STRIP_BLOCKS = 256, /* the most in a job */
};

/* Where a cell's number stands among the floats of its block. */
static inline size_t mrf_lane_of_cell(size_t cell) {
    return cell % 4 * 4 + cell / 4;
}

/* A label's weight comes from `potential` and the features; or from `table` alone; or each site has
 * a feature for each label, which is its potential. */
typedef enum { MRF_BY_FEATURES, MRF_BY_COUNT, MRF_BY_SITE } mrf_weighing;

typedef struct {
    uint8_t *cells;
    size_t blocks;
    const uint32_t *start; /* by block: its first cell */
    const uint8_t *role;   /* by block and cell: 0 for no site or a copy, 1 if fixed, 2 if free */
    const float *feature;  /* by block, then by feature, then by lane */
    /* A cell's neighbours lie at so many offsets from it. With none, block b has the rows first[b]
     * up to first[b + 1] of `listed`, each of which gives a neighbour for every cell. */
    unsigned ways;
    const ptrdiff_t *offset;
    const uint32_t *first, *listed;
    unsigned labels, features;
    unsigned counted; /* the labels to count */
    mrf_weighing weighing;
    float coupling;
    const float *potential; /* by label: the model's own, then eta for each feature */
    const float *table;     /* by the count of neighbours that have the label */
    mrf_block_rng *rng;
} mrf_lane_job;

struct mrf_rows; /* see kernel/common/bit_matrix.h */

#define MRF_VECTOR_FUNCTIONS(X, level)                                                             \
    X(level, sweep_replicas, (const mrf_replica_job *job))                                         \
    /* By lane, the pairs of sites that differ. */                                                 \
    X(level, count_replicas,                                                                       \
      (const mrf_block *sites, const uint32_t(*pairs)[2], size_t count, uint32_t *totals))         \
    /* Each word of 64 blocks, as a 64 x 64 matrix of bits. */                                     \
    X(level, transpose, (mrf_block * blocks))                                                      \
    X(level, sweep_word, (const mrf_word_job *job))                                                \
    X(level, sweep_packed, (const mrf_packed_job *job))                                            \
    /* Adds, by kind, the pixels at 1; and to `both` the links with a 1 at each end, if not NULL.  \
     */                                                                                            \
    X(level, count_packed, (const mrf_packed_job *job, uint64_t *ones, uint64_t *both))            \
    X(level, sweep_lanes, (const mrf_lane_job *job))                                               \
    /* Adds the links that agree, once from each end, and then the pixels by label. */             \
    X(level, count_lanes, (const mrf_lane_job *job, uint64_t *totals))                             \
    X(level, sweep_rows, (const struct mrf_rows *net, mrf_rng *rng, bool backwards))               \
    /* Adds these ties to the bins of their shared partners. */                                    \
    X(level, count_partners, (const struct mrf_rows *net, const mrf_ties *ties, double *bin_counts))

#define MRF_VECTOR_MEMBER(level, name, parameters)                                                 \
    void(*name) parameters; // NOLINT(bugprone-macro-parentheses)
#define MRF_VECTOR_DECLARE(level, name, parameters) void mrf_##name##_##level parameters;
#define MRF_VECTOR_ENTRY(level, name, parameters) mrf_##name##_##level,
#define MRF_VECTOR_CODE(level)                                                                     \
    { MRF_VECTOR_FUNCTIONS(MRF_VECTOR_ENTRY, level) }

struct mrf_vector_code {
    MRF_VECTOR_FUNCTIONS(MRF_VECTOR_MEMBER, any)
};

MRF_VECTOR_FUNCTIONS(MRF_VECTOR_DECLARE, portable)
MRF_VECTOR_FUNCTIONS(MRF_VECTOR_DECLARE, avx2)
MRF_VECTOR_FUNCTIONS(MRF_VECTOR_DECLARE, avx512)
