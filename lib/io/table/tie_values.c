#include "io/table/tie_values.h"

#include "base/numeric.h"

#include <ctype.h>
#include <math.h>
#include <string.h>
#include <strings.h>

#define VALUE_WORDS "weight|weights|value|tie|tied|edge|strength|probability"
#define FLAG_WORDS                                                                                 \
    "present|exists|link|linked|connected|friend|friends|isfriend|knows|related|hastie|istie"
#define LOOSE_WORDS "count|w|n|freq|frequency"
#define END_WORDS "from|to|source|target|sender|receiver|ego|alter"

/* What a column's heading makes of it. */
typedef enum { A_TIME, UNNAMED, LOOSELY_NAMED, NAMED } standing;

typedef struct {
    size_t column;
    standing standing;
    bool flag, worded; /* it is all 0 and 1; or it says yes and no */
    bool drops;        /* under it, some row is no tie */
} candidate;

typedef struct {
    const mrf_columns *c;
    mrf_pair ends;
    candidate *items;
    size_t count;
    size_t others; /* the columns left that hold anything but ids, candidates included */
} choice;

static double value_at(const mrf_columns *c, size_t row, size_t column) {
    double value;
    if (mrf_sheet_type(c->sheet, row, column, &value) != MRF_IS_TEXT)
        return value;
    int answer = mrf_answer_in(mrf_sheet_cell(c->sheet, row, column));
    return answer < 0 ? NAN : (double)answer;
}

static bool wants_counts(const mrf_read_options *options) {
    return options->survey == MRF_COUNTS || options->survey == MRF_TRIALS;
}

/* What the value is read as: itself for a covariate or a count, and otherwise a tie or none. */
static double meaning_at(const mrf_columns *c, size_t row, size_t column) {
    const mrf_read_options *options = c->doc->options;
    double value = value_at(c, row, column);
    if (options->measure || wants_counts(options) || isnan(value))
        return value;
    return options->thresholded ? value >= options->threshold : value != 0;
}

static bool differ(const mrf_columns *c, const candidate *a, const candidate *b) {
    for (size_t row = c->top; row < c->sheet->height && a != b; row++) {
        double one = meaning_at(c, row, a->column), other = meaning_at(c, row, b->column);
        if (one != other && !isnan(one) && !isnan(other))
            return true;
    }
    return false;
}

/* A single letter counts only beside its opposite, since F and N have other meanings. */
static bool says_yes_or_no(mrf_run run, size_t texts) {
    size_t said[2] = {0}, letters = 0;
    for (size_t i = 0; i < run.count; i++) {
        int answer = mrf_answer_in(mrf_run_cell(run, i));
        if (answer < 0)
            continue;
        said[answer]++;
        letters += !mrf_run_cell(run, i)[1];
    }
    return 2 * (said[0] + said[1]) > texts &&
           ((said[0] && said[1]) || (!letters && said[0] + said[1] == texts));
}

static standing standing_of(const choice *ch, const candidate *made) {
    const char *heading = mrf_heading(ch->c, made->column);
    if (!ch->c->top)
        return made->column == ch->ends.to + 1 && !made->worded ? NAMED : UNNAMED;
    if (mrf_heading_is(heading, VALUE_WORDS) || (made->flag && mrf_heading_is(heading, FLAG_WORDS)))
        return NAMED;
    if (mrf_heading_is(heading, LOOSE_WORDS))
        return LOOSELY_NAMED;
    return mrf_heading_mentions(heading, MRF_TIME_WORDS "|" END_WORDS) ? A_TIME : UNNAMED;
}

/* A column that is mostly numbers counts, so that a slip in it is refused and not passed over. */
static void consider(choice *ch, size_t column) {
    const mrf_columns *c = ch->c;
    const char *heading = mrf_heading(c, column);
    mrf_run run = mrf_column(c, column);
    mrf_cell_counts counts = mrf_run_cell_counts(run);
    bool named = mrf_heading_is(heading, VALUE_WORDS);
    bool third = !c->top && column == ch->ends.to + 1;
    if (mrf_heading_mentions(heading, "id|index|key") ||
        (mrf_is_serial(c, column) && !c->doc->options->measure) ||
        (c->top && column == 0 && mrf_has_row_names(c->sheet)))
        return;
    ch->others += counts.gaps < run.count;
    candidate made = {.column = column,
                      .worded = counts.texts > 0 && says_yes_or_no(run, counts.texts)};
    bool numbers = third ? counts.numbers > 0 || counts.texts == 0 || *mrf_run_cell(run, 0) == '{'
                         : counts.numbers > 0 && counts.numbers >= counts.texts;
    if (!named && !numbers && !made.worded)
        return;
    made.flag = counts.zeros + counts.ones == counts.numbers && (made.worded || !counts.texts);
    made.standing = standing_of(ch, &made);
    for (size_t row = c->top; row < c->sheet->height && !made.drops; row++)
        made.drops = meaning_at(c, row, column) == 0;
    ch->items[ch->count++] = made;
}

