#include "model/build/build.h"

#include "base/numeric.h"
#include "model/build/registries.h"

#include <string.h>

/* Of what a tie adds to a statistic, so that sums of squares stay finite. */
static const double LARGEST_VALUE = 1e100;

static mrf_status add_term(mrf_builder *builder, const mrf_call *call) {
    mrf_context *cx = builder->cx;
    const mrf_space *space = builder->model->space;
    const mrf_term *term;
    MRF_TRY(mrf_find_term(cx, call->name, &term));
    if (term->kind != space->kind)
        return MRF_REFUSE(cx, "%s is a term for %ss, not for %ss; change {model}", term->name,
                          mrf_kind_name(term->kind), mrf_kind_name(space->kind));
    if (term->direction == MRF_DIRECTED_ONLY && !space->directed)
        return MRF_REFUSE(cx, "%s needs a directed network; add {directed}", term->name);
    if (term->direction == MRF_UNDIRECTED_ONLY && space->directed)
        return MRF_REFUSE(cx,
                          "%s needs an undirected network, and this one is directed; "
                          "mrf-models(7) lists the terms for each",
                          term->name);
    builder->call = call;
    builder->term = term;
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
            if (!(fabs(weights[class] = model->dyads.values[class * width + column]) <=
                  LARGEST_VALUE))
                return MRF_FAIL(builder->cx, "%s is too large to count; rescale its attributes",
                                model->statistics[s].name);
        model->statistics[s].weights = weights;
        column++;
    }
    return MRF_OK;
}

static mrf_status add_terms(mrf_context *cx, mrf_model *model) {
    mrf_call *calls;
    size_t count;
    MRF_TRY(mrf_parse_calls(cx, model->formula, &calls, &count));
    mrf_builder builder = {.cx = cx, .model = model, .add_term = add_term};
    bool grid = model->space->kind == MRF_GRID;
    mrf_part_for(model, grid ? &mrf_link_bins : &mrf_dyad_bins);
    if (grid)
        mrf_part_for(model, &mrf_label_bins);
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
        model->bins += part->bins = part->binning->bins(model);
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
        return MRF_REFUSE(cx, "there is no noise '%s'; mrf-models(7) lists them", name);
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
            return MRF_REFUSE(cx, "%s is a term for %ss and %s one for %ss; use one kind",
                              calls[0].name, mrf_kind_name(*kind), term->name,
                              mrf_kind_name(term->kind));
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
