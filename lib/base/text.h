/* Strings, and numbers as text. */
#pragma once

#include "base/arena.h"

#include <stdarg.h>
#include <stdint.h>

#define MRF_PRINTF(at) __attribute__((format(printf, at, (at) + 1)))

/* Each returns "" when memory runs out, which marks the arena. */
const char *mrf_format(mrf_arena *arena, const char *format, ...) MRF_PRINTF(2);
const char *mrf_vformat(mrf_arena *arena, const char *format, va_list arguments)
    __attribute__((format(printf, 2, 0)));
/* "a, b, c", cut after `most` names with a count of the rest. */
const char *mrf_join(mrf_arena *arena, const char *const *names, size_t count, size_t most);

/* The next line feed, or the end of the text. */
char *mrf_line_end(const char *text);
/* The last `wanted` among the first `length` bytes, or NULL. */
const char *mrf_last_of(const char *text, char wanted, size_t length);
/* A file's name without its folder and its endings: ann, of week1/ann.csv.gz. */
const char *mrf_file_stem(mrf_arena *arena, const char *name);

/* The length of the character that starts here, or 0 if it is not UTF-8. */
size_t mrf_utf8_length(const char *text);

/* Writes a character, and returns its length: at most 4. */
size_t mrf_utf8_put(char *text, uint32_t code);

/* The word's position in a list such as "from|source", in any case; -1 if it is not there. */
int mrf_word_in(const char *list, const char *word);
/* The position of `name` among `names`, or `count`. */
size_t mrf_find_name(const char *const *names, size_t count, const char *name);

/* True if the whole text, less surrounding blanks, is a finite decimal number. */
bool mrf_parse_number(const char *text, double *value);
/* True if it is digits alone, up to 2^64 - 1. */
bool mrf_parse_whole(const char *text, uint64_t *value);

enum { MRF_NUMBER_SIZE = 32 };
/* Writes text that reads back as the same number, NA for NaN, or Inf or -Inf. Returns its length.
 */
size_t mrf_print_number(char text[MRF_NUMBER_SIZE], double value);
const char *mrf_number_text(mrf_arena *arena, double value);

/* Start with all zero. The texts are not copied. Running out of memory marks the arena. */
typedef struct {
    const char **items;
    size_t count, capacity;
} mrf_texts;

void mrf_texts_add(mrf_arena *arena, mrf_texts *texts, const char *text);
