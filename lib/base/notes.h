/* An ordered list of keys and values: what made a stream, and what a run found. */
#pragma once

#include "base/context.h"

typedef struct {
    const char *key, *value;
} mrf_note;

typedef struct {
    mrf_note *items;
    size_t count, capacity;
} mrf_notes;

/* Replaces the key's value, or adds the key at the end. Both are copied. */
void mrf_notes_set(mrf_arena *arena, mrf_notes *notes, const char *key, const char *format, ...)
    MRF_PRINTF(4);
/* NULL where the key is absent. */
const char *mrf_notes_get(const mrf_notes *notes, const char *key);
/* Sets each of `more`. */
void mrf_notes_add(mrf_arena *arena, mrf_notes *notes, const mrf_notes *more);
