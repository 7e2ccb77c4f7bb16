#include "base/archive.h"

#include <string.h>

void mrf_archive_word(mrf_archive *a, uint64_t *word) {
    if (a->loading) {
        a->damaged |= a->next == a->count;
        *word = a->damaged ? 0 : a->words[a->next++];
    } else if (a->count < a->capacity ||
               mrf_reserve(a->arena, &a->words, &a->capacity, a->count + 1, sizeof *word)) {
        a->words[a->count++] = *word;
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
