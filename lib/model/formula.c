#include "model/formula.h"

#include "base/text.h"

#include <math.h>
#include <string.h>

enum { MAX_VALUES = 10000, MAX_LENGTH = 1 << 16 };

typedef struct {
    mrf_context *cx;
    const char *text, *at;
    size_t text_capacity, number_capacity; /* of the argument being read */
    size_t values;                         /* in the whole text */
} parser;

static char peek(parser *p) {
    p->at += strspn(p->at, " \t\r\n");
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

/* A run of characters that are not in `stops`, or NULL. */
static const char *word(parser *p, const char *stops) {
    peek(p);
    size_t length = strcspn(p->at, stops);
    p->at += length;
    return length ? mrf_format(p->cx->arena, "%.*s", (int)length, p->at - length) : NULL;
}

static mrf_status append(parser *p, mrf_argument *argument, const char *text, double number) {
    mrf_arena *arena = p->cx->arena;
    size_t needed = argument->count + 1;
    if (++p->values > MAX_VALUES)
        return MRF_REFUSE(p->cx, "'%.200s' holds more than %d values", p->text, MAX_VALUES);
    if (!mrf_reserve(arena, &argument->texts, &p->text_capacity, needed, sizeof text) ||
        !mrf_reserve(arena, &argument->numbers, &p->number_capacity, needed, sizeof number))
        return MRF_NO_MEMORY(p->cx);
    argument->texts[argument->count] = text;
    argument->numbers[argument->count++] = number;
    return MRF_OK;
}

static const char *bare_value(parser *p, double *number) {
    const char *text = word(p, " \t\r\n(),:='\"");
    if (!text || !mrf_parse_number(text, number))
        *number = NAN;
    return text;
}

static mrf_status quoted(parser *p, mrf_argument *argument) {
    const char *start = p->at + 1, *end = strchr(start, *p->at);
    if (!end)
        return MRF_REFUSE(p->cx, "in '%.200s', a quotation is not closed", p->text);
    p->at = end + 1;
    return append(p, argument, mrf_format(p->cx->arena, "%.*s", (int)(end - start), start), NAN);
}

/* A value, or a range of whole numbers. */
static mrf_status item(parser *p, mrf_argument *argument) {
    if (peek(p) == '"' || peek(p) == '\'')
        return quoted(p, argument);
    double first, last;
    const char *text = bare_value(p, &first);
    if (!text)
        return expected(p, "a value");
    if (!take(p, ':'))
        return append(p, argument, text, first);
    bare_value(p, &last);
    if (first != floor(first) || last != floor(last))
        return MRF_REFUSE(p->cx, "in '%.200s', a range needs whole numbers, as in 0:3", p->text);
    for (size_t i = 0; (double)i <= fabs(last - first); i++) {
        double number = first + copysign((double)i, last - first);
        MRF_TRY(append(p, argument, mrf_number_text(p->cx->arena, number), number));
    }
    return MRF_OK;
}

static mrf_status read_argument(parser *p, mrf_argument *argument) {
    p->text_capacity = p->number_capacity = 0;
    double ignored;
    const char *start = p->at, *name = bare_value(p, &ignored);
    if (name && take(p, '=')) {
        argument->name = name;
        start = p->at;
        name = bare_value(p, &ignored);
    }
    if (!name || strcmp(name, "c") != 0 || !take(p, '(')) {
        p->at = start;
        return item(p, argument);
    }
    do
        MRF_TRY(item(p, argument));
    while (take(p, ','));
    return take(p, ')') ? MRF_OK : expected(p, "')'");
}

static mrf_status read_call(parser *p, mrf_call *call) {
    call->name = word(p, " \t\r\n(),:='\"+~");
    if (!call->name)
        return expected(p, "a name");
    if (!take(p, '(') || take(p, ')'))
        return MRF_OK;
    size_t capacity = 0;
    do {
        if (!mrf_reserve(p->cx->arena, &call->arguments, &capacity, call->count + 1,
                         sizeof(mrf_argument)))
            return MRF_NO_MEMORY(p->cx);
        MRF_TRY(read_argument(p, &call->arguments[call->count++]));
    } while (take(p, ','));
    if (peek(p) == '(')
        return MRF_REFUSE(p->cx, "in '%.200s', R expressions are not read; give the value",
                          p->text);
    return take(p, ')') ? MRF_OK : expected(p, "',' or ')'");
}

mrf_status mrf_parse_calls(mrf_context *cx, const char *text, mrf_call **calls, size_t *count) {
    if (strlen(text) > MAX_LENGTH)
        return MRF_REFUSE(cx, "'%.60s...' is longer than %d characters", text, MAX_LENGTH);
    parser p = {.cx = cx, .text = text, .at = text};
    size_t before = strcspn(text, "~(+"), capacity = 0;
    if (text[before] == '~')
        p.at += before + 1;
    *calls = NULL;
    *count = 0;
    do {
        if (!mrf_reserve(cx->arena, calls, &capacity, *count + 1, sizeof(mrf_call)))
            return MRF_NO_MEMORY(cx);
        MRF_TRY(read_call(&p, &(*calls)[(*count)++]));
    } while (take(&p, '+'));
    return peek(&p) ? expected(&p, "'+'") : mrf_check_memory(cx);
}

static mrf_status unwanted(mrf_context *cx, const mrf_call *call, const mrf_argument *argument,
                           const char *const *names, size_t count) {
    const char *shown = argument->name ? argument->name : argument->texts[0];
    if (!count)
        return MRF_REFUSE(cx, "%s takes no arguments; remove '%s'", call->name, shown);
    return MRF_REFUSE(cx, "%s has no place for '%s'; its arguments are %s", call->name, shown,
                      mrf_join(cx->arena, names, count, count));
}

mrf_status mrf_match_arguments(mrf_context *cx, const mrf_call *call, const char *const *names,
                               size_t required, const mrf_argument **matched) {
    size_t count = 0;
    while (names[count])
        matched[count++] = NULL;
    for (int by_name = 1; by_name >= 0; by_name--)
        for (size_t i = 0; i < call->count; i++) {
            const mrf_argument *argument = &call->arguments[i];
            if ((argument->name != NULL) != by_name)
                continue;
            size_t place = by_name ? mrf_find_name(names, count, argument->name) : 0;
            while (!by_name && place < count && matched[place])
                place++;
            if (place >= count || matched[place])
                return unwanted(cx, call, argument, names, count);
            matched[place] = argument;
        }
    for (size_t i = 0; i < required && i < count; i++)
        if (!matched[i])
            return MRF_REFUSE(cx, "%s needs its argument '%s', as in %s(%s)", call->name, names[i],
                              call->name, mrf_join(cx->arena, names, required, required));
    return MRF_OK;
}

mrf_status mrf_argument_number(mrf_context *cx, const mrf_call *call, const mrf_argument *argument,
                               double *value) {
    if (!argument)
        return MRF_OK;
    if (argument->count != 1 || isnan(argument->numbers[0]))
        return MRF_REFUSE(cx, "%s needs one number where it has '%s'", call->name,
                          mrf_join(cx->arena, argument->texts, argument->count, 4));
    *value = argument->numbers[0];
    return MRF_OK;
}

mrf_status mrf_argument_flag(mrf_context *cx, const mrf_call *call, const mrf_argument *argument,
                             bool *value) {
    static const char *const words[] = {"FALSE", "TRUE", "F", "T", "false", "true"};
    if (!argument)
        return MRF_OK;
    size_t found = mrf_find_name(words, MRF_COUNT(words), argument->texts[0]);
    if (argument->count != 1 || found == MRF_COUNT(words))
        return MRF_REFUSE(cx, "%s needs TRUE or FALSE where it has '%s'", call->name,
                          argument->texts[0]);
    *value = found % 2;
    return MRF_OK;
}

mrf_status mrf_argument_whole(mrf_context *cx, const mrf_call *call, const mrf_argument *argument,
                              double low, double high) {
    for (size_t i = 0; argument && i < argument->count; i++) {
        double number = argument->numbers[i];
        if (number != floor(number) || number < low || number > high)
            return MRF_REFUSE(cx, "%s needs a whole number from %.0f to %.0f where it has '%s'",
                              call->name, low, high, argument->texts[i]);
    }
    return MRF_OK;
}
