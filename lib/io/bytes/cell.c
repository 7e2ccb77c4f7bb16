#include "io/bytes/cell.h"

#include "base/text.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

static const char plain[] = "\t\n\r\\", escaped[] = "tnr\\";

static bool needs_quotes(const char *text, const char *special) {
    return !*text || *text == ' ' || text[strlen(text) - 1] == ' ' || strpbrk(text, special) ||
           strcmp(text, "NA") == 0;
}

static size_t put_character(mrf_sink *sink, const char *text) {
    size_t length = mrf_utf8_length(text);
    const char *special = strchr(plain, *text);
    if (special)
        mrf_put_format(sink, "\\%c", escaped[special - plain]);
    else if (!length || (unsigned char)*text < ' ' || *text == 0x7f)
        mrf_put_format(sink, "\\x%02x", (unsigned char)*text);
    else if (*text == '"')
        mrf_put_text(sink, "\"\"");
    else
        mrf_put(sink, text, length);
    return length ? length : 1;
}

void mrf_put_tsv_cell(mrf_sink *sink, const char *text) {
    const char *quote = text && needs_quotes(text, "#\"'") ? "\"" : "";
    mrf_put_text(sink, quote);
    for (text = text ? text : "NA"; *text;)
        text += put_character(sink, text);
    mrf_put_text(sink, quote);
}

static void unescape(char *text, bool quoted) {
    char *out = text;
    for (const char *in = text; *in; in++) {
        const char *known = *in == '\\' && in[1] ? strchr(escaped, in[1]) : NULL;
        if (known) {
            *out++ = plain[known - escaped];
            in++;
        } else if (*in == '\\' && in[1] == 'x' && isxdigit((unsigned char)in[2]) &&
                   isxdigit((unsigned char)in[3])) {
            *out++ = (char)strtol((char[]){in[2], in[3], '\0'}, NULL, 16);
            in += 3;
        } else {
            *out++ = *in;
            in += quoted && *in == '"' && in[1] == '"';
        }
    }
    *out = '\0';
}

char *mrf_take_tsv_cell(char **rest) {
    char *cell = *rest, *end = cell;
    bool escapes = false;
    for (; *end && *end != '\t'; end++)
        escapes |= *end == '\\';
    *rest = *end ? end + 1 : NULL;
    *end = '\0';
    bool quoted = end - cell >= 2 && *cell == '"' && end[-1] == '"';
    if (quoted)
        end[-1] = '\0';
    if (quoted || escapes)
        unescape(cell + quoted, quoted);
    return end - cell == 2 && cell[0] == 'N' && cell[1] == 'A' ? NULL : cell + quoted;
}

bool mrf_looks_like_formula(const char *text) {
    double number;
    text += strspn(text, "'");
    return *text && strchr("=+-@\t\r", *text) && !mrf_parse_number(text, &number);
}

void mrf_put_csv_cell(mrf_sink *sink, const char *text) {
    bool formula = mrf_looks_like_formula(text);
    const char *quote = formula || needs_quotes(text, "#%\"',;|\t\r\n") ? "\"" : "";
    mrf_put_text(sink, quote);
    mrf_put_text(sink, formula ? "'" : "");
    for (; *text; text++)
        mrf_put(sink, *text == '"' ? "\"\"" : text, *text == '"' ? 2 : 1);
    mrf_put_text(sink, quote);
}
