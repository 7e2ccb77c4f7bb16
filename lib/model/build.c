/* From a formula and the name of a noise to a model. */
#include "model/term.h"

#include "base/numeric.h"
#include "base/text.h"

#include <string.h>

static const char *kind_name(mrf_kind kind) {
    return kind == MRF_GRID ? "grids" : "networks";
}

/* The part's bins are counted once every term is in, as they may depend on any. */
static mrf_part *part_for(mrf_model *model, const mrf_census *census) {
    const mrf_part *part = mrf_model_part(model, census);
    size_t i = part ? (size_t)(part - model->parts) : model->part_count++;
    model->parts[i].census = census;
    return &model->parts[i];
}

static mrf_status add(mrf_builder *builder, const char *name, const mrf_census *census,
                      mrf_statistic **statistic) {
    mrf_model *model = builder->model;
    if (model->statistic_count == MRF_MAX_PARAMETERS / 2)
        return MRF_REFUSE(builder->cx, "the model has more than %d statistics; use fewer levels",
                          MRF_MAX_PARAMETERS / 2);
    for (size_t s = 0; s < model->statistic_count; s++)
        if (strcmp(model->statistics[s].name, name) == 0)
            return MRF_REFUSE(builder->cx, "the model has %s twice; remove one", name);
    model->parameters[model->structural] = (mrf_parameter){
        .name = name, .prior = {MRF_NORMAL, 0, 10}, .least = -INFINITY, .most = INFINITY};
    *statistic = &model->statistics[model->statistic_count++];
    **statistic = (mrf_statistic){name, part_for(model, census), .parameter = model->structural++};
    return MRF_OK;
}

mrf_status mrf_add_statistic(mrf_builder *builder, const char *name, const mrf_census *census,
                             double (*weight)(double bin, double argument), double argument) {
    mrf_statistic *statistic;
    MRF_TRY(add(builder, name, census, &statistic));
    size_t bins = census->bins(builder->model);
    statistic->weights = MRF_NEW(builder->cx->arena, double, bins);
    if (!statistic->weights)
        return MRF_NO_MEMORY(builder->cx);
    for (size_t bin = 0; bin < bins; bin++) {
        statistic->weights[bin] = weight((double)bin, argument);
        if (!isfinite(statistic->weights[bin]))
            return MRF_REFUSE(builder->cx, "%s is too large to count; give it a smaller argument",
                              name);
    }
    return MRF_OK;
}

mrf_status mrf_add_dyadic(mrf_builder *builder, const char *name, mrf_dyadic dyadic) {
    mrf_statistic *statistic;
    MRF_TRY(add(builder, name, &mrf_dyad_census, &statistic));
    builder->dyadics[builder->dyadic_count++] = dyadic;
    return MRF_OK;
}

static mrf_status add_term(mrf_builder *builder, const mrf_call *call) {
    mrf_context *cx = builder->cx;
    const mrf_space *space = builder->model->space;
    const mrf_term *term;
    MRF_TRY(mrf_find_term(cx, call->name, &term));
    if (term->kind != space->kind)
        return MRF_REFUSE(cx, "%s is a term for %s, not for %s; change --model", term->name,
                          kind_name(term->kind), kind_name(space->kind));
    if (term->direction == MRF_DIRECTED_ONLY && !space->directed)
        return MRF_REFUSE(cx, "%s needs a directed network; add --directed", term->name);
    if (term->direction == MRF_UNDIRECTED_ONLY && space->directed)
        return MRF_REFUSE(cx,
                          "%s needs an undirected network, and this one is directed; "
                          "mrf-models(7) lists the terms for each",
                          term->name);
    builder->call = call;
    MRF_TRY(mrf_match_arguments(cx, call, term->arguments, term->required, builder->arguments));
    return term->expand(builder);
}

static mrf_status weigh_dyad_classes(mrf_builder *builder) {
    mrf_model *model = builder->model;
    size_t width = builder->dyadic_count;
    MRF_TRY(mrf_classify_dyads(builder->cx, model->space, builder->dyadics, width, &model->dyads));
    for (size_t s = 0, column = 0; s < model->statistic_count; s++) {
        if (model->statistics[s].part != model->parts)
            continue;
        double *weights = MRF_NEW(builder->cx->arena, double, model->dyads.count);
        if (!weights)
            return MRF_NO_MEMORY(builder->cx);
        for (size_t class = 0; class < model->dyads.count; class ++)
            weights[class] = model->dyads.values[class * width + column];
        model->statistics[s].weights = weights;
        column++;
    }
    return MRF_OK;
}

