#include "measures.h"

#include "model/build/build.h"
#include "model/labels.h"
#include "statistics.h"
#include "summary/structure.h"

#include <math.h>
#include <string.h>

static const char uneven_gaps[] = "the fields differ in their gaps; simulate with mrf-sim --like";

static void add_measure(measures *g, measure m) {
    m.figures = MRF_NEW(g->cx->arena, double, m.size);
    g->measures[g->count++] = m;
}

static void add_histogram(measures *g, const char *name,
                          void (*count)(const mrf_graph *, double *)) {
    add_measure(g, (measure){.name = name, .size = g->space.nodes, .count = count});
}

static void open_one_mode(measures *g) {
    if (g->space.directed)
        add_histogram(g, "in_degree", mrf_count_in_degrees);
    add_histogram(g, g->space.directed ? "out_degree" : "degree", mrf_count_out_degrees);
    add_histogram(g, "shared_partners", mrf_count_shared_partners);
}

static void open_modes(measures *g) {
    static const char *const names[] = {"b1_degree", "b2_degree", "b1_shared_partners",
                                        "b2_shared_partners"};
    const mrf_span modes[] = {{0, g->space.first_mode}, {g->space.first_mode, g->space.nodes}};
    for (size_t i = 0; i < MRF_COUNT(names); i++)
        add_measure(
            g, (measure){.name = names[i],
                         .size = g->space.nodes,
                         .count_mode = i < 2 ? mrf_count_mode_degrees : mrf_count_mode_partners,
                         .mode = modes[i % 2]});
}

static void open_network(measures *g, const mrf_data *data, const mrf_data *first) {
    mrf_ties_copy(&g->missing, &data->missing);
    for (size_t i = 0; i < first->missing.count; i++)
        mrf_ties_add(&g->missing, first->missing.dyads[i]);
    mrf_ties_sort(&g->missing);
    g->graph = mrf_graph_new(g->cx->arena, &g->space, g->space.first_mode > 0);
    if (g->space.first_mode)
        open_modes(g);
    else
        open_one_mode(g);
    add_histogram(g, "distance", mrf_count_distances);
    g->measures[g->count - 1].has_unreached = true;
}

static void open_grid(measures *g, const mrf_data *data, const mrf_data *first) {
    uint8_t *outside = MRF_NEW(g->cx->arena, uint8_t, mrf_sites(&g->space));
    for (size_t i = 0; outside && i < mrf_sites(&g->space); i++)
        outside[i] =
            mrf_is_outside(&g->space, i) || isnan(data->values[i]) || isnan(first->values[i]);
    g->space.outside = outside;
    g->lattice = mrf_lattice_of_grid(g->cx->arena, &g->space);
    add_measure(g, (measure){.name = "image", .names = mrf_texture_names, .size = MRF_TEXTURES});
}

mrf_status measures_open(tool *t, const mrf_header *header, const mrf_data *data,
                         const mrf_data *first, measures *g) {
    const char *formula = t->options.model.formula;
    if (!formula)
        formula = mrf_notes_get(&header->notes, "model");
    const char *noise = mrf_notes_get(&header->notes, "noise");
    *g = (measures){.cx = t->cx, .space = *header->space, .missing.arena = t->cx->arena};
    g->seen = mrf_data_new(t->cx->arena, &g->space);
    g->field = mrf_field_new(t->cx->arena, &g->space);
    if (g->space.kind == MRF_GRID)
        open_grid(g, data, first);
    else
        open_network(g, data, first);
    if (formula && !(noise && strcmp(noise, "gaussian") == 0)) {
        MRF_TRY(mrf_model_new(t->cx, &g->space,
                              mrf_counting(formula, mrf_notes_get(&header->notes, "constraints")),
                              NULL, 0, &g->model));
        g->meter = mrf_meter_new(t->cx->arena, g->model);
        add_measure(g, (measure){.name = "model",
                                 .names = statistic_names(t->cx->arena, g->model, NULL),
                                 .size = g->model->statistic_count});
    }
    return mrf_check_memory(t->cx);
}

static mrf_status read_network(measures *g, const mrf_data *field) {
    for (size_t i = 0; i < field->missing.count; i++)
        if (!mrf_ties_has(&g->missing, field->missing.dyads[i]))
            return MRF_FAIL(g->cx, "%s", uneven_gaps);
    g->seen.ties.count = 0;
    for (size_t i = 0; i < field->ties.count; i++)
        if (!mrf_ties_has(&g->missing, field->ties.dyads[i]))
            mrf_ties_add(&g->seen.ties, field->ties.dyads[i]);
    mrf_graph_load(g->graph, &g->seen.ties);
    for (const measure *m = g->measures; m < g->measures + g->count && !m->names; m++) {
        memset(m->figures, 0, m->size * sizeof *m->figures);
        if (m->count)
            m->count(g->graph, m->figures);
        else
            m->count_mode(g->graph, m->mode, m->figures);
    }
    return g->model ? mrf_field_of_data(g->cx, g->model, &g->seen, &g->field) : MRF_OK;
}

/* Labels are measured as the model writes them, however the file codes them. */
static mrf_status read_grid(measures *g, const mrf_data *field) {
    for (size_t i = 0; i < mrf_sites(&g->space); i++) {
        if (!g->space.outside[i] && isnan(field->values[i]))
            return MRF_FAIL(g->cx, "%s", uneven_gaps);
        g->seen.values[i] = g->space.outside[i] ? NAN : field->values[i];
    }
    if (g->model) {
        MRF_TRY(mrf_field_of_data(g->cx, g->model, &g->seen, &g->field));
        mrf_data_of_field(g->model, &g->field, &g->seen);
    }
    mrf_measure_texture(g->lattice, g->seen.values, g->measures[0].figures);
    return MRF_OK;
}

mrf_status measures_read(measures *g, const mrf_data *field) {
    MRF_TRY(g->space.kind == MRF_GRID ? read_grid(g, field) : read_network(g, field));
    if (g->model)
        mrf_meter_read(&g->meter, &g->field, g->measures[g->count - 1].figures);
    return mrf_check_memory(g->cx);
}
