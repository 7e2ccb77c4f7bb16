#include "model/build/strata.h"

#include "base/numeric.h"

#include <gsl/gsl_sort.h>

enum {
    MOST_SUMMED_TYPES = 1024, /* for the memory of their pairs */
    FEWEST_STRATA = 4,
    SAMPLE = 1 << 14
};

/* Of what a tie adds to a statistic, so that sums of squares stay finite. */
static const double LARGEST_VALUE = 1e100;

/* The pairs of so many types are about as many as a sparse network's ties. */
static size_t affordable_types(const mrf_model *model) {
    return (size_t)fmax(MRF_EXACT_TYPES, 2 * sqrt(model->space->nodes));
}

/* Moves each value to the nearest of some that stand for the strata. Half of those are quantiles,
 * and half divide the range evenly, so that neither a crowd nor a long tail is lumped. */
static const double *stratify(mrf_arena *arena, const double *values, size_t count, size_t strata) {
    size_t taken = 0, half = strata / 2;
    double *sample = MRF_NEW(arena, double, SAMPLE + strata), *centres = sample + SAMPLE;
    double *rounded = mrf_duplicate(arena, values, count, sizeof *values);
    mrf_rng rng = mrf_rng_from(count);
    for (size_t i = 0; sample && i < mrf_min(count, SAMPLE); i++)
        taken += isfinite(sample[taken] = values[count > SAMPLE ? mrf_below(&rng, count) : i]) != 0;
    if (!rounded || !taken)
        return rounded;
    gsl_sort(sample, 1, taken);
    for (size_t k = 0; k < half; k++) {
        double level = ((double)k + 0.5) / (double)half;
        centres[k] = sample[(size_t)(level * (double)taken)];
        centres[half + k] =
            sample[0] + (sample[taken - 1] - sample[0]) * (double)k / (double)(half - 1);
    }
    gsl_sort(centres, 1, 2 * half);
    for (size_t i = 0; i < count; i++) {
        size_t above = mrf_search_sums(centres, 2 * half, values[i]), below = above - (above > 0);
        if (isfinite(values[i]))
            rounded[i] =
                centres[values[i] - centres[below] < centres[above] - values[i] ? below : above];
    }
    mrf_release(sample);
    return rounded;
}

static mrf_dyadic coarsen(mrf_arena *arena, uint32_t nodes, mrf_dyadic dyadic, size_t strata) {
    if (dyadic.factors)
        return dyadic.is_smooth
                   ? mrf_dyadic_product(arena, nodes,
                                        coarsen(arena, nodes, dyadic.factors[0], strata),
                                        coarsen(arena, nodes, dyadic.factors[1], strata))
                   : dyadic;
    if (dyadic.is_smooth && dyadic.matrix)
        dyadic.matrix = stratify(arena, dyadic.matrix, (size_t)nodes * nodes, MRF_EXACT_TYPES);
    else if (dyadic.is_smooth)
        dyadic.node = stratify(arena, dyadic.node, nodes, strata);
    return dyadic;
}

/* Of those columns of the dyadics that are statistics, in order. */
static size_t list_columns(mrf_model *model, mrf_statistic **columns) {
    size_t count = 0;
    for (size_t s = 0; s < model->statistic_count; s++)
        if (model->statistics[s].part == model->parts)
            columns[count++] = &model->statistics[s];
    return count;
}

/* An infinite offset closes classes, so its own must be exact. */
static bool can_round(const mrf_builder *builder, const mrf_statistic *statistic,
                      mrf_dyadic dyadic) {
    return dyadic.is_smooth && !statistic->is_pinned &&
           builder->model->part_count < MRF_MAX_PARTS &&
           !isinf(builder->model->parameters[statistic->parameter].prior.a);
}

/* With the most strata that are affordable. */
static mrf_status round_covariates(mrf_builder *builder, mrf_statistic **columns, size_t count) {
    mrf_model *model = builder->model;
    mrf_arena *arena = builder->cx->arena;
    mrf_dyadic *dyadics = builder->dyadics,
               *exact = mrf_duplicate(arena, dyadics, count, sizeof *exact);
    size_t types = affordable_types(model), width = builder->dyadic_count;
    /* Two reports of a dyad tell so little that sweeps cannot compete with a sum over all pairs. */
    if (model->space->survey && model->space->survey->node && mrf_has_independent_pairs(model))
        types = mrf_max(types, MOST_SUMMED_TYPES);
    if (!exact || model->spec.exact_classes ||
        mrf_count_types(arena, model->space, dyadics, width) <= types)
        return mrf_check_memory(builder->cx);
    for (size_t k = 0; k < count; k++)
        if (can_round(builder, columns[k], exact[k]))
            MRF_TRY(mrf_part_for(builder, (mrf_part){&mrf_value_bins, .detail = exact + k},
                                 (mrf_part **)&columns[k]->part));
    mrf_arena *trial = NULL;
    for (size_t strata = types; strata >= FEWEST_STRATA; strata = strata * 2 / 3) {
        mrf_arena_free(trial);
        trial = mrf_arena_new(arena);
        bool by_pair = false;
        for (size_t k = 0; k < count; k++) {
            if (columns[k]->part != model->parts)
                dyadics[k] = coarsen(trial, model->space->nodes, exact[k], strata);
            by_pair |= dyadics[k].matrix != NULL;
        }
        MRF_TRY(mrf_check_memory(builder->cx));
        if (by_pair || mrf_count_types(arena, model->space, dyadics, width) <= types)
            break;
    }
    return mrf_check_memory(builder->cx);
}

mrf_status mrf_weigh_dyad_classes(mrf_builder *builder) {
    mrf_model *model = builder->model;
    mrf_statistic *columns[MRF_MAX_PARAMETERS];
    size_t width = builder->dyadic_count, count = list_columns(model, columns);
    MRF_TRY(round_covariates(builder, columns, count));
    MRF_TRY(
        mrf_classify_dyads(builder->cx, &model->support, builder->dyadics, width, &model->dyads));
    for (size_t k = 0; k < count; k++) {
        double *weights = MRF_NEW(builder->cx->arena, double, model->dyads.count);
        if (!weights)
            return MRF_NO_MEMORY(builder->cx);
        for (size_t class = 0; class < model->dyads.count; class ++)
            if (!(fabs(weights[class] = model->dyads.values[class * width + k]) <= LARGEST_VALUE))
                return MRF_FAIL(builder->cx, "%s is too large to count; rescale its attributes",
                                columns[k]->name);
        bool rounded = columns[k]->part != model->parts;
        columns[k]->guide = rounded ? weights : NULL;
        columns[k]->weights =
            rounded ? mrf_duplicate(builder->cx->arena, &(double){1}, 1, sizeof(double)) : weights;
    }
    return mrf_check_memory(builder->cx);
}
