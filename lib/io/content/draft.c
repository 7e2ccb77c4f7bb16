/* A draft's ties. */
#include "io/content/draft.h"

#include "base/number.h"
#include "base/text.h"
#include "io/bytes/limits.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

mrf_draft mrf_draft_new(mrf_document *doc) {
    doc->zeros = (mrf_ties){.arena = doc->cx->arena};
    mrf_survey_form asked = doc->options->survey;
    return (mrf_draft){.doc = doc,
                       .form = asked == MRF_COUNTS || asked == MRF_TRIALS ? MRF_COUNTS : 0,
                       .rows.arena = doc->scratch,
                       .reporters = mrf_names_new(doc->cx->arena),
                       .trials = 1,
                       .ids = mrf_names_new(doc->cx->arena),
                       .attributes = mrf_names_new(doc->cx->arena),
                       .strings.arena = doc->cx->arena,
                       .relations = mrf_names_new(doc->scratch)};
}

mrf_status mrf_draft_relation(mrf_draft *draft, const char *name) {
    const char *wanted = draft->doc->options->relation;
    uint32_t position = mrf_names_add(&draft->relations, name);
    uint64_t number, own;
    if (position >= MRF_MAX_RELATIONS)
        return MRF_BAD_FILE(draft->doc, draft->line, "more than the limit of %d relations",
                            MRF_MAX_RELATIONS);
    if (!wanted)
        draft->skipping = position > 0;
    else if (mrf_scan_whole(wanted, UINT32_MAX, &number) && !mrf_scan_whole(name, UINT32_MAX, &own))
        draft->skipping = number != position + 1;
    else
        draft->skipping = strcmp(wanted, "all") != 0 && strcmp(wanted, name) != 0;
    draft->found |= !draft->skipping;
    return MRF_OK;
}

const char *mrf_draft_new_relation_name(const mrf_draft *draft, const char *name) {
    while (*name && mrf_names_find(&draft->relations, name) != MRF_NO_NAME)
        name = mrf_format(draft->doc->scratch, "%s.%zu", name, draft->relations.count + 1);
    return name;
}

static mrf_status check_relations(const mrf_draft *draft) {
    mrf_document *doc = draft->doc;
    const char *wanted = doc->options->relation;
    size_t count = draft->relations.count;
    const char *list = mrf_join(doc->scratch, draft->relations.items, count, 8);
    if (count < 2 && wanted && !draft->found && mrf_word_in("all|1", wanted) < 0)
        return MRF_BAD_FILE(
            doc, 0, "no relation is called '%s', and there is only one; leave out {relation}",
            wanted);
    if (count > 0 && wanted && !draft->found)
        return MRF_BAD_FILE(doc, 0, "no relation is called '%s'; there are: %s", wanted, list);
    if (count < 2)
        return MRF_OK;
    if (!wanted && !doc->options->first_relation)
        return MRF_BAD_FILE(doc, 0,
                            "it holds %zu relations (%s); choose one with {relation}, or merge "
                            "them with {relation all}",
                            count, list);
    if (!wanted)
        mrf_warn(doc->cx, "%s: this is the first of %zu relations; {relation} chooses", doc->name,
                 count);
    mrf_document_fact(doc, "relations", list);
    mrf_document_fact(doc, "relation", wanted ? wanted : draft->relations.items[0]);
    return MRF_OK;
}

mrf_status mrf_draft_expect_ties(const mrf_draft *draft, size_t count) {
    if (count > MRF_MAX_TIES)
        return MRF_BAD_FILE(draft->doc, draft->line, "more than the limit of %d ties",
                            MRF_MAX_TIES);
    return MRF_OK;
}

