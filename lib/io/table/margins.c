/* Finds the labels around a matrix. */
#include "field/names.h"
#include "io/bytes/letters.h"
#include "io/table/layouts.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

enum { LONG_COUNT = 5 }; /* 1, 2, 3, ... up to here is no accident */

/* R's read.csv puts an X before a name that starts with a digit, and a dot for a space. */
static bool same_label(const char *row, const char *column) {
    if (strcmp(mrf_fold(row, &(mrf_folded){0}), mrf_fold(column, &(mrf_folded){0})) == 0)
        return true;
    column += *column == 'X' && !isalpha((unsigned char)*row);
    for (; *row && *column; row++, column++)
        if (*row != *column && (*column != '.' || isalnum((unsigned char)*row)))
            return false;
    return !*row && !*column;
}

bool mrf_same_labels(mrf_run rows, mrf_run columns) {
    for (size_t i = 0; i < rows.count && rows.count == columns.count; i++)
        if (!same_label(mrf_run_cell(rows, i), mrf_run_cell(columns, i)))
            return false;
    return rows.count == columns.count && rows.count > 0;
}

/* True if no label comes twice, and the columns have the same ones in any order. */
static bool are_permuted(mrf_run rows, mrf_run columns) {
    if (rows.count != columns.count)
        return false;
    mrf_arena *arena = mrf_arena_new(rows.sheet->cx->arena);
    mrf_names names = mrf_names_new(arena);
    for (size_t i = 0; i < rows.count; i++)
        mrf_names_add(&names, mrf_run_cell(rows, i));
    bool permuted = rows.count > 1 && names.count == rows.count;
    for (size_t i = 0; permuted && i < columns.count; i++)
        permuted = mrf_names_find(&names, mrf_run_cell(columns, i)) != MRF_NO_NAME;
    mrf_arena_free(arena);
    return permuted;
}

static bool mostly_text(mrf_run run) {
    return 2 * mrf_run_cell_counts(mrf_head(run)).texts > mrf_head(run).count;
}

static bool rises(mrf_run run) {
    double last = -INFINITY, value;
    for (size_t i = 0; i < run.count; i++, last = value)
        if (mrf_run_type(run, i, &value) != MRF_IS_NUMBER || value <= last)
            return false;
    return run.count > 1;
}

static bool counts_long(mrf_run run) {
    return mrf_run_counts(run, false) &&
           run.count + (*mrf_run_cell(run, 0) == '0') * 2UL >= LONG_COUNT;
}

/* Under a corner that is no number, the first row and column of a symmetric matrix agree as labels
 * do. But then the rest of its diagonal is like that corner, and its values are of one sort. */
static bool has_numbers_for_labels(const mrf_sheet *sheet) {
    mrf_run head = mrf_along(sheet, 0, 1), side = mrf_down(sheet, 1, 0);
    if (head.count < 2 || mostly_text(side))
        return false;
    if (mrf_run_counts(head, false) && mrf_run_counts(side, false))
        return true;
    if (!are_permuted(side, head))
        return false;
    mrf_cell_counts labels = mrf_run_cell_counts(head),
                    row = mrf_run_cell_counts(mrf_along(sheet, 1, 1));
    return strcmp(mrf_sheet_cell(sheet, 0, 0), mrf_sheet_cell(sheet, 1, 1)) != 0 ||
           (row.zeros + row.ones == row.numbers && labels.zeros + labels.ones < labels.numbers);
}

static bool has_header(const mrf_sheet *sheet, mrf_kind kind, bool *guessed) {
    if (sheet->options->header)
        return sheet->options->header == MRF_YES;
    mrf_run first = mrf_along(sheet, 0, 0), rest = mrf_along(sheet, 0, 1);
    bool empty_corner = !*mrf_sheet_cell(sheet, 0, 0);
    if (sheet->shifted || mostly_text(rest) || (sheet->width == 1 && mostly_text(first)))
        return true;
    if ((empty_corner || mrf_run_cell_counts(first).texts > 0) && has_numbers_for_labels(sheet))
        return true;
    if (empty_corner && rises(rest) && mostly_text(mrf_down(sheet, 1, 0)))
        return true;
    if (empty_corner && rises(rest) && rest.count >= LONG_COUNT &&
        !mrf_same_labels(mrf_down(sheet, 1, 0), rest))
        return true;
    if (kind == MRF_NETWORK)
        return sheet->height == sheet->width + 1 && rises(first) && sheet->width > 2;
    *guessed =
        sheet->height > 1 &&
        (counts_long(first) || (sheet->width == 2 && sheet->height > 3 &&
                                *mrf_run_cell(first, 0) == '0' && mrf_run_counts(first, false) &&
                                mrf_run_cell_counts(mrf_down(sheet, 1, 0)).zeros +
                                        mrf_run_cell_counts(mrf_down(sheet, 1, 1)).zeros ==
                                    0));
    return *guessed;
}

/* Last columns of remarks or totals are no part of a matrix. */
static size_t count_extras(const mrf_sheet *sheet) {
    size_t width = sheet->width;
    while (width > 2 && (mrf_run_is_words(mrf_down(sheet, 1, width - 1)) ||
                         mrf_word_in(sheet->width > 3 ? MRF_TOTALS "|all" : MRF_TOTALS,
                                     mrf_sheet_cell(sheet, 0, width - 1)) >= 0))
        width--;
    return sheet->width - width;
}

/* The corner says so, or stands apart from a series such as c1, c2. */
static bool heads_row_numbers(const mrf_sheet *sheet) {
    mrf_plain_heading stems[3];
    for (size_t column = 0; column < MRF_COUNT(stems); column++)
        stems[column] = mrf_heading_stem(mrf_sheet_cell(sheet, 0, column));
    return mrf_word_in("id|row|index|line|y", stems[0].text) >= 0 ||
           (sheet->width > 2 && strcmp(stems[1].text, stems[2].text) == 0 &&
            strcmp(stems[0].text, stems[1].text) != 0);
}

mrf_margins mrf_find_margins(const mrf_sheet *sheet, mrf_kind kind) {
    mrf_margins m = {0};
    m.top = has_header(sheet, kind, &m.guessed);
    size_t width = sheet->width - (m.top ? count_extras(sheet) : 0);
    mrf_run side = mrf_down(sheet, m.top, 0), head = {sheet, 0, 1, width - 1, false};
    m.rows = side.count;
    m.matched = m.top && (m.rows > 1 || !mostly_text(mrf_along(sheet, m.rows, 1))) &&
                (mrf_same_labels(side, head) || (mostly_text(side) && are_permuted(side, head)));
    bool headed = m.top && heads_row_numbers(sheet);
    bool numbered = m.top && !m.guessed && (side.count >= LONG_COUNT || headed) &&
                    mrf_run_counts(side, false) && !mrf_run_counts(mrf_along(sheet, 0, 0), true);
    m.guessed_side =
        kind == MRF_GRID && !m.top && !sheet->options->header && width > 1 && counts_long(side);
    m.left =
        width > 1 && (m.matched || numbered || m.guessed_side || sheet->options->indexed ||
                      mostly_text(side) || (m.top && mrf_has_row_names(sheet)) ||
                      (kind == MRF_NETWORK && width == m.rows + 1 && m.rows > 2 && rises(side)));
    m.columns = width - m.left;
    return m;
}
