#include "io/bytes/unicode.h"

#include "base/text.h"
#include "io/bytes/letters.h"

#include <errno.h>
#include <iconv.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

typedef struct {
    iconv_t converter;
    const char *encoding; /* NULL until the converter is open */
    size_t stuck;         /* bytes of a character whose rest has not come */
} recoder;

static void release(void *state) {
    if (((recoder *)state)->encoding)
        iconv_close(((recoder *)state)->converter);
}

static mrf_status wrong_encoding(const mrf_source *source) {
    return MRF_FAIL(source->cx, "%s: the text is not in %s; name its encoding with {encoding}",
                    source->name, ((const recoder *)source->state)->encoding);
}

static mrf_status pull_recoded(mrf_source *source) {
    recoder *state = source->state;
    mrf_source *inner = source->inner;
    MRF_TRY(mrf_source_fill(inner, state->stuck + 1));
    char *in = inner->buffer + inner->at, *out = source->buffer + source->end;
    size_t left = mrf_unread(inner), room = source->capacity - source->end;
    source->ended = left <= state->stuck;
    source->cut = source->ended && left > 0;
    int error = iconv(state->converter, &in, &left, &out, &room) == (size_t)-1 ? errno : 0;
    if (error == EILSEQ)
        return wrong_encoding(source);
    state->stuck = error == EINVAL ? left : 0;
    inner->at = inner->end - left;
    source->end = source->capacity - room;
    return MRF_OK;
}

/* Over a slurped source: what is UTF-8 stays, so that one stray byte spoils no other letter. */
static mrf_status pull_mended(mrf_source *source) {
    recoder *state = source->state;
    mrf_source *inner = source->inner;
    while (mrf_unread(inner) > 0 && source->capacity - source->end >= 4) {
        char *in = inner->buffer + inner->at, *out = source->buffer + source->end;
        size_t length = mrf_utf8_length(in), left = 1, room = 4;
        memcpy(out, in, length);
        out += length;
        if (!length && iconv(state->converter, &in, &left, &out, &room) == (size_t)-1)
            return wrong_encoding(source);
        inner->at += length ? length : 1;
        source->end = (size_t)(out - source->buffer);
    }
    source->ended = mrf_unread(inner) == 0;
    return MRF_OK;
}

/* NULL is UTF-8 mixed with Windows-1252. */
static mrf_status recode(mrf_source **source, const char *encoding) {
    MRF_TRY(
        mrf_source_wrap(source, encoding ? pull_recoded : pull_mended, release, sizeof(recoder)));
    if (!encoding)
        encoding = "WINDOWS-1252";
    recoder *state = (*source)->state;
    state->converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)state->converter == -1)
        return MRF_FAIL((*source)->cx,
                        "%s: the encoding '%s' is unknown; name another with {encoding}",
                        (*source)->name, encoding);
    state->encoding = encoding;
    return MRF_OK;
}

/* With no mark, UTF-16 shows itself by a zero byte in each of its first two characters. */
static const char *wide_encoding(const mrf_source *source) {
    const char *b = source->buffer + source->at;
    bool enough = mrf_unread(source) >= 4;
    if (mrf_source_starts(source, "\xff\xfe\0\0", 4))
        return "UTF-32LE";
    if (mrf_source_starts(source, "\0\0\xfe\xff", 4))
        return "UTF-32BE";
    if (mrf_source_starts(source, "\xff\xfe", 2) || (enough && b[0] && !b[1] && b[2] && !b[3]))
        return "UTF-16LE";
    if (mrf_source_starts(source, "\xfe\xff", 2) || (enough && !b[0] && b[1] && !b[2] && b[3]))
        return "UTF-16BE";
    return NULL;
}

mrf_status mrf_source_unicode(mrf_source **source, bool *found) {
    MRF_TRY(mrf_source_fill(*source, 4));
    const char *encoding = wide_encoding(*source);
    *found = encoding != NULL;
    if (encoding)
        MRF_TRY(recode(source, encoding));
    for (;; (*source)->at += 3, *found = true) {
        MRF_TRY(mrf_source_fill(*source, 3));
        if (!mrf_source_starts(*source, "\xef\xbb\xbf", 3))
            return MRF_OK;
    }
}

