/* Points are packed in chunks, by columns: the log weights, the inverse visits, and then each
 * coordinate. A chunk that is far lighter than an earlier one costs no exponentials. */
#include "infer/estimate/states.h"

#include "base/numeric.h"

typedef float floats __attribute__((vector_size(16)));
typedef int32_t ints __attribute__((vector_size(16)));

enum { LANES = 4, VECTORS = 8, CHUNK = LANES * VECTORS, LOG_WEIGHT = 0, RARITY, COORDINATES };

/* Log weights: that of padding, and how far below the greatest one counts for nothing. */
static const float ABSENT = -1e30F, NEGLIGIBLE = -18;

static size_t chunk_count(const mrf_states *states) {
    return (states->count + CHUNK - 1) / CHUNK;
}

static floats *column(const mrf_states *states, size_t chunk, size_t which) {
    return (floats *)states->packed + (chunk * (COORDINATES + states->width) + which) * VECTORS;
}

mrf_states mrf_states_new(mrf_arena *arena, size_t count, size_t width) {
    mrf_states states = {.count = count,
                         .width = width,
                         .points = MRF_NEW(arena, double, count *width),
                         .log_weights = MRF_NEW(arena, double, count),
                         .visits = MRF_NEW(arena, double, count)};
    states.packed = MRF_NEW(arena, floats, chunk_count(&states) * (COORDINATES + width) * VECTORS);
    return states;
}

static void put(mrf_states *states, size_t point, size_t which, double value) {
    column(states, point / CHUNK, which)[point % CHUNK / LANES][point % LANES] = (float)value;
}

void mrf_states_pack(mrf_states *states) {
    for (size_t i = 0; i < states->count; i++) {
        put(states, i, LOG_WEIGHT, fmax(states->log_weights[i], ABSENT));
        put(states, i, RARITY, 1 / states->visits[i]);
        for (size_t k = 0; k < states->width; k++)
            put(states, i, COORDINATES + k, states->points[i * states->width + k]);
    }
    for (size_t i = states->count; i % CHUNK; i++)
        put(states, i, LOG_WEIGHT, ABSENT);
}

static inline floats greater(floats a, floats b) {
    ints first = a > b;
    return (floats)((first & (ints)a) | (~first & (ints)b));
}

static inline float add_lanes(floats x) {
    return (x[0] + x[1]) + (x[2] + x[3]);
}

/* For x at or below 0, to one part in 20,000: a power of two, times a Taylor series. */
static inline floats exponential(floats x) {
    const float rounder = 0x1.8p23F;
    ints counts = x > NEGLIGIBLE;
    x = (floats)(counts & (ints)x);
    floats shifted = x * (float)M_LOG2E + rounder;
    floats rest = x - (shifted - rounder) * (float)M_LN2;
    floats series = 1 + rest * (1 + rest * (0.5F + rest * (1.0F / 6 + rest * (1.0F / 24))));
    ints power = (((ints)shifted + 127) & 0xff) << 23;
    return series * (floats)(power & counts);
}

/* Gives a chunk's tilted log weights, and returns the greatest. */
static inline float tilt_chunk(const mrf_states *states, size_t chunk, const double *tilt,
                               floats *restrict logs) {
    const floats *own = column(states, chunk, LOG_WEIGHT);
#pragma GCC unroll 8
    for (size_t v = 0; v < VECTORS; v++)
        logs[v] = own[v];
    for (size_t k = 0; k < states->width; k++) {
        const floats *coordinate = column(states, chunk, COORDINATES + k);
        float factor = (float)tilt[k];
#pragma GCC unroll 8
        for (size_t v = 0; v < VECTORS; v++)
            logs[v] += factor * coordinate[v];
    }
    floats top = greater(greater(greater(logs[0], logs[1]), greater(logs[2], logs[3])),
                         greater(greater(logs[4], logs[5]), greater(logs[6], logs[7])));
    top = greater(top, (floats){top[2], top[3], top[0], top[1]});
    return top[0] > top[1] ? top[0] : top[1];
}

/* A running sum of weights, in units of exp(top). */
typedef struct {
    float top;
    double sum, squares;
    floats weights[VECTORS]; /* of the last chunk */
} running;

/* Returns what the chunk added. */
static inline double add_chunk(running *r, const mrf_states *states, size_t chunk,
                               const double *tilt) {
    floats logs[VECTORS], sum = {0};
    float top = tilt_chunk(states, chunk, tilt, logs);
    if (top < r->top + NEGLIGIBLE)
        return 0;
    if (top > r->top) {
        double scale = exponential((floats){r->top - top})[0];
        r->sum *= scale;
        r->squares *= scale * scale;
        r->top = top;
    }
#pragma GCC unroll 8
    for (size_t v = 0; v < VECTORS; v++)
        sum += r->weights[v] = exponential(logs[v] - r->top);
    r->sum += add_lanes(sum);
    return add_lanes(sum);
}

double mrf_states_log_sum(const mrf_states *states, const double *tilt, double *overlap) {
    running r = {.top = ABSENT};
    for (size_t chunk = 0; chunk < chunk_count(states); chunk++) {
        if (!(add_chunk(&r, states, chunk, tilt) > 0))
            continue;
        const floats *rarity = column(states, chunk, RARITY);
        floats squares = {0};
        for (size_t v = 0; v < VECTORS; v++)
            squares += r.weights[v] * r.weights[v] * rarity[v];
        r.squares += add_lanes(squares);
    }
    *overlap = r.sum * r.sum / r.squares;
    return r.top + log(r.sum);
}

void mrf_states_shares(const mrf_states *states, const double *tilt, double *shares) {
    float log_sum = (float)mrf_states_log_sum(states, tilt, &(double){0});
    for (size_t chunk = 0; chunk < chunk_count(states); chunk++) {
        floats logs[VECTORS];
        tilt_chunk(states, chunk, tilt, logs);
        for (size_t v = 0; v < VECTORS; v++)
            logs[v] = exponential(logs[v] - log_sum);
        for (size_t i = 0; i < mrf_min(CHUNK, states->count - chunk * CHUNK); i++)
            shares[chunk * CHUNK + i] = logs[i / LANES][i % LANES];
    }
}

/* Each chunk takes the place of the one in hand with its share of the sum so far. */
size_t mrf_states_choose(const mrf_states *states, const double *tilt, mrf_rng *rng) {
    running r = {.top = ABSENT};
    size_t chosen = 0;
    for (size_t chunk = 0; chunk < chunk_count(states); chunk++) {
        double added = add_chunk(&r, states, chunk, tilt);
        if (added > 0 && mrf_uniform(rng) * r.sum < added)
            chosen = chunk;
    }
    r = (running){.top = ABSENT};
    double weights[CHUNK], sum = add_chunk(&r, states, chosen, tilt);
    size_t count = mrf_min(CHUNK, states->count - chosen * CHUNK);
    for (size_t i = 0; i < count; i++)
        weights[i] = r.weights[i / LANES][i % LANES];
    return chosen * CHUNK + mrf_choose(rng, weights, count, sum);
}
