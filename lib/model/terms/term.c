#include "model/terms/term.h"

#include <math.h>
#include <string.h>

mrf_status mrf_begin_term(mrf_builder *builder, const mrf_term *term, const mrf_call *call) {
    mrf_context *cx = builder->cx;
    const mrf_space *space = builder->model->space;
    if (term->direction == MRF_TWO_MODES_ONLY && !space->first_mode)
        return MRF_REFUSE(cx, "%s needs a network of two modes; add {bipartite}", term->name);
    if (term->direction == MRF_DIRECTED_ONLY && !space->directed)
        return MRF_REFUSE(cx, "%s needs a directed network%s", term->name,
                          space->first_mode ? ", and two modes have no direction"
                                            : mrf_spell(cx, "; add {directed}"));
    if (term->direction == MRF_UNDIRECTED_ONLY && space->directed)
        return MRF_REFUSE(cx,
                          "%s needs an undirected network, and this one is directed; "
                          "mrf-models(7) lists the terms for each",
                          term->name);
    const char *side = mrf_side_of(term);
    builder->call = call;
    builder->term = term;
    builder->mode = *side == 'b' ? (unsigned)(side[1] - '0') : 0;
    memset((void *)builder->arguments, 0, sizeof builder->arguments);
    return mrf_match_arguments(cx, call, term->arguments, term->required, builder->arguments);
}

const char *mrf_side_of(const mrf_term *term) {
    const char *name = term->name + (strncmp(term->name, "gw", 2) == 0 ? 2 : 0);
    if (term->direction == MRF_TWO_MODES_ONLY)
        return name[1] == '1' ? "b1" : "b2";
    if (strncmp(name + 1, "deg", 3) == 0 || strncmp(name + 1, "star", 4) == 0)
        return *name == 'i' ? "i" : (*name == 'o' ? "o" : "");
    return "";
}

mrf_span mrf_nodes_of(const mrf_builder *builder) {
    const mrf_space *space = builder->model->space;
    return (mrf_span){builder->mode == 2 ? space->first_mode : 0,
                      builder->mode == 1 ? space->first_mode : space->nodes};
}

static bool is_same_part(const mrf_part *a, const mrf_part *b) {
    bool same_groups = a->group == b->group;
    for (uint32_t i = 0;
         a->group && b->group && i < a->model->space->nodes && (i == 0 || same_groups); i++)
        same_groups = a->group[i] == b->group[i];
    return same_groups && a->binning == b->binning && a->layer == b->layer &&
           a->variant == b->variant && a->detail == b->detail;
}

mrf_status mrf_part_for(mrf_builder *builder, mrf_part wanted, mrf_part **part) {
    mrf_model *model = builder->model;
    wanted.model = model;
    if (!wanted.layer && wanted.binning != &mrf_dyad_bins && wanted.binning != &mrf_function_bins)
        wanted.layer = builder->layer;
    for (*part = model->parts; *part < model->parts + model->part_count; ++*part)
        if (is_same_part(*part, &wanted))
            return MRF_OK;
    if (model->part_count == MRF_MAX_PARTS)
        return MRF_REFUSE(builder->cx,
                          "the model counts more than %d kinds of thing; use fewer levels",
                          MRF_MAX_PARTS);
    wanted.bins = wanted.binning->bins(&wanted);
    model->parts[model->part_count++] = wanted;
    /* In a matrix the counts cost little, and save time wherever triads matter. */
    bool counts = wanted.binning->needs_shared || (wanted.binning == &mrf_tie_partner_bins &&
                                                   model->space->nodes <= MRF_MATRIX_NODES);
    if (wanted.layer)
        model->shadow.layers[wanted.layer->position].needs_shared |= counts;
    else
        model->shadow.needs_shared |= counts;
    return MRF_OK;
}

mrf_status mrf_layer_for(mrf_builder *builder, const char *name, mrf_dyadic filter,
                         const mrf_layer **layer) {
    mrf_arena *arena = builder->cx->arena;
    mrf_shadow_plan *plan = &builder->model->shadow;
    if (builder->layer) {
        name = mrf_format(arena, "%s & %s", builder->layer->name, name);
        filter = mrf_dyadic_product(arena, plan->space->nodes, builder->layer->filter, filter);
    }
    for (*layer = plan->layers; *layer < plan->layers + plan->layer_count; ++*layer)
        if (strcmp((*layer)->name, name) == 0)
            return MRF_OK;
    if (plan->layer_count == MRF_MAX_LAYERS)
        return MRF_REFUSE(builder->cx,
                          "the model filters the ties in more than %d ways; use fewer levels",
                          MRF_MAX_LAYERS);
    plan->layers[plan->layer_count] = (mrf_layer){name, filter, plan->layer_count, false};
    plan->layer_count++;
    return mrf_check_memory(builder->cx);
}

static mrf_status check_room(mrf_builder *builder, size_t count) {
    if (count < MRF_MAX_STATISTICS)
        return MRF_OK;
    return MRF_REFUSE(builder->cx, "the model has more than %d statistics; use fewer levels",
                      MRF_MAX_STATISTICS);
}

mrf_status mrf_new_parameter(mrf_builder *builder, const char *name) {
    mrf_model *model = builder->model;
    MRF_TRY(check_room(builder, model->structural));
    model->parameters[model->structural++] = (mrf_parameter){
        .name = name, .prior = {MRF_NORMAL, 0, 10}, .least = -INFINITY, .most = INFINITY};
    return MRF_OK;
}

mrf_status mrf_new_statistic(mrf_builder *builder, const char *name, mrf_part part) {
    mrf_model *model = builder->model;
    mrf_part *own;
    MRF_TRY(check_room(builder, model->statistic_count));
    MRF_TRY(mrf_part_for(builder, part, &own));
    model->statistics[model->statistic_count++] =
        (mrf_statistic){name, own, MRF_NEW(builder->cx->arena, double, own->bins),
                        model->structural - 1, .factor = 1};
    return mrf_check_memory(builder->cx);
}

mrf_status mrf_add_statistic(mrf_builder *builder, const char *name, mrf_part part,
                             double (*weight)(double bin, double argument), double argument) {
    MRF_TRY(mrf_new_parameter(builder, name));
    MRF_TRY(mrf_new_statistic(builder, name, part));
    mrf_statistic *statistic = mrf_last_statistic(builder);
    for (size_t bin = 0; bin < statistic->part->bins; bin++) {
        statistic->weights[bin] = weight((double)bin, argument);
        if (!isfinite(statistic->weights[bin]))
            return MRF_REFUSE(builder->cx, "%s is too large to count; give it a smaller argument",
                              name);
    }
    return MRF_OK;
}

/* Its weights wait for the classes. */
mrf_status mrf_add_dyadic(mrf_builder *builder, const char *name, mrf_dyadic dyadic) {
    mrf_arena *arena = builder->cx->arena;
    MRF_TRY(mrf_new_parameter(builder, name));
    if (builder->in_total) {
        const mrf_dyadic *kept = mrf_duplicate(arena, &dyadic, 1, sizeof dyadic);
        MRF_TRY(mrf_new_statistic(builder, name, (mrf_part){&mrf_value_bins, .detail = kept}));
        mrf_last_statistic(builder)->weights[0] = 1;
        return MRF_OK;
    }
    if (builder->layer)
        dyadic =
            mrf_dyadic_product(arena, builder->model->space->nodes, builder->layer->filter, dyadic);
    MRF_TRY(mrf_new_statistic(builder, name, (mrf_part){.binning = &mrf_dyad_bins}));
    builder->dyadics[builder->dyadic_count++] = dyadic;
    return MRF_OK;
}
