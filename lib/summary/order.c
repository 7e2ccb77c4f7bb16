#include "summary/order.h"

#include <math.h>
#include <stdint.h>
#include <string.h>

enum { DIGIT_BITS = 11, DIGIT_VALUES = 1 << DIGIT_BITS };

/* A digit of an integer that sorts as the value does. */
static size_t digit(double value, unsigned shift) {
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    bits ^= -(bits >> 63) | 1ULL << 63;
    return bits >> shift & (DIGIT_VALUES - 1);
}

/* One pass of a radix sort. False, with nothing moved, where all have the same digit. */
static bool distribute(const mrf_ordered *from, mrf_ordered *to, size_t count, unsigned shift) {
    size_t next[DIGIT_VALUES] = {0};
    for (size_t i = 0; i < count; i++)
        next[digit(from[i].value, shift)]++;
    for (size_t d = 0, start = 0; d < DIGIT_VALUES; d++) {
        size_t size = next[d];
        if (size == count)
            return false;
        next[d] = start;
        start += size;
    }
    for (size_t i = 0; i < count; i++)
        to[next[digit(from[i].value, shift)]++] = from[i];
    return true;
}

mrf_ordered *mrf_order(mrf_arena *arena, const double *values, size_t count) {
    mrf_ordered *sorted = MRF_NEW(arena, mrf_ordered, count);
    mrf_ordered *spare = MRF_NEW(arena, mrf_ordered, count);
    if (!sorted || !spare)
        return NULL;
    for (size_t i = 0; i < count; i++)
        sorted[i] = (mrf_ordered){values[i], i};
    for (unsigned shift = 0; shift < 64; shift += DIGIT_BITS)
        if (distribute(sorted, spare, count, shift)) {
            mrf_ordered *former = sorted;
            sorted = spare;
            spare = former;
        }
    mrf_release(spare);
    return sorted;
}

double mrf_ordered_quantile(const mrf_ordered *sorted, size_t count, double level) {
    double rank = 1 + (double)(count - 1) * level, part = rank - floor(rank);
    double low = sorted[(size_t)floor(rank) - 1].value, high = sorted[(size_t)ceil(rank) - 1].value;
    return low == high ? low : (1 - part) * low + part * high;
}
