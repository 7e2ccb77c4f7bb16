#include "companion.h"

#include "field/modes.h"
#include "field/names.h"
#include "io/input/align.h"
#include "io/input/same_sites.h"

/* The place of each name of `from` in `onto`, or MRF_NO_NAME. */
static uint32_t *find_places(mrf_arena *arena, const mrf_space *from, const mrf_space *onto) {
    mrf_names names = mrf_names_of_nodes(arena, onto);
    uint32_t *place = MRF_NEW(arena, uint32_t, from->nodes);
    for (uint32_t i = 0; place && i < from->nodes; i++)
        place[i] = mrf_names_find(&names, mrf_node_name(from, i, &(mrf_numeral){0}));
    return place;
}

static mrf_status check_known(mrf_context *cx, const mrf_space *from, const uint32_t *place,
                              const char *source, mrf_dyad dyad) {
    uint32_t node = place[mrf_from(dyad)] == MRF_NO_NAME ? mrf_from(dyad) : mrf_to(dyad);
    if (place[node] != MRF_NO_NAME)
        return MRF_OK;
    return MRF_FAIL(
        cx, "%s has a node '%s' that the model's network lacks; give the data that was fitted",
        source, mrf_node_name(from, node, &(mrf_numeral){0}));
}

static mrf_space reporters_of(const mrf_survey *survey) {
    return (mrf_space){.nodes = survey->reporters, .names = survey->names};
}

/* Where all speak of every dyad, the fit may have left some out; but it has no others. */
static mrf_status match_reporters(mrf_context *cx, const mrf_survey *own, const mrf_survey *fitted,
                                  const char *source, const mrf_tallies *tallies,
                                  uint32_t **place) {
    mrf_space from = reporters_of(own), onto = reporters_of(fitted);
    *place = find_places(cx->arena, &from, &onto);
    uint32_t *back = find_places(cx->arena, &onto, &from);
    MRF_TRY(mrf_check_memory(cx));
    for (uint32_t i = 0; !fitted->node && i < fitted->reporters; i++)
        if (back[i] == MRF_NO_NAME)
            return MRF_FAIL(cx,
                            "%s lacks the fit's reporter '%.60s'; give the data that was fitted. "
                            "mrf-convert --scope all joins several reporters' files",
                            source, fitted->names[i]);
    for (size_t i = 0; fitted->node && i < tallies->count; i++)
        if ((*place)[tallies->items[i].reporter] == MRF_NO_NAME && tallies->items[i].count > 0)
            return MRF_FAIL(
                cx, "%s has a reporter '%.60s' whom the fit lacks; give the data that was fitted",
                source, own->names[tallies->items[i].reporter]);
    return MRF_OK;
}

static mrf_status move_network(mrf_context *cx, const mrf_space *from, const mrf_space *onto,
                               const char *source, mrf_data *data) {
    uint32_t *place = find_places(cx->arena, from, onto), *reporters = NULL;
    MRF_TRY(mrf_check_memory(cx));
    if (!onto->survey)
        data->tallies.count = 0;
    for (size_t i = 0; i < data->ties.count; i++)
        MRF_TRY(check_known(cx, from, place, source, data->ties.dyads[i]));
    for (size_t i = 0; i < data->missing.count; i++)
        MRF_TRY(check_known(cx, from, place, source, data->missing.dyads[i]));
    for (size_t i = 0; i < data->tallies.count; i++)
        MRF_TRY(check_known(cx, from, place, source, data->tallies.items[i].dyad));
    mrf_move_ties(&data->ties, place, onto->directed, false);
    mrf_move_ties(&data->missing, place, onto->directed, false);
    if (!onto->survey)
        return MRF_OK;
    if (from->survey->form != onto->survey->form)
        return MRF_FAIL(
            cx, "of %s and the model's data, only one has trials; give the data that was fitted",
            source);
    if (onto->survey->form == MRF_REPORTERS)
        MRF_TRY(
            match_reporters(cx, from->survey, onto->survey, source, &data->tallies, &reporters));
    mrf_move_tallies(&data->tallies, place, reporters, onto->directed, false);
    mrf_tallies_unite(&data->tallies, &data->ties);
    return mrf_check_memory(cx);
}

/* The survey says what to look for, and who was asked. Counts bring their trials, if any. */
static void expect_survey(const mrf_survey *survey, mrf_read_options *reading) {
    reading->survey = survey->form == MRF_REPORTERS ? MRF_REPORTERS : MRF_COUNTS;
    if (survey->form != MRF_REPORTERS)
        return;
    reading->scope = survey->node ? MRF_SCOPE_OWN : MRF_SCOPE_ALL;
    reading->overlay.absent.count = 0;
}

/* Else a table's covariate would be taken for a second column of values. */
static void expect_covariates(mrf_arena *arena, const mrf_space *space, mrf_texts *wanted) {
    for (size_t i = 0; i < space->attribute_count; i++)
        if (mrf_find_name(wanted->items, wanted->count, space->attributes[i].name) == wanted->count)
            mrf_texts_add(arena, wanted, space->attributes[i].name);
}

mrf_status tool_read_companion(tool *t, const mrf_space *space, const char *path,
                               mrf_reports *set) {
    mrf_read_options reading = t->options.reading;
    reading.kind = space->kind;
    reading.directed |= space->directed;
    reading.two_modes |= space->first_mode > 0;
    if (space->first_mode)
        reading.modes_apart = mrf_has_modes_apart(space) ? MRF_YES : MRF_NO;
    reading.overlay.modes_of = space->first_mode ? space : NULL;
    if (space->survey)
        expect_survey(space->survey, &reading);
    if (space->kind == MRF_GRID)
        expect_covariates(t->cx->arena, space, &reading.overlay.wanted_attributes);
    MRF_TRY(mrf_read_reports(t->cx, &path, 1, &reading, set));
    if (set->space->kind != space->kind || set->space->directed != space->directed ||
        set->space->rows != space->rows || set->space->columns != space->columns ||
        set->space->channels != space->channels)
        return MRF_FAIL(t->cx,
                        "%s differs from the model's field in kind, size or direction; give the "
                        "data that was fitted",
                        path);
    const mrf_space *own = set->space;
    set->space = space;
    if (space->kind == MRF_NETWORK)
        return move_network(t->cx, own, space, path, set->data);
    const mrf_document doc = {.cx = t->cx, .name = path, .space = (mrf_space *)own};
    return mrf_check_same_sites(&doc, space, "the fit", true);
}
