#include "io/table/survey_columns.h"

#include <math.h>
#include <string.h>

#define REPORTER_WORDS "reporter|informant|perceiver|respondent"
/* These may as well say who collected the ties, and so count only where reporters are asked for. */
#define OBSERVER_WORDS "observer|rater|witness|judge|coder|participant"
#define COUNT_WORDS "count|counts|successes"
#define TRIAL_WORDS "trials|ntrials|exposure|effort|opportunities"

static size_t find_left(const mrf_columns *c, const char *words) {
    for (size_t column = 0; c->top && column < c->sheet->width; column++)
        if (!c->taken[column] && mrf_heading_is(mrf_heading(c, column), words))
            return column;
    return MRF_NO_COLUMN;
}

/* As reporter and informant_id are; and as respondent_age is not. */
static bool heads_reporters(const char *heading, const char *words) {
    mrf_plain_heading stem = mrf_heading_stem(heading);
    size_t length = strlen(stem.text);
    for (size_t end = length; end > 0; end--) {
        mrf_plain_heading head = stem;
        head.text[end] = '\0';
        if (mrf_word_in(words, head.text) >= 0 &&
            (end == length || mrf_heads_names(stem.text + end)))
            return true;
    }
    return false;
}

/* A column called respondent may only say whether someone is one; or, unless reporters are asked
 * for, be a remark on some of the rows. */
static bool is_something_else(const mrf_columns *c, size_t column, bool asked) {
    if (c->sheet->height < 2 || (!asked && mrf_run_cell_counts(mrf_column(c, column)).gaps > 0))
        return !asked;
    mrf_run run = mrf_head(mrf_column(c, column));
    mrf_cell_counts counts = mrf_run_cell_counts(run);
    size_t answers = counts.zeros + counts.ones + counts.gaps;
    for (size_t i = 0; i < run.count; i++)
        answers += mrf_answer_in(mrf_run_cell(run, i)) >= 0;
    return answers >= run.count;
}

static mrf_status find_reporters(const mrf_columns *c, const char *words, bool asked,
                                 size_t *found) {
    const char *values = c->doc->options->chosen[MRF_VALUES];
    for (size_t column = 0; c->top && column < c->sheet->width; column++) {
        const char *heading = mrf_heading(c, column);
        if (c->taken[column] || !heads_reporters(heading, words) ||
            (values && strcmp(values, heading) == 0))
            continue;
        if (!mrf_heading_is(heading, "reporter") && is_something_else(c, column, asked))
            continue;
        if (*found == MRF_NO_COLUMN) {
            *found = column;
        } else if (asked && !mrf_heading_is(mrf_heading(c, *found), "reporter")) {
            if (!mrf_heading_is(heading, "reporter"))
                return MRF_BAD_FILE(
                    c->doc, 0,
                    "either '%s' or '%s' may name the reporters; call one of them reporter",
                    mrf_column_label(c, *found), mrf_column_label(c, column));
            *found = column;
        }
    }
    return MRF_OK;
}

/* Where nothing is asked for, as in a conversion, both columns together are plain enough, if every
 * row bears that out. */
static bool offers_trials(const mrf_columns *c) {
    const mrf_read_options *options = c->doc->options;
    size_t counts = find_left(c, "count"), trials = find_left(c, "trials");
    bool plain = !options->content && !options->thresholded && !options->chosen[MRF_VALUES] &&
                 !options->relation && counts != MRF_NO_COLUMN && trials != MRF_NO_COLUMN;
    for (size_t row = c->top; plain && row < c->sheet->height; row++) {
        double count, tried;
        mrf_cell_type type = mrf_sheet_type(c->sheet, row, counts, &count),
                      other = mrf_sheet_type(c->sheet, row, trials, &tried);
        if (type == MRF_IS_GAP)
            plain = other == MRF_IS_GAP || other == MRF_IS_NUMBER;
        else
            plain = type == MRF_IS_NUMBER && other == MRF_IS_NUMBER && count >= 0 &&
                    count == floor(count) && tried >= 0 && (tried > 0 || count == 0);
    }
    return plain;
}

