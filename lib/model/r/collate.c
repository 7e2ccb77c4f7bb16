/* The three levels of the Unicode Collation Algorithm, for the Latin, Greek and Cyrillic alphabets.
 * Other characters go by their codes. */
#include "model/r/collate.h"

#include "base/text.h"

#include <ctype.h>
#include <string.h>

static const char symbols[] =
    "\t\n _-–—,;:!¡?¿.·'‘’\"“”«»()[]{}§¶@*/\\&#%`´¨^¯°©®+±÷×<=>¬|¦~≤≥¤¢$£¥€";

/* From its first code on: each character's plain letter, and the rank of its accent. */
static const struct {
    uint32_t first;
    const char *letters, *accents;
} latin[] = {{0xc0,
              "AAAAAA.CEEEEIIIIDNOOOOO.OUUUUY..aaaaaa.ceeeeiiiidnooooo.ouuuuy.y"
              "AaAaAaCcCcCcCcDdDdEeEeEeEeEeGgGgGgGgHhHhIiIiIiIiIi..JjKk.LlLlLlL"
              "lLlNnNnNn...OoOoOo..RrRrRrSsSsSsSsTtTtTtUuUuUuUuUuUuWwYyYZzZzZz."
              "................................Oo.............Uu..............."
              ".............AaIiOoUuUuUuUuUu.AaAa....GgKkOoOo..j...Gg..NnAa...."
              "AaAaEeEeIiIiOoOoRrRrUuUuSsTt..Hh",
              "badigf.lbadgbadgkibadig.kbadga..badigf.lbadgbadgkibadig.kbadga.g"
              "nnccmmaaddjjeeeekknnccjjmmeeddccjjllddkkiinnccmmjk..ddll.aalleek"
              "kkkaallee...nncchh..aalleeaaddlleelleekkiinnccffhhmmddddgaajjee."
              "................................oo.............oo..............."
              ".............eeeeeeeegggggggg.ggjj....eeeemmmm..e...aa..bbff...."
              "oooooooooooooooooooooooooooo..ee"},
             {0x1e00,
              "AaBbBbBbCcDdDdDdDdDdEeEeEeEeEeFfGgHhHhHhHhHhIiIiKkKkKkLlLlLlLlMm"
              "MmMmNnNnNnNnOoOoOoOoPpPpRrRrRrRrSsSsSsSsSsTtTtTtTtUuUuUuUuUuVvVv"
              "WwWwWwWwWwXxXxYyZzZzZzhtwy......AaAaAaAaAaAaAaAaAaAaAaAaEeEeEeEe"
              "EeEeEeEeIiIiOoOoOoOoOoOoOoOoOoOoOoOoUuUuUuUuUuUuUuYyYyYyYy",
              "oojjoooolljjoooolloonnnnoooolljjnnjjooggllooooggaaooooooooooooaa"
              "jjoojjooooooiiiinnnnaajjjjoooooojjooaaeeoojjooooooooooooiinniioo"
              "bbaaggjjoojjggjjddooooogff......ooooddddddddooccccccccooooooiidd"
              "ddddddooooooooooddddddddoooooooooooooooooooooooooobbooooii"}};

static const char *const ligatures[][2] = {
    {"ß", "ss"}, {"æ", "ae"}, {"Æ", "AE"}, {"œ", "oe"}, {"Œ", "OE"}};

enum { LETTER, ACCENT, CASE, LEVELS };
enum { OTHER_SYMBOLS = 1 << 10, DIGITS_AND_LETTERS = 1 << 16 };

typedef struct {
    const char *at;
    char pending; /* the second letter of a ligature */
} cursor;

static uint32_t take_code(const char **at, size_t length) {
    uint32_t code = (unsigned char)*(*at)++;
    if (length > 1)
        code &= 0x7fU >> length;
    for (size_t i = 1; i < length; i++)
        code = code << 6 | ((unsigned char)*(*at)++ & 0x3f);
    return code;
}

static uint32_t small_letter(uint32_t code) {
    if (code < 0x80)
        return (uint32_t)tolower((int)code);
    if ((code >= 0x391 && code <= 0x3a9) || (code >= 0x410 && code <= 0x42f) || code == 0xde)
        return code + 0x20;
    return code >= 0x400 && code < 0x410 ? code + 0x50 : code;
}

static void weigh_letter(uint32_t code, uint32_t weights[LEVELS]) {
    for (size_t i = 0; i < MRF_COUNT(latin); i++) {
        size_t at = code - latin[i].first;
        if (code >= latin[i].first && at < strlen(latin[i].letters) &&
            latin[i].letters[at] != '.') {
            weights[ACCENT] = (uint32_t)latin[i].accents[at];
            code = (uint32_t)latin[i].letters[at];
        }
    }
    weights[CASE] = small_letter(code) != code;
    code = small_letter(code);
    if (code == 0x451) { /* the Cyrillic e with two dots */
        weights[ACCENT] = 'g';
        code = 0x435;
    }
    bool is_symbol =
        code < '0' || (code >= 0x7f && code < 0xc0) || (code >= 0x2000 && code < 0x2c00);
    weights[LETTER] = code + (is_symbol ? OTHER_SYMBOLS : DIGITS_AND_LETTERS);
}

/* At the end, all are 0. */
static void take_weights(cursor *c, uint32_t weights[LEVELS]) {
    char character[5] = {c->pending};
    memset(weights, 0, LEVELS * sizeof *weights);
    c->pending = '\0';
    if (*character) {
        weigh_letter((uint32_t)*character, weights);
        weights[ACCENT] = 1;
        return;
    }
    if (!*c->at)
        return;
    size_t length = mrf_utf8_length(c->at);
    memcpy(character, c->at, length);
    uint32_t code = take_code(&c->at, length);
    for (size_t i = 0; i < MRF_COUNT(ligatures) && length > 1; i++)
        if (strcmp(character, ligatures[i][0]) == 0) {
            code = (uint32_t)ligatures[i][1][0];
            c->pending = ligatures[i][1][1];
        }
    const char *symbol =
        length && (length > 1 || !isalnum((int)code)) ? strstr(symbols, character) : NULL;
    if (symbol)
        weights[LETTER] = 1 + (uint32_t)(symbol - symbols);
    else
        weigh_letter(code, weights);
}

int mrf_collate(const char *a, const char *b) {
    cursor one = {.at = a}, other = {.at = b};
    int orders[LEVELS] = {0};
    for (uint32_t x[LEVELS] = {1}, y[LEVELS]; x[LETTER] && !orders[LETTER];) {
        take_weights(&one, x);
        take_weights(&other, y);
        for (int level = 0; level < LEVELS; level++)
            if (!orders[level])
                orders[level] = (x[level] > y[level]) - (x[level] < y[level]);
    }
    for (int level = 0; level < LEVELS; level++)
        if (orders[level])
            return orders[level];
    return strcmp(a, b);
}
