#include "io/table/first_row.h"

#include "base/numeric.h"

#include <string.h>

enum { SAMPLE_ROWS = 1000, WIDEST_LIST = 64 };

static bool recurs(const mrf_sheet *sheet, const mrf_pair *e, const char *name) {
    for (size_t row = 1; row < sheet->height; row++)
        if (strcmp(mrf_sheet_cell(sheet, row, e->from), name) == 0 ||
            strcmp(mrf_sheet_cell(sheet, row, e->to), name) == 0)
            return true;
    return false;
}

/* As node1 and node2 are, or i and j, where the next row's names are of another pattern. */
static bool are_twin_headings(const char *a, const char *b, const char *next) {
    size_t stem = 0;
    while (a[stem] && a[stem] == b[stem])
        stem++;
    if (!a[stem] || !b[stem] || strcmp(a + stem + 1, b + stem + 1) != 0)
        return false;
    const char ends[] = {a[stem], b[stem], '\0'};
    if (stem == 0)
        return !a[1] && mrf_word_in("ij|uv|xy", ends) >= 0 && strlen(next) > 1;
    return mrf_word_in("12|ab|ij|01", ends) >= 0 && strncmp(a, next, stem) != 0;
}

static bool has_words_of_a_header(const mrf_sheet *sheet) {
    size_t count = 0;
    for (size_t column = 0; column < sheet->width && count < 2; column++)
        count += mrf_heading_mentions(
            mrf_sheet_cell(sheet, 0, column),
            "from|to|source|target|sender|receiver|ego|alter|origin|destination|start|end");
    return count >= 2 ||
           mrf_find_column(sheet, 0, MRF_TIME_WORDS "|name|name1|id") != MRF_NO_COLUMN;
}

/* MRF_UNSAID where the first row is two names that come nowhere else. */
static mrf_answer starts_with_header(const mrf_sheet *sheet, const mrf_pair *e) {
    if (sheet->options->header)
        return sheet->options->header;
    for (size_t column = e->from; column < sheet->width && sheet->height > 1; column++) {
        double value;
        mrf_cell_counts below = mrf_run_cell_counts(mrf_head(mrf_down(sheet, 1, column)));
        bool text = mrf_sheet_type(sheet, 0, column, &value) == MRF_IS_TEXT;
        if (below.numbers > 0 && below.texts == 0 && (text || column > e->to))
            return text && mrf_run_cell_counts(mrf_along(sheet, 0, e->from)).numbers == 0 ? MRF_YES
                                                                                          : MRF_NO;
    }
    const char *a = mrf_sheet_cell(sheet, 0, e->from), *b = mrf_sheet_cell(sheet, 0, e->to);
    bool numbers = mrf_run_cell_counts((mrf_run){sheet, 0, e->from, 1, false}).texts +
                       mrf_run_cell_counts((mrf_run){sheet, 0, e->to, 1, false}).texts ==
                   0;
    if (numbers && !(mrf_run_counts(mrf_along(sheet, 0, 0), false) &&
                     mrf_run_cell_counts(mrf_head(mrf_down(sheet, 1, e->from))).numbers == 0))
        return MRF_NO;
    if (sheet->height == 1 || recurs(sheet, e, a) || recurs(sheet, e, b))
        return MRF_NO;
    if (numbers || has_words_of_a_header(sheet))
        return MRF_YES;
    const char *next = mrf_sheet_cell(sheet, 1, e->from);
    return are_twin_headings(a, b, next) || are_twin_headings(b, a, next) ? MRF_YES : MRF_UNSAID;
}

/* A first column that counts the rows, where the next two are words or a header says so. */
static bool starts_with_index(const mrf_sheet *sheet) {
    if (sheet->width < 3)
        return false;
    if (mrf_has_row_names(sheet) || sheet->options->indexed)
        return true;
    mrf_run last = mrf_down(sheet, 1, 2);
    return mrf_run_counts(mrf_down(sheet, 0, 0), false) && last.count > 0 &&
           mrf_run_cell_counts(mrf_down(sheet, 1, 1)).texts == last.count &&
           mrf_run_cell_counts(last).texts == last.count;
}

bool mrf_has_twin_columns(const mrf_sheet *sheet, mrf_pair *twins) {
    mrf_pair pairs[MRF_MOST_PAIRS];
    size_t count =
        sheet->options->header == MRF_NO ? 0 : mrf_heading_pairs(sheet, 0, MRF_TWINS, pairs);
    mrf_arena *arena = mrf_arena_new(sheet->cx->arena);
    bool found = false;
    for (size_t i = 0; i < count && !found && sheet->width <= WIDEST_LIST; i++) {
        mrf_names ones = mrf_names_in(arena, mrf_head(mrf_down(sheet, 1, pairs[i].from)));
        mrf_names others = mrf_names_in(arena, mrf_head(mrf_down(sheet, 1, pairs[i].to)));
        mrf_plain_heading stem = mrf_heading_stem(mrf_sheet_cell(sheet, 0, pairs[i].from));
        size_t series = 0;
        for (size_t column = 0; column < sheet->width; column++)
            series +=
                strcmp(mrf_heading_stem(mrf_sheet_cell(sheet, 0, column)).text, stem.text) == 0;
        series += mrf_find_column(sheet, 0, "a") == pairs[i].from &&
                          mrf_find_column(sheet, 0, "c") != MRF_NO_COLUMN
                      ? 2
                      : 0;
        found = series <= 2 && mrf_count_shared(&ones, &others) > 2;
        *twins = pairs[i];
    }
    mrf_arena_free(arena);
    return found;
}

