#include "io/input/pool.h"

#include "base/numeric.h"
#include "io/bytes/limits.h"
#include "io/content/tallies.h"

#include <string.h>

/* The stem, unless another file or one of its reporters has that too; and then the whole path. */
static const char *reporter_of(const mrf_document *docs, size_t count, const char **stems,
                               size_t own) {
    for (size_t i = 0; i < count; i++) {
        const mrf_survey *survey = docs[i].space->survey;
        if (survey ? mrf_find_name(survey->names, survey->reporters, stems[own]) < survey->reporters
                   : i != own && strcmp(stems[i], stems[own]) == 0)
            return docs[own].name;
    }
    return stems[own];
}

static mrf_status add_file(const mrf_document *doc, const char *name, mrf_names *names,
                           mrf_tallies *tallies) {
    size_t before = names->count;
    uint32_t reporter = mrf_names_add(names, name);
    if (names->count == before && reporter != MRF_NO_NAME)
        return MRF_BAD_FILE(doc, 0, "it is given twice; give each reporter's file once");
    for (size_t i = 0; i < doc->data.ties.count; i++)
        mrf_tallies_add(tallies, (mrf_tally){doc->data.ties.dyads[i], reporter, 1, 1});
    for (size_t i = 0; i < doc->data.missing.count; i++)
        mrf_tallies_add(tallies, (mrf_tally){doc->data.missing.dyads[i], reporter, 0, 0});
    return MRF_OK;
}

/* A name in two tables is one reporter. */
static mrf_status add_table(const mrf_document *doc, mrf_names *names, mrf_tallies *tallies) {
    const mrf_survey *survey = doc->space->survey;
    if (!doc->scope || doc->data.missing.count > 0)
        return MRF_BAD_FILE(
            doc, 0, "%s, so it must be the only file; or put all the reports in one table",
            doc->scope ? "it has missing dyads" : "it is a stream with a survey of its own");
    for (uint32_t i = 0; i < survey->reporters; i++)
        mrf_names_add(names, survey->names[i]);
    for (size_t i = 0; i < doc->data.tallies.count; i++) {
        mrf_tally tally = doc->data.tallies.items[i];
        tally.reporter = mrf_names_find(names, survey->names[tally.reporter]);
        mrf_tallies_add(tallies, tally);
    }
    return MRF_OK;
}

/* Own only if every file is a table of that scope. */
static void choose_scope(const mrf_document *docs, size_t count, mrf_document *all) {
    all->scope = MRF_SCOPE_OWN;
    all->scope_reason = docs[0].scope_reason;
    for (size_t i = 0; i < count; i++) {
        if (docs[i].scope == MRF_SCOPE_OWN)
            continue;
        all->scope = MRF_SCOPE_ALL;
        all->scope_reason =
            mrf_format(all->cx->arena, "%s %s", docs[i].name,
                       docs[i].scope ? "has reports on others' dyads"
                                     : "has no column of reporters, and is itself one");
        return;
    }
}

mrf_status mrf_pool_reporters(const mrf_document *docs, size_t count, mrf_report_scope scope,
                              mrf_document *all) {
    mrf_arena *arena = all->cx->arena;
    mrf_names names = mrf_names_new(arena);
    const char **stems = MRF_NEW(arena, const char *, count);
    if (!stems)
        return MRF_NO_MEMORY(all->cx);
    for (size_t i = 0; i < count; i++)
        stems[i] = mrf_file_stem(arena, docs[i].name);
    all->data = mrf_data_new(arena, all->space);
    mrf_tallies *tallies = &all->data.tallies;
    for (size_t i = 0; i < count; i++) {
        const mrf_data *data = &docs[i].data;
        if (tallies->count + mrf_max(data->tallies.count, data->ties.count) + data->missing.count >
            MRF_MAX_TIES)
            return MRF_BAD_FILE(&docs[i], 0, "with it, the reports are past the limit of %d",
                                MRF_MAX_TIES);
        MRF_TRY(docs[i].space->survey
                    ? add_table(&docs[i], &names, tallies)
                    : add_file(&docs[i], reporter_of(docs, count, stems, i), &names, tallies));
    }
    MRF_TRY(mrf_check_memory(all->cx));
    all->scope = scope;
    if (!scope)
        choose_scope(docs, count, all);
    return mrf_document_survey(all, MRF_REPORTERS, &names);
}
