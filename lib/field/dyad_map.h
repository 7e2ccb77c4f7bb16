/* Two counters for each dyad, nearly all zero: a matrix for few nodes, and otherwise a hash table
 * whose size follows the dyads in use. */
#pragma once

#include "field/ties.h"

enum { MRF_MATRIX_NODES = 256 }; /* a larger matrix would leave the cache */

typedef struct {
    uint32_t mark;   /* the owner's to use */
    uint32_t shared; /* partners that the two nodes share */
} mrf_cell;

typedef struct {
    mrf_arena *arena;
    uint32_t stride; /* the matrix's; 0 for a hash table */
    mrf_cell *cells;
    mrf_dyad *keys; /* 0 in an empty slot, whose cell is zero */
    size_t slots, used;
} mrf_dyad_map;

/* Running out of memory, here or later, marks the arena. */
mrf_dyad_map mrf_dyad_map_new(mrf_arena *arena, uint32_t nodes);
void mrf_dyad_map_clear(mrf_dyad_map *map);
void mrf_dyad_map_put_hashed(mrf_dyad_map *map, mrf_dyad dyad, mrf_cell cell);

static inline size_t mrf_dyad_map_home(const mrf_dyad_map *map, mrf_dyad dyad) {
    return dyad * 0x9e3779b97f4a7c15 >> (__builtin_clzll(map->slots) + 1);
}

static inline size_t mrf_dyad_map_slot(const mrf_dyad_map *map, mrf_dyad dyad) {
    if (map->stride)
        return (size_t)mrf_from(dyad) * map->stride + mrf_to(dyad);
    size_t slot = mrf_dyad_map_home(map, dyad);
    while (map->keys[slot] && map->keys[slot] != dyad)
        slot = (slot + 1) & (map->slots - 1);
    return slot;
}

static inline mrf_cell mrf_dyad_map_get(const mrf_dyad_map *map, mrf_dyad dyad) {
    return map->cells[mrf_dyad_map_slot(map, dyad)];
}

static inline void mrf_dyad_map_put(mrf_dyad_map *map, mrf_dyad dyad, mrf_cell cell) {
    if (map->stride)
        map->cells[mrf_dyad_map_slot(map, dyad)] = cell;
    else
        mrf_dyad_map_put_hashed(map, dyad, cell);
}
