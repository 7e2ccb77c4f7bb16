/* A counting sort. */
#pragma once

#include <stddef.h>
#include <stdint.h>

/* The items with key k become order[first[k]] up to order[first[k + 1]], and keep their order.
 * `first` starts at zero, and has one place more than there are groups. */
static inline void mrf_group(const uint32_t *keys, size_t items, size_t groups, uint32_t *first,
                             uint32_t *order) {
    for (size_t i = 0; i < items; i++)
        first[keys[i]]++;
    for (size_t k = 1; k <= groups; k++)
        first[k] += first[k - 1];
    for (size_t i = items; i-- > 0;)
        order[--first[keys[i]]] = (uint32_t)i;
}
