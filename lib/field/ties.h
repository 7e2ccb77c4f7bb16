/* Lists of pairs of nodes. */
#pragma once

#include "base/arena.h"

#include <stdint.h>

/* From one node to another, numbered from 0. Without direction, the lower comes first. */
typedef uint64_t mrf_dyad;

static inline mrf_dyad mrf_dyad_of(bool directed, uint32_t from, uint32_t to) {
    const uint64_t high = 1ULL << 32;
    return directed || from < to ? from * high | to : to * high | from;
}

static inline uint32_t mrf_from(mrf_dyad dyad) {
    return (uint32_t)(dyad >> 32);
}

static inline uint32_t mrf_to(mrf_dyad dyad) {
    return (uint32_t)dyad;
}

static inline mrf_dyad mrf_reversed(mrf_dyad dyad) {
    return mrf_dyad_of(true, mrf_to(dyad), mrf_from(dyad));
}

/* Start with the arena set and the rest zero. Running out of memory marks the arena. */
typedef struct {
    mrf_arena *arena;
    mrf_dyad *dyads;
    size_t count, capacity;
} mrf_ties;

bool mrf_ties_add(mrf_ties *ties, mrf_dyad dyad);
void mrf_ties_copy(mrf_ties *to, const mrf_ties *from);
/* Sorts, drops repeats, and returns how many were dropped. */
size_t mrf_ties_sort(mrf_ties *ties);
/* In a sorted list, the dyad's position, or the count where it is absent. */
size_t mrf_ties_find(const mrf_ties *ties, mrf_dyad dyad);

static inline bool mrf_ties_has(const mrf_ties *ties, mrf_dyad dyad) {
    return mrf_ties_find(ties, dyad) < ties->count;
}
