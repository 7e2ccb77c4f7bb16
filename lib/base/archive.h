/* State as a list of 64-bit words. One function of an object's both saves and loads it, so the two
 * cannot drift apart. */
#pragma once

#include "base/arena.h"

#include <stdint.h>

/* To save, start with the arena set and the rest zero. To load, set `loading` too, and the words.
 */
typedef struct {
    mrf_arena *arena;
    uint64_t *words;
    size_t count, capacity, next;
    bool loading;
    bool damaged; /* it ran out, or held a number out of range; what is loaded then is zero */
} mrf_archive;

void mrf_archive_word(mrf_archive *archive, uint64_t *word);
void mrf_archive_doubles(mrf_archive *archive, double *values, size_t count);
void mrf_archive_size(mrf_archive *archive, size_t *value, size_t most);
void mrf_archive_flag(mrf_archive *archive, bool *flag);
