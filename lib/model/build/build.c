#include "model/build/build.h"

#include "base/numeric.h"
#include "model/build/constraints.h"
#include "model/build/offsets.h"
#include "model/build/registries.h"
#include "model/build/strata.h"
#include "model/channels.h"
#include "model/surveyed.h"

#include <string.h>

static mrf_status add_term(mrf_builder *builder, const mrf_call *call) {
    mrf_kind kind = builder->model->space->kind;
    const mrf_term *term;
    MRF_TRY(mrf_find_term(builder->cx, call->name, &term));
    if (term->kind && term->kind != kind)
        return MRF_REFUSE(builder->cx, "%s is a term for %ss, not for %ss; change {model}",
                          term->name, mrf_kind_name(term->kind), mrf_kind_name(kind));
    MRF_TRY(mrf_begin_term(builder, term, call));
    return term->expand(builder);
}

static mrf_status check_names(mrf_context *cx, const mrf_model *model) {
    for (size_t i = 0; i < model->structural; i++)
        for (size_t k = 0; k < i; k++)
            if (strcmp(model->parameters[i].name, model->parameters[k].name) == 0)
                return MRF_REFUSE(cx, "the model has %s twice; remove one",
                                  model->parameters[i].name);
    return MRF_OK;
}

static mrf_status add_terms(mrf_builder *builder) {
    mrf_context *cx = builder->cx;
    mrf_model *model = builder->model;
    mrf_call *calls;
    size_t count;
    MRF_TRY(mrf_parse_calls(cx, model->spec.formula, &calls, &count));
    for (size_t i = 0; i < count; i++)
        MRF_TRY(add_term(builder, &calls[i]));
    if (!model->statistic_count)
        return MRF_REFUSE(cx, "'%s' gives no statistics on this data; add a term",
                          model->spec.formula);
    MRF_TRY(mrf_fix_offsets(cx, model));
    return check_names(cx, model);
}

static mrf_status build_grid(mrf_builder *builder) {
    mrf_model *model = builder->model;
    if (model->spec.constraints)
        return MRF_REFUSE(builder->cx,
                          "{constraints} are for networks, and this is a grid; leave them out");
    MRF_TRY(mrf_part_for(builder, (mrf_part){.binning = &mrf_link_bins}, &(mrf_part *){0}));
    MRF_TRY(mrf_part_for(builder, (mrf_part){.binning = &mrf_label_bins}, &(mrf_part *){0}));
    MRF_TRY(add_terms(builder));
    model->lattice = mrf_lattice_of_grid(builder->cx->arena, model->space);
    model->edges = model->statistic_count;
    return MRF_OK;
}

static bool counts_ties(const mrf_model *model, const mrf_statistic *statistic) {
    bool counts = statistic->part == model->parts;
    for (size_t class = 0; counts && class < model->dyads.count; class ++)
        counts = statistic->weights[class] == 1 || mrf_is_closed(&model->dyads, class);
    return counts;
}

/* One that is estimated serves better than an offset. Where the number of ties cannot vary, phases
 * differ in the statistics that join ties. */
static void find_order(mrf_model *model) {
    model->edges = model->statistic_count;
    for (size_t s = 0; s < model->statistic_count; s++)
        if (counts_ties(model, &model->statistics[s]) &&
            (model->edges == model->statistic_count ||
             mrf_parameter_of(model, model->edges)->is_offset))
            model->edges = s;
    model->order = model->edges < model->statistic_count ? model->edges : 0;
    for (size_t s = model->statistic_count, best = 0;
         s-- > 0 && (model->fixes_ties || model->edges == model->statistic_count);) {
        const mrf_statistic *statistic = &model->statistics[s];
        size_t merit = statistic->is_pinned || statistic->in_curve || counts_ties(model, statistic)
                           ? 0
                           : 1U + (model->fixes_ties && !statistic->part->binning->independent);
        if (merit >= best)
            model->order = s;
        best = mrf_max(best, merit);
    }
}

static mrf_status build_network(mrf_builder *builder, const mrf_data *data, size_t count) {
    mrf_constrainer constrainer = {.builder = builder, .data = data, .data_count = count};
    MRF_TRY(mrf_part_for(builder, (mrf_part){.binning = &mrf_dyad_bins}, &(mrf_part *){0}));
    MRF_TRY(mrf_find_support(&constrainer));
    MRF_TRY(add_terms(builder));
    MRF_TRY(mrf_add_constraints(&constrainer));
    MRF_TRY(mrf_weigh_dyad_classes(builder));
    MRF_TRY(mrf_close_classes(&constrainer));
    find_order(builder->model);
    return MRF_OK;
}

