#include "base/text.h"

#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

const char *mrf_vformat(mrf_arena *arena, const char *format, va_list arguments) {
    va_list again;
    va_copy(again, arguments);
    int length = vsnprintf(NULL, 0, format, again);
    va_end(again);
    char *text = length < 0 ? NULL : MRF_NEW(arena, char, (size_t)length + 1);
    if (!text)
        return "";
    vsnprintf(text, (size_t)length + 1, format, arguments);
    return text;
}

const char *mrf_format(mrf_arena *arena, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const char *text = mrf_vformat(arena, format, arguments);
    va_end(arguments);
    return text;
}

const char *mrf_join(mrf_arena *arena, const char *const *names, size_t count, size_t most) {
    const char *text = "";
    for (size_t i = 0; i < count && i < most; i++)
        text = mrf_format(arena, "%s%s%s", text, i ? ", " : "", names[i]);
    return count > most ? mrf_format(arena, "%s and %zu more", text, count - most) : text;
}

char *mrf_line_end(const char *text) {
    return (char *)text + strcspn(text, "\n");
}

const char *mrf_last_of(const char *text, char wanted, size_t length) {
    while (length > 0)
        if (text[--length] == wanted)
            return text + length;
    return NULL;
}

const char *mrf_file_stem(mrf_arena *arena, const char *name) {
    const char *stem = strrchr(name, '/') ? strrchr(name, '/') + 1 : name;
    size_t length = strlen(stem);
    length -= length > 3 && strcmp(stem + length - 3, ".gz") == 0 ? 3 : 0;
    const char *dot = mrf_last_of(stem, '.', length);
    return mrf_format(arena, "%.*s", dot && dot > stem ? (int)(dot - stem) : (int)length, stem);
}

size_t mrf_utf8_length(const char *text) {
    const unsigned char *byte = (const unsigned char *)text;
    if (*byte < 0x80)
        return 1;
    if (*byte < 0xc2 || *byte >= 0xf5)
        return 0;
    size_t length = 2U + (*byte >= 0xe0) + (*byte >= 0xf0);
    /* The second byte's range shuts out long forms, surrogates and what lies past Unicode. */
    unsigned low = 0x80U + 0x20U * (*byte == 0xe0) + 0x10U * (*byte == 0xf0);
    unsigned high = 0xbfU - 0x20U * (*byte == 0xed) - 0x30U * (*byte == 0xf4);
    for (size_t i = 1; i < length; i++, low = 0x80, high = 0xbf)
        if (byte[i] < low || byte[i] > high)
            return 0;
    return length;
}

size_t mrf_find_name(const char *const *names, size_t count, const char *name) {
    size_t i = 0;
    while (i < count && strcmp(names[i], name) != 0)
        i++;
    return i;
}

bool mrf_parse_number(const char *text, double *value) {
    text += strspn(text, " \t");
    size_t length = strspn(text, "0123456789+-.eE");
    char *end;
    *value = strtod(text, &end);
    return length > 0 && end == text + length && !end[strspn(end, " \t")] && isfinite(*value);
}

static size_t print_integer(char *text, int64_t value) {
    char digits[20];
    size_t count = 0, length = 0;
    if (value < 0)
        text[length++] = '-';
    for (value = llabs(value); value || !count; value /= 10)
        digits[count++] = (char)('0' + value % 10);
    while (count)
        text[length++] = digits[--count];
    text[length] = '\0';
    return length;
}

size_t mrf_print_number(char text[MRF_NUMBER_SIZE], double value) {
    if (isnan(value))
        return (size_t)snprintf(text, MRF_NUMBER_SIZE, "NA");
    if (isinf(value))
        return (size_t)snprintf(text, MRF_NUMBER_SIZE, "%s", value > 0 ? "Inf" : "-Inf");
    if (fabs(value) < 1e15 && value == (double)(int64_t)value)
        return print_integer(text, (int64_t)value);
    int length = snprintf(text, MRF_NUMBER_SIZE, "%.15g", value);
    if (strtod(text, NULL) != value)
        length = snprintf(text, MRF_NUMBER_SIZE, "%.17g", value);
    return (size_t)length;
}

const char *mrf_number_text(mrf_arena *arena, double value) {
    char text[MRF_NUMBER_SIZE];
    mrf_print_number(text, value);
    return mrf_format(arena, "%s", text);
}

bool mrf_parse_whole(const char *text, uint64_t *value) {
    errno = 0;
    *value = strtoull(text, NULL, 10);
    return *text && !text[strspn(text, "0123456789")] && errno == 0;
}

size_t mrf_utf8_put(char *text, uint32_t code) {
    size_t length = 1U + (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    for (size_t i = length - 1; i > 0; i--, code >>= 6)
        text[i] = (char)(0x80 | (code & 0x3f));
    text[0] = (char)(length == 1 ? code : (0xf00U >> length | code));
    return length;
}

static int lower(char c) {
    return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c;
}

int mrf_word_in(const char *list, const char *word) {
    for (int position = 0;; position++, list++) {
        const char *letter = word;
        for (; *letter && *list != '|' && lower(*list) == lower(*letter); letter++)
            list++;
        if (!*letter && (!*list || *list == '|'))
            return position;
        while (*list && *list != '|')
            list++;
        if (!*list)
            return -1;
    }
}

void mrf_texts_add(mrf_arena *arena, mrf_texts *texts, const char *text) {
    if (mrf_reserve(arena, &texts->items, &texts->capacity, texts->count + 1, sizeof text))
        texts->items[texts->count++] = text;
}
