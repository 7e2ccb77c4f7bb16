/* A draft's rows under a survey: reports, or counts and their trials. */
#include "io/content/draft.h"
#include "io/content/tallies.h"

#include <math.h>
#include <string.h>

static bool is_own(const mrf_draft *draft, mrf_dyad dyad) {
    const char *name = draft->reporters.items[draft->reporter];
    return strcmp(name, draft->ids.items[mrf_from(dyad & ~MRF_MUTUAL_MARK)]) == 0 ||
           strcmp(name, draft->ids.items[mrf_to(dyad)]) == 0;
}

static mrf_status add_report(mrf_draft *draft, mrf_dyad dyad, double value) {
    const mrf_read_options *options = draft->doc->options;
    if (draft->reporter == MRF_NO_NAME) {
        mrf_tallies_add(&draft->rows, (mrf_tally){dyad, MRF_NO_NAME, NAN, NAN});
        return isnan(value)
                   ? MRF_OK
                   : MRF_BAD_FILE(draft->doc, draft->line,
                                  "the row has no reporter; fill that in, or remove the row");
    }
    bool own = is_own(draft, dyad), seen = !isnan(value);
    bool named = seen && (options->thresholded ? value >= options->threshold : value != 0);
    if (!own && options->scope == MRF_SCOPE_OWN && seen)
        return MRF_BAD_FILE(
            draft->doc, draft->line,
            "the reporter '%.60s' is neither end of this dyad; remove the row, or give {scope all}",
            draft->reporters.items[draft->reporter]);
    if (!own && draft->foreign++ == 0)
        draft->foreign_line = draft->line;
    if (own || options->scope != MRF_SCOPE_OWN)
        mrf_tallies_add(&draft->rows, (mrf_tally){dyad, draft->reporter, named, seen});
    return MRF_OK;
}

static mrf_status add_count(mrf_draft *draft, mrf_dyad dyad, double count) {
    double trials = draft->trials;
    if (count == 0 && isnan(trials))
        count = NAN;
    if (!isnan(count) && (count < 0 || count != floor(count) || count > 0x1p53))
        return MRF_BAD_FILE(draft->doc, draft->line,
                            "%g is no count; give a whole number from 0 up, or NA", count);
    if (!isnan(count) && (!(trials >= 0) || trials > 0x1p53 || (count > 0 && trials == 0)))
        return MRF_BAD_FILE(
            draft->doc, draft->line,
            "a count of %g cannot have %s trials; correct one, or write NA for both", count,
            mrf_number_text(draft->doc->scratch, trials));
    mrf_tallies_add(&draft->rows, (mrf_tally){dyad, 0, count, trials});
    return MRF_OK;
}

mrf_status mrf_draft_row(mrf_draft *draft, mrf_dyad dyad, double value) {
    return draft->form == MRF_REPORTERS ? add_report(draft, dyad, value)
                                        : add_count(draft, dyad, value);
}

/* In a sorted list, the same reporter's row for the other direction; or NULL. */
static const mrf_tally *opposite(const mrf_tallies *rows, const mrf_tally *row) {
    return mrf_tally_of(rows, mrf_reversed(row->dyad), row->reporter);
}

/* Without direction, every pair would be listed once, or every pair twice. */
static bool shows_direction(mrf_tallies *rows) {
    size_t both = 0, one = 0, denied = 0;
    mrf_tallies_sort(rows);
    for (size_t i = 0; i < rows->count; i++) {
        if (rows->items[i].dyad & MRF_MUTUAL_MARK)
            return false;
        if (rows->items[i].count != 1)
            continue;
        const mrf_tally *other = opposite(rows, &rows->items[i]);
        one += !other;
        both += other && other->count == 1;
        denied += other && other->count == 0 && other->trials == 1;
    }
    return denied > 0 || (both > 0 && one > 0);
}

static void choose_scope(const mrf_draft *draft) {
    mrf_document *doc = draft->doc;
    doc->scope = doc->options->scope;
    if (!doc->scope && draft->foreign == 0 && draft->rows.count > 0) {
        doc->scope = MRF_SCOPE_OWN;
        doc->scope_reason = "every row's reporter is one of its ends";
    } else if (!doc->scope) {
        doc->scope = MRF_SCOPE_ALL;
        doc->scope_reason =
            draft->foreign == 0
                ? "no row has a dyad"
                : mrf_format(
                      doc->cx->arena,
                      "the reporter is neither end in %zu of the %zu rows, first on line %zu",
                      draft->foreign, draft->rows.count, draft->foreign_line);
    }
}

