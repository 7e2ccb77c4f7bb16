/* The terms for the difference between the values of a tie's ends. */
#include "base/distinct.h"
#include "model/terms/attributes.h"

#include <gsl/gsl_sort_double.h>
#include <math.h>
#include <string.h>

MRF_DYADIC_VALUE(differs_by) {
    return fabs(self->node[from] - self->node[to]) == self->a;
}

MRF_DYADIC_VALUE(differs_little) {
    return fabs(self->node[from] - self->node[to]) <= self->a;
}

/* Without direction, the tail is the earlier node: with two modes, that of the first. */
static double tail_less_head(const mrf_dyadic *self, const mrf_space *space, uint32_t from,
                             uint32_t to) {
    return (space->directed || from < to ? self->b : -self->b) *
           (self->node[from] - self->node[to]);
}

/* `a` is the power, and `b` the sign of the tail's value. */
static double signed_power(const mrf_dyadic *self, double difference) {
    return self->a == 0 ? (difference > 0) - (difference < 0) : pow(difference, self->a);
}

MRF_DYADIC_VALUE(difference) {
    return signed_power(self, tail_less_head(self, space, from, to));
}

MRF_DYADIC_VALUE(size_of_difference) {
    return signed_power(self, fabs(tail_less_head(self, space, from, to)));
}

MRF_DYADIC_VALUE(excess) {
    return signed_power(self, fmax(0, tail_less_head(self, space, from, to)));
}

MRF_DYADIC_VALUE(shortfall) {
    return signed_power(self, fmin(0, tail_less_head(self, space, from, to)));
}

static mrf_status find_differences(mrf_builder *builder, const char *name, const double *values,
                                   mrf_vector *found) {
    mrf_context *cx = builder->cx;
    mrf_distinct own = {.arena = cx->arena, .width = 1}, between = own;
    for (uint32_t i = 0; i < builder->model->space->nodes; i++)
        mrf_distinct_add(&own, &values[i]);
    for (size_t i = 0; i < own.count && between.count <= MRF_LONGEST_SEQUENCE; i++)
        for (size_t k = 0; k < i; k++)
            mrf_distinct_add(&between, &(double){fabs(own.vectors[i] - own.vectors[k])});
    MRF_TRY(mrf_check_memory(cx));
    if (between.count == 0 || between.count > MRF_LONGEST_SEQUENCE)
        return MRF_REFUSE(cx, "%s has %s differences for absdiffcat; use absdiff", name,
                          between.count ? "too many" : "no");
    gsl_sort(between.vectors, 1, between.count);
    *found = (mrf_vector){.type = MRF_NUMERIC, .count = between.count, .numbers = between.vectors};
    return MRF_OK;
}

static mrf_status expand_absdiffcat(mrf_builder *builder) {
    mrf_arena *arena = builder->cx->arena;
    mrf_dyadic dyadic = {.value = differs_by};
    mrf_levels all = {0};
    mrf_positions kept;
    const char *name;
    MRF_TRY(mrf_numeric_attribute(builder, builder->arguments[0], &name, &dyadic.node));
    MRF_TRY(find_differences(builder, name, dyadic.node, &all.values));
    MRF_TRY(mrf_choose_levels(
        builder, &all, (mrf_level_choice){builder->arguments[2], .base = builder->arguments[1]},
        &kept));
    for (size_t i = 0; i < kept.count; i++) {
        dyadic.a = all.values.numbers[kept.items[i]];
        MRF_TRY(
            mrf_add_dyadic(builder, mrf_format(arena, "absdiff.%s.%.15g", name, dyadic.a), dyadic));
    }
    return MRF_OK;
}

static mrf_status expand_smalldiff(mrf_builder *builder) {
    mrf_dyadic dyadic = {.value = differs_little, .is_smooth = true};
    const char *name;
    MRF_TRY(mrf_numeric_attribute(builder, builder->arguments[0], &name, &dyadic.node));
    MRF_TRY(mrf_argument_number(builder->cx, builder->call, builder->arguments[1], &dyadic.a));
    return mrf_add_dyadic(
        builder, mrf_format(builder->cx->arena, "smalldiff.%s%.15g", name, dyadic.a), dyadic);
}

static mrf_status choose_word(mrf_builder *builder, const mrf_argument *argument,
                              const char *const *words, size_t count, size_t *chosen) {
    const char *text = words[0];
    MRF_TRY(mrf_argument_text(builder->cx, builder->call, argument, &text));
    for (*chosen = 0; *chosen < count; ++*chosen)
        if (mrf_word_in(words[*chosen], text) == 0)
            return MRF_OK;
    return MRF_REFUSE(builder->cx, "diff has no choice '%.40s'; use one of %s", text,
                      mrf_join(builder->cx->arena, words, count, count));
}

static mrf_status expand_diff(mrf_builder *builder) {
    static const char *const ways[] = {"t-h", "h-t", "tail-head", "head-tail"}, *const actions[] = {
                                                                                    "identity",
                                                                                    "abs",
                                                                                    "posonly",
                                                                                    "negonly"};
    enum { IDENTITY, ABSOLUTE, POSITIVE, NEGATIVE };
    mrf_context *cx = builder->cx;
    const char *attribute;
    size_t way, action;
    mrf_dyadic d = {.a = 1};
    MRF_TRY(mrf_numeric_attribute(builder, builder->arguments[0], &attribute, &d.node));
    MRF_TRY(mrf_argument_number(cx, builder->call, builder->arguments[1], &d.a));
    MRF_TRY(choose_word(builder, builder->arguments[2], ways, MRF_COUNT(ways), &way));
    MRF_TRY(choose_word(builder, builder->arguments[3], actions, MRF_COUNT(actions), &action));
    if (d.a < 0 || (d.a != floor(d.a) && (action == IDENTITY || action == NEGATIVE)))
        return MRF_REFUSE(
            cx, "diff needs a power of 0 or more, and a whole one for differences below 0");
    if (!builder->model->space->directed && !builder->model->space->first_mode &&
        action != ABSOLUTE)
        return MRF_REFUSE(
            cx,
            "diff needs a directed network or two modes, to tell a tie's ends apart; use absdiff");
    d.b = way % 2 ? -1 : 1;
    d.value = (__typeof__(d.value)[]){difference, size_of_difference, excess, shortfall}[action];
    const char *name = d.a == 1 ? "diff" : mrf_format(cx->arena, "diff%.15g", d.a);
    if (action != IDENTITY)
        name = mrf_format(cx->arena, "%s.%s", name, actions[action]);
    if (action != ABSOLUTE)
        name = mrf_format(cx->arena, "%s.%s", name, ways[way]);
    d.is_smooth = true;
    return mrf_add_dyadic(builder, mrf_format(cx->arena, "%s.%s", name, attribute), d);
}

const mrf_term mrf_difference_terms[] = {
    {"absdiffcat", MRF_NETWORK, MRF_EITHER_WAY, {"attr", "base", "levels"}, 1, expand_absdiffcat},
    {"smalldiff", MRF_NETWORK, MRF_EITHER_WAY, {"attr", "cutoff"}, 2, expand_smalldiff},
    {"diff", MRF_NETWORK, MRF_EITHER_WAY, {"attr", "pow", "dir", "sign.action"}, 1, expand_diff},
    {0},
};
