#include "model/terms/levels.h"

#include "base/numeric.h"

#include <gsl/gsl_sort_double.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    mrf_builder *builder;
    const mrf_levels *all;
    bool largest; /* of the ranking at hand */
} chooser;

/* Of two that are as common, ergm takes the later for the larger. */
static int compare_sizes(const void *left, const void *right, void *state) {
    const chooser *c = state;
    size_t a = (size_t) * (const double *)left - 1, b = (size_t) * (const double *)right - 1;
    const size_t *sizes = c->all->sizes;
    if (a == b)
        return 0;
    bool greater = sizes[a] != sizes[b] ? sizes[a] > sizes[b] : a > b;
    return greater == c->largest ? -1 : 1;
}

static mrf_status find_in_levels(const mrf_scope *scope, const mrf_expression *e,
                                 const mrf_vector *arguments, mrf_vector *value, bool *found) {
    chooser *c = scope->state;
    size_t count = c->all->values.count;
    c->largest = strcmp(e->text, "LARGEST") == 0;
    if ((*found = !arguments && (strcmp(e->text, ".") == 0 || strcmp(e->text, ".levels") == 0))) {
        *value = c->all->values;
        return MRF_OK;
    }
    double wanted =
        arguments && e->count == 1 && arguments->count == 1 ? arguments->numbers[0] : !arguments;
    if (!(*found =
              c->all->sizes && (c->largest || strcmp(e->text, "SMALLEST") == 0) && wanted >= 1))
        return MRF_OK;
    MRF_TRY(mrf_vector_new(c->builder->cx, MRF_NUMERIC, count, value));
    for (size_t i = 0; i < count; i++)
        value->numbers[i] = (double)i + 1;
    qsort_r(value->numbers, count, sizeof(double), compare_sizes, c);
    value->count = (size_t)fmin(wanted, (double)count);
    gsl_sort(value->numbers, 1, value->count);
    return MRF_OK;
}

static const char *list_levels(const chooser *c) {
    enum { SHOWN = 20 };
    const char *names[SHOWN];
    mrf_arena *arena = c->builder->cx->arena;
    for (size_t i = 0; i < mrf_min(c->all->values.count, SHOWN); i++)
        names[i] = mrf_vector_text(arena, &c->all->values, i);
    return mrf_join(arena, names, c->all->values.count, SHOWN);
}

/* The count, if it is not there. */
static size_t find_level(const chooser *c, const mrf_vector *wanted, size_t i) {
    mrf_arena *arena = mrf_arena_new(c->builder->cx->arena);
    size_t position = 0;
    while (position < c->all->values.count &&
           (mrf_vector_compare(arena, &c->all->values, position, wanted, i) != 0 ||
            (wanted->type != MRF_CHARACTER && isnan(wanted->numbers[i]))))
        position++;
    mrf_arena_free(arena);
    return position;
}

static mrf_status find_by_value(const chooser *c, const mrf_vector *wanted, mrf_positions *kept) {
    mrf_context *cx = c->builder->cx;
    *kept = (mrf_positions){MRF_NEW(cx->arena, size_t, wanted->count), wanted->count};
    MRF_TRY(mrf_check_memory(cx));
    for (size_t i = 0; i < wanted->count; i++)
        if ((kept->items[i] = find_level(c, wanted, i)) == c->all->values.count)
            return MRF_REFUSE(
                cx, "%s has no level %.60s; give positions from 1 to %zu, or names in quotes: %s",
                c->builder->call->name, mrf_vector_text(cx->arena, wanted, i), c->all->values.count,
                list_levels(c));
    return MRF_OK;
}

/* Levels may be named without quotes, such as 25-40, or F beside M; but TRUE and numbers are R's.
 */
