/* The terms for attributes that are categories. `node` holds a factor's codes, and `a` and `b` are
 * levels. */
#include "model/terms/attributes.h"

#include "base/text.h"

MRF_DYADIC_VALUE(ends_match) {
    return self->node[from] >= 0 && self->node[from] == self->node[to];
}

MRF_DYADIC_VALUE(ends_match_at_level) {
    return self->node[from] == self->a && self->node[to] == self->a;
}

MRF_DYADIC_VALUE(ends_at_level) {
    return (self->node[from] == self->a) + (self->node[to] == self->a);
}

MRF_DYADIC_VALUE(head_at_level) {
    return self->node[to] == self->a;
}

MRF_DYADIC_VALUE(tail_at_level) {
    return self->node[from] == self->a;
}

MRF_DYADIC_VALUE(ends_at_levels) {
    return (self->node[from] == self->a && self->node[to] == self->b) ||
           (!space->directed && self->node[from] == self->b && self->node[to] == self->a);
}

static mrf_status add_levels(mrf_builder *builder, const mrf_factor *factor, mrf_dyadic dyadic) {
    dyadic.node = factor->code;
    for (size_t level = 0; level < factor->count; level++) {
        const char *name = mrf_format(builder->cx->arena, "%s.%s.%s", builder->call->name,
                                      factor->name, factor->levels[level]);
        dyadic.a = (double)level;
        MRF_TRY(mrf_add_dyadic(builder, name, dyadic));
    }
    return MRF_OK;
}

static mrf_status expand_nodematch(mrf_builder *builder) {
    bool diff = false;
    mrf_factor factor;
    MRF_TRY(mrf_argument_flag(builder->cx, builder->call, builder->arguments[1], &diff));
    MRF_TRY(mrf_factor_attribute(
        builder, builder->arguments[0],
        (mrf_level_choice){builder->arguments[3], .keep = builder->arguments[2]}, &factor));
    if (diff)
        return add_levels(builder, &factor, (mrf_dyadic){.value = ends_match_at_level});
    return mrf_add_dyadic(builder, mrf_format(builder->cx->arena, "nodematch.%s", factor.name),
                          (mrf_dyadic){.value = ends_match, .node = factor.code});
}

static mrf_status add_factor(mrf_builder *builder, mrf_dyadic dyadic) {
    mrf_factor factor;
    MRF_TRY(
        mrf_factor_attribute(builder, builder->arguments[0],
                             (mrf_level_choice){builder->arguments[2],
                                                .base = builder->arguments[1], .drops_first = true},
                             &factor));
    if (!factor.count)
        mrf_warn(builder->cx, "%s(%s) has no level left, and adds nothing to the model",
                 builder->call->name, factor.name);
    return add_levels(builder, &factor, dyadic);
}

static mrf_status expand_nodefactor(mrf_builder *builder) {
    return add_factor(builder, (mrf_dyadic){.value = ends_at_level});
}

static mrf_status expand_nodeifactor(mrf_builder *builder) {
    return add_factor(builder, (mrf_dyadic){.value = head_at_level});
}

static mrf_status expand_nodeofactor(mrf_builder *builder) {
    return add_factor(builder, (mrf_dyadic){.value = tail_at_level});
}

/* Nodes go by their positions, from 1. `base` and `nodes` are the places of those arguments. */
static mrf_status add_nodes(mrf_builder *builder, size_t base, size_t nodes, mrf_dyadic dyadic) {
    mrf_levels all = {0};
    mrf_positions kept;
    MRF_TRY(mrf_vector_new(builder->cx, MRF_NUMERIC, builder->model->space->nodes, &all.values));
    double *own = MRF_NEW(builder->cx->arena, double,
                          all.values.count); /* 0 for those left out, which stay alike */
    for (size_t i = 0; i < all.values.count; i++)
        all.values.numbers[i] = (double)i + 1;
    MRF_TRY(
        mrf_choose_levels(builder, &all,
                          (mrf_level_choice){builder->arguments[nodes],
                                             .base = builder->arguments[base], .drops_first = true},
                          &kept));
    dyadic.node = own;
    for (size_t i = 0; i < kept.count; i++) {
        dyadic.a = own[kept.items[i]] = all.values.numbers[kept.items[i]];
        MRF_TRY(mrf_add_dyadic(
            builder, mrf_format(builder->cx->arena, "%s%.0f", builder->term->name, dyadic.a),
            dyadic));
    }
    return MRF_OK;
}

static mrf_status expand_sender(mrf_builder *builder) {
    return add_nodes(builder, 0, 1, (mrf_dyadic){.value = tail_at_level});
}

static mrf_status expand_receiver(mrf_builder *builder) {
    return add_nodes(builder, 0, 1, (mrf_dyadic){.value = head_at_level});
}

