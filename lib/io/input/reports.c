#include "io/input/reports.h"

#include "field/modes.h"
#include "io/bytes/limits.h"
#include "io/content/draft.h"
#include "io/input/align.h"
#include "io/input/file.h"
#include "io/input/overlay.h"
#include "io/input/pool.h"
#include "io/input/same_sites.h"

static mrf_status check_alike(const mrf_document *first, const mrf_document *doc) {
    const mrf_space *a = first->space, *b = doc->space;
    if (a->kind != b->kind)
        return MRF_BAD_FILE(doc, 0,
                            "of it and %s, one is a grid and one a network; reports must be "
                            "of one field",
                            first->name);
    if (a->rows != b->rows || a->columns != b->columns)
        return MRF_BAD_FILE(doc, 0,
                            "it is %u x %u, and %s is %u x %u; reports must be of one field",
                            b->rows, b->columns, first->name, a->rows, a->columns);
    if (a->directed != b->directed && (a->directed ? doc : first)->omits_isolates)
        return MRF_BAD_FILE(doc, 0,
                            "of it and %s, only one says that it has direction; give {directed}",
                            first->name);
    if (a->slices != b->slices || a->channels != b->channels)
        return MRF_BAD_FILE(
            doc, 0,
            "its slices or channels are not as many as those of %s; reports must be of one field",
            first->name);
    return mrf_check_same_sites(doc, a, first->name, true);
}

/* A report that lists its nodes did not observe the others. An edge list leaves out isolates. */
static mrf_status hide_unlisted(mrf_document *doc, const mrf_space *all, const uint32_t *place) {
    uint32_t unlisted = all->nodes - doc->space->nodes;
    if (doc->omits_isolates || unlisted == 0)
        return MRF_OK;
    if ((size_t)unlisted * all->nodes > MRF_MAX_TIES)
        return MRF_BAD_FILE(doc, 0, "more than the limit of %d missing dyads", MRF_MAX_TIES);
    bool *listed = MRF_NEW(doc->cx->arena, bool, all->nodes);
    if (!listed)
        return MRF_NO_MEMORY(doc->cx);
    for (uint32_t i = 0; i < doc->space->nodes; i++)
        listed[place[i]] = true;
    for (uint32_t i = 0; i < all->nodes; i++)
        for (uint32_t k = 0; k < all->nodes && !listed[i]; k++)
            if (k != i) {
                mrf_ties_add(&doc->data.missing, mrf_dyad_of(all->directed, i, k));
                mrf_ties_add(&doc->data.missing, mrf_dyad_of(all->directed, k, i));
            }
    mrf_ties_sort(&doc->data.missing);
    mrf_warn(doc->cx,
             "%s: nodes of the other reports that it lacks, so that their dyads are "
             "missing in it: %u",
             doc->name, unlisted);
    return MRF_OK;
}

/* Makes `all` a network of every node that any report has. Files that are `local` each speak of a
 * few nodes, and need share none. */
static mrf_status unite_nodes(const mrf_document *docs, size_t count, bool local,
                              mrf_document *all) {
    mrf_draft draft = mrf_draft_new(all);
    mrf_numeral room;
    all->omits_isolates = true;
    for (size_t i = 0; i < count; i++) {
        size_t before = draft.ids.count;
        for (uint32_t k = 0, node; k < docs[i].space->nodes; k++)
            MRF_TRY(mrf_draft_node(&draft, mrf_node_name(docs[i].space, k, &room), &node));
        if (!local && before > 0 && draft.ids.count > before &&
            draft.ids.count == before + docs[i].space->nodes &&
            (!docs[i].omits_isolates || docs[i].space->nodes > 4))
            return MRF_BAD_FILE(&docs[i], 0, "it shares no node with %s; name the nodes alike",
                                docs[0].name);
        draft.directed |= docs[i].space->directed;
        all->omits_isolates &= docs[i].omits_isolates;
    }
    return mrf_draft_finish(&draft);
}

