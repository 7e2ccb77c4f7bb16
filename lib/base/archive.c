#include "base/archive.h"

#include <string.h>

void mrf_archive_release(mrf_archive *a) {
    mrf_release(a->words);
    mrf_release(a->pages);
    mrf_release(a->open_page);
}

static uint64_t word_at(mrf_archive *a, size_t place) {
    size_t page = place / MRF_PAGE_WORDS;
    if (page >= a->page_count)
        return a->words[place - a->page_count * MRF_PAGE_WORDS];
    if (a->open_number != page + 1 && !mrf_spool_read(a->spool, a->pages[page], a->open_page))
        a->damaged = true;
    a->open_number = page + 1;
    return a->open_page[place % MRF_PAGE_WORDS];
}

static void turn_page(mrf_archive *a) {
    if (!a->open_page)
        a->open_page = MRF_NEW(a->arena, uint64_t, MRF_PAGE_WORDS);
    if (a->open_page &&
        mrf_reserve(a->arena, &a->pages, &a->page_capacity, a->page_count + 1, sizeof *a->pages))
        a->page_count += mrf_spool_write(a->spool, a->words, &a->pages[a->page_count]);
}

void mrf_archive_word(mrf_archive *a, uint64_t *word) {
    size_t held = a->count - a->page_count * MRF_PAGE_WORDS;
    if (a->loading) {
        a->damaged |= a->next == a->count;
        *word = a->damaged ? 0 : word_at(a, a->next++);
    } else if (held < a->capacity ||
               mrf_reserve(a->arena, &a->words, &a->capacity, held + 1, sizeof *word)) {
        a->words[held] = *word;
        a->count++;
        if (a->spool && held + 1 == MRF_PAGE_WORDS)
            turn_page(a);
    }
}

void mrf_archive_doubles(mrf_archive *a, double *values, size_t count) {
    for (size_t i = 0; i < count; i++) {
        uint64_t word;
        memcpy(&word, values + i, sizeof word);
        mrf_archive_word(a, &word);
        memcpy(values + i, &word, sizeof word);
    }
}

void mrf_archive_size(mrf_archive *a, size_t *value, size_t most) {
    uint64_t word = *value;
    mrf_archive_word(a, &word);
    a->damaged |= word > most;
    *value = word > most ? 0 : (size_t)word;
}

void mrf_archive_flag(mrf_archive *a, bool *flag) {
    size_t value = *flag;
    mrf_archive_size(a, &value, 1);
    *flag = value;
}
