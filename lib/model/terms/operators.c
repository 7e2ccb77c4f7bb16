/* The terms whose arguments are terms: interactions, offsets, filters and functions. */
#include "model/terms/operators.h"

#include "model/terms/attributes.h"
#include "model/terms/weights.h"

#include <math.h>
#include <string.h>

static const mrf_argument *right_side(const mrf_argument *formula) {
    bool has_tilde = mrf_is_call(formula, "~", 1) || mrf_is_call(formula, "~", 2);
    return has_tilde ? &formula->arguments[formula->count - 1] : formula;
}

/* They take the place of the term at hand. */
static mrf_status add_terms(mrf_builder *builder, const mrf_argument *sum) {
    mrf_call *calls;
    size_t count;
    MRF_TRY(mrf_list_calls(builder->cx, right_side(sum), &calls, &count));
    for (size_t i = 0; i < count; i++)
        MRF_TRY(builder->add_term(builder, &calls[i]));
    return MRF_OK;
}

mrf_status mrf_build_dyadic(const mrf_builder *builder, const mrf_argument *sum, const char *use,
                            mrf_builder **made) {
    mrf_context *cx = builder->cx;
    mrf_builder *side = *made = MRF_NEW(cx->arena, mrf_builder, 1);
    mrf_model *model = MRF_NEW(cx->arena, mrf_model, 1);
    if (!side || !model ||
        !(model->parameters = MRF_NEW(cx->arena, mrf_parameter, MRF_MAX_PARAMETERS)))
        return MRF_NO_MEMORY(cx);
    model->space = model->shadow.space = builder->model->space;
    model->support = builder->model->support;
    model->spec.counting = true;
    *side = (mrf_builder){.cx = cx, .model = model, .add_term = builder->add_term};
    MRF_TRY(add_terms(side, sum));
    for (size_t s = 0; s < model->statistic_count; s++) {
        if (model->statistics[s].part->binning != &mrf_dyad_bins)
            return MRF_REFUSE(
                cx, "%s makes ties depend on one another, so it has no %s; remove it from that",
                model->statistics[s].name, use);
        if (mrf_parameter_of(model, s)->is_offset)
            return MRF_REFUSE(cx, "an offset has no %s; put offset() round the whole", use);
    }
    return MRF_OK;
}

/* a:b multiplies what each of a's statistics and each of b's give a tie; a*b has a and b as well.
 */
static mrf_status expand_interaction(mrf_builder *builder) {
    mrf_arena *arena = builder->cx->arena;
    mrf_builder *sides[2];
    for (size_t k = 0; k < 2; k++) {
        MRF_TRY(mrf_build_dyadic(builder, builder->arguments[k], "interaction", &sides[k]));
        for (size_t s = 0; *builder->term->name == '*' && s < sides[k]->dyadic_count; s++)
            MRF_TRY(
                mrf_add_dyadic(builder, sides[k]->model->statistics[s].name, sides[k]->dyadics[s]));
    }
    for (size_t k = 0; k < sides[1]->dyadic_count; k++)
        for (size_t i = 0; i < sides[0]->dyadic_count; i++) {
            const char *name = mrf_format(arena, "%s:%s", sides[0]->model->statistics[i].name,
                                          sides[1]->model->statistics[k].name);
            MRF_TRY(mrf_add_dyadic(builder, name,
                                   mrf_dyadic_product(arena, builder->model->space->nodes,
                                                      sides[0]->dyadics[i], sides[1]->dyadics[k])));
        }
    return MRF_OK;
}

/* The second argument chooses among the term's parameters. A curve's counts are all offsets. */
static mrf_status expand_offset(mrf_builder *builder) {
    mrf_context *cx = builder->cx;
    mrf_model *model = builder->model;
    size_t first = model->structural;
    mrf_vector which = {.type = MRF_LOGICAL, .count = 1, .numbers = &(double){1}};
    mrf_positions chosen;
    if (!mrf_is_null(builder->arguments[1]))
        MRF_TRY(mrf_evaluate(cx, builder->arguments[1], NULL, &which));
    MRF_TRY(add_terms(builder, builder->arguments[0]));
    if (model->structural == first)
        return MRF_OK;
    MRF_TRY(mrf_vector_index(cx, &which, model->structural - first, "offset", &chosen));
    for (size_t i = 0; i < chosen.count; i++)
        model->parameters[first + chosen.items[i]].is_offset = true;
    return MRF_OK;
}

/* Adds the terms, with their names after the prefix and a tilde. */
static mrf_status add_prefixed(mrf_builder *builder, const mrf_argument *sum, const char *prefix) {
    mrf_model *model = builder->model;
    size_t statistic = model->statistic_count, parameter = model->structural;
    MRF_TRY(add_terms(builder, sum));
    for (mrf_statistic *s = model->statistics + statistic;
         s < model->statistics + model->statistic_count; s++)
        s->name = mrf_format(builder->cx->arena, "%s~%s", prefix, s->name);
    for (mrf_parameter *p = model->parameters + parameter;
         p < model->parameters + model->structural; p++)
        p->name = mrf_format(builder->cx->arena, "%s~%s", prefix, p->name);
    return MRF_OK;
}

/* `b` has a bit for each of below, at and above `a` that passes. */
enum { BELOW = 1, AT = 2, ABOVE = 4 };

MRF_DYADIC_VALUE(compares) {
    double value = self->factors->value(self->factors, space, from, to);
    return (unsigned)self->b >> ((value >= self->a) + (value > self->a)) & 1;
}

