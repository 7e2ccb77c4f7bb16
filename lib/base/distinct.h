/* Numbers the distinct vectors in a sequence, in the order in which they first appear. */
#pragma once

#include "base/arena.h"

#include <stdint.h>

/* Start with the arena and the width set, and the rest zero. */
typedef struct {
    mrf_arena *arena;
    size_t width;
    double *vectors; /* count x width */
    size_t count, capacity;
    uint32_t *slots; /* a hash table of numbers plus one */
    size_t slot_count;
} mrf_distinct;

/* The vector's number; 0 when memory runs out, which marks the arena. */
uint32_t mrf_distinct_add(mrf_distinct *set, const double *vector);
