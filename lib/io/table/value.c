/* What a cell holds: numbers as each country writes them, and gaps as each program does. */
#include "base/number.h"
#include "field/names.h"
#include "io/table/sheet.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

enum { LONGEST_NUMBER = 400 };

/* The length of a mark that stands between thousands. */
static size_t group_mark(const char *text, char decimal) {
    static const char *const marks[] = {" ", "'", "\xc2\xa0", "\xe2\x80\xaf", "\xe2\x80\x89"};
    for (size_t i = 0; i < MRF_COUNT(marks); i++)
        if (strncmp(text, marks[i], strlen(marks[i])) == 0)
            return strlen(marks[i]);
    return *text == (decimal == '.' ? ',' : '.');
}

/* Accountants write -0.5 as (0.5) or 0.5-. With no decimal mark, as in (5), it may be a name. */
static const char *minus_first(const char *text, size_t length, char decimal, char *turned) {
    size_t bracket = *text == '(';
    if (length < 2 || !strchr(text, decimal) || text[length - 1] != (bracket ? ')' : '-'))
        return text;
    *turned = '-';
    memcpy(turned + 1, text + bracket, length - 1 - bracket);
    turned[length - bracket] = '\0';
    return turned;
}

/* East Asian keyboards type digits and signs at full width. */
static const char *narrow(const char *text, char *room) {
    char *out = room;
    for (; *text; text++) {
        bool wide = text[0] == '\xef' && text[1] == '\xbc' && (unsigned char)text[2] > 0x80 &&
                    (unsigned char)text[2] < 0x9a;
        text += wide ? 2 : 0;
        *out++ = (char)(wide ? (unsigned char)*text - 0x60 : *text);
    }
    *out = '\0';
    return room;
}

static bool parse_with(const char *text, char decimal, double *value) {
    char narrowed[LONGEST_NUMBER] = "", turned[LONGEST_NUMBER], plain[LONGEST_NUMBER], *out = plain;
    if (strnlen(text, sizeof plain) == sizeof plain)
        return false;
    text = narrow(text, narrowed);
    text = minus_first(text, strlen(text), decimal, turned);
    bool typeset_minus = strncmp(text, "\xe2\x88\x92", 3) == 0;
    if (typeset_minus || *text == '-')
        *out++ = '-';
    text += typeset_minus ? 3 : *text == '-' || *text == '+';
    size_t digits = strspn(text, "0123456789");
    bool grouped = digits >= 1 && digits <= 3 && *text != '0';
    for (size_t mark;; text += mark, digits = 3) {
        memcpy(out, text, digits);
        out += digits;
        text += digits;
        mark = grouped ? group_mark(text, decimal) : 0;
        if (!mark || strspn(text + mark, "0123456789") != 3)
            break;
    }
    if (strchr(text, decimal == '.' ? ',' : '.'))
        return false;
    for (; *text; text++)
        *out++ = (char)(*text == decimal ? '.' : *text);
    *out = '\0';
    return mrf_parse_number(plain, value);
}

char mrf_sniff_decimal(const mrf_sheet *sheet) {
    bool comma = false, unsure = false;
    const char *pointed = NULL;
    for (size_t row = 0; row < sheet->height; row++)
        for (size_t column = 0; column < sheet->rows[row].count; column++) {
            const char *text = mrf_sheet_cell(sheet, row, column);
            double value;
            if (!text[0] || !text[1] || !strpbrk(text, ".,"))
                continue;
            bool by_point = parse_with(text, '.', &value), by_comma = parse_with(text, ',', &value);
            if (by_point && !by_comma)
                return '.';
            comma |= by_comma && !by_point;
            unsure |= by_comma && by_point && strchr(text, ',');
            pointed = by_comma && by_point ? text : pointed;
        }
    if (pointed && !comma && !unsure && sheet->separator == ';')
        mrf_warn(sheet->cx,
                 "%s: the point in '%.40s' is taken for a decimal mark; if it marks thousands, "
                 "give {decimal comma}",
                 sheet->name, pointed);
    return (char)(comma || (unsure && sheet->separator == ';') ? ',' : unsure ? '\0' : '.');
}

static mrf_cell_type type_of_word(const char *text, double *value) {
    *value = NAN;
    for (const char *c = text; *c; c++)
        if (isdigit((unsigned char)*c))
            return MRF_IS_TEXT;
    if (isalpha((unsigned char)*text) && !strchr("nNfFtTiI", *text))
        return MRF_IS_TEXT;
    if (mrf_word_in("|NA|N/A|#N/A|NaN|-NaN|<NA>|null|None|.|?|-|--", text) >= 0)
        return MRF_IS_GAP;
    int truth = mrf_word_in("false|true", text);
    if (truth >= 0)
        *value = truth;
    else if (mrf_word_in("inf|+inf|-inf|infinity|-infinity", text) >= 0)
        *value = *text == '-' ? -INFINITY : INFINITY;
    return isnan(*value) ? MRF_IS_TEXT : MRF_IS_NUMBER;
}

mrf_cell_type mrf_sheet_type(const mrf_sheet *sheet, size_t row, size_t column, double *value) {
    const char *text = mrf_sheet_cell(sheet, row, column);
    uint64_t whole;
    if (mrf_scan_whole(text + (*text == '-'), 1ULL << 53, &whole)) {
        *value = (double)(*text == '-' ? -(int64_t)whole : (int64_t)whole);
        return MRF_IS_NUMBER;
    }
    if (isalpha((unsigned char)*text))
        return type_of_word(text, value);
    if (sheet->decimal != ',' && mrf_parse_number(text, value))
        return MRF_IS_NUMBER;
    if (parse_with(text, sheet->decimal == ',' ? ',' : '.', value))
        return !sheet->decimal && strchr(text, ',') ? MRF_IS_UNSURE : MRF_IS_NUMBER;
    return type_of_word(text, value);
}

mrf_status mrf_sheet_number(const mrf_sheet *sheet, size_t row, size_t column, double *value) {
    mrf_cell_type type = mrf_sheet_type(sheet, row, column, value);
    if (type == MRF_IS_NUMBER || type == MRF_IS_GAP)
        return MRF_OK;
    const char *text = mrf_sheet_cell(sheet, row, column);
    if (type == MRF_IS_UNSURE)
        return MRF_BAD_ROW(sheet, row,
                           "the comma in '%.40s' may mark decimals or thousands; give {decimal "
                           "comma} or {decimal point}",
                           text);
    return MRF_BAD_ROW(sheet, row,
                       "'%.40s' in column %zu is not a number; correct it, or write NA "
                       "for a gap",
                       text, sheet->left + column + 1);
}

int mrf_answer_in(const char *text) {
    if (mrf_word_in("yes|y|t|present|checked|selected|ja|oui|si|sí|sì|sim|vrai|wahr|verdadero",
                    text) >= 0)
        return 1;
    return mrf_word_in(
               "no|n|f|absent|unchecked|not selected|nein|non|nee|nej|não|faux|falsch|falso",
               text) >= 0
               ? 0
               : -1;
}

mrf_status mrf_sheet_value(const mrf_sheet *sheet, size_t row, size_t column, double *value) {
    if (mrf_sheet_type(sheet, row, column, value) == MRF_IS_NUMBER)
        return MRF_OK;
    *value = mrf_answer_in(mrf_sheet_cell(sheet, row, column));
    return *value >= 0 ? MRF_OK : mrf_sheet_number(sheet, row, column, value);
}