mrf_status mrf_draft_tie(mrf_draft *draft, uint32_t from, uint32_t to, double value, bool mutual) {
    if (draft->skipping)
        return MRF_OK;
    draft->loops += from == to && value != 0 && !isnan(value);
    mrf_dyad dyad = mrf_dyad_of(true, from, to) | (mutual ? MRF_MUTUAL_MARK : 0);
    if (from != to && draft->form) {
        MRF_TRY(mrf_draft_expect_ties(draft, draft->rows.count + 1));
        MRF_TRY(mrf_draft_row(draft, dyad, value));
    }
    if (from != to && value == 0)
        mrf_ties_add(&draft->doc->zeros, mrf_dyad_of(true, from, to));
    if (from == to || value == 0)
        return MRF_OK;
    MRF_TRY(mrf_draft_expect_ties(draft, draft->count + 1));
    if (!mrf_reserve(draft->doc->cx->arena, &draft->entries, &draft->capacity, draft->count + 1,
                     sizeof(mrf_entry)))
        return MRF_NO_MEMORY(draft->doc->cx);
    draft->entries[draft->count++] = (mrf_entry){dyad, value};
    return MRF_OK;
}

static mrf_dyad reversed(mrf_dyad dyad) {
    return mrf_dyad_of(true, mrf_to(dyad), mrf_from(dyad));
}

static bool is_symmetric(mrf_draft *draft) {
    if (draft->count > 0)
        qsort(draft->entries, draft->count, sizeof(mrf_entry), mrf_entries_by_dyad);
    bool merged = draft->relations.count > 1 && draft->doc->options->relation &&
                  strcmp(draft->doc->options->relation, "all") == 0;
    for (size_t i = 0; i < draft->count && !(draft->entries[i].dyad & MRF_MUTUAL_MARK); i++) {
        mrf_entry entry = draft->entries[i], key = {.dyad = reversed(entry.dyad)};
        const mrf_entry *mirror =
            bsearch(&key, draft->entries, draft->count, sizeof key, mrf_entries_by_dyad);
        if (!mirror || isnan(mirror->value) != isnan(entry.value) ||
            (!merged && fabs(mirror->value - entry.value) > 1e-9 * fabs(entry.value)))
            return false;
    }
    return true;
}

/* Gives the entries the space's numbers. With direction, a mutual tie becomes two. */
static mrf_status settle_entries(mrf_draft *draft, const uint32_t *place) {
    draft->skipping = false;
    for (size_t i = 0, listed = draft->count; i < listed; i++) {
        mrf_entry entry = draft->entries[i];
        uint32_t from = place[mrf_from(entry.dyad & ~MRF_MUTUAL_MARK)],
                 to = place[mrf_to(entry.dyad)];
        draft->entries[i].dyad = mrf_dyad_of(true, from, to);
        if (entry.dyad & MRF_MUTUAL_MARK && draft->doc->space->directed)
            MRF_TRY(mrf_draft_tie(draft, to, from, entry.value, false));
    }
    mrf_ties *zeros = &draft->doc->zeros;
    for (size_t i = 0; i < zeros->count; i++)
        zeros->dyads[i] =
            mrf_dyad_of(true, place[mrf_from(zeros->dyads[i])], place[mrf_to(zeros->dyads[i])]);
    draft->doc->entries = draft->entries;
    draft->doc->entry_count = draft->count;
    return MRF_OK;
}

/* Drops the direction of ties that were listed with one. Returns how many were listed both ways. */
static size_t drop_direction(mrf_ties *ties) {
    for (size_t i = 0; i < ties->count; i++)
        ties->dyads[i] = mrf_dyad_of(false, mrf_from(ties->dyads[i]), mrf_to(ties->dyads[i]));
    return mrf_ties_sort(ties);
}