mrf_status mrf_draft_judge_rows(mrf_draft *draft) {
    mrf_document *doc = draft->doc;
    const mrf_read_options *options = doc->options;
    if (draft->form != MRF_REPORTERS)
        return options->thresholded
                   ? MRF_REFUSE(doc->cx, "counts are fitted as they are; leave out {threshold}")
                   : MRF_OK;
    choose_scope(draft);
    for (uint32_t i = 0, node; doc->scope == MRF_SCOPE_OWN && i < draft->reporters.count; i++)
        MRF_TRY(mrf_draft_node(draft, draft->reporters.items[i], &node));
    if (options->directed || options->two_modes || draft->directed ||
        !shows_direction(&draft->rows))
        return MRF_OK;
    draft->directed = true;
    mrf_warn(doc->cx,
             "%s: taken as directed, since reporters name some pairs both ways and others one way; "
             "{directed} says so, and without direction each pair is listed once",
             doc->name);
    return MRF_OK;
}

/* Gives the rows the space's numbers, in the directions in which they were listed. */
static bool place_rows(const mrf_draft *draft, const uint32_t *place) {
    mrf_data *data = &draft->doc->data;
    bool directed = draft->doc->space->directed, any_mutual = false;
    for (size_t i = 0; i < draft->rows.count; i++) {
        mrf_tally row = draft->rows.items[i];
        bool mutual = row.dyad & MRF_MUTUAL_MARK;
        any_mutual |= mutual;
        row.dyad = mrf_dyad_of(true, place[mrf_from(row.dyad & ~MRF_MUTUAL_MARK)],
                               place[mrf_to(row.dyad)]);
        for (int way = 0; way < 1 + (mutual && directed); way++, row.dyad = mrf_reversed(row.dyad))
            if (isnan(row.count))
                mrf_ties_add(&data->missing,
                             mrf_dyad_of(directed, mrf_from(row.dyad), mrf_to(row.dyad)));
            else
                mrf_tallies_add(&data->tallies, row);
    }
    return any_mutual;
}

/* True if each count is given twice, as in a symmetric matrix. */
static bool mirrors_itself(const mrf_tallies *rows) {
    for (size_t i = 0; i < rows->count; i++) {
        const mrf_tally *row = &rows->items[i], *other = opposite(rows, row);
        if (other ? other->count != row->count || other->trials != row->trials : row->count > 0)
            return false;
    }
    return true;
}

static void drop_direction(const mrf_draft *draft, bool any_mutual) {
    mrf_document *doc = draft->doc;
    mrf_tallies *tallies = &doc->data.tallies;
    bool once = draft->form == MRF_REPORTERS || draft->by_symmetry ||
                (!any_mutual && mirrors_itself(tallies));
    for (size_t i = 0; i < tallies->count; i++) {
        mrf_dyad *dyad = &tallies->items[i].dyad;
        *dyad = mrf_dyad_of(false, mrf_from(*dyad), mrf_to(*dyad));
    }
    size_t both_ways = mrf_join_tallies(tallies, !once);
    mrf_draft_note(doc, "both_ways", draft->by_symmetry ? 0 : both_ways,
                   mrf_spell(doc->cx, "pairs listed in both directions, and %s (see {directed})",
                             once ? "counted once" : "added up"));
}

static size_t count_weights(const mrf_draft *draft) {
    size_t weighted = 0;
    for (size_t i = 0; !draft->doc->options->thresholded && i < draft->count; i++)
        weighted += !isnan(draft->entries[i].value) && draft->entries[i].value != 1;
    return weighted;
}

mrf_status mrf_draft_gather_rows(mrf_draft *draft, const uint32_t *place) {
    mrf_document *doc = draft->doc;
    bool reported = draft->form == MRF_REPORTERS, any_mutual = place_rows(draft, place);
    mrf_draft_note(doc, "repeats", mrf_join_tallies(&doc->data.tallies, !reported),
                   reported ? "reports listed again, and counted once"
                            : "rows that repeat a dyad, and are added up");
    if (!doc->space->directed)
        drop_direction(draft, any_mutual);
    mrf_draft_note(doc, "loops", draft->loops, "self-loops, left out");
    mrf_draft_note(
        doc, "weighted", reported ? count_weights(draft) : 0,
        mrf_spell(doc->cx, "values other than 1, each taken for a yes (see {threshold})"));
    mrf_release(draft->entries);
    return mrf_document_survey(doc, draft->form, &draft->reporters);
}
