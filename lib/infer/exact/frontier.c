#include "infer/exact/frontier.h"

#include "infer/exact/arithmetic.h"

#include <string.h>

mrf_frontier mrf_frontier_start(double *values, unsigned labels, double coupling, bool logs) {
    mrf_frontier f = {
        .labels = labels, .logs = logs, .stride = {1}, .values = values, .attracts = coupling >= 0};
    double one_link = mrf_from_log(logs, -fabs(coupling));
    values[0] = f.frustrated[0] = mrf_from_log(logs, 0);
    for (unsigned k = 1; k <= MRF_MAX_FRONTIER; k++) {
        f.stride[k] = f.stride[k - 1] * labels;
        f.frustrated[k] = mrf_times(logs, f.frustrated[k - 1], one_link);
    }
    return f;
}

static double links_weight(const mrf_frontier *f, unsigned agreeing, unsigned links) {
    return f->frustrated[f->attracts ? links - agreeing : agreeing];
}

/* What carries the slot's old label to the same new one, or to another. A new slot starts as a copy
 * of the table for each label. */
static double passage(const mrf_frontier *f, const mrf_step *step, bool same) {
    if (step->replaces)
        return links_weight(f, same, 1);
    return same ? f->frustrated[0] : mrf_zero(f->logs);
}

typedef double pair __attribute__((vector_size(2 * sizeof(double)), may_alias));

/* Multiplies low[i] and high[i] by the matrix, at each i that has no bit of `fixed`. */
static void mix(double *low, double *high, size_t size, size_t fixed, const double m[4]) {
    size_t run = fixed & -fixed;
    double m0 = m[0], m1 = m[1], m2 = m[2], m3 = m[3];
    for (size_t i = 0; run == 1 && i < size; i = ((i | fixed) + 1) & ~fixed) {
        double a = low[i], b = high[i];
        low[i] = m0 * a + m1 * b;
        high[i] = m2 * a + m3 * b;
    }
    for (size_t i = 0; run > 1 && i < size; i = ((i | fixed) + run) & ~fixed)
        for (size_t k = i; k < i + run; k += 2) {
            pair a = *(pair *)(low + k), b = *(pair *)(high + k);
            *(pair *)(low + k) = m0 * a + m1 * b;
            *(pair *)(high + k) = m2 * a + m3 * b;
        }
}

/* With two labels a slot is a bit, and each labelling of the neighbours has one matrix. */
static void take_in_binary(mrf_frontier *f, const mrf_step *step, const double *own) {
    unsigned links = (unsigned)__builtin_popcount(step->neighbours);
    double same = passage(f, step, true), other = passage(f, step, false);
    uint32_t bit = 1U << step->slot, ones = 0;
    do {
        unsigned count = (unsigned)__builtin_popcount(ones);
        double zero = own[0] * links_weight(f, links - count, links),
               one = own[1] * links_weight(f, count, links);
        mix(f->values + ones, f->values + ones + bit, f->stride[f->width], step->neighbours | bit,
            (double[]){zero * same, zero * other, one * other, one * same});
        ones = (ones - step->neighbours) & step->neighbours;
    } while (ones);
}

/* By label, the weight of the site and of its links to the neighbours that the index labels. */
static void weigh_site(const mrf_frontier *f, const mrf_step *step, const double *own, size_t index,
                       double *weight) {
    uint8_t agreeing[MRF_MAX_LABELS] = {0};
    unsigned links = 0;
    for (uint32_t slots = step->neighbours; slots; slots &= slots - 1, links++)
        agreeing[(uint32_t)index / (uint32_t)f->stride[__builtin_ctz(slots)] % f->labels]++;
    for (unsigned label = 0; label < f->labels; label++)
        weight[label] = mrf_times(f->logs, own[label], links_weight(f, agreeing[label], links));
}

/* The sum over the other labels is that before a label plus that after it, so nothing cancels. */
static inline void relabel(const mrf_frontier *f, double *entry, size_t stride,
                           const double *weight, double same, double other) {
    bool logs = f->logs;
    double after[MRF_MAX_LABELS], sum = mrf_zero(logs);
    for (unsigned label = f->labels; label-- > 0;) {
        after[label] = sum;
        sum = mrf_plus(logs, sum, entry[label * stride]);
    }
    sum = mrf_zero(logs);
    for (unsigned label = 0; label < f->labels; label++) {
        double old = entry[label * stride], rest = mrf_plus(logs, sum, after[label]);
        double carried = mrf_plus(logs, mrf_times(logs, same, old), mrf_times(logs, other, rest));
        entry[label * stride] = mrf_times(logs, weight[label], carried);
        sum = mrf_plus(logs, sum, old);
    }
}

static void take_in(mrf_frontier *f, const mrf_step *step, const double *own) {
    size_t stride = f->stride[step->slot],
           run = f->stride[__builtin_ctz(step->neighbours | 1U << step->slot)];
    double same = passage(f, step, true), other = passage(f, step, false), weight[MRF_MAX_LABELS];
    for (size_t block = 0; block < f->stride[f->width]; block += stride * f->labels)
        for (size_t start = block; start < block + stride; start += run) {
            weigh_site(f, step, own, start, weight);
            for (size_t i = start; i < start + run; i++)
                relabel(f, f->values + i, stride, weight, same, other);
        }
}

static void sum_out(mrf_frontier *f, unsigned slot) {
    size_t stride = f->stride[slot], size = f->stride[f->width--];
    double *to = f->values;
    for (size_t block = 0; block < size; block += stride * f->labels)
        for (size_t i = block; i < block + stride; i++) {
            double sum = f->values[i];
            for (unsigned label = 1; label < f->labels; label++)
                sum = mrf_plus(f->logs, sum, f->values[i + label * stride]);
            *to++ = sum;
        }
}

void mrf_frontier_step(mrf_frontier *f, const mrf_step *step, const double *own) {
    if (!step->replaces) {
        size_t size = f->stride[f->width++];
        for (unsigned label = 1; label < f->labels; label++)
            memcpy(f->values + label * size, f->values, size * sizeof(double));
    }
    if (f->labels == 2 && !f->logs)
        take_in_binary(f, step, own);
    else
        take_in(f, step, own);
    for (unsigned slot = f->width; slot-- > 0;)
        if (step->finished >> slot & 1)
            sum_out(f, slot);
}