/* A table with a row for every dyad is no list of ties, unless the network is complete. */
static bool lists_every_dyad(const choice *ch) {
    const mrf_columns *c = ch->c;
    mrf_arena *arena = mrf_arena_new(c->doc->scratch);
    mrf_names names = mrf_names_new(arena);
    mrf_ties dyads = {.arena = arena};
    size_t rows = c->sheet->height - c->top, row = c->top;
    for (; row < c->sheet->height && names.count * names.count <= 2 * rows + names.count; row++) {
        uint32_t from = mrf_names_add(&names, mrf_sheet_cell(c->sheet, row, ch->ends.from));
        uint32_t to = mrf_names_add(&names, mrf_sheet_cell(c->sheet, row, ch->ends.to));
        if (from != to)
            mrf_ties_add(&dyads, mrf_dyad_of(false, from, to));
    }
    mrf_ties_sort(&dyads);
    bool every = row == c->sheet->height && names.count > 3 &&
                 2 * dyads.count == names.count * (names.count - 1);
    mrf_arena_free(arena);
    return every;
}

static mrf_status refuse_one(const mrf_columns *c, size_t column) {
    const char *label = mrf_column_label(c, column);
    return MRF_BAD_FILE(c->doc, 0,
                        "the column '%s' may say which rows are ties; give {values %s} if its "
                        "values do, or {values none} if every row is a tie",
                        label, label);
}

static const candidate *best_of(const choice *ch) {
    const candidate *best = ch->items;
    for (const candidate *other = ch->items; other < ch->items + ch->count; other++)
        if (other->standing > best->standing)
            best = other;
    return best;
}

/* Such as "12 km" and "$3" are meant for values, and will be refused. */
static size_t find_dressed_numbers(const mrf_columns *c) {
    for (size_t column = 0; column < c->sheet->width; column++) {
        const char *heading = mrf_heading(c, column),
                   *text = mrf_sheet_cell(c->sheet, c->sheet->height - 1, column);
        if (!c->taken[column] && !isalpha((unsigned char)*text) && strpbrk(text, "0123456789") &&
            (*heading || !c->top) && !mrf_heading_mentions(heading, "id|index|key|" MRF_TIME_WORDS))
            return column;
    }
    return MRF_NO_COLUMN;
}

/* The column that bears the covariate's name, or else the only one. */
static mrf_status choose_measure(const choice *ch, size_t *value) {
    const mrf_columns *c = ch->c;
    for (*value = 0; *value < c->sheet->width; ++*value)
        if (!c->taken[*value] && strcasecmp(mrf_heading(c, *value), c->doc->options->measure) == 0)
            return MRF_OK;
    *value = ch->count ? best_of(ch)->column : find_dressed_numbers(c);
    for (const candidate *other = ch->items; other < ch->items + ch->count; other++) {
        bool rivals = other->standing > A_TIME || best_of(ch)->standing == A_TIME ||
                      mrf_heading_is(mrf_heading(c, other->column), "time");
        if (rivals && !other->worded && differ(c, best_of(ch), other))
            return mrf_refuse_two_values(c, *value, other->column);
    }
    return MRF_OK;
}

/* With no such column, each row is one sighting. */
static mrf_status choose_count(const choice *ch, size_t *value) {
    const candidate *best = ch->count ? best_of(ch) : NULL;
    if (!best || best->standing == A_TIME)
        return MRF_OK;
    for (const candidate *other = ch->items; other < ch->items + ch->count; other++)
        if (other->standing >= mrf_min(best->standing, LOOSELY_NAMED) && differ(ch->c, best, other))
            return mrf_refuse_two_values(ch->c, best->column, other->column);
    *value = best->column;
    if (best->standing == UNNAMED)
        mrf_warn(
            ch->c->doc->cx,
            "%s: the column '%s' is taken for the counts; with {values none}, each row counts as 1",
            ch->c->doc->name, mrf_column_label(ch->c, *value));
    return MRF_OK;
}

static mrf_status check_named(const choice *ch, const candidate *best) {
    for (const candidate *other = ch->items; other < ch->items + ch->count; other++) {
        if (other->standing == A_TIME || !differ(ch->c, best, other))
            continue;
        bool as_good =
            other->standing >= LOOSELY_NAMED || (other->flag && best->standing == LOOSELY_NAMED);
        if (as_good || (other->drops && !best->drops && lists_every_dyad(ch)))
            return mrf_refuse_two_values(ch->c, best->column, other->column);
    }
    return MRF_OK;
}

/* Several columns of 0 and 1 are each a relation. */
static mrf_status choose_relation(mrf_draft *draft, const choice *ch, size_t *value) {
    const char *wanted = ch->c->doc->options->relation;
    if (wanted && strcmp(wanted, "all") == 0)
        return MRF_REFUSE(draft->doc->cx, "%s: relations in columns are not merged; name one",
                          draft->doc->name);
    for (const candidate *other = ch->items; other < ch->items + ch->count; other++) {
        if (!other->flag || other->standing == A_TIME)
            continue;
        MRF_TRY(mrf_draft_relation(draft, mrf_column_label(ch->c, other->column)));
        if (!draft->skipping)
            *value = other->column;
    }
    draft->skipping = false;
    return MRF_OK;
}

