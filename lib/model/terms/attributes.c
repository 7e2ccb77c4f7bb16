#include "model/terms/attributes.h"

#include "base/text.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

static mrf_status refuse_absent(mrf_builder *builder, const char *name) {
    mrf_context *cx = builder->cx;
    const mrf_space *space = builder->model->space;
    if (!space->attribute_count)
        return MRF_REFUSE(cx,
                          "%s needs the attribute '%s', and the nodes have none; give a table of "
                          "them with {nodes FILE}",
                          builder->call->name, name);
    if (*name == '~')
        return MRF_REFUSE(cx,
                          "%s(%s): R expressions are not read; give an attribute's name, without ~",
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
    const mrf_space *space = builder->model->space;
    const char *names[SHOWN];
    mrf_numeral rooms[SHOWN];
    size_t count = 0;
    for (uint32_t i = 0; i < space->nodes; i++)
        if (!attribute->text[i] && count++ < SHOWN)
            names[count - 1] = mrf_node_name(space, i, &rooms[count - 1]);
    if (!count)
        return MRF_OK;
    return MRF_FAIL(cx, "the attribute %s is NA at %s %s; give %s a value, or remove %s",
                    attribute->name, count == 1 ? "node" : "nodes",
                    mrf_join(cx->arena, names, count, SHOWN), count == 1 ? "it" : "each",
                    builder->call->name);
}

static mrf_status find_attribute(mrf_builder *builder, const mrf_attribute **attribute) {
    const mrf_space *space = builder->model->space;
    const mrf_argument *wanted = builder->arguments[0];
    if (wanted->count != 1)
        return MRF_REFUSE(builder->cx,
                          "%s takes one attribute; join them in a column of the table of nodes",
                          builder->call->name);
    for (size_t i = 0; i < space->attribute_count; i++)
        if (strcmp(space->attributes[i].name, wanted->texts[0]) == 0) {
            *attribute = &space->attributes[i];
            return check_complete(builder, *attribute);
        }
    return refuse_absent(builder, wanted->texts[0]);
}

mrf_status mrf_numeric_attribute(mrf_builder *builder, const char **name, const double **values) {
    mrf_context *cx = builder->cx;
    const mrf_space *space = builder->model->space;
    const mrf_attribute *attribute = NULL;
    MRF_TRY(find_attribute(builder, &attribute));
    double *numbers = MRF_NEW(cx->arena, double, space->nodes);
    if (!numbers)
        return MRF_NO_MEMORY(cx);
    for (uint32_t i = 0; i < space->nodes; i++) {
        const char *text = attribute->text[i];
        if (attribute->number)
            numbers[i] = attribute->number[i];
        else if (strcasecmp(text, "true") == 0)
            numbers[i] = 1;
        else if (strcasecmp(text, "false") != 0 && !mrf_parse_number(text, &numbers[i]))
            return MRF_FAIL(cx,
                            "%s needs numbers, and %s is '%s' at node %s; correct it, or use "
                            "nodefactor or nodematch for categories",
                            builder->call->name, attribute->name, text,
                            mrf_node_name(space, i, &(mrf_numeral){0}));
    }
    *name = attribute->name;
    *values = numbers;
    return MRF_OK;
}

static bool means_all(const mrf_argument *choice) {
    return choice->count == 1 &&
           (strcmp(choice->texts[0], "TRUE") == 0 || strcmp(choice->texts[0], "NULL") == 0);
}

/* The position, from 0, of the name that the choice's i-th value stands for. */
static mrf_status locate(mrf_builder *builder, const mrf_argument *choice, size_t i,
                         const char *const *names, size_t count, size_t *position) {
    double number = fabs(choice->numbers[i]);
    if (isnan(number))
        *position = mrf_find_name(names, count, choice->texts[i]);
    else
        *position = number == floor(number) && number >= 1 && number <= (double)count
                        ? (size_t)number - 1
                        : count;
    if (*position == count)
        return MRF_REFUSE(
            builder->cx, "%s has no level %s; give positions from 1 to %zu, or names in quotes: %s",
            builder->call->name, choice->texts[i], count,
            mrf_join(builder->cx->arena, names, count, 20));
    if ((choice->numbers[i] < 0) != (choice->numbers[0] < 0))
        return MRF_REFUSE(builder->cx,
                          "%s has levels to keep and levels to leave out; give one sort",
                          builder->call->name);
    return MRF_OK;
}

mrf_status mrf_choose_levels(mrf_builder *builder, const mrf_argument *choice, bool drop_first,
                             const char *const *names, size_t *count, size_t **kept) {
    size_t all = *count, given = choice && !means_all(choice) ? choice->count : 0;
    size_t *positions = *kept = MRF_NEW(builder->cx->arena, size_t, all);
    bool *named = MRF_NEW(builder->cx->arena, bool, all + 1);
    if (!positions || !named)
        return MRF_NO_MEMORY(builder->cx);
    named[0] = !choice && drop_first;
    *count = 0;
    for (size_t i = 0; i < given; i++) {
        size_t position;
        MRF_TRY(locate(builder, choice, i, names, all, &position));
        if (!named[position])
            positions[(*count)++] = position;
        named[position] = true;
    }
    if (given && !(choice->numbers[0] < 0))
        return MRF_OK;
    *count = 0;
    for (size_t position = 0; position < all; position++)
        if (!named[position])
            positions[(*count)++] = position;
    return MRF_OK;
}

/* Numbers go by size. Words go by the alphabet, and small letters first where that leaves a tie. */
static int compare_nodes(const void *left, const void *right, void *context) {
    const mrf_attribute *attribute = context;
    uint32_t a = *(const uint32_t *)left, b = *(const uint32_t *)right;
    if (attribute->number)
        return (attribute->number[a] > attribute->number[b]) -
               (attribute->number[a] < attribute->number[b]);
    int order = strcasecmp(attribute->text[a], attribute->text[b]);
    return order ? order : strcmp(attribute->text[b], attribute->text[a]);
}

static mrf_status find_levels(mrf_context *cx, const mrf_attribute *attribute, uint32_t nodes,
                              mrf_factor *factor) {
    uint32_t *order = MRF_NEW(cx->arena, uint32_t, nodes);
    *factor = (mrf_factor){.name = attribute->name,
                           .levels = MRF_NEW(cx->arena, const char *, nodes),
                           .code = MRF_NEW(cx->arena, double, nodes)};
    MRF_TRY(mrf_check_memory(cx));
    for (uint32_t i = 0; i < nodes; i++)
        order[i] = i;
    qsort_r(order, nodes, sizeof *order, compare_nodes, (void *)attribute);
    for (uint32_t i = 0; i < nodes; i++) {
        if (i == 0 || compare_nodes(&order[i - 1], &order[i], (void *)attribute) != 0)
            factor->levels[factor->count++] =
                attribute->number ? mrf_format(cx->arena, "%.15g", attribute->number[order[i]])
                                  : attribute->text[order[i]];
        factor->code[order[i]] = (double)(factor->count - 1);
    }
    mrf_release(order);
    return MRF_OK;
}

mrf_status mrf_factor_attribute(mrf_builder *builder, const mrf_argument *choice, bool drop_first,
                                mrf_factor *factor) {
    mrf_context *cx = builder->cx;
    uint32_t nodes = builder->model->space->nodes;
    const mrf_attribute *attribute = NULL;
    MRF_TRY(find_attribute(builder, &attribute));
    MRF_TRY(find_levels(cx, attribute, nodes, factor));
    const char **all = factor->levels;
    size_t *place = MRF_NEW(cx->arena, size_t, factor->count), *kept; /* from 1; 0 if left out */
    factor->levels = MRF_NEW(cx->arena, const char *, factor->count);
    MRF_TRY(mrf_check_memory(cx));
    MRF_TRY(mrf_choose_levels(builder, choice, drop_first, all, &factor->count, &kept));
    for (size_t i = 0; i < factor->count; i++) {
        factor->levels[i] = all[kept[i]];
        place[kept[i]] = i + 1;
    }
    for (uint32_t i = 0; i < nodes; i++)
        factor->code[i] = (double)place[(size_t)factor->code[i]] - 1;
    return MRF_OK;
}
