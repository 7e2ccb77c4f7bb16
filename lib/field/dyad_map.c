#include "field/dyad_map.h"

#include <string.h>

enum {

    SLOTS_PER_KEY = 4, /* most look-ups miss, and a miss is quick only in a sparse table */
};

mrf_dyad_map mrf_dyad_map_new(mrf_arena *arena, uint32_t nodes) {
    mrf_dyad_map map = {.arena = arena, .slots = 1024};
    if (nodes <= MRF_MATRIX_NODES) {
        map.stride = nodes;
        map.slots = (size_t)nodes * nodes;
    } else {
        map.keys = MRF_NEW(arena, mrf_dyad, map.slots);
    }
    map.cells = MRF_NEW(arena, mrf_cell, map.slots);
    return map;
}

void mrf_dyad_map_clear(mrf_dyad_map *map) {
    memset(map->cells, 0, map->slots * sizeof(mrf_cell));
    if (map->keys)
        memset(map->keys, 0, map->slots * sizeof(mrf_dyad));
    map->used = 0;
}

static bool grow(mrf_dyad_map *map) {
    mrf_dyad_map larger = {.arena = map->arena, .slots = 2 * map->slots, .used = map->used};
    larger.keys = MRF_NEW(map->arena, mrf_dyad, larger.slots);
    larger.cells = larger.keys ? MRF_NEW(map->arena, mrf_cell, larger.slots) : NULL;
    if (!larger.cells) {
        mrf_release(larger.keys);
        return false;
    }
    for (size_t i = 0; i < map->slots; i++)
        if (map->keys[i]) {
            size_t slot = mrf_dyad_map_slot(&larger, map->keys[i]);
            larger.keys[slot] = map->keys[i];
            larger.cells[slot] = map->cells[i];
        }
    mrf_release(map->keys);
    mrf_release(map->cells);
    *map = larger;
    return true;
}

/* Moves later entries back into the hole wherever a search for them would pass it. */
static void erase(mrf_dyad_map *map, size_t hole) {
    size_t mask = map->slots - 1;
    for (size_t next = (hole + 1) & mask; map->keys[next]; next = (next + 1) & mask)
        if (((next - mrf_dyad_map_home(map, map->keys[next])) & mask) >= ((next - hole) & mask)) {
            map->keys[hole] = map->keys[next];
            map->cells[hole] = map->cells[next];
            hole = next;
        }
    map->keys[hole] = 0;
    map->cells[hole] = (mrf_cell){0};
    map->used--;
}

void mrf_dyad_map_put_hashed(mrf_dyad_map *map, mrf_dyad dyad, mrf_cell cell) {
    size_t slot = mrf_dyad_map_slot(map, dyad);
    if (!cell.mark && !cell.shared) {
        if (map->keys[slot])
            erase(map, slot);
        return;
    }
    if (!map->keys[slot]) {
        if (SLOTS_PER_KEY * map->used >= map->slots) {
            if (!grow(map))
                return;
            slot = mrf_dyad_map_slot(map, dyad);
        }
        map->keys[slot] = dyad;
        map->used++;
    }
    map->cells[slot] = cell;
}