static mrf_answer guess_ends(const mrf_sheet *sheet, mrf_pair *e) {
    mrf_pair pairs[MRF_MOST_PAIRS];
    if (sheet->options->header != MRF_NO && mrf_heading_pairs(sheet, 0, MRF_KIN, pairs) > 0) {
        *e = pairs[0];
        return MRF_YES;
    }
    e->from = starts_with_index(sheet);
    e->to = e->from + 1;
    if (!sheet->options->header && e->to + 1 < sheet->width &&
        mrf_has_twin_columns(sheet, &pairs[0]) && (pairs[0].from > e->to || pairs[0].to > e->to) &&
        !recurs(sheet, &pairs[0], mrf_sheet_cell(sheet, 0, pairs[0].from)) &&
        !recurs(sheet, &pairs[0], mrf_sheet_cell(sheet, 0, pairs[0].to)))
        return MRF_YES;
    return e->from && mrf_has_row_names(sheet) && !sheet->options->indexed
               ? MRF_YES
               : starts_with_header(sheet, e);
}

bool mrf_looks_like_edges(const mrf_sheet *sheet, mrf_arena *scratch) {
    mrf_pair e;
    if (sheet->width < 2)
        return false;
    size_t top = guess_ends(sheet, &e) == MRF_YES;
    mrf_run from = mrf_down(sheet, top, e.from), to = mrf_down(sheet, top, e.to);
    from.count = to.count = mrf_min(from.count, SAMPLE_ROWS);
    mrf_cell_counts a = mrf_run_cell_counts(from), b = mrf_run_cell_counts(to);
    if (a.texts + b.texts > 0)
        return (a.texts > 0) == (b.texts > 0) || (a.texts + b.texts < from.count) || from.count < 3;
    mrf_names ids = mrf_names_new(scratch);
    mrf_ties pairs = {.arena = scratch};
    for (size_t i = 0; i < from.count; i++) {
        uint32_t one = mrf_names_add(&ids, mrf_run_cell(from, i));
        uint32_t other = mrf_names_add(&ids, mrf_run_cell(to, i));
        if (one != other)
            mrf_ties_add(&pairs, mrf_dyad_of(true, one, other));
    }
    mrf_ties_sort(&pairs);
    return a.wholes + b.wholes == a.numbers + b.numbers && a.gaps + b.gaps < from.count &&
           2 * pairs.count > from.count && (ids.count > 2 || from.count == 1);
}

/* The third column is then nodes, or else values. */
bool mrf_may_be_indexed(const mrf_sheet *sheet) {
    if (sheet->options->header || sheet->width < 3 || sheet->height < 3 ||
        sheet->separator == ' ' || *mrf_sheet_cell(sheet, 0, 0) != '0' ||
        !mrf_run_counts(mrf_down(sheet, 0, 0), false))
        return false;
    mrf_cell_counts third = mrf_run_cell_counts(mrf_down(sheet, 0, 2));
    return third.wholes == sheet->height && third.zeros + third.ones < third.wholes;
}

/* pandas heads columns that have no names with 0 and 1, which may also be a tie. */
static bool has_numbered_columns(const mrf_sheet *sheet, const mrf_pair *e) {
    if (sheet->options->header || sheet->separator != ',' || sheet->height < 3 ||
        *mrf_sheet_cell(sheet, 0, 0) != '0' || !mrf_run_counts(mrf_along(sheet, 0, 0), false))
        return false;
    bool header = !recurs(sheet, e, "0") && !recurs(sheet, e, "1") && !recurs(sheet, e, "2");
    mrf_warn(sheet->cx,
             header ? "%s:%u: this row is taken for a header; {header no} makes it a tie"
                    : "%s:%u: this row is taken for a tie; {header yes} makes it a header",
             sheet->name, sheet->rows[0].line);
    return header;
}

/* In a very short list, most names come only once. */
static mrf_status settle(const mrf_sheet *sheet, mrf_pair e, mrf_answer answer, bool *header) {
    if (answer == MRF_UNSAID && sheet->height > 4)
        return MRF_BAD_ROW(
            sheet, 0,
            "'%.40s' and '%.40s' may be a header or a tie; give {header yes} or {header no}",
            mrf_sheet_cell(sheet, 0, e.from), mrf_sheet_cell(sheet, 0, e.to));
    if (answer == MRF_UNSAID)
        mrf_warn(sheet->cx, "%s:%u: this row is taken for a tie; {header yes} makes it a header",
                 sheet->name, sheet->rows[0].line);
    *header = answer == MRF_YES;
    return MRF_OK;
}

mrf_status mrf_ends_have_header(const mrf_sheet *sheet, mrf_pair ends, bool *header) {
    bool named = sheet->options->header != MRF_NO && mrf_names_ends(sheet, 0);
    return settle(sheet, ends, named ? MRF_YES : starts_with_header(sheet, &ends), header);
}

mrf_status mrf_edges_have_header(const mrf_sheet *sheet, bool *header, size_t *first) {
    mrf_pair e;
    mrf_answer answer = guess_ends(sheet, &e);
    MRF_TRY(settle(sheet, e, answer, header));
    *first = starts_with_index(sheet);
    if (*header || e.from)
        return MRF_OK;
    if (mrf_may_be_indexed(sheet))
        return MRF_BAD_ROW(sheet, 0,
                           "the first column may number the rows or name nodes; give {header "
                           "index} or {header no}");
    *header = has_numbered_columns(sheet, &e);
    return MRF_OK;
}
