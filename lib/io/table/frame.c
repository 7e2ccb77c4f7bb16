/* Finds the table within a sheet: its width, and what stands above, below and beside it. */
#include "base/numeric.h"
#include "field/names.h"
#include "io/table/heading.h"

#include <stdlib.h>
#include <string.h>

enum { SAMPLE_ROWS = 64, MOST_TITLES = 20 };

/* The cells up to the last that is not empty. */
static size_t used(const mrf_sheet *sheet, size_t row) {
    size_t count = sheet->rows[row].count + (row == 0 && sheet->shifted);
    while (count > 0 && !*mrf_sheet_cell(sheet, row, count - 1))
        count--;
    return count;
}

static size_t filled(const mrf_sheet *sheet, size_t row) {
    size_t count = 0;
    for (size_t column = 0; column < sheet->rows[row].count; column++)
        count += *mrf_sheet_cell(sheet, row, column) != '\0';
    return count;
}

static mrf_cell_counts cell_counts_of_row(const mrf_sheet *sheet, size_t row) {
    return mrf_run_cell_counts((mrf_run){sheet, row, 0, sheet->rows[row].count, false});
}

/* The commonest count of cells. Of two that are as common, the earlier row's stands if it is
 * numbers, and otherwise it may be a title. */
static size_t usual_count(const mrf_sheet *sheet) {
    size_t sample = mrf_min(sheet->height, SAMPLE_ROWS), best = 0, most = 0;
    for (size_t i = 0; i < sample; i++) {
        size_t same = 0;
        for (size_t k = 0; k < sample; k++)
            same += sheet->rows[k].count == sheet->rows[i].count;
        bool wider = sheet->rows[i].count > sheet->rows[best].count;
        if (same > most || (same == most && wider && cell_counts_of_row(sheet, best).texts > 0)) {
            best = i;
            most = same;
        }
    }
    return sheet->rows[best].count;
}

static size_t find_width(const mrf_sheet *sheet) {
    size_t usual = usual_count(sheet), width = 1;
    for (size_t row = 0; row < sheet->height && width < usual; row++)
        if (sheet->rows[row].count == usual)
            width = mrf_max(width, used(sheet, row));
    return width;
}

/* The row's numbers are those that start the rows below it, or both only count. */
static bool heads_numbered_rows(const mrf_sheet *sheet, size_t row) {
    mrf_run head = {sheet, row, 0, sheet->width - 1, false}, side = mrf_down(sheet, row + 1, 0);
    bool same = head.count == side.count;
    for (size_t i = 0; same && i < head.count; i++)
        same = strcmp(mrf_run_cell(head, i), mrf_run_cell(side, i)) == 0 &&
               (i == 0 ||
                strtod(mrf_run_cell(head, i), NULL) > strtod(mrf_run_cell(head, i - 1), NULL));
    return side.count > 2 && (same || (mrf_run_counts(head, false) && mrf_run_counts(side, false)));
}

static bool is_short_header(const mrf_sheet *sheet, size_t row) {
    return sheet->rows[row].count + 1 == sheet->width && row + 1 < sheet->height &&
           sheet->rows[row + 1].count >= sheet->width && !sheet->rows[row + 1].after_gap &&
           (mrf_sheet_is_quoted(sheet, row, 0)
                ? mrf_sheet_is_quoted(sheet, row + 1, 0) &&
                      (sheet->width > 2 || !strchr(mrf_sheet_cell(sheet, row, 0), ' '))
                : sheet->width > 2 &&
                      (cell_counts_of_row(sheet, row).texts || heads_numbered_rows(sheet, row)));
}

static bool is_full_header(const mrf_sheet *sheet, size_t row) {
    mrf_run run = mrf_along(sheet, row, 1);
    return row < sheet->height && used(sheet, row) == sheet->width &&
           mrf_run_cell_counts(run).texts == run.count;
}

/* Words that do not fill a row, or that overflow it. */
static bool is_title(const mrf_sheet *sheet, size_t row) {
    if (row + 1 == sheet->height || cell_counts_of_row(sheet, row).texts == 0)
        return false;
    if (sheet->rows[row].count < sheet->width || used(sheet, row) > sheet->width)
        return !is_short_header(sheet, row);
    size_t cells = filled(sheet, row);
    if (cells + !*mrf_sheet_cell(sheet, row, 0) >= sheet->width)
        return sheet->separator == ' ' && sheet->rows[row + 1].after_gap &&
               is_full_header(sheet, row + 1) && row + 2 < sheet->height &&
               cell_counts_of_row(sheet, row + 2).numbers > 0;
    for (size_t below = row + 1; below < mrf_min(sheet->height, MOST_TITLES); below++)
        if (filled(sheet, below) > cells)
            return cells == 1 ||
                   (is_full_header(sheet, below) && !cell_counts_of_row(sheet, below).numbers);
    return false;
}

static size_t count_titles(const mrf_sheet *sheet) {
    size_t titles = 0;
    for (size_t row = 0; row < mrf_min(sheet->height, MOST_TITLES); row++) {
        if (used(sheet, row) <= sheet->width && mrf_names_ends(sheet, row))
            return row;
        if (cell_counts_of_row(sheet, row).texts == 0)
            break;
    }
    while (titles < MOST_TITLES && is_title(sheet, titles))
        titles++;
    return titles;
}

