/* The terms for attributes that are categories. `node` holds a factor's codes, and `a` and `b` are
 * levels. */
#include "model/terms/mixing.h"

#include "base/text.h"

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
                          (mrf_dyadic){.value = mrf_ends_match, .node = factor.code});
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

/* Nodes go by their positions, from 1. */
static mrf_status add_nodes(mrf_builder *builder, const mrf_argument *base,
                            const mrf_argument *nodes, mrf_dyadic dyadic) {
    mrf_span span = mrf_nodes_of(builder);
    mrf_levels all = {0};
    mrf_positions kept;
    /* It is 0 for those left out, which stay alike. */
    double *own = MRF_NEW(builder->cx->arena, double, builder->model->space->nodes);
    MRF_TRY(mrf_vector_new(builder->cx, MRF_NUMERIC, span.end - span.first, &all.values));
    for (size_t i = 0; i < all.values.count; i++)
        all.values.numbers[i] = (double)(span.first + i) + 1;
    MRF_TRY(mrf_choose_levels(builder, &all,
                              (mrf_level_choice){nodes, .base = base, .drops_first = true}, &kept));
    dyadic.node = own;
    for (size_t i = 0; i < kept.count; i++) {
        dyadic.a = own[span.first + kept.items[i]] = all.values.numbers[kept.items[i]];
        MRF_TRY(mrf_add_dyadic(
            builder, mrf_format(builder->cx->arena, "%s%.0f", builder->term->name, dyadic.a),
            dyadic));
    }
    return MRF_OK;
}

static mrf_status expand_sender(mrf_builder *builder) {
    return add_nodes(builder, builder->arguments[0], builder->arguments[1],
                     (mrf_dyadic){.value = tail_at_level});
}

static mrf_status expand_receiver(mrf_builder *builder) {
    return add_nodes(builder, builder->arguments[0], builder->arguments[1],
                     (mrf_dyadic){.value = head_at_level});
}

static mrf_status expand_sociality(mrf_builder *builder) {
    return add_nodes(builder, builder->arguments[1], builder->arguments[builder->mode ? 0 : 3],
                     (mrf_dyadic){.value = ends_at_level});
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
    return MRF_OK;
}

static mrf_status expand_nodemix(mrf_builder *builder) {
    const mrf_argument *const *given = builder->arguments;
    mrf_mixing_request request = {
        given[0], {{.levels = given[4]}, {.levels = given[2]}, {.levels = given[3]}}, {0}};
    mrf_mixing_cells cells;
    MRF_TRY(choose_cells(builder, &request.levels[0], &request.cells));
    MRF_TRY(mrf_find_mixing_cells(builder, &request, &cells));
    for (size_t i = 0; i < cells.count; i++)
        MRF_TRY(mrf_add_dyadic(builder, cells.names[i], cells.dyadics[i]));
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
     {"attr", "base", "b1levels", "b2levels", "levels", "levels2"},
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
    {"b1factor", MRF_NETWORK, MRF_TWO_MODES_ONLY, {"attr", "base", "levels"}, 1, expand_nodefactor},
    {"b2factor", MRF_NETWORK, MRF_TWO_MODES_ONLY, {"attr", "base", "levels"}, 1, expand_nodefactor},
    {"b1sociality", MRF_NETWORK, MRF_TWO_MODES_ONLY, {"nodes"}, 0, expand_sociality},
    {"b2sociality", MRF_NETWORK, MRF_TWO_MODES_ONLY, {"nodes"}, 0, expand_sociality},
    {0},
};