static void gather_ties(const mrf_draft *draft) {
    mrf_document *doc = draft->doc;
    const mrf_read_options *options = doc->options;
    mrf_ties *ties = &doc->data.ties, *missing = &doc->data.missing;
    size_t weighted = 0, both_ways = 0, kept = 0;
    for (const mrf_entry *entry = doc->entries; entry && entry < doc->entries + doc->entry_count;
         entry++) {
        if (isnan(entry->value))
            mrf_ties_add(missing, entry->dyad);
        else if (!options->thresholded || entry->value >= options->threshold)
            mrf_ties_add(ties, entry->dyad);
        weighted += !options->thresholded && !isnan(entry->value) && entry->value != 1;
    }
    size_t repeats = mrf_ties_sort(ties);
    mrf_ties_sort(missing);
    if (!doc->space->directed) {
        both_ways = drop_direction(ties);
        drop_direction(missing);
    }
    for (size_t i = 0; i < missing->count; i++)
        if (!mrf_ties_has(ties, missing->dyads[i]))
            missing->dyads[kept++] = missing->dyads[i];
    mrf_draft_note(doc, "conflicts", missing->count - kept,
                   "dyads listed as ties and as NA, taken for ties");
    missing->count = kept;
    bool twice = draft->by_symmetry && !doc->space->directed;
    mrf_draft_note(doc, "repeats", repeats, "ties listed again, and counted once");
    mrf_draft_note(
        doc, "both_ways", draft->by_symmetry ? 0 : both_ways,
        mrf_spell(doc->cx, "ties listed in both directions, and counted once (see {directed})"));
    mrf_draft_note(doc, "loops", draft->loops, "self-loops, left out");
    mrf_draft_note(
        doc, "weighted", twice ? (weighted + 1) / 2 : weighted,
        mrf_spell(doc->cx, "weights other than 1, each taken for a tie (see {threshold})"));
    if (options->thresholded && ties->count == 0 && doc->entry_count > missing->count)
        mrf_warn(doc->cx, "%s: no value reaches {threshold %g}, so there are no ties", doc->name,
                 options->threshold);
    size_t denied = 0;
    for (size_t i = 0; i < doc->zeros.count; i++) {
        mrf_dyad dyad = doc->zeros.dyads[i];
        denied +=
            mrf_ties_has(ties, mrf_dyad_of(doc->space->directed, mrf_from(dyad), mrf_to(dyad)));
    }
    mrf_draft_note(doc, "zeros", doc->zeros.count - denied,
                   "ties listed with the value 0, left out");
    mrf_draft_note(
        doc, "denied", denied,
        mrf_spell(doc->cx, "dyads listed as ties and with 0, taken for ties (see {directed})"));
}

/* Unless the file counts them, a tie's first end is of the first mode. */
static mrf_status note_modes(mrf_draft *draft, size_t nodes) {
    const mrf_ties *zeros = &draft->doc->zeros;
    for (uint32_t i = 0; draft->first_mode && i < nodes; i++)
        MRF_TRY(mrf_draft_mode(draft, i, i < draft->first_mode ? 1 : 2));
    for (size_t i = 0; !draft->first_mode && i < draft->count + zeros->count; i++) {
        mrf_dyad dyad = i < draft->count ? draft->entries[i].dyad & ~MRF_MUTUAL_MARK
                                         : zeros->dyads[i - draft->count];
        MRF_TRY(mrf_draft_mode(draft, mrf_from(dyad), 1));
        MRF_TRY(mrf_draft_mode(draft, mrf_to(dyad), 2));
    }
    return MRF_OK;
}

mrf_status mrf_draft_finish(mrf_draft *draft) {
    mrf_document *doc = draft->doc;
    MRF_TRY(check_relations(draft));
    if (doc->options->thresholded && doc->options->threshold <= 0)
        return MRF_REFUSE(doc->cx, "a network's {threshold} must be above 0, which is no tie");
    if (draft->form)
        MRF_TRY(mrf_draft_judge_rows(draft));
    bool directed =
        doc->options->directed || draft->directed || (draft->by_symmetry && !is_symmetric(draft));
    size_t nodes = draft->numbered ? draft->numbered : draft->ids.count;
    bool two_modes = draft->first_mode || doc->options->two_modes;
    if (two_modes)
        MRF_TRY(note_modes(draft, nodes));
    MRF_TRY(mrf_document_network(doc, nodes, directed && !two_modes));
    uint32_t *place = MRF_NEW(doc->scratch, uint32_t, nodes);
    if (!place)
        return MRF_NO_MEMORY(doc->cx);
    MRF_TRY(mrf_draft_place_nodes(draft, place));
    if (draft->form)
        return mrf_draft_gather_rows(draft, place);
    MRF_TRY(settle_entries(draft, place));
    gather_ties(draft);
    return mrf_check_memory(doc->cx);
}
