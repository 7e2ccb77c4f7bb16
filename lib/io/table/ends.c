/* Headings say which columns are the ends. Failing that they are the first two, unless others
 * explain the table better: the ends of ties are names of one kind, share them, and seldom agree.
 */
#include "io/table/ends.h"

#include "base/numeric.h"
#include "io/table/first_row.h"

#include <math.h>
#include <string.h>

enum { MOST_RIVALS = 8 }; /* columns that are tried as ends */

#define ROW_HEADINGS "id|index|key|row|no|edgeid|tieid"
#define VALUE_HEADINGS "weight|weights|value|count|strength|n|w|freq|frequency|distance"

typedef struct {
    bool alike; /* both are words, or whole numbers, or codes that they share */
    bool flag;  /* the second is 0 and 1, or yes and no, and the first is more */
    bool words; /* either is */
    size_t shared, most, loops;
} pair_look;

static bool is_words(mrf_cell_counts counts) {
    return counts.texts > counts.numbers;
}

static pair_look look_at(const mrf_columns *c, mrf_pair pair) {
    mrf_arena *arena = mrf_arena_new(c->doc->scratch);
    mrf_run from = mrf_head(mrf_column(c, pair.from)), to = mrf_head(mrf_column(c, pair.to));
    mrf_cell_counts a = mrf_run_cell_counts(from), b = mrf_run_cell_counts(to);
    mrf_names ones = mrf_names_in(arena, from), others = mrf_names_in(arena, to);
    pair_look look = {.shared = mrf_count_shared(&ones, &others),
                      .most = mrf_max(ones.count, others.count)};
    bool wholes = a.wholes + b.wholes == a.numbers + b.numbers;
    look.alike =
        is_words(a) == is_words(b) && (is_words(a) || wholes || 2 * look.shared >= look.most);
    look.words = is_words(a) || is_words(b);
    size_t answers = b.zeros + b.ones;
    for (size_t i = 0; i < from.count; i++) {
        look.loops += strcmp(mrf_run_cell(from, i), mrf_run_cell(to, i)) == 0;
        answers += mrf_answer_in(mrf_run_cell(to, i)) >= 0;
    }
    look.flag = answers + b.gaps == to.count && ones.count > others.count;
    mrf_arena_free(arena);
    return look;
}

/* True if the two pairs give one network, as from_id, to_id and from_name, to_name do. */
static bool give_same_ties(const mrf_columns *c, mrf_pair a, mrf_pair b) {
    mrf_arena *arena = mrf_arena_new(c->doc->scratch);
    mrf_names ones = mrf_names_new(arena), others = mrf_names_new(arena);
    bool same = true;
    for (size_t row = c->top; same && row < c->sheet->height; row++)
        for (int end = 0; end < 2; end++)
            same &= mrf_names_add(&ones, mrf_sheet_cell(c->sheet, row, end ? a.to : a.from)) ==
                    mrf_names_add(&others, mrf_sheet_cell(c->sheet, row, end ? b.to : b.from));
    mrf_arena_free(arena);
    return same;
}

static const char *blank_hint(const mrf_columns *c) {
    return c->sheet->separator == ' ' ? "; or if names hold blanks, put them in quotes" : "";
}

static mrf_status refuse_both(const mrf_columns *c, mrf_pair a, mrf_pair b) {
    return MRF_BAD_FILE(
        c->doc, 0,
        "two pairs of columns may be the ends of the ties; give {ends %s,%s} or {ends %s,%s}%s",
        mrf_column_label(c, a.from), mrf_column_label(c, a.to), mrf_column_label(c, b.from),
        mrf_column_label(c, b.to), blank_hint(c));
}

static bool overlap(mrf_pair a, mrf_pair b) {
    return a.from == b.from || a.to == b.to || a.from == b.to || a.to == b.from;
}

static size_t heading_length(const mrf_columns *c, mrf_pair pair) {
    return strlen(mrf_heading(c, pair.from)) + strlen(mrf_heading(c, pair.to));
}

/* Between two pairs whose headings are as sure. */
static mrf_status choose_pair(const mrf_columns *c, mrf_pair first, mrf_pair other,
                              mrf_pair *best) {
    if (give_same_ties(c, *best, other)) {
        if (heading_length(c, other) < heading_length(c, *best))
            *best = other;
        return MRF_OK;
    }
    bool shares = look_at(c, *best).shared > 0, other_shares = look_at(c, other).shared > 0;
    if (shares != other_shares && (overlap(*best, other) || other.pairing < MRF_KIN)) {
        *best = shares ? *best : other;
        return MRF_OK;
    }
    if (other.pairing >= MRF_KIN)
        return refuse_both(c, *best, other);
    if (other.from == first.from && other.to == first.to)
        *best = other;
    return best->from == first.from && best->to == first.to ? MRF_OK : refuse_both(c, *best, other);
}

