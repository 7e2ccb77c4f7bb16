#include "model/terms/attributes.h"

#include "base/text.h"
#include "field/names.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { MOST_JOINED = 16 };

static mrf_status refuse_absent(mrf_builder *builder, const char *name) {
    mrf_context *cx = builder->cx;
    const mrf_space *space = builder->model->space;
    if (!space->attribute_count)
        return MRF_REFUSE(cx,
                          "%s needs the attribute '%s', and the nodes have none; give a table of "
                          "them with {nodes FILE}",
                          builder->call->name, name);
    const char **names = MRF_NEW(cx->arena, const char *, space->attribute_count);
    if (!names)
        return MRF_NO_MEMORY(cx);
    for (size_t i = 0; i < space->attribute_count; i++)
        names[i] = space->attributes[i].name;
    return MRF_REFUSE(cx, "the nodes have no attribute '%s'; they have %s", name,
                      mrf_join(cx->arena, names, space->attribute_count, 30));
}

static mrf_status check_complete(mrf_builder *builder, const mrf_attribute *attribute) {
    enum { SHOWN = 8 };
    mrf_context *cx = builder->cx;
    mrf_span nodes = mrf_nodes_of(builder);
    const char *names[SHOWN];
    mrf_numeral rooms[SHOWN];
    size_t count = 0;
    for (uint32_t i = nodes.first; i < nodes.end; i++)
        if (!attribute->text[i] && count++ < SHOWN)
            names[count - 1] = mrf_node_name(builder->model->space, i, &rooms[count - 1]);
    if (!count)
        return MRF_OK;
    return MRF_FAIL(cx, "the attribute %s is NA at %s %s; give %s a value, or remove %s",
                    attribute->name, count == 1 ? "node" : "nodes",
                    mrf_join(cx->arena, names, count, SHOWN), count == 1 ? "it" : "each",
                    builder->call->name);
}

static uint32_t node_count(const mrf_builder *builder) {
    return mrf_nodes_of(builder).end - mrf_nodes_of(builder).first;
}

/* Of the node at this position in the builder's mode. */
static const char *name_at(const mrf_builder *builder, uint32_t i, mrf_numeral *room) {
    return mrf_node_name(builder->model->space, mrf_nodes_of(builder).first + i, room);
}

/* From the values of the builder's mode to those of all the nodes. NULL when memory runs out. */
static double *widen(const mrf_builder *builder, const double *values, double elsewhere) {
    mrf_span own = mrf_nodes_of(builder);
    double *all = MRF_NEW(builder->cx->arena, double, builder->model->space->nodes);
    for (uint32_t i = 0; all && i < builder->model->space->nodes; i++)
        all[i] = i >= own.first && i < own.end ? values[i - own.first] : elsewhere;
    return all;
}

double mrf_ends_match(const mrf_dyadic *self, const mrf_space *space, uint32_t from, uint32_t to) {
    (void)space;
    return self->node[from] >= 0 && self->node[from] == self->node[to];
}

static mrf_status read_attribute(mrf_builder *builder, const char *name, mrf_vector *value) {
    const mrf_space *space = builder->model->space;
    const mrf_attribute *attribute = mrf_find_attribute(space, name);
    if (!attribute)
        return refuse_absent(builder, name);
    MRF_TRY(check_complete(builder, attribute));
    mrf_attribute of_mode = {.text = attribute->text + mrf_nodes_of(builder).first};
    uint32_t nodes = node_count(builder);
    if (builder->mode) { /* the other mode may have words in the same column */
        mrf_attribute_count(builder->cx->arena, &of_mode, nodes);
        attribute = &of_mode;
    }
    bool truths = !attribute->number;
    for (uint32_t i = 0; i < nodes && truths; i++)
        truths =
            strcmp(attribute->text[i], "TRUE") == 0 || strcmp(attribute->text[i], "FALSE") == 0;
    mrf_type of_words = truths ? MRF_LOGICAL : MRF_CHARACTER;
    MRF_TRY(mrf_vector_new(builder->cx, attribute->number ? MRF_NUMERIC : of_words, nodes, value));
    if (value->texts || attribute->is_code)
        value->texts = attribute->text;
    for (uint32_t i = 0; i < nodes && value->type != MRF_CHARACTER; i++)
        value->numbers[i] = attribute->number ? attribute->number[i] : *attribute->text[i] == 'T';
    return MRF_OK;
}

/* In a formula, a symbol is an attribute or one of R's constants. */
static mrf_status find_in_nodes(const mrf_scope *scope, const mrf_expression *e,
                                const mrf_vector *arguments, mrf_vector *value, bool *found) {
    mrf_builder *builder = scope->state;
    *found = !arguments &&
             (mrf_find_attribute(builder->model->space, e->text) || !mrf_is_r_constant(e->text));
    return *found ? read_attribute(builder, e->text, value) : MRF_OK;
}

/* As in ergm, mean(x) is of all the nodes; but where that fails, it is of the mode's. */
static mrf_status evaluate_in_mode(mrf_builder *builder, const mrf_expression *e,
                                   mrf_vector *value) {
    const mrf_scope scope = {find_in_nodes, builder};
    unsigned mode = builder->mode;
    builder->mode = 0;
    bool whole = mode && mrf_evaluate(builder->cx, e, &scope, value) == MRF_OK &&
                 value->count == node_count(builder);
    builder->mode = mode;
    if (!whole)
        return mrf_evaluate(builder->cx, e, &scope, value);
    value->count = node_count(builder);
    value->numbers += mrf_nodes_of(builder).first;
    if (value->texts)
        value->texts += mrf_nodes_of(builder).first;
    return MRF_OK;
}

