#include "io/table/look.h"

#include "base/number.h"
#include "base/numeric.h"
#include "field/names.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

enum { LONGEST_HEAD = 1 << 16 };

mrf_run mrf_along(const mrf_sheet *sheet, size_t row, size_t column) {
    return (mrf_run){sheet, row, column, column < sheet->width ? sheet->width - column : 0, false};
}

mrf_run mrf_down(const mrf_sheet *sheet, size_t row, size_t column) {
    return (mrf_run){sheet, row, column, row < sheet->height ? sheet->height - row : 0, true};
}

mrf_run mrf_head(mrf_run run) {
    run.count = mrf_min(run.count, LONGEST_HEAD);
    return run;
}

const char *mrf_run_cell(mrf_run run, size_t i) {
    return mrf_sheet_cell(run.sheet, run.row + i * run.down, run.column + i * !run.down);
}

mrf_cell_type mrf_run_type(mrf_run run, size_t i, double *value) {
    return mrf_sheet_type(run.sheet, run.row + i * run.down, run.column + i * !run.down, value);
}

mrf_cell_counts mrf_run_cell_counts(mrf_run run) {
    mrf_cell_counts cell_counts = {0};
    for (size_t i = 0; i < run.count; i++) {
        double value;
        mrf_cell_type type = mrf_run_type(run, i, &value);
        cell_counts.texts += type == MRF_IS_TEXT;
        cell_counts.gaps += type == MRF_IS_GAP;
        cell_counts.wholes += value >= 0 && value == floor(value);
        cell_counts.zeros += value == 0;
        cell_counts.ones += value == 1;
    }
    cell_counts.numbers = run.count - cell_counts.texts - cell_counts.gaps;
    return cell_counts;
}

bool mrf_run_counts(mrf_run run, bool lettered) {
    uint64_t first = 0;
    for (size_t i = 0; i < run.count; i++) {
        const char *text = mrf_run_cell(run, i);
        uint64_t number;
        text += lettered && (*text == 'V' || *text == 'X');
        if (!mrf_scan_whole(text, i + 1, &number) || number != (i ? first : (first = number)) + i)
            return false;
    }
    return run.count > 0;
}

bool mrf_run_is_words(mrf_run run) {
    for (size_t i = 0; i < run.count; i++) {
        double value;
        char bare[MRF_NUMBER_SIZE];
        const char *text = mrf_run_cell(run, i);
        text += strspn(text, "($");
        size_t length = strlen(text);
        while (length > 0 && strchr(")%- ", text[length - 1]))
            length--;
        snprintf(bare, sizeof bare, "%.*s", (int)length, text);
        if (mrf_run_type(run, i, &value) == MRF_IS_NUMBER ||
            (length < sizeof bare && mrf_parse_number(bare, &value)))
            return false;
    }
    mrf_cell_counts cell_counts = mrf_run_cell_counts(run);
    return cell_counts.texts > 0 && cell_counts.numbers == 0;
}

const char *mrf_run_name(mrf_run run, size_t i, bool numeric, char room[MRF_NUMBER_SIZE]) {
    const char *text = mrf_run_cell(run, i);
    double value;
    if (!numeric || !text[strspn(text, "0123456789")] || !isdigit((unsigned char)*text) ||
        mrf_run_type(run, i, &value) == MRF_IS_TEXT || value != floor(value) || value >= 1e15)
        return text;
    mrf_print_number(room, value);
    return room;
}

bool mrf_has_plain_header(const mrf_sheet *sheet) {
    if (sheet->options->header)
        return sheet->options->header == MRF_YES;
    return mrf_run_cell_counts(mrf_along(sheet, 0, 0)).numbers == 0;
}

bool mrf_has_row_names(const mrf_sheet *sheet) {
    const char *corner = mrf_sheet_cell(sheet, 0, 0);
    return sheet->width > 1 &&
           (mrf_word_in("|Unnamed: 0|...1|row.names|rownames|rowname", corner) >= 0 ||
            (mrf_word_in("X|index|row", corner) >= 0 && sheet->height > 3 &&
             mrf_run_counts(mrf_down(sheet, 1, 0), false)));
}

mrf_sheet mrf_sheet_remark(const mrf_sheet *sheet) {
    mrf_sheet remark = *sheet;
    remark.rows = (mrf_sheet_row *)&sheet->remark;
    remark.height = sheet->remark.count == sheet->left + sheet->width;
    return remark;
}
