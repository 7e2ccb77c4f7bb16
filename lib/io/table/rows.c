/* Rows of numbers under a header: draws, or any other table. */
#include "field/names.h"
#include "io/table/layouts.h"

#include <string.h>

/* The reserved names, in any case, and as ArviZ and others spell them. */
static const char *column_name(const char *heading, bool has_plain_chain) {
    static const char *const reserved[] = {".chain", ".iteration", ".log_weight", ".draw"};
    int position = mrf_word_in(".chain|.iteration|.log_weight|.draw", heading);
    if (position < 0 && has_plain_chain)
        position =
            mrf_word_in("iteration|iter|draw", heading) >= 0 ? 1 : mrf_word_in("chain", heading);
    return position < 0 ? heading : reserved[position];
}

/* Row 0 of the result is the header: the sheet's own, or NumPy's in a comment. */
static mrf_status find_header(const mrf_sheet *sheet, mrf_sheet *heading, size_t *top) {
    mrf_run first = mrf_along(sheet, 0, 0);
    mrf_cell_counts c = mrf_run_cell_counts(first);
    *heading = *sheet;
    *top = sheet->options->header ? sheet->options->header == MRF_YES : c.texts > c.numbers;
    if (*top)
        return MRF_OK;
    *heading = mrf_sheet_remark(sheet);
    if (heading->height == 0)
        return MRF_BAD_ROW(
            sheet, 0,
            "the table needs a first row that names its columns; add one, or give {header yes}");

    return MRF_OK;
}

static mrf_status choose_columns(mrf_document *doc, const mrf_sheet *sheet,
                                 const mrf_sheet *heading, size_t top, size_t *chosen) {
    mrf_names names = mrf_names_new(doc->cx->arena);
    size_t chain = mrf_find_column(heading, 0, "chain");
    bool plain_chain = chain != MRF_NO_COLUMN && *mrf_sheet_cell(heading, 0, chain) != '.';
    for (size_t column = top && mrf_has_row_names(sheet); column < sheet->width; column++) {
        const char *name = column_name(mrf_sheet_cell(heading, 0, column), plain_chain);
        double value;
        bool doubtful =
            top < sheet->height && mrf_sheet_type(sheet, top, column, &value) != MRF_IS_NUMBER;
        mrf_cell_counts c = doubtful ? mrf_run_cell_counts(mrf_down(sheet, top, column))
                                     : (mrf_cell_counts){.numbers = 1};
        if (c.numbers == 0 && !*name)
            continue;
        if (c.numbers == 0 && *name != '.' && sheet->height > top + 1 &&
            mrf_run_is_words(mrf_down(sheet, top, column))) {
            mrf_warn(doc->cx, "%s: the column '%.40s' holds no number, and is left out", doc->name,
                     name);
            continue;
        }
        size_t count = names.count;
        if (!*name || mrf_names_add(&names, name) != count)
            return MRF_BAD_ROW(heading, 0,
                               "the heading '%.60s' of column %zu is empty or comes "
                               "twice; give each column its own",
                               name, column + 1);
        chosen[count] = column;
    }
    if (names.count == 0)
        return MRF_BAD_ROW(sheet, top, "no column holds numbers");
    doc->header.columns = names.items;
    doc->header.column_count = names.count;
    doc->header.content = doc->options->content == MRF_DRAWS ? MRF_DRAWS : MRF_TABLE;
    if (!doc->options->content && (mrf_names_find(&names, ".chain") != MRF_NO_NAME ||
                                   mrf_names_find(&names, ".iteration") != MRF_NO_NAME))
        doc->header.content = MRF_DRAWS;
    return MRF_OK;
}

mrf_status mrf_table_rows(mrf_document *doc, const mrf_sheet *sheet) {
    mrf_sheet heading;
    size_t top;
    mrf_document_fact(doc, "format", "table");

    MRF_TRY(find_header(sheet, &heading, &top));
    size_t *chosen = MRF_NEW(doc->scratch, size_t, sheet->width);
    if (!chosen)
        return MRF_NO_MEMORY(doc->cx);
    MRF_TRY(choose_columns(doc, sheet, &heading, top, chosen));
    doc->row_count = sheet->height - top;
    if (doc->row_count == 0)
        return MRF_BAD_ROW(sheet, 0, "the table is empty below its header; check what made it");
    double *value = doc->rows =
        MRF_NEW(doc->cx->arena, double, doc->row_count * doc->header.column_count);
    if (!value)
        return MRF_NO_MEMORY(doc->cx);
    for (size_t row = top; row < sheet->height; row++)
        for (size_t i = 0; i < doc->header.column_count; i++)
            MRF_TRY(mrf_sheet_number(sheet, row, chosen[i], value++));
    return MRF_OK;
}
