#include "io/table/sheet.h"

static const uint32_t *find_cell(const mrf_sheet *sheet, size_t row, size_t column) {
    size_t place = sheet->left + column - (row == 0 && sheet->shifted);
    return place < sheet->rows[row].count ? &sheet->cells[sheet->rows[row].first + place] : NULL;
}

const char *mrf_sheet_cell(const mrf_sheet *sheet, size_t row, size_t column) {
    const uint32_t *cell = find_cell(sheet, row, column);
    return cell ? sheet->text + (*cell & ~MRF_QUOTED) : "";
}

bool mrf_sheet_is_quoted(const mrf_sheet *sheet, size_t row, size_t column) {
    const uint32_t *cell = find_cell(sheet, row, column);
    return cell && *cell & MRF_QUOTED;
}