static mrf_status find_counts(const mrf_columns *c, mrf_survey_columns *found) {
    const char *values = c->doc->options->chosen[MRF_VALUES];
    mrf_picked picked = {0};
    if (values && strcmp(values, "none") != 0)
        MRF_TRY(mrf_pick_columns(c->doc, c->sheet, MRF_VALUES, 1, 2, &picked));
    for (size_t i = 0; i < picked.count; i++)
        if (c->taken[picked.items[i]])
            return MRF_BAD_FILE(
                c->doc, 0,
                "the column '%s' is in use, and cannot hold the {values} too; see {ends}",
                mrf_column_label(c, picked.items[i]));
    if (picked.count || !values)
        found->count = picked.count ? picked.items[0] : find_left(c, COUNT_WORDS);
    if (found->count != MRF_NO_COLUMN) {
        c->taken[found->count] = true;
        mrf_document_fact(c->doc, "values", mrf_column_label(c, found->count));
    }
    found->trials = picked.count == 2 ? picked.items[1] : find_left(c, TRIAL_WORDS);
    return MRF_OK;
}

mrf_status mrf_find_survey_columns(mrf_draft *draft, const mrf_columns *c, const mrf_naming *ends,
                                   mrf_survey_columns *found) {
    const mrf_read_options *options = c->doc->options;
    *found = (mrf_survey_columns){
        .reporter = MRF_NO_COLUMN, .count = MRF_NO_COLUMN, .trials = MRF_NO_COLUMN};
    bool asked = options->survey == MRF_REPORTERS || options->scope;
    if (options->valued)
        return MRF_OK;
    if (!draft->form)
        MRF_TRY(find_reporters(c, REPORTER_WORDS "|reportedby", asked, &found->reporter));
    if (!draft->form && asked && found->reporter == MRF_NO_COLUMN)
        MRF_TRY(find_reporters(c, OBSERVER_WORDS, asked, &found->reporter));
    if (found->reporter != MRF_NO_COLUMN) {
        found->numeric = ends->numeric;
        c->taken[found->reporter] = true;
        draft->form = MRF_REPORTERS;
        return MRF_OK;
    }
    if (draft->form || offers_trials(c))
        MRF_TRY(find_counts(c, found));
    if (found->trials != MRF_NO_COLUMN) {
        c->taken[found->trials] = true;
        draft->form = MRF_TRIALS;
        mrf_document_fact(c->doc, "trials", mrf_column_label(c, found->trials));
    }
    return MRF_OK;
}

/* NULL where the cell is empty, or is NA without quotes. */
static const char *reporter_at(const mrf_sheet *sheet, const mrf_survey_columns *columns,
                               size_t row, char room[MRF_NUMBER_SIZE]) {
    double value;
    size_t column = columns->reporter;
    bool quoted = mrf_sheet_is_quoted(sheet, row, column);
    const char *text = mrf_sheet_cell(sheet, row, column);
    if (!*text || (!quoted && strcmp(text, "NA") == 0) ||
        (columns->numeric && !quoted && mrf_sheet_type(sheet, row, column, &value) == MRF_IS_GAP))
        return NULL;
    return mrf_run_name(mrf_down(sheet, 0, column), row, columns->numeric, room);
}

mrf_status mrf_read_survey_cells(mrf_draft *draft, const mrf_sheet *sheet,
                                 const mrf_survey_columns *columns, size_t row) {
    if (columns->trials != MRF_NO_COLUMN)
        return mrf_sheet_number(sheet, row, columns->trials, &draft->trials);
    if (columns->reporter == MRF_NO_COLUMN)
        return MRF_OK;
    char room[MRF_NUMBER_SIZE];
    const char *name = reporter_at(sheet, columns, row, room);
    draft->reporter = name ? mrf_names_add(&draft->reporters, name) : MRF_NO_NAME;
    return name && draft->reporter == MRF_NO_NAME ? MRF_NO_MEMORY(sheet->cx) : MRF_OK;
}
