#include "model/formula.h"

#include <math.h>
#include <string.h>

typedef struct {
    mrf_context *cx;
    mrf_call *calls;
    size_t count, capacity;
} call_list;

// NOLINTNEXTLINE(misc-no-recursion): the parser bounds the depth
static mrf_status list_calls(call_list *list, const mrf_expression *e) {
    mrf_context *cx = list->cx;
    if (mrf_is_call(e, "+", 2) || mrf_is_call(e, "+", 1) || mrf_is_call(e, "(", 1)) {
        for (size_t i = 0; i < e->count; i++)
            MRF_TRY(list_calls(list, &e->arguments[i]));
        return MRF_OK;
    }
    if (e->kind < MRF_SYMBOL || (e->kind == MRF_CALL && strchr("-~|&!=<>/%^[", *e->text)))
        return MRF_REFUSE(cx, "expected a name at '%.60s'; terms are joined by '+'",
                          mrf_source_of(cx->arena, e));
    if (!mrf_reserve(cx->arena, &list->calls, &list->capacity, list->count + 1, sizeof(mrf_call)))
        return MRF_NO_MEMORY(cx);
    list->calls[list->count++] = (mrf_call){e->text, e->arguments, e->count};
    return MRF_OK;
}

mrf_status mrf_list_calls(mrf_context *cx, const mrf_expression *sum, mrf_call **calls,
                          size_t *count) {
    call_list list = {.cx = cx};
    MRF_TRY(list_calls(&list, sum));
    *calls = list.calls;
    *count = list.count;
    return MRF_OK;
}

mrf_status mrf_parse_calls(mrf_context *cx, const char *text, mrf_call **calls, size_t *count) {
    size_t before = strcspn(text, "~(+");
    mrf_expression sum;
    MRF_TRY(mrf_parse_expression(cx, text, text + (text[before] == '~' ? before + 1 : 0), &sum));
    return mrf_list_calls(cx, &sum, calls, count);
}

static const char *plain_name(const char *name) {
    return name + (*name == '!');
}

static mrf_status unwanted(mrf_context *cx, const mrf_call *call, const mrf_argument *argument,
                           const char *const *names) {
    const char *shown = argument->name ? argument->name : mrf_source_of(cx->arena, argument),
               *list = "";
    for (; *names; names++)
        if (**names != '!')
            list = mrf_format(cx->arena, "%s%s%s", list, *list ? ", " : "", *names);
    if (!*list)
        return MRF_REFUSE(cx, "%s takes no arguments; remove '%s'", call->name, shown);
    return MRF_REFUSE(cx, "%s has no place for '%s'; its arguments are %s", call->name, shown,
                      list);
}

/* The name itself, or the only one that starts so; otherwise `count`. */
static size_t find_place(const char *const *names, size_t count, const char *name) {
    size_t place = count, starting = 0;
    for (size_t i = 0; i < count; i++) {
        if (strcmp(plain_name(names[i]), name) == 0)
            return i;
        if (strncmp(plain_name(names[i]), name, strlen(name)) == 0 && starting++ == 0)
            place = i;
    }
    return starting == 1 ? place : count;
}

/* What ergm would do without it. */
static bool changes_nothing(const mrf_argument *argument) {
    return argument->kind == MRF_SYMBOL && mrf_word_in("NULL|FALSE|F", argument->text) >= 0;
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
            size_t place = by_name ? find_place(names, count, argument->name) : 0;
            while (!by_name && place < count && matched[place])
                place++;
            if (place >= count || matched[place])
                return unwanted(cx, call, argument, names);
            if (*names[place] == '!' && !changes_nothing(argument))
                return MRF_REFUSE(
                    cx,
                    "%s does not support ergm's argument '%s', which is given as %.60s; remove it",
                    call->name, names[place] + 1, mrf_source_of(cx->arena, argument));
            matched[place] = argument;
        }
    for (size_t i = 0; i < required && i < count; i++)
        if (!matched[i])
            return MRF_REFUSE(cx, "%s needs its argument '%s', as in %s(%s)", call->name, names[i],
                              call->name, mrf_join(cx->arena, names, required, required));
    return MRF_OK;
}

static mrf_status refuse(mrf_context *cx, const mrf_call *call, const mrf_argument *argument,
                         const char *wanted) {
    return MRF_REFUSE(cx, "%s needs %s where it has '%.60s'", call->name, wanted,
                      mrf_source_of(cx->arena, argument));
}

bool mrf_is_null(const mrf_argument *argument) {
    return !argument || (argument->kind == MRF_SYMBOL && strcmp(argument->text, "NULL") == 0);
}

mrf_status mrf_argument_number(mrf_context *cx, const mrf_call *call, const mrf_argument *argument,
                               double *value) {
    mrf_vector v;
    if (!argument)
        return MRF_OK;
    MRF_TRY(mrf_evaluate(cx, argument, NULL, &v));
    if (v.count != 1 || v.type != MRF_NUMERIC || !isfinite(v.numbers[0]))
        return refuse(cx, call, argument, "one number");
    *value = v.numbers[0];
    return MRF_OK;
}

mrf_status mrf_argument_flag(mrf_context *cx, const mrf_call *call, const mrf_argument *argument,
                             bool *value) {
    static const char *const words[] = {"FALSE", "TRUE", "F", "T", "false", "true"};
    mrf_vector v;
    if (!argument)
        return MRF_OK;
    MRF_TRY(mrf_evaluate(cx, argument, NULL, &v));
    size_t found = mrf_find_name(words, MRF_COUNT(words),
                                 v.count == 1 ? mrf_vector_text(cx->arena, &v, 0) : "");
    if (found == MRF_COUNT(words))
        return refuse(cx, call, argument, "TRUE or FALSE");
    *value = found % 2;
    return MRF_OK;
}

mrf_status mrf_argument_text(mrf_context *cx, const mrf_call *call, const mrf_argument *argument,
                             const char **text) {
    mrf_vector v;
    if (!argument)
        return MRF_OK;
    if ((*text = argument->word))
        return MRF_OK;
    MRF_TRY(mrf_evaluate(cx, argument, NULL, &v));
    if (v.count != 1)
        return refuse(cx, call, argument, "one name");
    *text = mrf_vector_text(cx->arena, &v, 0);
    return MRF_OK;
}

mrf_status mrf_argument_wholes(mrf_context *cx, const mrf_call *call, const mrf_argument *argument,
                               double low, double high, mrf_vector *wholes) {
    MRF_TRY(mrf_evaluate(cx, argument, NULL, wholes));
    bool fit = wholes->type == MRF_NUMERIC;
    for (size_t i = 0; i < wholes->count; i++)
        fit &= wholes->numbers[i] == floor(wholes->numbers[i]) && wholes->numbers[i] >= low &&
               wholes->numbers[i] <= high;
    return fit ? MRF_OK
               : refuse(cx, call, argument,
                        mrf_format(cx->arena, "a whole number from %.0f to %.0f", low, high));
}
