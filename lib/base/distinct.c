#include "base/distinct.h"

#include "base/rng.h"

#include <string.h>

static uint32_t *find_slot(const mrf_distinct *set, const double *vector) {
    uint64_t hash = 0;
    for (size_t i = 0; i < set->width; i++) {
        uint64_t bits;
        memcpy(&bits, &vector[i], sizeof bits);
        hash = mrf_mix(hash + bits + 1);
    }
    for (;; hash++) {
        uint32_t *slot = &set->slots[hash & (set->slot_count - 1)];
        if (!*slot || memcmp(set->vectors + (*slot - 1) * set->width, (const void *)vector,
                             set->width * sizeof(double)) == 0)
            return slot;
    }
}

static bool make_room(mrf_distinct *set) {
    if (!mrf_reserve(set->arena, &set->vectors, &set->capacity, set->count + 1,
                     set->width * sizeof(double)))
        return false;
    if (2 * set->count < set->slot_count)
        return true;
    size_t larger = set->slot_count ? 2 * set->slot_count : 16;
    uint32_t *slots = MRF_NEW(set->arena, uint32_t, larger);
    if (!slots)
        return false;
    mrf_release(set->slots);
    set->slots = slots;
    set->slot_count = larger;
    for (size_t i = 0; i < set->count; i++)
        *find_slot(set, set->vectors + i * set->width) = (uint32_t)i + 1;
    return true;
}

uint32_t mrf_distinct_add(mrf_distinct *set, const double *vector) {
    if (!make_room(set))
        return 0;
    uint32_t *slot = find_slot(set, vector);
    if (!*slot) {
        memcpy(set->vectors + set->count * set->width, vector, set->width * sizeof(double));
        *slot = (uint32_t)++set->count;
    }
    return *slot - 1;
}