static mrf_status read_bare_names(const chooser *c, const mrf_argument *choice, mrf_vector *names,
                                  bool *bare) {
    bool several = mrf_is_call(choice, "c", choice->count), logical = true;
    const mrf_argument *items = several ? choice->arguments : choice;
    MRF_TRY(mrf_vector_new(c->builder->cx, MRF_CHARACTER, several ? choice->count : 1, names));
    *bare = true;
    for (size_t i = 0; i < names->count && *bare; i++) {
        const char *word = names->texts[i] = items[i].word;
        *bare = word && !mrf_parse_number(word, &(double){0}) &&
                find_level(c, names, i) < c->all->values.count;
        logical &= *bare && items[i].kind == MRF_SYMBOL && *word != 't' && *word != 'f' &&
                   mrf_word_in("TRUE|FALSE|T|F|NULL", word) >= 0;
    }
    *bare &= !logical || (names->count == 1 && strcmp(names->texts[0], "F") == 0);
    return MRF_OK;
}

static mrf_status find_by_position(const chooser *c, const mrf_vector *index, mrf_positions *kept) {
    mrf_context *cx = c->builder->cx;
    const char *what =
        mrf_format(cx->arena, "%s, of the levels %s,", c->builder->call->name, list_levels(c));
    return mrf_vector_index(cx, index, c->all->values.count, what, kept);
}

static mrf_status evaluate_choice(chooser *c, const mrf_argument *choice, mrf_vector *value) {
    bool bare;
    MRF_TRY(read_bare_names(c, choice, value, &bare));
    if (bare)
        return MRF_OK;
    if (mrf_is_call(choice, "~", 1))
        choice = choice->arguments;
    return mrf_evaluate(c->builder->cx, choice, &(mrf_scope){find_in_levels, c}, value);
}

/* A base of 0 leaves nothing out. */
static void leave_out(mrf_vector *base) {
    bool any = false;
    for (size_t i = 0; i < base->count; i++) {
        base->numbers[i] = 0 - base->numbers[i];
        any |= base->numbers[i] != 0;
    }
    if (!any)
        base->type = MRF_NULL;
}

mrf_status mrf_choose_levels(mrf_builder *builder, const mrf_levels *all, mrf_level_choice choice,
                             mrf_positions *kept) {
    chooser c = {builder, all, false};
    const mrf_argument *older = choice.keep ? choice.keep : choice.base,
                       *given = choice.levels ? choice.levels : older;
    mrf_vector value = {
        .type = choice.drops_first ? MRF_NUMERIC : MRF_NULL, .count = 1, .numbers = &(double){-1}};
    if (given)
        MRF_TRY(evaluate_choice(&c, given, &value));
    for (size_t i = 0; given && choice.from_zero && value.type == MRF_NUMERIC && i < value.count;
         i++)
        value.numbers[i]++;
    if (choice.levels && older)
        mrf_warn(builder->cx, "%s has levels, so its %s is ignored, as in ergm",
                 builder->call->name, choice.keep ? "keep" : "base");
    /* What is no number, in the place of one of those, can only be levels. */
    if (given && given == older && given->name && value.type != MRF_NUMERIC &&
        value.type != MRF_NULL)
        return MRF_REFUSE(builder->cx,
                          "%s needs positions for %s; names go in levels=", builder->call->name,
                          given->name);
    if (given && given == choice.base && value.type == MRF_NUMERIC)
        leave_out(&value);
    mrf_vector every = {
        .type = MRF_LOGICAL, .count = all->values.count > 0, .numbers = &(double){1}};
    if (value.type == MRF_NULL)
        value = every;
    MRF_TRY(value.type == MRF_CHARACTER || value.as_is ? find_by_value(&c, &value, kept)
                                                       : find_by_position(&c, &value, kept));
    bool *seen = MRF_NEW(builder->cx->arena, bool, all->values.count);
    size_t count = 0;
    for (size_t i = 0; seen && i < kept->count; i++) {
        if (!seen[kept->items[i]])
            kept->items[count++] = kept->items[i];
        seen[kept->items[i]] = true;
    }
    kept->count = count;
    return mrf_check_memory(builder->cx);
}
