#include "model/model.h"

#include "base/numeric.h"

#include <string.h>

void mrf_model_describe(mrf_arena *arena, const mrf_model *model, mrf_notes *notes) {
    mrf_notes_set(arena, notes, "model", "%s", model->spec.formula);
    mrf_notes_set(arena, notes, "noise", "%s", model->noise->name);
    if (model->spec.covariance)
        mrf_notes_set(arena, notes, "covariance", "%s", model->spec.covariance);
    if (model->space->survey && model->space->survey->form == MRF_REPORTERS)
        mrf_notes_set(arena, notes, "scope", model->space->survey->node ? "own" : "all");
    if (model->spec.constraints)
        mrf_notes_set(arena, notes, "constraints", "%s", model->spec.constraints);
    if (model->spec.offsets)
        mrf_notes_set(arena, notes, "offset_coef", "%s", model->spec.offsets);
}

const mrf_part *mrf_model_part(const mrf_model *model, const mrf_binning *binning) {
    for (size_t i = 0; i < model->part_count; i++)
        if (model->parts[i].binning == binning && mrf_is_plain(&model->parts[i]))
            return &model->parts[i];
    return NULL;
}

const mrf_parameter *mrf_parameter_of(const mrf_model *model, size_t statistic) {
    static const mrf_parameter none = {.name = "", .prior.family = MRF_FIXED};
    size_t position = model->statistics[statistic].parameter;
    return position == MRF_NO_PARAMETER ? &none : &model->parameters[position];
}

void mrf_model_eta(const mrf_model *model, const double *theta, double *eta) {
    for (size_t s = 0; s < model->statistic_count; s++) {
        const mrf_statistic *statistic = &model->statistics[s];
        if (!statistic->curve)
            eta[s] = statistic->factor;
        else if (statistic->in_curve == 0)
            mrf_curve_factors(statistic->curve, theta[statistic->parameter + 1], eta + s);
        if (!statistic->is_pinned)
            eta[s] *= theta[statistic->parameter];
    }
}

void mrf_scale_eta(const mrf_model *model, double share, double *eta) {
    for (size_t s = 0; s < model->statistic_count; s++)
        eta[s] *= mrf_is_wall(&model->statistics[s]) ? 1 : share;
}

static double weighted_sum(const mrf_statistic *first, const double *theta,
                           const double *statistics) {
    double factors[MRF_MAX_RANK];
    if (!first->curve)
        return (first->is_pinned ? 1 : first->factor) * *statistics;
    mrf_curve_factors(first->curve, theta[first->parameter + 1], factors);
    return mrf_dot(factors, statistics, first->curve->rank);
}

void mrf_model_gradient(const mrf_model *model, const double *theta, const double *statistics,
                        double *gradient) {
    memset(gradient, 0, model->structural * sizeof *gradient);
    for (size_t s = 0; s < model->statistic_count; s++) {
        const mrf_statistic *statistic = &model->statistics[s];
        size_t i = statistic->parameter;
        double slopes[MRF_MAX_RANK];
        if (statistic->is_pinned || statistic->in_curve)
            continue;
        gradient[i] = weighted_sum(statistic, theta, statistics + s);
        if (!statistic->curve)
            continue;
        mrf_curve_slopes(statistic->curve, theta[i + 1], slopes);
        gradient[i + 1] = theta[i] * mrf_dot(slopes, statistics + s, statistic->curve->rank);
    }
}

size_t mrf_shown_statistics(const mrf_model *model, const double *theta, const double *statistics,
                            const char **names, double *values) {
    size_t count = 0;
    for (size_t s = 0; s < model->statistic_count; s++) {
        const mrf_statistic *statistic = &model->statistics[s];
        if (statistic->parameter == MRF_NO_PARAMETER || statistic->in_curve)
            continue;
        if (statistics)
            values[count++] = weighted_sum(statistic, theta, statistics + s);
        else
            names[count++] = statistic->name;
    }
    return count;
}

void mrf_model_potentials(const mrf_model *model, const double *eta, double *potentials) {
    memset(potentials, 0, model->bins * sizeof(double));
    for (size_t s = 0; s < model->statistic_count; s++) {
        const mrf_statistic *statistic = &model->statistics[s];
        double *own = potentials + statistic->part->offset, factor = eta[s];
        for (size_t bin = 0; bin < statistic->part->bins; bin++)
            own[bin] += factor * statistic->weights[bin];
    }
}

bool mrf_has_guides(const mrf_model *model) {
    bool found = false;
    for (size_t s = 0; s < model->statistic_count; s++)
        found |= model->statistics[s].guide != NULL;
    return found;
}

