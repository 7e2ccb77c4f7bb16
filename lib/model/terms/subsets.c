#include "model/terms/subsets.h"

#include "base/rng.h"
#include "model/terms/weights.h"

#include <inttypes.h>

const double *mrf_mode_group(mrf_builder *builder) {
    uint32_t nodes = builder->model->space->nodes;
    mrf_span own = mrf_nodes_of(builder);
    double *group = builder->mode ? MRF_NEW(builder->cx->arena, double, nodes) : NULL;
    for (uint32_t i = 0; group && i < nodes; i++)
        group[i] = i >= own.first && i < own.end ? 0 : -1;
    return group;
}

static const double *group_of_level(mrf_builder *builder, const mrf_factor *factor, size_t level) {
    double *group = MRF_NEW(builder->cx->arena, double, builder->model->space->nodes);
    for (uint32_t i = 0; group && i < builder->model->space->nodes; i++)
        group[i] = factor->code[i] == (double)level ? 0 : -1;
    return group;
}

/* It is named by its groups, so that terms which split the nodes alike share it. */
static mrf_status layer_within(mrf_builder *builder, const double *group, const mrf_layer **layer) {
    uint64_t hash = 0;
    MRF_TRY(mrf_check_memory(builder->cx));
    for (uint32_t i = 0; i < builder->model->space->nodes; i++)
        hash = mrf_key(hash, (uint64_t)(group[i] + 1));
    return mrf_layer_for(builder, mrf_format(builder->cx->arena, "%" PRIx64, hash),
                         (mrf_dyadic){.value = mrf_ends_match, .node = group}, layer);
}

/* Both ends of a tie within a level need one, whatever mode the term is of. */
static mrf_status read_factor(mrf_builder *builder, const mrf_split_request *request,
                              mrf_factor *factor) {
    unsigned mode = builder->mode;
    builder->mode = request->split == MRF_BY_LEVEL ? mode : 0;
    mrf_status status = mrf_factor_attribute(builder, request->attribute, request->choice, factor);
    builder->mode = mode;
    for (uint32_t i = 0; status == MRF_OK && request->lumps &&
                         request->split == MRF_WITHIN_LEVELS && i < builder->model->space->nodes;
         i++)
        factor->code[i] = factor->code[i] < 0 ? (double)factor->count : factor->code[i];
    return status;
}

mrf_status mrf_find_subsets(mrf_builder *builder, mrf_part whole, mrf_split_request request,
                            mrf_subsets *subsets) {
    mrf_arena *arena = builder->cx->arena;
    mrf_factor factor = {0};
    bool divided = !mrf_is_null(request.attribute),
         each = divided && request.split != MRF_WITHIN_LEVELS;
    if (divided)
        MRF_TRY(read_factor(builder, &request, &factor));
    whole.group = mrf_mode_group(builder);
    subsets->count = each ? factor.count : 1;
    if (subsets->count > MRF_MAX_PARTS)
        return MRF_REFUSE(builder->cx,
                          "%s has %zu levels, too many for %s; choose some with levels=",
                          factor.name, factor.count, builder->call->name);
    subsets->items = MRF_NEW(arena, mrf_subset, subsets->count);
    MRF_TRY(mrf_check_memory(builder->cx));
    for (size_t i = 0; i < subsets->count; i++) {
        mrf_subset *subset = &subsets->items[i];
        *subset = (mrf_subset){whole, divided ? mrf_format(arena, ".%s", factor.name) : ""};
        if (each)
            subset->tag = mrf_format(arena, "%s%s%s", subset->tag,
                                     request.joint ? request.joint : ".", factor.levels[i]);
        const double *group = each ? group_of_level(builder, &factor, i) : factor.code;
        if (divided && request.split == MRF_BY_LEVEL)
            subset->part.group = group;
        else if (divided)
            MRF_TRY(layer_within(builder, group, &subset->part.layer));
    }
    return mrf_check_memory(builder->cx);
}

mrf_status mrf_add_to_each(mrf_builder *builder, const char *stem, mrf_part whole,
                           mrf_split_request request, double (*weight)(double bin, double argument),
                           double argument) {
    mrf_subsets subsets;
    MRF_TRY(mrf_find_subsets(builder, whole, request, &subsets));
    for (const mrf_subset *s = subsets.items; s < subsets.items + subsets.count; s++)
        MRF_TRY(mrf_add_count(builder, mrf_format(builder->cx->arena, "%s%s", stem, s->tag),
                              s->part, weight, argument));
    return MRF_OK;
}
