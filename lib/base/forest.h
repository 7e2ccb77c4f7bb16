/* Disjoint sets of numbers. A set's root is its least member. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

static inline void mrf_forest_reset(uint32_t *parent, uint32_t count) {
    for (uint32_t i = 0; i < count; i++)
        parent[i] = i;
}

static inline uint32_t mrf_forest_root(uint32_t *parent, uint32_t i) {
    while (parent[i] != i) {
        parent[i] = parent[parent[i]];
        i = parent[i];
    }
    return i;
}

/* False if the two were in one set already. */
static inline bool mrf_forest_join(uint32_t *parent, uint32_t a, uint32_t b) {
    a = mrf_forest_root(parent, a);
    b = mrf_forest_root(parent, b);
    parent[a > b ? a : b] = a > b ? b : a;
    return a != b;
}
