#include "enumerate.h"

#include "base/numeric.h"
#include "check.h"

const mrf_field *enumeration_field(enumeration *e, size_t state) {
    const mrf_model *model = e->target->model;
    mrf_dyad dyad = 0;
    e->field.ties.count = 0;
    for (size_t i = 0; i < mrf_sites(model->space); i++, state /= model->labels) {
        if (e->field.labels) {
            e->field.labels[i] = (uint8_t)(state % model->labels);
            continue;
        }
        dyad = mrf_next_dyad(model->space, dyad);
        if (state % 2)
            mrf_ties_add(&e->field.ties, dyad);
    }
    return &e->field;
}

size_t enumeration_state(const enumeration *e, const mrf_field *field) {
    const mrf_model *model = e->target->model;
    size_t state = 0, nodes = model->space->nodes;
    for (size_t i = mrf_sites(model->space); field->labels && i-- > 0;)
        state = state * model->labels + field->labels[i];
    for (size_t i = 0; i < field->ties.count; i++) {
        size_t from = mrf_from(field->ties.dyads[i]), to = mrf_to(field->ties.dyads[i]);
        state |= (size_t)1 << (model->space->directed
                                   ? from * (nodes - 1) + to - (to > from)
                                   : from * nodes - from * (from + 1) / 2 + to - from - 1);
    }
    return state;
}

static bool keeps_fixed_labels(const mrf_target *target, size_t state) {
    const mrf_model *model = target->model;
    mrf_dyad dyad = 0;
    for (size_t i = 0; i < mrf_sites(model->space); i++, state /= model->labels) {
        dyad = target->site_pattern ? 0 : mrf_next_dyad(model->space, dyad);
        int fixed_label =
            target->fixed_label[target->site_pattern ? target->site_pattern[i]
                                                     : mrf_dyad_pattern(target, dyad)];
        if (fixed_label != MRF_FREE && fixed_label != (int)(state % model->labels))
            return false;
    }
    return true;
}

enumeration enumerate(mrf_context *cx, const mrf_target *target) {
    const mrf_model *model = target->model;
    size_t states = (size_t)pow(model->labels, (double)mrf_sites(model->space));
    enumeration e = {target,
                     states,
                     MRF_NEW(cx->arena, double, states * target->size),
                     MRF_NEW(cx->arena, double, states),
                     mrf_field_new(cx->arena, model->space),
                     MRF_NEW(cx->arena, bool, states)};
    mrf_meter meter = mrf_meter_new(cx->arena, model);
    double *ones = MRF_NEW(cx->arena, double, target->patterns);
    REQUIRE_OK(cx, mrf_check_memory(cx));
    for (size_t state = 0; state < states; state++) {
        const mrf_field *field = enumeration_field(&e, state);
        double *statistics = e.statistics + state * target->size;
        e.allowed[state] = keeps_fixed_labels(target, state);
        if (meter.graph) {
            mrf_graph_load(meter.graph, &field->ties);
            mrf_target_measure_graph(target, meter.graph, meter.bin_counts, ones, statistics);
        } else {
            mrf_target_measure_grid(target, field->labels, statistics);
        }
    }
    return e;
}

double enumeration_weigh(enumeration *e, const double *eta) {
    size_t size = e->target->size;
    for (size_t state = 0; state < e->states; state++)
        e->probability[state] =
            e->allowed[state] ? mrf_dot(eta, e->statistics + state * size, size) : -INFINITY;
    return mrf_normalise_logs(e->probability, e->states);
}

size_t enumeration_draw(const enumeration *e, mrf_rng *rng) {
    return mrf_choose(rng, e->probability, e->states, 1);
}

double misfit(const double *counts, const double *probability, size_t states) {
    double total = 0, pearson = 0, cells = 0, seen = 0, expected = 0;
    for (size_t i = 0; i < states; i++) {
        total += counts[i];
        if (counts[i] > 0 && probability[i] == 0)
            return INFINITY;
    }
    for (size_t i = 0; i < states; i++) {
        seen += counts[i];
        expected += total * probability[i];
        if (expected < 10)
            continue;
        pearson += (seen - expected) * (seen - expected) / expected;
        cells++;
        seen = expected = 0;
    }
    /* Wilson and Hilferty's cube root makes it close to normal. */
    double variance = 2 / (9 * cells);
    return (cbrt(pearson / cells) - 1 + variance) / sqrt(variance);
}