/* A term of one statistic, alone, after !, or compared with a number. */
static mrf_status read_filter(mrf_builder *builder, const mrf_argument *test, mrf_dyadic *filter) {
    static const struct {
        const char *sign;
        size_t operands;
        unsigned passing;
    } tests[] = {{"!", 1, AT},          {"==", 2, AT},   {"!=", 2, BELOW | ABOVE}, {"<", 2, BELOW},
                 {"<=", 2, BELOW | AT}, {">", 2, ABOVE}, {">=", 2, AT | ABOVE}};
    const mrf_argument *term = test;
    mrf_builder *side;
    *filter = (mrf_dyadic){compares, .b = BELOW | ABOVE};
    for (size_t i = 0; i < MRF_COUNT(tests); i++)
        if (mrf_is_call(test, tests[i].sign, tests[i].operands)) {
            term = test->arguments;
            filter->b = tests[i].passing;
            MRF_TRY(mrf_argument_number(builder->cx, builder->call,
                                        test->count > 1 ? term + 1 : NULL, &filter->a));
        }
    MRF_TRY(mrf_build_dyadic(builder, term, "filter", &side));
    if (side->dyadic_count != 1)
        return MRF_REFUSE(builder->cx, "F needs a filter of one statistic, and '%.60s' has %zu",
                          mrf_source_of(builder->cx->arena, term), side->dyadic_count);
    filter->factors = side->dyadics;
    filter->node = side->dyadics->node;
    filter->matrix = side->dyadics->matrix;
    return MRF_OK;
}

static mrf_status expand_filtered(mrf_builder *builder) {
    const mrf_argument *test = right_side(builder->arguments[1]);
    const mrf_layer *outer = builder->layer, *layer;
    const char *name =
        mrf_format(builder->cx->arena, "F(%s)", mrf_deparse_bare(builder->cx->arena, test));
    mrf_dyadic filter;
    MRF_TRY(read_filter(builder, test, &filter));
    MRF_TRY(mrf_layer_for(builder, mrf_deparse(builder->cx->arena, test), filter, &layer));
    builder->layer = layer;
    mrf_status status = add_prefixed(builder, builder->arguments[0], name);
    builder->layer = outer;
    return status;
}

/* A running total is zero only to within its rounding. */
static double logarithm(double total, double of_zero) {
    return total > 1e-9 ? log(total) : of_zero;
}

static double exponential(double total, double unused) {
    (void)unused;
    return exp(fmin(total, 200));
}

static mrf_status apply_function(mrf_builder *builder, mrf_statistic *statistic, mrf_total total,
                                 const mrf_part *inner) {
    mrf_context *cx = builder->cx;
    mrf_shadow_plan *plan = &builder->model->shadow;
    mrf_part *part;
    if (plan->total_count == MRF_MAX_TOTALS)
        return MRF_REFUSE(cx, "the model takes functions of more than %d statistics; use fewer",
                          MRF_MAX_TOTALS);
    total.part = *inner;
    total.weights = statistic->weights;
    total.position = plan->total_count;
    if (!(plan->totals[plan->total_count++] = mrf_duplicate(cx->arena, &total, 1, sizeof total)))
        return MRF_NO_MEMORY(cx);
    MRF_TRY(mrf_part_for(
        builder, (mrf_part){&mrf_function_bins, .detail = plan->totals[total.position]}, &part));
    statistic->part = part;
    statistic->is_count = false;
    if (!(statistic->weights = MRF_NEW(cx->arena, double, part->bins)))
        return MRF_NO_MEMORY(cx);
    statistic->weights[0] = 1;
    return MRF_OK;
}

/* The parts that the inner terms added go into their totals, and are the model's no longer. */
static mrf_status expand_function(mrf_builder *builder) {
    mrf_model *model = builder->model;
    const char *name = builder->term->name;
    mrf_total total = {.function = *name == 'L' ? logarithm : exponential, .argument = -0x1p26};
    size_t first = model->statistic_count, parts = model->part_count;
    if (builder->in_total)
        return MRF_REFUSE(builder->cx, "%s cannot stand inside another function; remove one", name);
    MRF_TRY(
        mrf_argument_number(builder->cx, builder->call, builder->arguments[1], &total.argument));
    builder->in_total = true;
    MRF_TRY(add_prefixed(builder, builder->arguments[0], name));
    builder->in_total = false;
    const mrf_part *inner =
        mrf_duplicate(builder->cx->arena, model->parts, model->part_count, sizeof *inner);
    MRF_TRY(mrf_check_memory(builder->cx));
    model->part_count = parts;
    for (mrf_statistic *s = model->statistics + first;
         s < model->statistics + model->statistic_count; s++)
        MRF_TRY(apply_function(builder, s, total, inner + (s->part - model->parts)));
    return MRF_OK;
}

const mrf_term mrf_operator_terms[] = {
    {":", MRF_NETWORK, MRF_EITHER_WAY, {"first", "second"}, 2, expand_interaction},
    {"*", MRF_NETWORK, MRF_EITHER_WAY, {"first", "second"}, 2, expand_interaction},
    {"offset", MRF_ANY_KIND, MRF_EITHER_WAY, {"term", "which"}, 1, expand_offset},
    {"F", MRF_NETWORK, MRF_EITHER_WAY, {"formula", "filter"}, 2, expand_filtered},
    {"Log", MRF_NETWORK, MRF_EITHER_WAY, {"formula", "log0"}, 1, expand_function},
    {"Exp", MRF_NETWORK, MRF_EITHER_WAY, {"formula"}, 1, expand_function},
    {0},
};
