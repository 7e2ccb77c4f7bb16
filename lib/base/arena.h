/* Memory with one owner. Whatever is taken from an arena lives until that arena, or an ancestor,
 * is freed, so objects need no destructors and error paths need no clean-up.
 *
 * A failed allocation returns NULL and marks the whole family of arenas: make several, then ask
 * mrf_arena_failed once. Threads may share an arena. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

typedef struct mrf_arena mrf_arena;

/* With a NULL parent, the root of a new family. */
mrf_arena *mrf_arena_new(mrf_arena *parent);
void mrf_arena_free(mrf_arena *arena);
/* True of a NULL arena too, from which every allocation fails. */
bool mrf_arena_failed(const mrf_arena *arena);

/* Zeroed, and aligned to a cache line. Each block costs 64 bytes more: gather small things. */
void *mrf_alloc(mrf_arena *arena, size_t count, size_t size);
void *mrf_duplicate(mrf_arena *arena, const void *source, size_t count, size_t size);
/* Gives a block back early. */
void mrf_release(void *block);
/* Makes the array whose address is `array` hold `needed` items, at least doubling it when it must
 * move. On failure the array stays as it was. */
bool mrf_reserve(mrf_arena *arena, void *array, size_t *capacity, size_t needed, size_t size);

#define MRF_NEW(arena, type, count) ((type *)mrf_alloc(arena, count, sizeof(type)))
#define MRF_COUNT(array) (sizeof(array) / sizeof((array)[0]))
