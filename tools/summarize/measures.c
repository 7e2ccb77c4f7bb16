#include "measures.h"

#include "field/names.h"
#include "model/build/build.h"
#include "model/labels.h"
#include "statistics.h"
#include "summary/structure.h"
#include "summary/tallies.h"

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

static void open_reporters(measures *g) {
    static const char *const agreement[] = {"total", "by_an_end", "both_ends", "both_directions"};
    const mrf_survey *survey = g->survey;
    mrf_names nodes = mrf_names_of_nodes(g->cx->arena, &g->space);
    g->reporter_nodes = MRF_NEW(g->cx->arena, uint32_t, survey->reporters);
    for (uint32_t i = 0; g->reporter_nodes && i < survey->reporters; i++)
        g->reporter_nodes[i] =
            survey->node ? survey->node[i] : mrf_names_find(&nodes, survey->names[i]);
    add_measure(g, (measure){.name = "named", .names = survey->names, .size = survey->reporters});
    add_measure(g, (measure){.name = "namers", .size = survey->reporters + 1, .step = 1});
    add_measure(g,
                (measure){.name = "survey", .names = agreement, .size = g->space.directed ? 4 : 3});
}

/* The data's counts fill at most half of the bins. */
static void open_counts(measures *g) {
    enum { BINS = 60 };
    double figures[MRF_COUNT_FIGURES];
    mrf_measure_counts(g->observed, figures);
    add_measure(
        g,
        (measure){.name = "count", .size = BINS + 1, .step = fmax(ceil(2 * figures[2] / BINS), 1)});
    add_measure(
        g, (measure){.name = "survey", .names = mrf_count_figure_names, .size = MRF_COUNT_FIGURES});
}

static void open_network(measures *g, const mrf_data *data, const mrf_data *first) {
    mrf_ties_copy(&g->missing, &data->missing);
    for (size_t i = 0; i < first->missing.count; i++)
        mrf_ties_add(&g->missing, first->missing.dyads[i]);
    mrf_ties_sort(&g->missing);
    g->graph = mrf_graph_new(g->cx->arena, &g->space, g->space.first_mode > 0);
    if (g->survey && g->survey->form == MRF_REPORTERS)
        open_reporters(g);
    else if (g->survey)
        open_counts(g);
    if (g->space.first_mode)
        open_modes(g);
    else
        open_one_mode(g);
    add_histogram(g, "distance", mrf_count_distances);
    g->measures[g->count - 1].has_unreached = true;
}

static const char *const *texture_names(mrf_arena *arena, const mrf_space *space) {
    if (!space->channels)
        return mrf_texture_names;
    size_t count = (size_t)space->channels * MRF_TEXTURES;
    const char **names = MRF_NEW(arena, const char *, count);
    for (size_t i = 0; names && i < count; i++)
        names[i] = mrf_format(arena, "%s.%s", mrf_texture_names[i % MRF_TEXTURES],
                              space->channel_names[i / MRF_TEXTURES]);
    return names;
}

static void open_grid(measures *g, const mrf_space *whole, const mrf_data *data,
                      const mrf_data *first) {
    size_t sites = mrf_sites(whole);
    uint8_t *outside = MRF_NEW(g->cx->arena, uint8_t, sites);
    for (size_t i = 0; outside && i < mrf_values(whole); i++)
        outside[i % sites] |=
            mrf_is_outside(whole, i % sites) || isnan(data->values[i]) || isnan(first->values[i]);
    g->space.outside = outside;
    g->lattice = mrf_lattice_of_grid(g->cx->arena, &g->space);
    add_measure(g, (measure){.name = "image",
                             .names = texture_names(g->cx->arena, whole),
                             .size = (size_t)g->channels * MRF_TEXTURES});
}

