/* One word, typed in different ways. */
#pragma once

#include <stddef.h>

/* Joins each Latin letter with an accent that follows it as a character of its own, as macOS
 * writes them. Works in place, and returns the new length. */
size_t mrf_compose_accents(char *text, size_t length);

typedef struct {
    char text[128];
} mrf_folded;

/* In lower case and narrow letters, with single blanks and no final stop. A text that is too long
 * for the room stays as it is. */
const char *mrf_fold(const char *text, mrf_folded *room);
