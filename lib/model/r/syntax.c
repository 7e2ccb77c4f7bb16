#include "model/r/syntax.h"

#include <ctype.h>
#include <string.h>

enum { MOST_DEPTH = 400, LONGEST_TEXT = 1 << 16 };

#define BLANKS " \t\r\n"

typedef struct {
    mrf_context *cx;
    const char *text, *at;
    size_t depth;
} parser;

/* R's precedences. Of two that start alike, the longer comes first. */
static const struct operation {
    const char *name;
    int before, between; /* as a prefix, and between two operands; 0 where it cannot be */
} operations[] = {{"~", 1, 1},  {"||", 0, 2}, {"|", 0, 2},    {"&&", 0, 3}, {"&", 0, 3},
                  {"!=", 0, 5}, {"!", 4, 0},  {"==", 0, 5},   {"<=", 0, 5}, {">=", 0, 5},
                  {"<", 0, 5},  {">", 0, 5},  {"+", 10, 6},   {"-", 10, 6}, {"**", 0, 11},
                  {"*", 0, 7},  {"/", 0, 7},  {"%in%", 0, 8}, {"%%", 0, 8}, {"%/%", 0, 8},
                  {":", 0, 9},  {"^", 0, 11}};
enum { POWER = 11 };

/* A comment runs to the end of its line. */
static char peek(parser *p) {
    while (*(p->at += strspn(p->at, BLANKS)) == '#')
        p->at = mrf_line_end(p->at);
    return *p->at;
}

static bool take(parser *p, char wanted) {
    if (peek(p) != wanted)
        return false;
    p->at++;
    return true;
}

static mrf_status expected(parser *p, const char *what) {
    if (!peek(p))
        return MRF_REFUSE(p->cx, "'%.200s' ends where %s should follow", p->text, what);
    return MRF_REFUSE(p->cx, "in '%.200s', expected %s at '%.20s'", p->text, what, p->at);
}

static const struct operation *find_operation(parser *p) {
    peek(p);
    for (const struct operation *o = operations; o < operations + MRF_COUNT(operations); o++)
        if (strncmp(p->at, o->name, strlen(o->name)) == 0)
            return o;
    return NULL;
}

static size_t symbol_length(const char *text) {
    size_t length = 0;
    while (isalnum((unsigned char)text[length]) || (unsigned char)text[length] >= 0x80 ||
           text[length] == '.' || text[length] == '_')
        length++;
    return length;
}

/* A backslash escapes only a quote that does not end the argument, so that it may end a name. */
static bool is_escape(const char *at, char quote) {
    return at[0] == '\\' && at[1] == quote && !strchr(",)", at[2]);
}

static mrf_status read_quotation(parser *p, mrf_expression *e) {
    char quote = *p->at++;
    const char *end = p->at;
    for (; *end && *end != quote; end++)
        end += is_escape(end, quote);
    if (!*end)
        return MRF_REFUSE(p->cx, "in '%.200s', a quotation is not closed", p->text);
    char *out = MRF_NEW(p->cx->arena, char, (size_t)(end - p->at) + 1);
    if (!out)
        return MRF_NO_MEMORY(p->cx);
    *e = (mrf_expression){.kind = quote == '`' ? MRF_SYMBOL : MRF_QUOTATION, .text = out};
    for (; p->at < end; p->at++) {
        p->at += is_escape(p->at, quote);
        *out++ = *p->at;
    }
    p->at++;
    return MRF_OK;
}

