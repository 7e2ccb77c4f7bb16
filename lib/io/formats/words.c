#include "io/formats/words.h"

#include "base/number.h"
#include "io/bytes/limits.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

char *mrf_next_line(mrf_lines *lines, const char *comments) {
    while (*lines->at) {
        char *line = lines->at + strspn(lines->at, " \t"), *end = mrf_line_end(line);
        lines->at = end + (*end != '\0');
        lines->line++;
        *end = '\0';
        if (!strchr(comments, *line))
            return line;
    }
    return NULL;
}

const char *mrf_first_line(const char *text, const char *comments) {
    while (*(text += strspn(text, " \t\n")) && strchr(comments, *text))
        text = mrf_line_end(text);
    return text;
}

static bool parts_words(char c, const char *separators) {
    return isspace((unsigned char)c) || strchr(separators, c);
}

/* A quote closes only at the end of a word, since few writers escape those within. */
static char *closing_quote(char *start, const char *separators) {
    if (*start != '"')
        return NULL;
    char *end = start;
    while ((end = strchr(end + 1, '"')) && !parts_words(end[1], separators))
        continue;
    return end ? end : start + strlen(start);
}

char *mrf_next_word(char **rest, const char *separators) {
    char *word = *rest;
    while (*word && parts_words(*word, separators))
        word++;
    if (!*word)
        return NULL;
    char *end = closing_quote(word, separators);
    if (end)
        word++;
    else
        for (end = word; !parts_words(*end, separators);)
            end++;
    *rest = end + (*end != '\0');
    *end = '\0';
    return word;
}

bool mrf_starts_with_word(const char *text, const char *list) {
    char word[24];
    size_t length = 0;
    for (; length + 1 < sizeof word && isalpha((unsigned char)text[length]); length++)
        word[length] = text[length];
    word[length] = '\0';
    return mrf_word_in(list, word) >= 0;
}

/* The character that the entity at `text` stands for, or 0. */
static uint32_t read_entity(const char *text, size_t *length) {
    char name[12], *end;
    snprintf(name, sizeof name, "%.*s", (int)sizeof name - 1, text + 1);
    if (!(end = strchr(name, ';')))
        return 0;
    *end = '\0';
    *length = strlen(name) + 2;
    if (*name != '#')
        return (uint32_t) "\0\"&<>'"[mrf_word_in("quot|amp|lt|gt|apos", name) + 1];
    bool hexadecimal = name[1] == 'x';
    unsigned long code = strtoul(name + 1 + hexadecimal, &end, hexadecimal ? 16 : 10);
    return *end || code > 0x10ffff || (code >= 0xd800 && code < 0xe000) ? 0 : (uint32_t)code;
}

char *mrf_decode_entities(char *text) {
    char *out = text;
    for (const char *in = text; *in;) {
        size_t length = 0;
        uint32_t code = *in == '&' ? read_entity(in, &length) : 0;
        if (code) {
            out += mrf_utf8_put(out, code);
            in += length;
        } else {
            *out++ = *in++;
        }
    }
    *out = '\0';
    return text;
}

const char *mrf_respell_number(const char *text, char room[MRF_NUMBER_SIZE]) {
    double value;
    if (!mrf_parse_number(text, &value) || value == floor(value))
        return text;
    mrf_print_number(room, value);
    return room;
}

static mrf_status refuse(const mrf_draft *draft, const char *word, const char *wanted) {
    if (!word)
        return MRF_BAD_FILE(draft->doc, draft->line,
                            "%s is missing here; the file may be cut short", wanted);
    return MRF_BAD_FILE(draft->doc, draft->line, "'%.40s' should be %s; correct it", word, wanted);
}

mrf_status mrf_word_node(const mrf_draft *draft, const char *word, size_t nodes, uint32_t *node) {
    uint64_t number;
    if (!word || !mrf_scan_whole(word, nodes, &number) || number == 0)
        return refuse(draft, word,
                      mrf_format(draft->doc->scratch, "a number from 1 to %zu", nodes));
    *node = (uint32_t)number - 1;
    return MRF_OK;
}

mrf_status mrf_word_count(const mrf_draft *draft, const char *word, uint64_t *count) {
    return word && mrf_scan_whole(word, UINT64_MAX, count) ? MRF_OK
                                                           : refuse(draft, word, "a count");
}

mrf_status mrf_word_value(const mrf_draft *draft, const char *word, double *value) {
    if (word && mrf_scan_number(word, value))
        return MRF_OK;
    *value = NAN;
    return word && mrf_word_in("NA|NaN|.", word) >= 0 ? MRF_OK : refuse(draft, word, "a number");
}

mrf_status mrf_expect_matrix(const mrf_draft *draft, const char *text, size_t nodes) {
    size_t ties = 0;
    for (const char *c = text; nodes * nodes > MRF_MAX_TIES && *c; c++)
        ties += (unsigned char)*c <= ' ' && c[1] >= '1' && c[1] <= '9';
    return mrf_draft_expect_ties(draft, ties > 3 * nodes ? ties - 3 * nodes : 0);
}