/* With a row for every dyad, a column of two words must be what tells the ties. */
static mrf_status check_words(const choice *ch) {
    const mrf_columns *c = ch->c;
    if (ch->others == ch->count || !lists_every_dyad(ch))
        return MRF_OK;
    for (size_t column = 0; column < c->sheet->width; column++) {
        mrf_run run = mrf_head(mrf_column(c, column));
        mrf_cell_counts counts = mrf_run_cell_counts(run);
        if (!c->taken[column] && counts.texts > 0 &&
            mrf_names_in(c->doc->scratch, run).count + (counts.gaps > 0) == 2 &&
            !mrf_heading_mentions(mrf_heading(c, column), MRF_TIME_WORDS "|" END_WORDS))
            return MRF_BAD_FILE(c->doc, 0,
                                "every dyad has a row, and the column '%s' may say which are ties; "
                                "write its values as 1 and 0, or give {values none}",
                                mrf_column_label(c, column));
    }
    return MRF_OK;
}

static mrf_status choose_unnamed(mrf_draft *draft, const choice *ch, bool has_relations,
                                 size_t *value) {
    const mrf_columns *c = ch->c;
    const candidate *dropping = NULL, *last = NULL;
    size_t count = 0, flags = 0;
    bool thresholded = c->doc->options->thresholded, every = ch->count > 0 && lists_every_dyad(ch);
    for (const candidate *other = ch->items; other < ch->items + ch->count; other++) {
        if (other->standing == A_TIME &&
            !(ch->count == 1 && (thresholded || (every && other->drops))))
            continue;
        count++;
        flags += other->flag;
        last = other;
    }
    if (flags > 1 && !has_relations && c->top)
        return choose_relation(draft, ch, value);
    for (const candidate *other = ch->items; other < ch->items + ch->count; other++) {
        if ((other->standing == A_TIME && other != last) || !(other->drops || thresholded))
            continue;
        if (dropping && differ(c, dropping, other))
            return mrf_refuse_two_values(c, dropping->column, other->column);
        dropping = dropping ? dropping : other;
    }
    bool alone = count == 1 && !last->worded && (ch->others == 1 || last->flag);
    if (alone || (dropping && (every || thresholded))) {
        *value = alone ? last->column : dropping->column;
        return MRF_OK;
    }
    return dropping ? refuse_one(c, dropping->column) : check_words(ch);
}

static mrf_status take_as_told(const mrf_columns *c, size_t *value) {
    mrf_picked picked;
    if (strcmp(mrf_heed(c->doc, MRF_VALUES), "none") == 0)
        return MRF_OK;
    MRF_TRY(mrf_pick_columns(c->doc, c->sheet, MRF_VALUES, 1, 1, &picked));
    *value = picked.items[0];
    if (c->taken[*value])
        return MRF_BAD_FILE(
            c->doc, 0, "the column '%s' is in use, and cannot hold the {values} too; see {ends}",
            mrf_column_label(c, *value));
    return MRF_OK;
}

static mrf_status find(mrf_draft *draft, const mrf_columns *c, mrf_pair ends, bool has_relations,
                       size_t *value) {
    const mrf_read_options *options = c->doc->options;
    choice ch = {c, ends, .items = MRF_NEW(c->doc->scratch, candidate, c->sheet->width)};
    if (!ch.items)
        return MRF_NO_MEMORY(c->doc->cx);
    for (size_t column = 0; column < c->sheet->width; column++) {
        if (c->taken[column])
            continue;
        if (options->relation && strcmp(mrf_heading(c, column), options->relation) == 0) {
            draft->found = true;
            *value = column;
            return MRF_OK;
        }
        consider(&ch, column);
    }
    if (options->measure)
        return choose_measure(&ch, value);
    if (wants_counts(options))
        return choose_count(&ch, value);
    if (ch.count == 0 || best_of(&ch)->standing < LOOSELY_NAMED)
        return choose_unnamed(draft, &ch, has_relations, value);
    *value = best_of(&ch)->column;
    return check_named(&ch, best_of(&ch));
}

mrf_status mrf_find_tie_values(mrf_draft *draft, const mrf_columns *c, mrf_pair ends,
                               bool has_relations, size_t *value) {
    *value = MRF_NO_COLUMN;
    MRF_TRY(c->doc->options->chosen[MRF_VALUES] ? take_as_told(c, value)
                                                : find(draft, c, ends, has_relations, value));
    if (*value == MRF_NO_COLUMN)
        return MRF_OK;
    c->taken[*value] = true;
    mrf_document_fact(c->doc, "values", mrf_column_label(c, *value));
    return MRF_OK;
}