static mrf_status unite(mrf_context *cx, mrf_document *docs, size_t count, bool local,
                        mrf_document *all) {
    *all = (mrf_document){
        .cx = cx, .scratch = cx->arena, .name = docs[0].name, .options = &(mrf_read_options){0}};
    MRF_TRY(unite_nodes(docs, count, local, all));
    all->options = NULL;
    for (mrf_document *doc = docs; doc < docs + count; doc++) {
        uint32_t *place;
        bool directed = all->space->directed, both_ways = directed && !doc->space->directed;
        MRF_TRY(mrf_match_nodes(cx, doc->name, doc->space, all->space, false, &place));
        MRF_TRY(mrf_carry_over(cx, doc->space, place, all->space));
        mrf_move_ties(&doc->data.ties, place, directed, both_ways);
        mrf_move_ties(&doc->data.missing, place, directed, both_ways);
        mrf_move_tallies(&doc->data.tallies, place, NULL, directed, both_ways);
        MRF_TRY(hide_unlisted(doc, all->space, place));
    }
    return MRF_OK;
}

/* The first says what kind of field the rest hold, and whether they have direction. */
static mrf_status read_each(mrf_context *cx, const char *const *paths, size_t count,
                            const mrf_read_options *options, mrf_document *docs) {
    mrf_read_options own = *options;
    for (size_t i = 0; i < count; i++) {
        MRF_TRY(mrf_read_field(cx, paths[i], &own, &docs[i]));
        MRF_TRY(check_alike(&docs[0], &docs[i]));
        own.kind = docs[0].space->kind;
        own.directed |= docs[0].space->directed;
        own.modes_apart = mrf_has_modes_apart(docs[0].space) ? MRF_YES : MRF_NO;
    }
    return MRF_OK;
}

/* Files that stay apart share one form of counts, or else are plain ties. */
static mrf_status share_survey(mrf_document *docs, size_t count, const mrf_read_options *options,
                               mrf_document *all) {
    const mrf_survey *first = docs[0].space->survey;
    for (mrf_document *doc = docs; doc < docs + count; doc++) {
        const mrf_survey *own = doc->space->survey;
        if (options->survey && (own ? own->form : 0) != (first ? first->form : 0))
            return MRF_BAD_FILE(doc, 0,
                                "it and %s do not both hold counts, with trials or without; give "
                                "them the same columns",
                                docs[0].name);
        if (!options->survey && own) {
            mrf_warn(doc->cx,
                     "%s: it is taken as one report, of every tie that anyone named or counted; "
                     "see {noise}",
                     doc->name);
            doc->data.tallies.count = 0;
        }
    }
    all->space->survey = options->survey ? first : NULL;
    return MRF_OK;
}

/* Sets `count` to that of the data that remain, which stand first in `docs`. */
static mrf_status combine(mrf_context *cx, mrf_document *docs, size_t *count,
                          const mrf_read_options *options, mrf_document *all) {
    *all = docs[0];
    if (all->space->kind != MRF_NETWORK)
        return MRF_OK;
    if (*count > 1)
        MRF_TRY(unite(cx, docs, *count, options->scope == MRF_SCOPE_OWN, all));
    if (options->survey != MRF_REPORTERS)
        return *count > 1 ? share_survey(docs, *count, options, all) : MRF_OK;
    if (*count == 1 && all->space->survey)
        return MRF_OK;
    MRF_TRY(mrf_pool_reporters(docs, *count, options->scope, all));
    if (*count > 1)
        all->name = mrf_format(cx->arena, "%s and the other files", docs[0].name);
    docs[0].name = all->name;
    docs[0].data = all->data;
    *count = 1;
    return MRF_OK;
}

mrf_status mrf_read_reports(mrf_context *cx, const char *const *paths, size_t count,
                            const mrf_read_options *options, mrf_reports *reports) {
    mrf_document *docs = MRF_NEW(cx->arena, mrf_document, count), all;
    reports->data = MRF_NEW(cx->arena, mrf_data, count);
    if (!docs || !reports->data)
        return MRF_NO_MEMORY(cx);
    MRF_TRY(read_each(cx, paths, count, options, docs));
    MRF_TRY(combine(cx, docs, &count, options, &all));
    mrf_shape shape;
    MRF_TRY(mrf_shape_new(&all, options, &shape));
    for (size_t i = 0; i < count; i++) {
        shape.name = docs[i].name;
        MRF_TRY(mrf_shape_data(&shape, &docs[i].data));
        reports->data[i] = docs[i].data;
    }
    reports->space = shape.space;
    reports->count = count;
    reports->notes = docs[0].header.notes;
    return MRF_OK;
}