static bool may_be_ends(const mrf_columns *c, mrf_pair pair, mrf_pair first) {
    if (pair.pairing == MRF_PLAINLY_ENDS || c->sheet->width == 2)
        return true;
    pair_look look = look_at(c, pair), usual = look_at(c, first);
    if (!(look.alike || (look.shared > 0 && !look.words)) || (look.flag && pair.to != first.to))
        return false;
    if (pair.pairing > MRF_TWINS || (pair.from == first.from && pair.to == first.to))
        return true;
    return look.shared > 0 && (overlap(pair, first) || !usual.alike || usual.shared == 0);
}

static mrf_status find_by_headings(const mrf_columns *c, mrf_pair first, mrf_pair *best) {
    mrf_pair pairs[MRF_MOST_PAIRS];
    size_t count = c->top ? mrf_heading_pairs(c->sheet, 0, MRF_TWINS, pairs) : 0;
    *best = first;
    for (mrf_pairing sure = MRF_PLAINLY_ENDS; sure > MRF_NO_PAIR && !best->pairing; sure--)
        for (const mrf_pair *pair = pairs; pair < pairs + count; pair++) {
            if (pair->pairing != sure || !may_be_ends(c, *pair, first))
                continue;
            if (best->pairing)
                MRF_TRY(choose_pair(c, first, *pair, best));
            else
                *best = *pair;
        }
    return MRF_OK;
}

static bool may_hold_names(const mrf_columns *c, size_t column) {
    const char *heading = mrf_heading(c, column);
    return !mrf_heading_is(heading, VALUE_HEADINGS) &&
           !mrf_heading_mentions(heading, MRF_TIME_WORDS);
}

/* A column of distinct ids before two that share their names. */
static bool numbers_the_ties(const mrf_columns *c, size_t column) {
    if (column + 2 >= c->sheet->width || !mrf_heading_is(mrf_heading(c, column), ROW_HEADINGS) ||
        !may_hold_names(c, column + 2))
        return false;
    mrf_run ids = mrf_head(mrf_column(c, column));
    pair_look look = look_at(c, (mrf_pair){column + 1, column + 2, MRF_NO_PAIR});
    return mrf_names_in(c->doc->scratch, ids).count == ids.count && look.alike && !look.flag &&
           look.shared > 0;
}

static mrf_pair first_two(const mrf_columns *c, size_t from) {
    from += numbers_the_ties(c, from);
    while (from + 2 < c->sheet->width && !may_hold_names(c, from))
        from++;
    size_t to = from + 1;
    while (to < c->sheet->width &&
           (!may_hold_names(c, to) || mrf_heading_is(mrf_heading(c, to), ROW_HEADINGS)))
        to++;
    return (mrf_pair){from, to < c->sheet->width ? to : from + 1, MRF_NO_PAIR};
}

/* With no header, numbers after the first two columns are values by custom. */
static mrf_status weigh_rivals(const mrf_columns *c, size_t first, mrf_pair *ends) {
    size_t width = mrf_min(c->sheet->width, first + MOST_RIVALS), count = 0;
    if (width <= first + 2 ||
        (!c->top && !is_words(mrf_run_cell_counts(mrf_head(mrf_column(c, first + 2))))))
        return MRF_OK;
    pair_look usual = look_at(c, *ends);
    if (usual.alike && 2 * usual.shared >= usual.most && usual.loops == 0)
        return MRF_OK;
    mrf_pair rivals[2];
    for (size_t from = first; from < width; from++)
        for (size_t to = from + 1; to < width && count < 2; to++) {
            rivals[count] = (mrf_pair){from, to, MRF_NO_PAIR};
            if ((from == ends->from && to == ends->to) || !may_hold_names(c, from) ||
                !may_hold_names(c, to))
                continue;
            pair_look look = look_at(c, rivals[count]);
            bool shares = usual.alike ? 2 * look.shared >= look.most : look.shared > 0;
            count += look.alike && !look.flag && shares && look.most > 0 &&
                     (look.loops == 0 || !usual.alike);
        }
    if (count == 1 && !usual.alike) {
        *ends = rivals[0];
        return MRF_OK;
    }
    if (count > 0)
        return usual.alike ? refuse_both(c, *ends, rivals[0])
                           : refuse_both(c, rivals[0], rivals[1]);
    if (!c->top && c->sheet->separator == ' ' && usual.shared == 0 && width > first + 3 &&
        is_words(mrf_run_cell_counts(mrf_head(mrf_column(c, ends->from)))))
        return MRF_BAD_FILE(c->doc, 0,
                            "its rows have more than two words, and no word is in both of the "
                            "first two columns; give {ends 1,2}%s",
                            blank_hint(c));
    return MRF_OK;
}

/* Numbers may be nominations if each node has one row, nobody is named twice in a row, and either
 * all who are named have a row or some cells are left empty. */
