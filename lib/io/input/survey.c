/* A survey under the options: who was asked, and whether the noise can use what was found. */
#include "field/names.h"
#include "io/input/align.h"
#include "io/input/steps.h"

#include <math.h>

static const char *name_of(const mrf_shape *shape, uint32_t node) {
    return mrf_format(shape->cx->arena, "%s", mrf_node_name(shape->space, node, &(mrf_numeral){0}));
}

static mrf_status check_form(const mrf_shape *shape, const mrf_document *doc) {
    static const char *const holds[] = {"plain ties", "reports", "counts with no trials",
                                        "counts and trials"};
    static const char *const needs[] = {
        "", "a table with the columns reporter, from and to, or a file for each reporter",
        "a table with the columns from, to and count",
        "a table with the columns from, to, count and trials"};
    const mrf_survey *survey = shape->listed;
    const mrf_read_options *options = shape->options;
    mrf_survey_form has = survey ? survey->form : 0, asked = options->survey;
    if (asked && asked != has && !(asked == MRF_COUNTS && has == MRF_TRIALS))
        return MRF_BAD_FILE(doc, 0, "it holds %s, and the noise needs %s", holds[has],
                            needs[asked]);
    if (options->scope && has != MRF_REPORTERS)
        return MRF_BAD_FILE(doc, 0, "it has no reporters; leave out {scope}, or give %s",
                            needs[MRF_REPORTERS]);
    if (options->scope && !doc->scope &&
        (options->scope == MRF_SCOPE_OWN) != (survey->node != NULL))
        return MRF_BAD_FILE(doc, 0, "the stream records the scope %s; leave out {scope}",
                            survey->node ? "own" : "all");
    return MRF_OK;
}

/* Each listed reporter's node in the space. */
static mrf_status find_own_nodes(const mrf_shape *shape, const mrf_document *doc, uint32_t *nodes) {
    const mrf_survey *listed = shape->listed;
    mrf_names names = mrf_names_of_nodes(shape->cx->arena, doc->header.space);
    MRF_TRY(mrf_check_memory(shape->cx));
    for (uint32_t i = 0; i < listed->reporters; i++) {
        uint32_t node = listed->node ? listed->node[i] : mrf_names_find(&names, listed->names[i]);
        if (node == MRF_NO_NAME)
            return MRF_BAD_FILE(
                doc, 0, "the reporter '%.60s' is not a node; name it as one, or give {scope all}",
                listed->names[i]);
        nodes[i] = shape->place ? shape->place[node] : node;
    }
    return MRF_OK;
}

static mrf_status mark_absent_nodes(const mrf_shape *shape, bool *asked) {
    const mrf_texts *lists = &shape->options->overlay.absent;
    for (size_t i = 0; i < lists->count; i++) {
        const mrf_space *absent;
        uint32_t *place;
        MRF_TRY(mrf_read_absent(shape, lists->items[i], &absent));
        MRF_TRY(mrf_match_nodes(shape->cx, mrf_spell(shape->cx, "{absent}"), absent, shape->space,
                                false, &place));
        for (uint32_t k = 0; k < absent->nodes; k++)
            asked[place[k]] = false;
    }
    return MRF_OK;
}

/* A stream says who was asked. Otherwise every node was. */
static mrf_status ask_nodes(mrf_shape *shape, const mrf_document *doc, mrf_survey *survey) {
    mrf_arena *arena = shape->cx->arena;
    const mrf_survey *listed = shape->listed;
    uint32_t nodes = shape->space->nodes, *number = MRF_NEW(arena, uint32_t, nodes),
             *place = shape->reporter_place;
    bool *asked = MRF_NEW(arena, bool, nodes);
    mrf_names names = mrf_names_of_nodes(arena, shape->space);
    survey->names = MRF_NEW(arena, const char *, nodes);
    survey->node = MRF_NEW(arena, uint32_t, nodes);
    MRF_TRY(mrf_check_memory(shape->cx));
    MRF_TRY(find_own_nodes(shape, doc, place));
    for (uint32_t i = 0; i < (listed->node ? listed->reporters : nodes); i++)
        asked[listed->node ? place[i] : i] = true;
    MRF_TRY(mark_absent_nodes(shape, asked));
    for (uint32_t i = 0; i < nodes; i++) {
        number[i] = asked[i] ? survey->reporters : MRF_NO_NAME;
        survey->names[survey->reporters] = names.items[i];
        survey->node[survey->reporters] = i;
        survey->reporters += asked[i];
    }
    for (uint32_t i = 0; i < listed->reporters; i++) {
        place[i] = number[place[i]];
        if (listed->node && place[i] != MRF_NO_NAME)
            survey->names[place[i]] = listed->names[i];
    }
    return MRF_OK;
}