mrf_status measures_open(tool *t, const mrf_header *header, const mrf_data *data,
                         const mrf_data *first, measures *g) {
    const char *formula = t->options.model.formula;
    if (!formula)
        formula = mrf_notes_get(&header->notes, "model");
    const char *noise = mrf_notes_get(&header->notes, "noise");
    *g = (measures){.cx = t->cx,
                    .space = mrf_hidden_space(header->space),
                    .missing.arena = t->cx->arena,
                    .survey = header->space->survey,
                    .observed = &data->tallies,
                    .channels = header->space->channels ? header->space->channels : 1};
    g->seen = mrf_data_new(t->cx->arena, &g->space);
    g->field = mrf_field_new(t->cx->arena, &g->space);
    if (g->space.kind == MRF_GRID)
        open_grid(g, header->space, data, first);
    else
        open_network(g, data, first);
    if (formula && g->channels == 1 && !(noise && mrf_word_in("gaussian|student", noise) >= 0)) {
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

/* True if the data have that reporter blind to the dyad. */
static bool was_unseen(const measures *g, mrf_tally tally) {
    const mrf_tally *own = mrf_tally_of(g->observed, tally.dyad, tally.reporter);
    return own && own->trials == 0;
}

static void read_survey(measures *g, const mrf_data *field) {
    mrf_tallies *seen = &g->seen.tallies;
    const measure *m = g->measures;
    seen->count = 0;
    for (size_t i = 0; i < field->tallies.count; i++) {
        mrf_tally tally = field->tallies.items[i];
        if (!mrf_ties_has(&g->missing, tally.dyad) && !was_unseen(g, tally))
            mrf_tallies_add(seen, tally);
    }
    mrf_tallies_unite(seen, &g->seen.ties);
    if (g->survey->form != MRF_REPORTERS) {
        mrf_bin_counts(seen, m[0].step, m[0].size, m[0].figures);
        mrf_measure_counts(seen, m[1].figures);
        return;
    }
    mrf_count_reports(seen, m[0].figures, m[1].figures);
    mrf_agreement a = mrf_measure_agreement(seen, g->reporter_nodes);
    const double figures[] = {a.total, a.by_an_end, a.both_ends, a.both_directions};
    memcpy(m[2].figures, figures, m[2].size * sizeof *figures);
}

static mrf_status read_network(measures *g, const mrf_data *field) {
    for (size_t i = 0; i < field->missing.count; i++)
        if (!mrf_ties_has(&g->missing, field->missing.dyads[i]))
            return MRF_FAIL(g->cx, "%s", uneven_gaps);
    for (const measure *m = g->measures; m < g->measures + g->count; m++)
        memset(m->figures, 0, m->size * sizeof *m->figures);
    g->seen.ties.count = 0;
    for (size_t i = 0; !g->survey && i < field->ties.count; i++)
        if (!mrf_ties_has(&g->missing, field->ties.dyads[i]))
            mrf_ties_add(&g->seen.ties, field->ties.dyads[i]);
    if (g->survey)
        read_survey(g, field);
    mrf_graph_load(g->graph, &g->seen.ties);
    for (const measure *m = g->measures; m < g->measures + g->count; m++)
        if (m->count)
            m->count(g->graph, m->figures);
        else if (m->count_mode)
            m->count_mode(g->graph, m->mode, m->figures);
    return g->model ? mrf_field_of_data(g->cx, g->model, &g->seen, &g->field) : MRF_OK;
}

/* Labels are measured as the model writes them, however the file codes them. */
static mrf_status read_channel(measures *g, const double *values, double *figures) {
    for (size_t i = 0; i < mrf_sites(&g->space); i++) {
        if (!g->space.outside[i] && isnan(values[i]))
            return MRF_FAIL(g->cx, "%s", uneven_gaps);
        g->seen.values[i] = g->space.outside[i] ? NAN : values[i];
    }
    if (g->model) {
        MRF_TRY(mrf_field_of_data(g->cx, g->model, &g->seen, &g->field));
        mrf_data_of_field(g->model, &g->field, &g->seen);
    }
    mrf_measure_texture(g->lattice, g->seen.values, figures);
    return MRF_OK;
}

static mrf_status read_grid(measures *g, const mrf_data *field) {
    for (size_t k = 0; k < g->channels; k++)
        MRF_TRY(read_channel(g, field->values + k * mrf_sites(&g->space),
                             g->measures[0].figures + k * MRF_TEXTURES));
    return MRF_OK;
}

mrf_status measures_read(measures *g, const mrf_data *field) {
    MRF_TRY(g->space.kind == MRF_GRID ? read_grid(g, field) : read_network(g, field));
    if (g->model)
        mrf_meter_read(&g->meter, &g->field, g->measures[g->count - 1].figures);
    return mrf_check_memory(g->cx);
}