static mrf_status read_token(parser *p, mrf_expression *e) {
    if (peek(p) && strchr("\"'`", *p->at))
        return read_quotation(p, e);
    const char *start = p->at;
    size_t length = symbol_length(start);
    if (length == 0)
        return expected(p, p->depth > 1 && strchr(p->text, '(') ? "a value" : "a name");
    bool numeral = isdigit((unsigned char)start[start[0] == '.']);
    if (numeral && strchr("eE", start[length - 1]) && start[length] && strchr("+-", start[length]))
        length += 1 + symbol_length(start + length + 1);
    p->at += length;
    *e = (mrf_expression){.kind = MRF_SYMBOL,
                          .text = mrf_format(p->cx->arena, "%.*s", (int)length, start)};
    length -= start[length - 1] == 'L';
    if (numeral &&
        mrf_parse_number(mrf_format(p->cx->arena, "%.*s", (int)length, start), &e->number))
        e->kind = MRF_NUMERAL;
    return MRF_OK;
}

/* The rest of this file recurses, to MOST_DEPTH at most. */
// NOLINTBEGIN(misc-no-recursion)
static mrf_status read_expression(parser *p, int least, mrf_expression *e);

/* One word that is no expression, such as <25 or r&d@2, stands for itself. */
static mrf_status read_argument(parser *p, char closer, mrf_expression *e) {
    peek(p);
    const char *name = NULL, *equals = p->at + symbol_length(p->at);
    size_t name_length = (size_t)(equals - p->at);
    equals += strspn(equals, BLANKS);
    if (name_length > 0 && equals[0] == '=' && equals[1] != '=') {
        name = mrf_format(p->cx->arena, "%.*s", (int)name_length, p->at);
        p->at = equals + 1 + strspn(equals + 1, BLANKS);
    }
    const char *start = p->at, *end = start + strcspn(start, BLANKS "(),:='\"");
    bool is_word =
        end > start && *start != '~' && closer == ')' && strchr(",)", end[strspn(end, BLANKS)]);
    const char *word = is_word ? mrf_format(p->cx->arena, "%.*s", (int)(end - start), start) : NULL;
    parser own = {p->cx, p->text, word, p->depth};
    mrf_status status = read_expression(is_word ? &own : p, 1, e);
    if (is_word && status != MRF_FAILED && (status != MRF_OK || *own.at || strchr(word, '#'))) {
        *e = (mrf_expression){
            .kind = MRF_QUOTATION, .text = word, .source = word, .length = strlen(word)};
        status = MRF_OK;
    }
    if (is_word)
        p->at = end;
    e->name = name;
    e->word = word;
    return status;
}

/* Adds to those that the call has. A comma may follow the last. */
static mrf_status read_arguments(parser *p, char closer, mrf_expression *call) {
    size_t capacity = call->count;
    while (!take(p, closer)) {
        if (!mrf_reserve(p->cx->arena, &call->arguments, &capacity, call->count + 1, sizeof *call))
            return MRF_NO_MEMORY(p->cx);
        MRF_TRY(read_argument(p, closer, &call->arguments[call->count++]));
        if (peek(p) != closer && !take(p, ','))
            return expected(p, closer == ')' ? "',' or ')'" : "']'");
    }
    return MRF_OK;
}

static mrf_status apply(parser *p, const char *function, const mrf_expression *operands,
                        size_t count, mrf_expression *e) {
    mrf_expression *copy = mrf_duplicate(p->cx->arena, operands, count, sizeof *operands);
    *e = (mrf_expression){.kind = MRF_CALL, .text = function, .arguments = copy, .count = count};
    return copy ? MRF_OK : MRF_NO_MEMORY(p->cx);
}

static void mark(const parser *p, const char *start, mrf_expression *e) {
    e->source = start;
    e->length = (size_t)(p->at - start);
    while (e->length > 0 && strchr(BLANKS, start[e->length - 1]))
        e->length--;
}

static mrf_status read_operand(parser *p, mrf_expression *e) {
    const struct operation *o = find_operation(p);
    mrf_expression inner;
    if (o && o->before) {
        p->at += strlen(o->name);
        MRF_TRY(read_expression(p, o->before + 1, &inner));
        return apply(p, o->name, &inner, 1, e);
    }
    if (take(p, '(')) {
        MRF_TRY(read_expression(p, 1, &inner));
        return take(p, ')') ? apply(p, "(", &inner, 1, e) : expected(p, "')'");
    }
    MRF_TRY(read_token(p, e));
    if (e->kind != MRF_SYMBOL || !take(p, '('))
        return MRF_OK;
    e->kind = MRF_CALL;
    return read_arguments(p, ')', e);
}