void mrf_add_guides(const mrf_model *model, const double *eta, double *potentials) {
    for (size_t s = 0; s < model->statistic_count; s++)
        for (size_t class = 0; model->statistics[s].guide && class < model->dyads.count; class ++)
            potentials[class] += eta[s] * model->statistics[s].guide[class];
}

void mrf_model_statistics(const mrf_model *model, const double *bin_counts, double *statistics) {
    for (size_t s = 0; s < model->statistic_count; s++) {
        const mrf_part *part = model->statistics[s].part;
        statistics[s] =
            mrf_dot(model->statistics[s].weights, bin_counts + part->offset, part->bins);
        if (model->statistics[s].is_count)
            statistics[s] = nearbyint(statistics[s]);
    }
}

void mrf_bin_graph(const mrf_model *model, const mrf_graph *graph, double *bin_counts) {
    memset(bin_counts, 0, model->bins * sizeof(double));
    for (size_t i = 0; i < model->part_count; i++)
        mrf_part_count(&model->parts[i], graph, bin_counts + model->parts[i].offset);
}

void mrf_bin_grid(const mrf_model *model, const uint8_t *labels, double *bin_counts) {
    uint32_t counts[MRF_MAX_LABELS][4] = {0}; /* in turn, since one would wait on itself */
    const mrf_pixels *spans = model->lattice->spans;
    for (size_t s = 0, count = model->lattice->span_count; s < count; s++)
        for (uint32_t i = spans[s].first, end = spans[s].end; i < end; i++)
            counts[labels[i]][i % 4]++;
    for (unsigned k = 0; k < model->labels; k++)
        bin_counts[MRF_BIN_LABELS + k] = counts[k][0] + counts[k][1] + counts[k][2] + counts[k][3];
    for (size_t c = 0; c < model->site_covariate_count; c++) {
        const mrf_part *part = model->statistics[model->site_covariates[c]].part;
        const double *values = part->detail;
        double sums[2] = {0};
        for (uint32_t i = 0; i < model->lattice->sites; i++)
            sums[i % 2] += values[i] * (2 * labels[i] - 1);
        bin_counts[part->offset] = sums[0] + sums[1];
    }
    bin_counts[MRF_BIN_AGREE] = (double)mrf_lattice_agreements(model->lattice, labels);
    bin_counts[MRF_BIN_DIFFER] = (double)model->lattice->links - bin_counts[MRF_BIN_AGREE];
}

void mrf_tie_change(const mrf_model *model, const mrf_graph *graph, uint32_t from, uint32_t to,
                    double *change) {
    bool tied = mrf_graph_has(graph, from, to);
    for (size_t s = 0; s < model->statistic_count; s++) {
        const mrf_statistic *statistic = &model->statistics[s];
        change[s] = mrf_part_change(statistic->part, graph, from, to, tied, statistic->weights);
    }
}

mrf_meter mrf_meter_new(mrf_arena *arena, const mrf_model *model) {
    mrf_meter meter = {.model = model, .bin_counts = MRF_NEW(arena, double, model->bins)};
    if (model->space->kind == MRF_NETWORK)
        meter.graph = mrf_model_graph(arena, model);
    return meter;
}

void mrf_meter_read(mrf_meter *meter, const mrf_field *field, double *statistics) {
    if (meter->graph) {
        mrf_graph_load(meter->graph, &field->ties);
        mrf_bin_graph(meter->model, meter->graph, meter->bin_counts);
    } else {
        mrf_bin_grid(meter->model, field->labels, meter->bin_counts);
    }
    mrf_model_statistics(meter->model, meter->bin_counts, statistics);
}

bool mrf_face_eta(const mrf_model *model, const double *statistics, double *eta) {
    double favour = 0;
    for (size_t s = 0; model->lattice && s < model->statistic_count; s++)
        favour += model->statistics[s].part->binning == &mrf_link_bins ? 0 : eta[s] * statistics[s];
    for (size_t s = 0; favour < 0 && s < model->statistic_count; s++)
        eta[s] *= model->statistics[s].part->binning == &mrf_link_bins ? 1 : -1;
    return favour < 0;
}

bool mrf_has_independent_pairs(const mrf_model *model) {
    bool found = model->space->kind == MRF_NETWORK && !model->held.count && !model->has_walls;
    for (const mrf_part *part = model->parts + 1; part < model->parts + model->part_count; part++)
        found &= part->binning == &mrf_mutual_bins && !part->layer && !part->group;
    return found;
}
