#include "io/content/tallies.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

size_t mrf_join_tallies(mrf_tallies *tallies, bool add) {
    mrf_tallies_sort(tallies);
    size_t kept = 0, before = tallies->count;
    for (size_t i = 0; i < before; i++) {
        mrf_tally next = tallies->items[i], *last = kept ? &tallies->items[kept - 1] : NULL;
        if (!last || last->dyad != next.dyad || last->reporter != next.reporter) {
            tallies->items[kept++] = next;
            continue;
        }
        last->count = add ? last->count + next.count : fmax(last->count, next.count);
        last->trials = add ? last->trials + next.trials : fmax(last->trials, next.trials);
    }
    tallies->count = kept;
    return before - kept;
}

/* 2 stands before 10. */
static int naturally(const void *a, const void *b) {
    return strverscmp(*(const char *const *)a, *(const char *const *)b);
}

static mrf_status order_reporters(mrf_document *doc, const mrf_names *names, mrf_survey *survey) {
    mrf_arena *arena = doc->cx->arena;
    if (names->count == 0 || names->count > MRF_MAX_NODES)
        return MRF_BAD_FILE(doc, 0, "it has %zu reporters, and should have from 1 to %d",
                            names->count, MRF_MAX_NODES);
    survey->reporters = (uint32_t)names->count;
    survey->names = mrf_duplicate(arena, (const void *)names->items, names->count, sizeof(char *));
    uint32_t *place = MRF_NEW(arena, uint32_t, names->count);
    MRF_TRY(mrf_check_memory(doc->cx));
    qsort((void *)survey->names, names->count, sizeof(char *), naturally);
    for (uint32_t i = 0; i < survey->reporters; i++)
        place[mrf_names_find(names, survey->names[i])] = i;
    for (size_t i = 0; i < doc->data.tallies.count; i++)
        doc->data.tallies.items[i].reporter = place[doc->data.tallies.items[i].reporter];
    mrf_release(place);
    return MRF_OK;
}

/* A dyad that has a value is not missing. Returns how many were listed as both. */
static size_t prefer_values(mrf_data *data) {
    mrf_ties_sort(&data->missing);
    size_t kept = 0, before = data->missing.count;
    for (size_t i = 0; i < before; i++) {
        mrf_dyad dyad = data->missing.dyads[i];
        size_t at = mrf_tallies_find(&data->tallies, dyad, 0);
        if (at == data->tallies.count || data->tallies.items[at].dyad != dyad)
            data->missing.dyads[kept++] = dyad;
    }
    data->missing.count = kept;
    return before - kept;
}

/* But for trials, a plain no goes without saying. */
static void drop_noes(mrf_survey_form form, mrf_tallies *tallies) {
    size_t kept = 0;
    for (size_t i = 0; i < tallies->count; i++) {
        mrf_tally tally = tallies->items[i];
        if (form == MRF_COUNTS)
            tally.trials = 1;
        if (form == MRF_TRIALS || tally.count > 0 || tally.trials == 0)
            tallies->items[kept++] = tally;
    }
    tallies->count = kept;
}

mrf_status mrf_document_survey(mrf_document *doc, mrf_survey_form form, const mrf_names *names) {
    mrf_survey *survey = MRF_NEW(doc->cx->arena, mrf_survey, 1);
    if (!survey)
        return MRF_NO_MEMORY(doc->cx);
    survey->form = form;
    doc->space->survey = survey;
    if (form == MRF_REPORTERS)
        MRF_TRY(order_reporters(doc, names, survey));
    mrf_join_tallies(&doc->data.tallies, false);
    size_t conflicts = prefer_values(&doc->data);
    if (conflicts > 0)
        mrf_warn(doc->cx, "%s: dyads listed with a value and as NA, given the value: %zu",
                 doc->name, conflicts);
    drop_noes(form, &doc->data.tallies);
    mrf_tallies_unite(&doc->data.tallies, &doc->data.ties);
    return mrf_check_memory(doc->cx);
}