/* Passes over plain ASCII, in blocks that a compiler can vectorise. */
static const char *skip_ascii(const char *text, const char *end) {
    for (; end - text >= 64; text += 64) {
        unsigned char odd = 0;
        for (int i = 0; i < 64; i++)
            odd |= ((unsigned char)(text[i] - ' ') > '~' - ' ') &
                   ((unsigned char)(text[i] - '\t') > '\r' - '\t');
        if (odd)
            break;
    }
    return text;
}

/* The first byte that is a control character or not UTF-8; the closing zero if there is none. */
static const char *first_oddity(const char *text, bool any_high_byte) {
    for (size_t length;; text += length) {
        unsigned char c = (unsigned char)*text;
        if (c < ' ' && (c < '\t' || c > '\r') && c != '\033')
            return text;
        length = c < 0x80 || any_high_byte ? 1 : mrf_utf8_length(text);
        if (!length)
            return text;
    }
}

static size_t line_of(const mrf_source *source, const char *place) {
    size_t line = 1;
    for (const char *c = source->buffer + source->at; c < place; c++)
        line += *c == '\n' || (*c == '\r' && c[1] != '\n');
    return line;
}

/* CR, CR LF, and the CR CR LF that comes of translating line ends twice. */
static void unify_line_ends(mrf_source *source) {
    char *out = strchr(source->buffer + source->at, '\r');
    if (!out)
        return;
    for (const char *in = out; *in; in++) {
        if (*in != '\r')
            *out++ = *in;
        else if (in[1] != '\n' && (in[1] != '\r' || in[2] != '\n'))
            *out++ = '\n';
    }
    *out = '\0';
    source->end = (size_t)(out - source->buffer);
}

/* The encoding that an XML declaration names, or NULL. */
static const char *declared_encoding(const mrf_source *source) {
    char head[128], name[41];
    snprintf(head, sizeof head, "%.*s", (int)sizeof head - 1, source->buffer + source->at);
    const char *key = strncmp(head, "<?xml", 5) == 0 ? strstr(head, "encoding") : NULL;
    if (!key || sscanf(key, "encoding = %*1[\"']%40[-_A-Za-z0-9]", name) != 1 ||
        strncasecmp(name, "UTF", 3) == 0)
        return NULL;
    return mrf_format(source->cx->arena, "%s", name);
}

static mrf_status refuse_controls(const mrf_source *source) {
    const char *end = source->buffer + source->end;
    const char *control = first_oddity(skip_ascii(source->buffer + source->at, end), true);
    if (control == end)
        return MRF_OK;
    return MRF_FAIL(source->cx,
                    "%s:%zu: the byte 0x%02x is not text, and this is no other format that is "
                    "known here; see mrf-formats(5)",
                    source->name, line_of(source, control), *control);
}

/* `odd` is the first byte that is not UTF-8 text. */
static mrf_status recode_whole(mrf_source **source, const char *given, const char *odd) {
    mrf_source *raw = *source;
    const char *encoding = given ? given : declared_encoding(raw);
    size_t line = line_of(raw, odd);
    if (!given)
        MRF_TRY(refuse_controls(raw));
    MRF_TRY(recode(source, encoding));
    MRF_TRY(mrf_source_slurp(*source));
    if (!encoding)
        mrf_warn(raw->cx, "%s:%zu: not UTF-8, so read as Windows-1252; {encoding} names another",
                 raw->name, line);
    return refuse_controls(*source);
}

mrf_status mrf_source_as_text(mrf_source **source, const char *encoding) {
    mrf_source *text = *source;
    while (mrf_unread(text) > 0 && text->buffer[text->end - 1] == '\032') /* DOS's end of file */
        text->buffer[--text->end] = '\0';
    const char *end = text->buffer + text->end;
    const char *odd = first_oddity(skip_ascii(text->buffer + text->at, end), false);
    if (odd < end)
        MRF_TRY(recode_whole(source, encoding, odd));
    text = *source;
    unify_line_ends(text);
    text->end = text->at + mrf_compose_accents(text->buffer + text->at, mrf_unread(text));
    return mrf_source_check_lines(text);
}

bool mrf_is_encoding(const char *name) {
    iconv_t converter = iconv_open("UTF-8", name);
    return (intptr_t)converter != -1 && iconv_close(converter) == 0;
}
