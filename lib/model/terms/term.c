#include "model/terms/term.h"

#include <math.h>
#include <string.h>

mrf_part *mrf_part_for(mrf_model *model, const mrf_binning *binning) {
    const mrf_part *part = mrf_model_part(model, binning);
    size_t i = part ? (size_t)(part - model->parts) : model->part_count++;
    model->parts[i].binning = binning;
    return &model->parts[i];
}

static mrf_status add(mrf_builder *builder, const char *name, const mrf_binning *binning,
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
    **statistic =
        (mrf_statistic){name, mrf_part_for(model, binning), .parameter = model->structural++};
    return MRF_OK;
}

mrf_status mrf_add_statistic(mrf_builder *builder, const char *name, const mrf_binning *binning,
                             double (*weight)(double bin, double argument), double argument) {
    mrf_statistic *statistic;
    MRF_TRY(add(builder, name, binning, &statistic));
    size_t bins = binning->bins(builder->model);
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
    MRF_TRY(add(builder, name, &mrf_dyad_bins, &statistic));
    builder->dyadics[builder->dyadic_count++] = dyadic;
    return MRF_OK;
}