static mrf_status find_noise(mrf_context *cx, mrf_model *model) {
    const char *name = model->spec.noise ? model->spec.noise : "none";
    if (!(model->noise = mrf_noise_called(name)))
        return MRF_REFUSE(cx, "there is no noise '%s'; mrf-models(7) lists them", name);
    if (model->noise->with_channels && (model->space->channels > 1 || model->spec.covariance))
        model->noise = model->noise->with_channels;
    return MRF_OK;
}

static mrf_status check_noise(mrf_context *cx, const mrf_model *model) {
    const mrf_noise *noise = model->noise;
    const mrf_space *space = model->space;
    if (model->labels > noise->max_labels && !noise->survey)
        return MRF_REFUSE(cx, "%s noise is for two labels; use flip or gaussian", noise->name);
    if (noise->continuous && space->kind != MRF_GRID)
        return MRF_REFUSE(cx, "%s noise is for grids; use flip or asymmetric", noise->name);
    if (noise->survey && space->kind != MRF_NETWORK)
        return MRF_REFUSE(cx, "%s noise is for networks; use flip or gaussian", noise->name);
    if (noise->survey && !mrf_reads_survey(noise, space->survey))
        return MRF_FAIL(cx, "%s noise needs %s; mrf-reports(7) shows the layouts", noise->name,
                        noise->survey == MRF_REPORTERS ? "reports"
                        : noise->survey == MRF_TRIALS  ? "a count and trials for each dyad"
                                                       : "counts");
    if (space->channels > 1 && !noise->nuisance && !model->spec.counting)
        return MRF_REFUSE(cx,
                          "the data have %u channels; give {noise gaussian} or {noise student}, "
                          "or name one in {values}",
                          space->channels);
    if (model->spec.covariance && !(noise->continuous && noise->nuisance))
        return MRF_REFUSE(cx, "{covariance} is for gaussian and student noise; leave it out");
    return MRF_OK;
}

static mrf_status add_noise(mrf_context *cx, mrf_model *model, const mrf_data *data,
                            size_t data_count) {
    const mrf_noise *noise = model->noise;
    MRF_TRY(check_noise(cx, model));
    if (noise->survey)
        mrf_measure_survey(model, data);
    if (noise->continuous)
        MRF_TRY(mrf_measure_channels(cx, model, data, data_count));
    size_t capacity = MRF_MAX_PARAMETERS;
    if (noise->nuisance &&
        !mrf_reserve(cx->arena, &model->parameters, &capacity,
                     model->structural + noise->nuisance->most(model), sizeof(mrf_parameter)))
        return MRF_NO_MEMORY(cx);
    size_t count = noise->describe(cx->arena, model, model->parameters + model->structural);
    model->nuisance = noise->nuisance ? count : 0;
    model->dimension = model->structural + count - model->nuisance;
    return mrf_check_memory(cx);
}

mrf_status mrf_model_new(mrf_context *cx, const mrf_space *space, mrf_model_spec spec,
                         const mrf_data *data, size_t data_count, mrf_model **made) {
    if (space->kind == MRF_NETWORK ? space->nodes < 2 : mrf_sites(space) == 0)
        return MRF_FAIL(cx,
                        "the field has no sites; a network needs two nodes, and a grid a pixel");
    mrf_model *model = *made = MRF_NEW(cx->arena, mrf_model, 1);
    if (!model || !(model->parameters = MRF_NEW(cx->arena, mrf_parameter, MRF_MAX_PARAMETERS)))
        return MRF_NO_MEMORY(cx);
    model->spec = spec;
    model->space = model->shadow.space = space;
    model->held.arena = cx->arena;
    model->labels = 2;
    model->spins = true;
    mrf_builder builder = {.cx = cx, .model = model, .add_term = add_term};
    MRF_TRY(find_noise(cx, model));
    MRF_TRY(space->kind == MRF_GRID ? build_grid(&builder)
                                    : build_network(&builder, data, data_count));
    for (mrf_part *part = model->parts; part < model->parts + model->part_count; part++) {
        part->offset = model->bins;
        model->bins += part->bins = part->binning->bins(part);
    }
    return add_noise(cx, model, data, data_count);
}