static bool has_more_nominations(const mrf_columns *c, mrf_pair ends, size_t column,
                                 const mrf_names *egos) {
    mrf_run own = mrf_head(mrf_column(c, ends.from)), second = mrf_column(c, ends.to),
            third = mrf_column(c, column);
    size_t named = 0, known = 0, strangers = 0, empty = 0;
    char room[MRF_NUMBER_SIZE];
    for (size_t i = 0; i < own.count && egos->count == own.count; i++) {
        double ego, first, value;
        mrf_run_type(own, i, &ego);
        mrf_run_type(second, i, &first);
        mrf_run_type(third, i, &value);
        bool is_known = mrf_names_find(egos, mrf_run_name(third, i, true, room)) != MRF_NO_NAME;
        if (value == ego || (value == first && is_known) || (isnan(first) && is_known))
            return false;
        empty += !*mrf_run_cell(third, i);
        named += value > 0;
        known += is_known;
        strangers += value > 0 && !is_known;
        strangers +=
            (first > 0 && mrf_names_find(egos, mrf_run_name(second, i, true, room)) == MRF_NO_NAME);
    }
    return 2 * known > named && known > 1 && own.count > 3 && (strangers == 0 || empty > 0);
}

static bool holds_more_names(const mrf_columns *c, mrf_pair ends, size_t column,
                             const mrf_names names[2]) {
    mrf_run run = mrf_head(mrf_column(c, column));
    mrf_cell_counts counts = mrf_run_cell_counts(run);
    if (!is_words(counts))
        return column == ends.to + 1 && counts.wholes == counts.numbers &&
               counts.zeros + counts.ones < counts.numbers &&
               has_more_nominations(c, ends, column, &names[0]);
    mrf_names own = mrf_names_in(c->doc->scratch, run);
    size_t known = 0;
    for (size_t i = 0; i < own.count; i++)
        known += mrf_names_find(&names[0], own.items[i]) != MRF_NO_NAME ||
                 mrf_names_find(&names[1], own.items[i]) != MRF_NO_NAME;
    return 2 * known >= own.count && known > 0;
}

/* Another column of nodes would be dropped, as all but the first choice of a nomination sheet. */
static mrf_status check_the_rest(const mrf_columns *c, size_t first, mrf_pair ends) {
    size_t width = mrf_min(c->sheet->width, first + MOST_RIVALS);
    if (ends.pairing == MRF_PLAINLY_ENDS || width <= first + 2)
        return MRF_OK;
    mrf_names names[] = {mrf_names_in(c->doc->scratch, mrf_head(mrf_column(c, ends.from))),
                         mrf_names_in(c->doc->scratch, mrf_head(mrf_column(c, ends.to)))};
    for (size_t column = first; column < width; column++)
        if (column != ends.from && column != ends.to && may_hold_names(c, column) &&
            holds_more_names(c, ends, column, names))
            return MRF_BAD_FILE(c->doc, 0,
                                "column %s may name nodes too; give {layout lists} if a row is a "
                                "node and its nominations, or {ends %s,%s} if it is one tie%s",
                                mrf_column_label(c, column), mrf_column_label(c, ends.from),
                                mrf_column_label(c, ends.to), blank_hint(c));
    return MRF_OK;
}

static mrf_status take_as_told(mrf_document *doc, const mrf_sheet *sheet, mrf_columns *c,
                               mrf_pair *ends) {
    mrf_picked picked;
    MRF_TRY(mrf_pick_columns(doc, sheet, MRF_ENDS, 2, 2, &picked));
    *ends = (mrf_pair){picked.items[0], picked.items[1], MRF_PLAINLY_ENDS};
    bool header = picked.by_heading;
    if (!header)
        MRF_TRY(mrf_ends_have_header(sheet, *ends, &header));
    return mrf_columns_open(doc, sheet, header, c);
}

static mrf_status find(mrf_document *doc, const mrf_sheet *sheet, mrf_columns *c, mrf_pair *ends) {
    bool header;
    size_t first;
    MRF_TRY(mrf_edges_have_header(sheet, &header, &first));
    MRF_TRY(mrf_columns_open(doc, sheet, header, c));
    c->taken[0] = first && !header;
    MRF_TRY(find_by_headings(c, first_two(c, first), ends));
    if (!ends->pairing)
        MRF_TRY(weigh_rivals(
            c, ends->from > first && numbers_the_ties(c, first) ? first + 1 : first, ends));
    return doc->options->layout == MRF_EDGE_LIST ? MRF_OK : check_the_rest(c, first, *ends);
}

mrf_status mrf_find_ends(mrf_document *doc, const mrf_sheet *sheet, mrf_columns *c,
                         mrf_pair *ends) {
    MRF_TRY(doc->options->chosen[MRF_ENDS] ? take_as_told(doc, sheet, c, ends)
                                           : find(doc, sheet, c, ends));
    c->taken[ends->from] = c->taken[ends->to] = true;
    if (c->top)
        mrf_document_fact(doc, "ends",
                          mrf_format(doc->scratch, "%s, %s", mrf_column_label(c, ends->from),
                                     mrf_column_label(c, ends->to)));
    return MRF_OK;
}