/* A node that is no reporter is absent already. */
static mrf_status mark_absent_reporters(const mrf_shape *shape, const char *text) {
    mrf_context *cx = shape->cx;
    const mrf_space *absent,
        reporters = {.nodes = shape->listed->reporters, .names = shape->listed->names};
    MRF_TRY(mrf_read_absent(shape, text, &absent));
    mrf_match among_reporters = mrf_match_names(cx->arena, absent, &reporters),
              among_nodes = mrf_match_names(cx->arena, absent, shape->space);
    MRF_TRY(mrf_check_memory(cx));
    bool by_name = among_reporters.likeness == MRF_AS_SPELT || among_nodes.found < absent->nodes;
    for (uint32_t i = 0; i < absent->nodes; i++)
        if (among_reporters.place[i] != MRF_NO_NAME && by_name)
            shape->reporter_place[among_reporters.place[i]] = MRF_NO_NAME;
        else if (among_nodes.place[i] == MRF_NO_NAME)
            return MRF_FAIL(
                cx, "{absent}: '%.60s' is neither a reporter nor a node; check its spelling",
                mrf_node_name(absent, i, &(mrf_numeral){0}));
    return MRF_OK;
}

static mrf_status keep_reporters(mrf_shape *shape, mrf_survey *survey) {
    const mrf_survey *listed = shape->listed;
    const mrf_texts *lists = &shape->options->overlay.absent;
    if (!(survey->names = MRF_NEW(shape->cx->arena, const char *, listed->reporters)))
        return MRF_NO_MEMORY(shape->cx);
    for (size_t i = 0; i < lists->count; i++)
        MRF_TRY(mark_absent_reporters(shape, lists->items[i]));
    for (uint32_t i = 0; i < listed->reporters; i++)
        if (shape->reporter_place[i] != MRF_NO_NAME) {
            shape->reporter_place[i] = survey->reporters;
            survey->names[survey->reporters++] = listed->names[i];
        }
    if (lists->count > 0)
        mrf_warn(shape->cx, "%s: reporters whom {absent} leaves out, with their reports: %u",
                 shape->name, listed->reporters - survey->reporters);
    return MRF_OK;
}

mrf_status mrf_shape_survey(mrf_shape *shape, const mrf_document *doc) {
    const mrf_survey *listed = shape->listed = shape->space->survey = doc->header.space->survey;
    if (doc->header.content == MRF_FIELDS)
        MRF_TRY(check_form(shape, doc));
    if (!listed || listed->form != MRF_REPORTERS)
        return MRF_OK;
    mrf_survey *survey = MRF_NEW(shape->cx->arena, mrf_survey, 1);
    shape->reporter_place = MRF_NEW(shape->cx->arena, uint32_t, listed->reporters);
    MRF_TRY(mrf_check_memory(shape->cx));
    survey->form = MRF_REPORTERS;
    shape->space->survey = survey;
    shape->scope_reason = doc->scope_reason;
    MRF_TRY(listed->node || doc->scope == MRF_SCOPE_OWN ? ask_nodes(shape, doc, survey)
                                                        : keep_reporters(shape, survey));
    if (survey->reporters == 0)
        return MRF_BAD_FILE(doc, 0,
                            "{absent} leaves no reporter; list only those who were not asked");
    return MRF_OK;
}

mrf_status mrf_move_survey(mrf_shape *shape, mrf_data *data) {
    const mrf_space *space = shape->space;
    for (size_t i = 0; space->survey->node && i < data->tallies.count; i++) {
        const mrf_tally *tally = &data->tallies.items[i];
        if (shape->reporter_place[tally->reporter] == MRF_NO_NAME && tally->count > 0)
            return MRF_FAIL(shape->cx,
                            "%s: '%.60s' reports a tie, and is in {absent}; remove its rows, or "
                            "take it off that list",
                            shape->name, shape->listed->names[tally->reporter]);
    }
    mrf_move_tallies(&data->tallies, shape->place, shape->reporter_place, space->directed,
                     shape->both_ways);
    mrf_tallies_unite(&data->tallies, &data->ties);
    return mrf_check_memory(shape->cx);
}