/* Takes the operators that bind at least so tightly. Each makes the tree deeper. */
static mrf_status read_expression(parser *p, int least, mrf_expression *e) {
    size_t depth = p->depth;
    peek(p);
    const char *start = p->at;
    for (bool first = true;; first = false) {
        const struct operation *o = first ? NULL : find_operation(p);
        if (++p->depth > MOST_DEPTH)
            return MRF_REFUSE(p->cx, "'%.60s...' is nested or chained more than %d deep", p->text,
                              MOST_DEPTH);
        mrf_expression operands[2] = {first ? (mrf_expression){0} : *e};
        if (first) {
            MRF_TRY(read_operand(p, e));
        } else if (take(p, '[')) {
            MRF_TRY(apply(p, "[", operands, 1, e));
            MRF_TRY(read_arguments(p, ']', e));
        } else if (o && o->between >= least) {
            p->at += strlen(o->name);
            MRF_TRY(read_expression(p, o->between == POWER ? POWER : o->between + 1, &operands[1]));
            MRF_TRY(apply(p, o->between == POWER ? "^" : o->name, operands, 2, e));
        } else {
            p->depth = depth;
            return MRF_OK;
        }
        mark(p, start, e);
    }
}

const char *mrf_deparse(mrf_arena *arena, const mrf_expression *e) {
    if (e->kind == MRF_NUMERAL)
        return e->text[strlen(e->text) - 1] == 'L' ? e->text
                                                   : mrf_format(arena, "%.15g", e->number);
    if (e->kind != MRF_CALL)
        return mrf_format(arena, e->kind == MRF_QUOTATION ? "\"%s\"" : "%s", e->text);
    bool indexes = *e->text == '[', is_function = symbol_length(e->text) > 0;
    const char *text = "", *joint = is_function || indexes ? "," : e->text;
    for (size_t i = indexes; i < e->count; i++) {
        const char *name = e->arguments[i].name;
        text = mrf_format(arena, "%s%s%s%s%s", text, i > indexes ? joint : "", name ? name : "",
                          name ? "=" : "", mrf_deparse(arena, &e->arguments[i]));
    }
    if (indexes)
        return mrf_format(arena, "%s[%s]", mrf_deparse(arena, e->arguments), text);
    if (is_function || *e->text == '(')
        return mrf_format(arena, "%s(%s)", is_function ? e->text : "", text);
    return mrf_format(arena, "%s%s", e->count == 1 ? e->text : "", text);
}
// NOLINTEND(misc-no-recursion)

mrf_status mrf_parse_expression(mrf_context *cx, const char *text, const char *at,
                                mrf_expression *expression) {
    if (strlen(text) > LONGEST_TEXT)
        return MRF_REFUSE(cx, "'%.60s...' is longer than %d characters", text, LONGEST_TEXT);
    parser p = {.cx = cx, .text = text, .at = at};
    MRF_TRY(read_expression(&p, 1, expression));
    return peek(&p) ? expected(&p, "'+'") : mrf_check_memory(cx);
}

bool mrf_is_call(const mrf_expression *e, const char *function, size_t arguments) {
    return e->kind == MRF_CALL && e->count == arguments && strcmp(e->text, function) == 0;
}

const char *mrf_source_of(mrf_arena *arena, const mrf_expression *e) {
    return mrf_format(arena, "%.*s", (int)e->length, e->source);
}

const char *mrf_deparse_bare(mrf_arena *arena, const mrf_expression *e) {
    char *text = (char *)mrf_format(arena, "%s", mrf_deparse(arena, e)), *out = text, *in = text;
    for (; *in; in++)
        if (*in != ' ')
            *out++ = *in;
    if (out < in)
        *out = '\0';
    return text;
}
