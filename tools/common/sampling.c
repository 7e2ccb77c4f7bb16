#include "sampling.h"

#include "infer/origin.h"
#include "model/build/build.h"
#include "model/labels.h"
#include "model/nuisance.h"
#include "model/theta.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

mrf_header tool_model_header(tool *t, mrf_content content, const mrf_model *model) {
    mrf_header header = tool_header(t, content, model->space);
    mrf_model_describe(t->cx->arena, model, &header.notes);
    mrf_notes_set(t->cx->arena, &header.notes, "seed", "%" PRIu64, t->options.fit.tuning.seed);
    return header;
}

const mrf_space *hidden_space(mrf_arena *arena, const mrf_model *model) {
    mrf_space space = mrf_hidden_space(model->space);
    return mrf_duplicate(arena, &space, 1, sizeof space);
}

mrf_status tool_open_fields(tool *t, const mrf_model *model, const mrf_header *header,
                            field_output *output) {
    mrf_arena *arena = t->cx->arena;
    *output =
        (field_output){.model = model, .header = *header, .stats = t->options.simulation.stats};
    if (output->stats) {
        mrf_model *counter;
        MRF_TRY(mrf_model_new(t->cx, model->space,
                              mrf_counting(model->spec.formula, model->spec.constraints), NULL, 0,
                              &counter));
        model = counter;
        const char **names = MRF_NEW(arena, const char *, model->statistic_count);
        for (size_t s = 0; names && s < model->statistic_count; s++)
            names[s] = model->statistics[s].name;
        output->header.content = MRF_TABLE;
        output->header.columns = names;
        output->header.column_count = model->statistic_count;
        output->meter = mrf_meter_new(arena, model);
    } else {
        output->data = mrf_data_new(arena, model->space);
    }
    MRF_TRY(mrf_check_memory(t->cx));
    return tool_create(t, &output->header, &output->writer);
}

static bool is_standard(const char *path) {
    return strcmp(path, "-") == 0;
}

mrf_status tool_open_latent(tool *t, const mrf_model *model, const mrf_header *header,
                            const char *const *columns, size_t column_count, field_output *output) {
    const char *path = t->options.output.latent, *other = t->options.output.path;
    mrf_arena *arena = t->cx->arena;
    *output = (field_output){.model = model};
    if (!path)
        return MRF_OK;
    if (strcmp(path, other ? other : "-") == 0)
        return MRF_REFUSE(t->cx, "--latent and the other output both go to %s; name another file",
                          is_standard(path) ? "standard output" : path);
    output->header =
        (mrf_header){MRF_FIELDS, {0}, hidden_space(arena, model), columns, column_count};
    mrf_notes_add(arena, &output->header.notes, &header->notes);
    mrf_notes_set(arena, &output->header.notes, "noise", "none");
    output->data = mrf_data_new(arena, model->space);
    MRF_TRY(mrf_check_memory(t->cx));
    return mrf_writer_open(t->cx, path, NULL, &output->header, &output->writer);
}

mrf_status write_field(field_output *output, const double *row, const mrf_field *field) {
    if (!output->writer)
        return MRF_OK;
    if (output->stats) {
        double statistics[MRF_MAX_PARAMETERS];
        mrf_meter_read(&output->meter, field, statistics);
        return mrf_write(output->writer, statistics, NULL);
    }
    mrf_data_of_field(output->model, field, &output->data);
    return mrf_write(output->writer, row, &output->data);
}

mrf_status tool_theta(tool *t, mrf_problem *p, double *theta) {
    const mrf_model *model = p->model;
    const char *text = t->options.model.theta, *noted = mrf_notes_get(&p->reports.notes, "theta");
    double *values = MRF_NEW(t->cx->arena, double, mrf_parameter_count(model));
    MRF_TRY(mrf_check_memory(t->cx));
    if (!*text && noted && mrf_theta_parse(t->cx, model, noted, true, values) == MRF_OK)
        text = noted;
    MRF_TRY(mrf_theta_parse(t->cx, model, text, false, values));
    for (size_t i = 0; i < model->dimension; i++) {
        if (isnan(values[i]) && i < mrf_target_dimension(p->target))
            return mrf_refuse_no_value(t->cx, model, &model->parameters[i]);
        theta[i] = isnan(values[i]) ? model->parameters[i].guess : values[i];
    }
    if (!p->target->nuisance)
        return MRF_OK;
    MRF_TRY(mrf_fix_values(t->cx, p->model, text, model->dimension));
    return mrf_target_new(t->cx, model, p->reports.data, p->reports.count, &p->target);
}

mrf_status guess_density(mrf_context *cx, mrf_target *target, const double *theta) {
    const mrf_model *model = target->model;
    if (model->space->kind == MRF_GRID)
        return MRF_OK;
    mrf_arena *arena = mrf_arena_new(cx->arena);
    mrf_independent *independent = mrf_independent_new(arena, target);
    MRF_TRY(mrf_check_memory(cx));
    double plain[MRF_MAX_PARAMETERS], eta[MRF_MAX_PARAMETERS];
    memcpy(plain, theta, model->dimension * sizeof *plain);
    mrf_drop_dependence(model, plain);
    for (const mrf_statistic *s = model->statistics; s < model->statistics + model->statistic_count;
         s++)
        if (s->guide)
            plain[s->parameter] = theta[s->parameter];
    mrf_model_eta(model, plain, eta);
    mrf_raise_walls(model, 0, mrf_origin_tilt(target, independent, plain), eta);
    mrf_independent_set_eta(independent, eta);
    mrf_rng rng = mrf_rng_from(0);
    mrf_field drawn = mrf_field_new(arena, model->space);
    mrf_independent_draw(independent, &rng, &drawn);
    if (mrf_repair_field(target, &rng, &drawn))
        mrf_field_copy(model->space, &target->guess, &drawn);
    target->typical_ties = target->guess.ties.count;
    mrf_arena_free(arena);
    return mrf_check_memory(cx);
}