static mrf_status expand_sociality(mrf_builder *builder) {
    return add_nodes(builder, 1, 3, (mrf_dyadic){.value = ends_at_level});
}

/* A base of 0 is none, and then the first cell goes. Words in its place can only be the levels. */
static mrf_status choose_cells(mrf_builder *builder, mrf_level_choice *of_levels,
                               mrf_level_choice *of_cells) {
    const mrf_argument *base = builder->arguments[1], *cells = builder->arguments[5];
    mrf_vector value = {.type = MRF_NULL};
    bool any = false;
    if (base)
        MRF_TRY(mrf_evaluate(builder->cx, base, NULL, &value));
    for (size_t i = 0; i < value.count; i++)
        any |= value.numbers[i] != 0;
    if (any && value.type != MRF_NUMERIC && !base->name && !of_levels->levels) {
        of_levels->levels = base;
        any = false;
    }
    *of_cells = (mrf_level_choice){cells, .base = any ? base : NULL, .drops_first = true};
    value.type = MRF_NULL;
    if (cells)
        MRF_TRY(mrf_evaluate(builder->cx, cells, NULL, &value));
    if (value.type == MRF_CHARACTER || value.as_is)
        return MRF_REFUSE(builder->cx,
                          "in ergm, levels2 as strings names groups of cells, which nodemix does "
                          "not support; give the cells' positions, counted by columns");
    return MRF_OK;
}

/* The cells of the mixing matrix go by columns: its upper triangle, where there is no direction. */
static mrf_status expand_nodemix(mrf_builder *builder) {
    mrf_context *cx = builder->cx;
    mrf_factor factor;
    mrf_level_choice of_levels = {.levels = builder->arguments[4]}, of_cells;
    MRF_TRY(choose_cells(builder, &of_levels, &of_cells));
    MRF_TRY(mrf_factor_attribute(builder, builder->arguments[0], of_levels, &factor));
    if (factor.count > MRF_MAX_PARAMETERS)
        return MRF_REFUSE(cx, "%s has %zu levels, too many for nodemix; choose some with levels=",
                          factor.name, factor.count);
    mrf_levels all = {0};
    MRF_TRY(mrf_vector_new(cx, MRF_CHARACTER, factor.count * factor.count, &all.values));
    const char **names = all.values.texts;
    mrf_dyadic *cells = MRF_NEW(cx->arena, mrf_dyadic, factor.count * factor.count);
    MRF_TRY(mrf_check_memory(cx));
    size_t count = 0;
    mrf_positions kept;
    for (size_t b = 0; b < factor.count; b++)
        for (size_t a = 0; a < (builder->model->space->directed ? factor.count : b + 1); a++) {
            names[count] = mrf_format(cx->arena, "%s.%s", factor.levels[a], factor.levels[b]);
            cells[count++] =
                (mrf_dyadic){ends_at_levels, factor.code, .a = (double)a, .b = (double)b};
        }
    all.values.count = count;
    MRF_TRY(mrf_choose_levels(builder, &all, of_cells, &kept));
    for (size_t i = 0; i < kept.count; i++)
        MRF_TRY(mrf_add_dyadic(
            builder, mrf_format(cx->arena, "mix.%s.%s", factor.name, names[kept.items[i]]),
            cells[kept.items[i]]));
    return MRF_OK;
}

const mrf_term mrf_category_terms[] = {
    {"nodematch",
     MRF_NETWORK,
     MRF_EITHER_WAY,
     {"attr", "diff", "keep", "levels"},
     1,
     expand_nodematch},
    {"nodefactor", MRF_NETWORK, MRF_EITHER_WAY, {"attr", "base", "levels"}, 1, expand_nodefactor},
    {"nodeifactor",
     MRF_NETWORK,
     MRF_DIRECTED_ONLY,
     {"attr", "base", "levels"},
     1,
     expand_nodeifactor},
    {"nodeofactor",
     MRF_NETWORK,
     MRF_DIRECTED_ONLY,
     {"attr", "base", "levels"},
     1,
     expand_nodeofactor},
    {"nodemix",
     MRF_NETWORK,
     MRF_EITHER_WAY,
     {"attr", "base", "!b1levels", "!b2levels", "levels", "levels2"},
     1,
     expand_nodemix},
    {"sender", MRF_NETWORK, MRF_DIRECTED_ONLY, {"base", "nodes"}, 0, expand_sender},
    {"receiver", MRF_NETWORK, MRF_DIRECTED_ONLY, {"base", "nodes"}, 0, expand_receiver},
    {"sociality",
     MRF_NETWORK,
     MRF_UNDIRECTED_ONLY,
     {"!attr", "base", "!levels", "nodes"},
     0,
     expand_sociality},
    {0},
};