void mrf_sheet_drop_titles(mrf_sheet *sheet, size_t titles) {
    if (titles == 0)
        return;
    mrf_warn(sheet->cx, "%s:%u: the table starts here; what stands above is taken for a title",
             sheet->name, sheet->rows[titles].line);
    sheet->titles = titles;
    sheet->rows += titles;
    sheet->height -= titles;
    sheet->remark.count = 0;
    if (sheet->bare_line < sheet->rows[0].line)
        sheet->bare_line = 0;
}

static void drop_total(mrf_sheet *sheet) {
    size_t last = sheet->height - 1;
    const char *label = mrf_sheet_cell(sheet, last, 0);
    bool margins = strcmp(label, "All") == 0 &&
                   strcmp(mrf_sheet_cell(sheet, 0, sheet->width - 1), label) == 0; /* of pandas */
    if (last < 2 || (mrf_word_in(MRF_TOTALS, label) < 0 && !margins) ||
        mrf_run_cell_counts(mrf_along(sheet, last, 1)).texts > 0)
        return;
    mrf_warn(sheet->cx, "%s:%u: the row of totals is left out", sheet->name,
             sheet->rows[last].line);
    sheet->height--;
}

/* Under a header, a row such as "-, (years), [km]", or the rule of a table in Markdown. */
static void drop_units(mrf_sheet *sheet) {
    if (sheet->height < 3 || sheet->options->header == MRF_NO ||
        cell_counts_of_row(sheet, 0).texts == 0)
        return;
    for (size_t column = 0; column < sheet->width; column++) {
        const char *text = mrf_sheet_cell(sheet, 1, column);
        bool bracketed = *text && strchr("([", *text) && !strpbrk(text, "0123456789") && column > 0;
        if (text[strspn(text, "-:")] && !bracketed)
            return;
    }
    mrf_warn(sheet->cx, "%s:%u: this row is taken for units, and left out", sheet->name,
             sheet->rows[1].line);
    sheet->rows[1] = sheet->rows[0];
    sheet->titles = 0;
    sheet->rows++;
    sheet->height--;
}

/* A square matrix whose rows are named in its last column, under an empty heading. */
static void bring_labels_forward(mrf_sheet *sheet) {
    size_t last = sheet->width - 1;
    if (last < 2 || sheet->height != sheet->width || sheet->shifted ||
        *mrf_sheet_cell(sheet, 0, last) ||
        mrf_run_cell_counts(mrf_along(sheet, 0, 0)).texts < last ||
        mrf_run_cell_counts(mrf_down(sheet, 1, last)).texts < last ||
        mrf_run_cell_counts(mrf_down(sheet, 1, 0)).texts > 0 || mrf_sheet_check(sheet) != MRF_OK)
        return;
    for (size_t row = 0; row < sheet->height; row++) {
        uint32_t *cells = sheet->cells + sheet->rows[row].first + sheet->left, label = cells[last];
        memmove(cells + 1, cells, last * sizeof *cells);
        cells[0] = label;
    }
}

/* Files that were joined end to end have their header again. */
static void drop_repeated_headers(mrf_sheet *sheet) {
    if (sheet->options->header == MRF_NO ||
        (sheet->options->header != MRF_YES && !mrf_names_ends(sheet, 0) &&
         mrf_find_column(sheet, 0, "name|id|chain") == MRF_NO_COLUMN))
        return;
    size_t kept = 1;
    for (size_t row = 1; row < sheet->height; row++) {
        bool same = sheet->width > 1;
        for (size_t column = 0; same && column < sheet->width; column++)
            same =
                strcmp(mrf_sheet_cell(sheet, row, column), mrf_sheet_cell(sheet, 0, column)) == 0;
        if (!same)
            sheet->rows[kept++] = sheet->rows[row];
    }
    if (kept < sheet->height)
        mrf_warn(sheet->cx, "%s: rows that repeat the header, left out: %zu", sheet->name,
                 sheet->height - kept);
    sheet->height = kept;
}

void mrf_sheet_drop_questions(mrf_sheet *sheet) {
    if (sheet->height < 4 || strncmp(mrf_sheet_cell(sheet, 2, 0), "{\"ImportId\"", 11) != 0)
        return;
    mrf_warn(sheet->cx, "%s:%u: this row and the next are Qualtrics' headings, and are left out",
             sheet->name, sheet->rows[1].line);
    sheet->rows[2] = sheet->rows[0];
    sheet->rows += 2;
    sheet->height -= 2;
}

static void drop_margin(mrf_sheet *sheet) {
    for (; sheet->width > 1 && sheet->left < SAMPLE_ROWS; sheet->left++, sheet->width--)
        for (size_t row = 0; row < sheet->height; row++)
            if (*mrf_sheet_cell(sheet, row, 0))
                return;
}

void mrf_sheet_frame(mrf_sheet *sheet) {
    sheet->width = find_width(sheet);
    mrf_sheet_drop_titles(sheet, count_titles(sheet));
    sheet->shifted = sheet->options->header != MRF_NO && is_short_header(sheet, 0);
    drop_margin(sheet);
    drop_repeated_headers(sheet);
    drop_total(sheet);
    drop_units(sheet);
    bring_labels_forward(sheet);
}

mrf_status mrf_sheet_check(const mrf_sheet *sheet) {
    for (size_t row = sheet->shifted; row < sheet->height; row++) {
        size_t count = sheet->rows[row].count, wanted = sheet->left + sheet->width;
        if (count < wanted || (count > wanted && used(sheet, row) > sheet->width))
            return MRF_BAD_ROW(
                sheet, row,
                "the row has %zu cells where others have %zu; mend it, name the {separator}, or "
                "give {layout lists} for a row of names after each node",
                count, wanted);
    }
    return MRF_OK;
}
