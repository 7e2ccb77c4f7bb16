/* A table with a row for each site, such as a district, whose neighbours come from another file. */
#include "io/table/keys.h"
#include "io/table/layouts.h"

static bool may_be_values(const mrf_columns *c, size_t column) {
    mrf_run run = mrf_column(c, column);
    mrf_cell_counts counts = mrf_run_cell_counts(run);
    size_t answers = 0;
    for (size_t i = 0; i < run.count && counts.texts > 0; i++)
        answers += mrf_answer_in(mrf_run_cell(run, i)) >= 0;
    if (c->taken[column] || mrf_is_serial(c, column) ||
        (c->top && column == 0 && mrf_has_row_names(c->sheet)))
        return false;
    return 2 * (counts.numbers + answers) > run.count - counts.gaps &&
           !mrf_heads_names(mrf_heading(c, column));
}

mrf_status mrf_find_site_values(const mrf_columns *c, size_t *value) {
    mrf_picked picked;
    *value = MRF_NO_COLUMN;
    if (c->doc->options->chosen[MRF_VALUES]) {
        MRF_TRY(mrf_pick_columns(c->doc, c->sheet, MRF_VALUES, 1, 1, &picked));
        *value = picked.items[0];
    }
    for (size_t column = 0; !c->doc->options->chosen[MRF_VALUES] && column < c->sheet->width;
         column++) {
        if (!may_be_values(c, column))
            continue;
        if (*value != MRF_NO_COLUMN)
            return mrf_refuse_two_values(c, *value, column);
        *value = column;
    }
    if (*value == MRF_NO_COLUMN)
        return MRF_BAD_FILE(
            c->doc, 0,
            "no column holds the sites' values; write them as numbers, or as yes and no");
    c->taken[*value] = true;
    mrf_document_fact(c->doc, "values", mrf_column_label(c, *value));
    return MRF_OK;
}

static bool is_distinct(const mrf_columns *c, size_t column) {
    mrf_run run = mrf_column(c, column);
    mrf_cell_counts counts = mrf_run_cell_counts(run);
    return (counts.texts > 0 || (counts.wholes == run.count && run.count > 2)) &&
           mrf_names_in(c->doc->scratch, run).count == run.count;
}

/* It has names for its rows, and is not a matrix with labels. */
static bool lists_sites(const mrf_columns *c) {
    const mrf_sheet *sheet = c->sheet;
    if (sheet->width < 2 || sheet->height < c->top + 2 ||
        (c->top && mrf_run_counts(mrf_along(sheet, 0, mrf_has_row_names(sheet)), true) &&
         sheet->width > 2))
        return false;
    for (size_t column = 0; column < sheet->width; column++) {
        bool leads = column == 0 && !(c->top && mrf_has_row_names(sheet) && sheet->width > 2);
        bool words = mrf_run_cell_counts(mrf_head(mrf_column(c, column))).texts > 0;
        if ((mrf_heads_names(mrf_heading(c, column)) || words || sheet->width == 2 ||
             (leads && c->top)) &&
            is_distinct(c, column))
            return true;
    }
    return false;
}

/* Where two columns could be the values, one that could be the names is left for those. */
static void set_names_aside(const mrf_columns *c) {
    size_t count = 0, distinct = 0;
    for (size_t column = 0; column < c->sheet->width; column++) {
        count += may_be_values(c, column);
        distinct += may_be_values(c, column) && is_distinct(c, column);
    }
    for (size_t column = 0; column < c->sheet->width && count > distinct; column++)
        c->taken[column] = may_be_values(c, column) && is_distinct(c, column) && column == 0;
}

mrf_status mrf_table_sites(mrf_document *doc, const mrf_sheet *sheet, bool *done) {
    const mrf_read_options *options = doc->options;
    mrf_columns c;
    size_t column;
    MRF_TRY(mrf_columns_open(doc, sheet, mrf_has_plain_header(sheet), &c));
    *done = options->overlay.links_path && options->layout != MRF_MATRIX &&
            (options->chosen[MRF_VALUES] || options->chosen[MRF_KEY] || lists_sites(&c));
    if (!*done)
        return MRF_OK;
    set_names_aside(&c);
    MRF_TRY(mrf_find_site_values(&c, &column));
    MRF_TRY(mrf_document_grid(doc, sheet->height - c.top, 1));
    for (size_t row = c.top; row < sheet->height; row++)
        MRF_TRY(mrf_read_pixel(sheet, row, column, true, &doc->data.values[row - c.top]));
    MRF_TRY(mrf_find_keys(doc->cx->arena, &c, column, &doc->keys));
    for (size_t i = 0; i < doc->keys.count; i++) /* the join names those that it leaves */
        c.taken[doc->keys.items[i].column] = true;
    mrf_document_fact(doc, "format", "sites");
    mrf_columns_close(&c);
    return MRF_OK;
}