static mrf_status add_terms(mrf_context *cx, mrf_model *model) {
    mrf_call *calls;
    size_t count;
    MRF_TRY(mrf_parse_calls(cx, model->formula, &calls, &count));
    mrf_builder builder = {.cx = cx, .model = model};
    bool grid = model->space->kind == MRF_GRID;
    part_for(model, grid ? &mrf_link_census : &mrf_dyad_census);
    if (grid)
        part_for(model, &mrf_label_census);
    for (size_t i = 0; i < count; i++)
        MRF_TRY(add_term(&builder, &calls[i]));
    if (!model->statistic_count)
        return MRF_REFUSE(cx, "'%s' gives no statistics on this data; add a term", model->formula);
    if (grid)
        model->lattice = mrf_lattice_of_grid(cx->arena, model->space);
    else
        MRF_TRY(weigh_dyad_classes(&builder));
    for (mrf_part *part = model->parts; part < model->parts + model->part_count; part++) {
        part->offset = model->bins;
        model->bins += part->bins = part->census->bins(model);
    }
    return mrf_check_memory(cx);
}

static void measure_scale(mrf_model *model, const mrf_data *data, size_t data_count) {
    double count = 0, squares = 0;
    size_t sites = mrf_sites(model->space);
    model->lowest = INFINITY;
    model->highest = -INFINITY;
    for (size_t copy = 0; copy < data_count; copy++)
        for (size_t i = 0; i < sites; i++) {
            double value = data[copy].values[i], step = value - model->centre;
            if (isnan(value) || mrf_is_outside(model->space, i))
                continue;
            model->centre += step / ++count;
            squares += step * (value - model->centre);
            model->lowest = fmin(model->lowest, value);
            model->highest = fmax(model->highest, value);
        }
    model->spread = squares > 0 ? sqrt(squares / count) : 1;
    if (squares == 0) {
        model->lowest = model->centre - 1;
        model->highest = model->centre + 1;
    }
}

static mrf_status add_noise(mrf_context *cx, mrf_model *model, const char *name,
                            const mrf_data *data, size_t data_count) {
    const mrf_noise *const *noise = mrf_noises;
    while (*noise && strcmp((*noise)->name, name) != 0)
        noise++;
    model->noise = *noise;
    if (!*noise)
        return MRF_REFUSE(cx, "there is no noise '%s'; use none, flip, asymmetric or gaussian",
                          name);
    if (model->labels > (*noise)->max_labels)
        return MRF_REFUSE(cx, "%s noise is for two labels; use flip or gaussian", name);
    if ((*noise)->continuous && model->space->kind != MRF_GRID)
        return MRF_REFUSE(cx, "%s noise is for grids; use flip or asymmetric", name);
    if ((*noise)->continuous)
        measure_scale(model, data, data_count);
    mrf_parameter *own = model->parameters + model->structural;
    model->dimension = model->structural + (*noise)->describe(cx->arena, model, own);
    return mrf_check_memory(cx);
}

mrf_status mrf_formula_kind(mrf_context *cx, const char *formula, mrf_kind *kind) {
    mrf_call *calls;
    size_t count;
    MRF_TRY(mrf_parse_calls(cx, formula, &calls, &count));
    for (size_t i = 0; i < count; i++) {
        const mrf_term *term;
        MRF_TRY(mrf_find_term(cx, calls[i].name, &term));
        if (i > 0 && term->kind != *kind)
            return MRF_REFUSE(cx, "%s is a term for %s and %s one for %s; use one kind",
                              calls[0].name, kind_name(*kind), term->name, kind_name(term->kind));
        *kind = term->kind;
    }
    return MRF_OK;
}

mrf_status mrf_model_new(mrf_context *cx, const mrf_space *space, const char *formula,
                         const char *noise, const mrf_data *data, size_t data_count,
                         mrf_model **made) {
    if (space->kind == MRF_NETWORK ? space->nodes < 2 : mrf_sites(space) == 0)
        return MRF_FAIL(cx,
                        "the field has no sites; a network needs two nodes, and a grid a pixel");
    mrf_model *model = *made = MRF_NEW(cx->arena, mrf_model, 1);
    if (!model)
        return MRF_NO_MEMORY(cx);
    model->formula = formula;
    model->space = space;
    model->labels = 2;
    model->spins = true;
    MRF_TRY(add_terms(cx, model));
    return add_noise(cx, model, noise, data, data_count);
}
