#include "model/model.h"

#include "base/numeric.h"

#include <string.h>

void mrf_model_describe(mrf_arena *arena, const mrf_model *model, mrf_notes *notes) {
    mrf_notes_set(arena, notes, "model", "%s", model->formula);
    mrf_notes_set(arena, notes, "noise", "%s", model->noise->name);
}

const mrf_part *mrf_model_part(const mrf_model *model, const mrf_binning *binning) {
    for (size_t i = 0; i < model->part_count; i++)
        if (model->parts[i].binning == binning)
            return &model->parts[i];
    return NULL;
}

bool mrf_model_needs_shared(const mrf_model *model) {
    for (size_t i = 0; i < model->part_count; i++)
        if (model->parts[i].binning->needs_shared)
            return true;
    return false;
}

void mrf_model_eta(const mrf_model *model, const double *theta, double *eta) {
    for (size_t s = 0; s < model->statistic_count; s++) {
        const mrf_statistic *statistic = &model->statistics[s];
        const double *own = theta + statistic->parameter;
        eta[s] = own[0];
        if (statistic->curve)
            eta[s] *= statistic->curve(statistic->argument, own[1], &(double){0});
    }
}

void mrf_model_gradient(const mrf_model *model, const double *theta, const double *statistics,
                        double *gradient) {
    memset(gradient, 0, model->structural * sizeof *gradient);
    for (size_t s = 0; s < model->statistic_count; s++) {
        const mrf_statistic *statistic = &model->statistics[s];
        size_t i = statistic->parameter;
        double factor = 1, slope = 0;
        if (statistic->curve) {
            factor = statistic->curve(statistic->argument, theta[i + 1], &slope);
            gradient[i + 1] += theta[i] * slope * statistics[s];
        }
        gradient[i] += factor * statistics[s];
    }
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
        model->parts[i].binning->count(model, graph, bin_counts + model->parts[i].offset);
}

void mrf_bin_grid(const mrf_model *model, const uint8_t *labels, double *bin_counts) {
    uint32_t counts[MRF_MAX_LABELS][4] = {0}; /* in turn, since one would wait on itself */
    for (uint32_t i = 0; i < model->lattice->sites; i++)
        counts[labels[i]][i % 4] += !mrf_is_outside(model->space, i);
    for (unsigned k = 0; k < model->labels; k++)
        bin_counts[MRF_BIN_LABELS + k] = counts[k][0] + counts[k][1] + counts[k][2] + counts[k][3];
    bin_counts[MRF_BIN_AGREE] = (double)mrf_lattice_agreements(model->lattice, labels);
    bin_counts[MRF_BIN_DIFFER] = (double)model->lattice->links - bin_counts[MRF_BIN_AGREE];
}

void mrf_tie_change(const mrf_model *model, const mrf_graph *graph, uint32_t from, uint32_t to,
                    double *change) {
    bool tied = mrf_graph_has(graph, from, to);
    for (size_t s = 0; s < model->statistic_count; s++) {
        const mrf_statistic *statistic = &model->statistics[s];
        change[s] =
            statistic->part->binning->change(model, graph, from, to, tied, statistic->weights);
    }
}

mrf_meter mrf_meter_new(mrf_arena *arena, const mrf_model *model) {
    mrf_meter meter = {.model = model, .bin_counts = MRF_NEW(arena, double, model->bins)};
    if (model->space->kind == MRF_NETWORK)
        meter.graph = mrf_graph_new(arena, model->space, mrf_model_needs_shared(model));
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
