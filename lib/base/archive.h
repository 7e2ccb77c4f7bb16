/* State as a list of 64-bit words. One function of an object's both saves and loads it, so the two
 * cannot drift apart. */
#pragma once

#include "base/arena.h"
#include "base/spool.h"

#include <stdint.h>

/* To save, start with the arena set and the rest zero. To load, set `loading` too, and the words.
 */
typedef struct {
    mrf_arena *arena;
    uint64_t *words;
    size_t count, capacity, next;
    bool loading;
    bool damaged; /* it ran out, or held a number out of range; what is loaded then is zero */

    /* With a spool, the first words lie in its pages, and `words` holds the rest. If the spool
     * fails, they stay in memory from then on. */
    mrf_spool *spool;
    size_t *pages, page_count, page_capacity;
    uint64_t *open_page;
    size_t open_number; /* its place among the pages, plus one */
} mrf_archive;

/* Gives back its memory. */
void mrf_archive_release(mrf_archive *archive);

void mrf_archive_word(mrf_archive *archive, uint64_t *word);
void mrf_archive_doubles(mrf_archive *archive, double *values, size_t count);
void mrf_archive_size(mrf_archive *archive, size_t *value, size_t most);
void mrf_archive_flag(mrf_archive *archive, bool *flag);
