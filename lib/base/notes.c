#include "base/notes.h"

#include "base/text.h"

#include <string.h>

static size_t position(const mrf_notes *notes, const char *key) {
    size_t i = 0;
    while (i < notes->count && strcmp(notes->items[i].key, key) != 0)
        i++;
    return i;
}

void mrf_notes_set(mrf_arena *arena, mrf_notes *notes, const char *key, const char *format, ...) {
    size_t i = position(notes, key);
    if (!mrf_reserve(arena, &notes->items, &notes->capacity, i + 1, sizeof(mrf_note)))
        return;
    va_list arguments;
    va_start(arguments, format);
    notes->items[i].value = mrf_vformat(arena, format, arguments);
    va_end(arguments);
    if (i == notes->count)
        notes->items[notes->count++].key = mrf_format(arena, "%s", key);
}

const char *mrf_notes_get(const mrf_notes *notes, const char *key) {
    size_t i = position(notes, key);
    return i < notes->count ? notes->items[i].value : NULL;
}

void mrf_notes_add(mrf_arena *arena, mrf_notes *notes, const mrf_notes *more) {
    for (size_t i = 0; i < more->count; i++)
        mrf_notes_set(arena, notes, more->items[i].key, "%s", more->items[i].value);
}