static void drop_hidden(const mrf_space *space, mrf_data *data) {
    size_t kept = 0;
    for (size_t i = 0; i < data->tallies.count; i++) {
        mrf_dyad dyad = data->tallies.items[i].dyad;
        if (!mrf_ties_has(&data->missing, dyad) && !mrf_ties_has(&space->barred, dyad) &&
            !mrf_share_a_mode(space, mrf_from(dyad), mrf_to(dyad)))
            data->tallies.items[kept++] = data->tallies.items[i];
    }
    data->tallies.count = kept;
}

/* NULL if the tally will do. */
static const char *fault_of(const mrf_shape *shape, const mrf_tally *tally) {
    const uint32_t *node = shape->space->survey->node;
    if (node && node[tally->reporter] != mrf_from(tally->dyad) &&
        node[tally->reporter] != mrf_to(tally->dyad))
        return mrf_spell(
            shape->cx,
            "is reported by '%.60s', who is neither end; remove that, or give {scope all}",
            name_of(shape, node[tally->reporter]));
    if (shape->options->survey == MRF_TRIALS &&
        (tally->count > tally->trials || tally->trials != floor(tally->trials)))
        return mrf_spell(shape->cx,
                         "has the count %g in %g trials; correct that, or give {noise poisson} if "
                         "the trials are an exposure",
                         tally->count, tally->trials);
    return NULL;
}

static void say_scope(const mrf_shape *shape, const mrf_data *data) {
    const mrf_survey *survey = shape->space->survey;
    if (!survey->node) {
        mrf_warn(shape->cx,
                 "%s: taken as {scope all}, since %s: each of the %u reporters says no to every "
                 "dyad that it does not list",
                 shape->name, shape->scope_reason, survey->reporters);
        return;
    }
    bool *spoke = MRF_NEW(shape->cx->arena, bool, survey->reporters);
    uint32_t silent = survey->reporters;
    for (size_t i = 0; spoke && i < data->tallies.count; i++) {
        silent -= !spoke[data->tallies.items[i].reporter];
        spoke[data->tallies.items[i].reporter] = true;
    }
    mrf_warn(shape->cx,
             "%s: taken as {scope own}, since %s: %u nodes were asked, of whom %u named nobody; "
             "{absent} lists any that were not asked",
             shape->name, shape->scope_reason, survey->reporters, silent);
    mrf_release(spoke);
}

static void say_untried(const mrf_shape *shape, const mrf_data *data) {
    const mrf_space *space = shape->space;
    size_t dyads = space->first_mode
                       ? (size_t)space->first_mode * (space->nodes - space->first_mode)
                       : mrf_sites(space);
    size_t known = data->tallies.count + data->missing.count + space->barred.count;
    if (dyads > known)
        mrf_warn(shape->cx,
                 "%s: dyads that have no row, and so no trials: %zu of %zu; give a row with the "
                 "count 0 to any that were tried",
                 shape->name, dyads - known, dyads);
}

mrf_status mrf_check_survey(mrf_shape *shape, mrf_data *data) {
    drop_hidden(shape->space, data);
    for (size_t i = 0; i < data->tallies.count; i++) {
        const mrf_tally *tally = &data->tallies.items[i];
        const char *fault = fault_of(shape, tally);
        if (fault)
            return MRF_FAIL(shape->cx, "%s: the dyad of '%.60s' and '%.60s' %s", shape->name,
                            name_of(shape, mrf_from(tally->dyad)),
                            name_of(shape, mrf_to(tally->dyad)), fault);
    }
    if (shape->scope_reason && !shape->warned_of_survey)
        say_scope(shape, data);
    if (shape->space->survey->form == MRF_TRIALS && shape->options->survey &&
        !shape->warned_of_survey)
        say_untried(shape, data);
    shape->warned_of_survey = true;
    return MRF_OK;
}
