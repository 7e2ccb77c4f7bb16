/* The Graph Modelling Language: keys with values, and a value may be a list of more in brackets. */
#include "io/bytes/limits.h"
#include "io/formats/records.h"
#include "io/formats/words.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

typedef struct {
    char *text;
    size_t capacity;
} buffer;

typedef struct {
    mrf_records *records;
    mrf_document *doc;
    const char *at;
    buffer key, value;
    bool quoted; /* the value */
} parser;

/* Where the parser is, so that a list can be read twice. */
typedef struct {
    const char *at;
    size_t line;
} place;

typedef enum { LIST_ENDS, A_VALUE, A_LIST } item;

static const char *after_token(const char *at) {
    return *at == '"' ? at + 1 + strcspn(at + 1, "\"") : at + strcspn(at, " \t\n\f\v[]\"");
}

/* Creator, Version and the like may come before the graph. */
static bool recognise(const char *bytes, __attribute__((unused)) size_t size) {
    const char *at = mrf_first_line(bytes, "#");
    for (int pairs = 0; pairs < 8 && isalpha((unsigned char)*at); pairs++) {
        const char *value = mrf_first_line(after_token(at), "#");
        if (*value == '[')
            return mrf_starts_with_word(at, "graph");
        at = after_token(value);
        at = mrf_first_line(at + (*at == '"'), "#");
    }
    return false;
}

static void advance(parser *p, const char *to) {
    for (; p->at < to; p->at++)
        p->records->draft.line += *p->at == '\n';
}

static void skip_blanks(parser *p) {
    advance(p, mrf_first_line(p->at, "#\f\v"));
}

static mrf_status take_token(parser *p, buffer *into) {
    const char *end = after_token(p->at);
    p->quoted = *p->at == '"';
    if (p->quoted ? !*end : end == p->at)
        return MRF_BAD_FILE(p->doc, p->records->draft.line, "%s; the file may be cut short",
                            p->quoted ? "a quote opens here and never closes"
                                      : "a key, a value or a closing bracket is missing");
    size_t length = (size_t)(end - p->at) - p->quoted;
    if (!mrf_reserve(p->doc->scratch, &into->text, &into->capacity, length + 1, 1))
        return MRF_NO_MEMORY(p->doc->cx);
    memcpy(into->text, p->at + p->quoted, length);
    into->text[length] = '\0';
    mrf_decode_entities(into->text);
    advance(p, end + p->quoted);
    return MRF_OK;
}

/* Reads a key, and its value or the bracket that opens its list. */
static mrf_status next_item(parser *p, item *found) {
    skip_blanks(p);
    *found = LIST_ENDS;
    if (*p->at == ']') {
        p->at++;
        return MRF_OK;
    }
    MRF_TRY(take_token(p, &p->key));
    skip_blanks(p);
    *found = *p->at == '[' ? A_LIST : A_VALUE;
    p->at += *found == A_LIST;
    return *found == A_LIST ? MRF_OK : take_token(p, &p->value);
}

static mrf_status skip_list(parser *p) {
    for (int depth = 1; depth > 0;) {
        item found;
        MRF_TRY(next_item(p, &found));
        depth += (found == A_LIST) - (found == LIST_ENDS);
        if (depth > MRF_MAX_NESTING)
            return MRF_BAD_FILE(p->doc, p->records->draft.line,
                                "lists are nested past the limit of %d", MRF_MAX_NESTING);
    }
    return MRF_OK;
}

/* The next plain value of this list, passing over the lists within it. */
static mrf_status next_value(parser *p, bool *more) {
    for (item found;;) {
        MRF_TRY(next_item(p, &found));
        *more = found == A_VALUE;
        if (found != A_LIST)
            return MRF_OK;
        MRF_TRY(skip_list(p));
    }
}

static bool key_is(const parser *p, const char *key) {
    return strcasecmp(p->key.text, key) == 0;
}

/* The key's value anywhere in this list, or NULL. The parser stays where it is. */
static mrf_status look_ahead(parser *p, const char *key, const char **value) {
    place start = {p->at, p->records->draft.line};
    bool more;
    do
        MRF_TRY(next_value(p, &more));
    while (more && !key_is(p, key));
    *value = more ? p->value.text : NULL;
    p->at = start.at;
    p->records->draft.line = start.line;
    return MRF_OK;
}

static mrf_status read_node(parser *p) {
    const char *id;
    uint32_t node;
    MRF_TRY(look_ahead(p, "id", &id));
    MRF_TRY(mrf_records_node(p->records, id, &node));
    for (bool more;;) {
        MRF_TRY(next_value(p, &more));
        if (!more)
            return MRF_OK;
        bool gap = !p->quoted && mrf_word_in("NaN|NA", p->value.text) >= 0;
        char room[MRF_NUMBER_SIZE];
        const char *text = p->quoted ? p->value.text : mrf_respell_number(p->value.text, room);
        if (!key_is(p, "id"))
            MRF_TRY(mrf_draft_attribute(&p->records->draft, p->key.text, node, gap ? NULL : text));
    }
}

static mrf_status read_edge(parser *p, bool directed) {
    mrf_tie_record tie = {.value = 1, .mutual = !directed};
    const char *id;
    MRF_TRY(look_ahead(p, "source", &id));
    MRF_TRY(mrf_records_end(p->records, id, &tie.from));
    MRF_TRY(look_ahead(p, "target", &id));
    MRF_TRY(mrf_records_end(p->records, id, &tie.to));
    for (bool more;;) {
        MRF_TRY(next_value(p, &more));
        if (!more)
            return mrf_records_tie(p->records, &tie);
        if (key_is(p, "directed"))
            tie.mutual = mrf_word_in("0|false", p->value.text) >= 0;
        MRF_TRY(mrf_records_property(p->records, &tie, p->key.text, p->value.text));
    }
}

static mrf_status read_graph(parser *p) {
    const char *text = NULL;
    bool wanted;
    if (p->records->by_graph)
        MRF_TRY(look_ahead(p, "label", &text));
    MRF_TRY(mrf_records_graph(p->records, text, &wanted));
    if (!wanted)
        return skip_list(p);
    MRF_TRY(look_ahead(p, "directed", &text));
    bool directed = text && mrf_word_in("0|false", text) < 0;
    p->records->draft.directed |= directed;
    for (item found;;) {
        MRF_TRY(next_item(p, &found));
        if (found == LIST_ENDS)
            return MRF_OK;
        if (found == A_LIST && key_is(p, "node"))
            MRF_TRY(read_node(p));
        else if (found == A_LIST)
            MRF_TRY(key_is(p, "edge") ? read_edge(p, directed) : skip_list(p));
    }
}

static mrf_status parse(mrf_records *records) {
    parser p = {.records = records, .doc = records->draft.doc, .at = records->draft.doc->bytes};
    records->draft.line = 1;
    for (skip_blanks(&p); *p.at; skip_blanks(&p)) {
        item found;
        MRF_TRY(next_item(&p, &found));
        if (found == LIST_ENDS)
            return MRF_BAD_FILE(p.doc, records->draft.line,
                                "this bracket closes nothing; remove it");
        if (found == A_LIST)
            MRF_TRY(key_is(&p, "graph") ? read_graph(&p) : skip_list(&p));
    }
    return MRF_OK;
}

static mrf_status read_gml(mrf_document *doc) {
    return mrf_records_read(doc, "node", parse);
}

const mrf_file_format mrf_gml_format = {
    .name = "gml", .endings = "gml", .recognise = recognise, .read = read_gml};