static mrf_status evaluate_formula(mrf_builder *builder, const mrf_expression *formula,
                                   const char **name, mrf_vector *value) {
    mrf_context *cx = builder->cx;
    uint32_t nodes = node_count(builder);
    const mrf_expression *right = &formula->arguments[formula->count - 1];
    *name = mrf_deparse_bare(cx->arena, right);
    MRF_TRY(evaluate_in_mode(builder, right, value));
    if (formula->count == 2)
        MRF_TRY(mrf_argument_text(cx, builder->call, formula->arguments, name));
    if (value->count != nodes)
        return MRF_REFUSE(cx, "%s needs a value for each of the %u nodes, and %.60s has %zu",
                          builder->call->name, nodes, *name, value->count);
    for (uint32_t i = 0; i < nodes && value->type != MRF_CHARACTER; i++)
        if (!isfinite(value->numbers[i]))
            return MRF_FAIL(cx, "%.60s is not a finite number at node %s; change it, or remove %s",
                            *name, name_at(builder, i, &(mrf_numeral){0}), builder->call->name);
    return MRF_OK;
}

/* Several attributes are joined by stops, as their names are. */
static mrf_status evaluate_attribute(mrf_builder *builder, const mrf_argument *argument,
                                     const char **name, mrf_vector *value) {
    mrf_context *cx = builder->cx;
    mrf_vector names;
    if (mrf_is_call(argument, "~", 1) || mrf_is_call(argument, "~", 2))
        return evaluate_formula(builder, argument, name, value);
    if ((*name = argument->word))
        return read_attribute(builder, *name, value);
    MRF_TRY(mrf_evaluate(cx, argument, NULL, &names));
    if (names.type != MRF_CHARACTER || names.as_is || names.count == 0 || names.count > MOST_JOINED)
        return MRF_REFUSE(cx, "%s needs an attribute's name or a formula where it has '%.60s'",
                          builder->call->name, mrf_source_of(cx->arena, argument));
    mrf_vector parts[MOST_JOINED];
    for (size_t i = 0; i < names.count; i++) {
        MRF_TRY(read_attribute(builder, names.texts[i], &parts[i]));
        *name = i ? mrf_format(cx->arena, "%s.%s", *name, names.texts[i]) : names.texts[i];
    }
    *value = parts[0];
    return names.count > 1 ? mrf_paste(cx, parts, names.count, ".", value) : MRF_OK;
}

mrf_status mrf_numeric_attribute(mrf_builder *builder, const mrf_argument *attribute,
                                 const char **name, const double **values) {
    mrf_vector v;
    if (mrf_is_call(attribute, "c", attribute->count) && attribute->count > 1)
        return MRF_REFUSE(builder->cx, "%s takes one attribute; give it once for each",
                          builder->call->name);
    MRF_TRY(evaluate_attribute(builder, attribute, name, &v));
    for (uint32_t i = 0; i < v.count && v.type == MRF_CHARACTER; i++) {
        int truth = mrf_word_in("false|true", v.texts[i]);
        v.numbers[i] = truth;
        if (truth < 0 && !mrf_parse_number(v.texts[i], &v.numbers[i]))
            return MRF_FAIL(builder->cx,
                            "%s needs numbers, and %s is '%s' at node %s; correct it, or use "
                            "nodefactor or nodematch for categories",
                            builder->call->name, *name, v.texts[i],
                            name_at(builder, i, &(mrf_numeral){0}));
    }
    *values = widen(builder, v.numbers, 0);
    return mrf_check_memory(builder->cx);
}

mrf_status mrf_factor_attribute(mrf_builder *builder, const mrf_argument *attribute,
                                mrf_level_choice choice, mrf_factor *factor) {
    mrf_context *cx = builder->cx;
    mrf_vector values;
    mrf_levels all;
    mrf_positions kept;
    MRF_TRY(evaluate_attribute(builder, attribute, &factor->name, &values));
    MRF_TRY(mrf_vector_levels(cx, &values, &all.values, &factor->code));
    size_t *place = MRF_NEW(cx->arena, size_t, all.values.count); /* from 1; 0 if left out */
    all.sizes = MRF_NEW(cx->arena, size_t, all.values.count);
    factor->levels = MRF_NEW(cx->arena, const char *, all.values.count);
    MRF_TRY(mrf_check_memory(cx));
    for (size_t i = 0; i < values.count; i++)
        all.sizes[(size_t)factor->code[i]]++;
    MRF_TRY(mrf_choose_levels(builder, &all, choice, &kept));
    factor->count = kept.count;
    for (size_t i = 0; i < kept.count; i++) {
        factor->levels[i] = mrf_vector_text(cx->arena, &all.values, kept.items[i]);
        place[kept.items[i]] = i + 1;
    }
    for (size_t i = 0; i < values.count; i++)
        factor->code[i] = (double)place[(size_t)factor->code[i]] - 1;
    factor->code = widen(builder, factor->code, -1);
    return mrf_check_memory(cx);
}
