/* A table with a row for each site, which coordinates place or another file gives neighbours. */
#include "io/table/keys.h"
#include "io/table/layouts.h"
#include "io/table/site_places.h"
#include "io/table/site_values.h"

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

/* Where two columns could be the values, a first one that could be the names is left for those. */
static bool leads_with_names(const mrf_columns *c) {
    if (c->doc->options->chosen[MRF_VALUES] || !mrf_may_be_values(c, 0) || !is_distinct(c, 0))
        return false;
    for (size_t column = 1; column < c->sheet->width; column++)
        if (mrf_may_be_values(c, column) && !is_distinct(c, column))
            return true;
    return false;
}

static mrf_status find_values(mrf_columns *c, bool is_listed, mrf_picked *values) {
    bool aside = is_listed && leads_with_names(c);
    c->taken[0] |= aside;
    MRF_TRY(mrf_find_site_values(c, values));
    c->taken[0] &= !aside;
    return MRF_OK;
}

/* 0 of a column that does not name the sites. */
static int name_rank(const mrf_columns *c, const mrf_keys *keys, const mrf_key_column *key) {
    if (keys->settled)
        return 1;
    if ((key->look == MRF_ANY_COLUMN && !key->words) || c->taken[key->column] ||
        !is_distinct(c, key->column))
        return 0;
    return key->look == MRF_ROW_NUMBERS ? 1 : 1 + (int)key->look;
}

/* A join with a graph may choose another column, and names those that it leaves. */
static void name_sites(const mrf_columns *c, mrf_site_table *table) {
    const mrf_keys *keys = &c->doc->keys;
    const mrf_key_column *best = NULL;
    bool joined = c->doc->options->overlay.links_path != NULL;
    int highest = 0;
    for (const mrf_key_column *key = keys->items; key < keys->items + keys->count; key++) {
        int rank = name_rank(c, keys, key);
        if (rank > highest) {
            best = key;
            highest = rank;
        }
        c->taken[key->column] |= joined;
    }
    if (!best)
        return;
    mrf_name_sites(table, best);
    c->taken[best->column] = true;
    if (!joined)
        mrf_document_fact(c->doc, "names", best->label);
}

static mrf_status read_sites(mrf_columns *c, const mrf_coordinates *coordinates, bool is_listed) {
    mrf_document *doc = c->doc;
    mrf_picked values;
    mrf_site_table *table;
    MRF_TRY(find_values(c, is_listed, &values));
    MRF_TRY(mrf_place_sites(c, coordinates, &table));
    MRF_TRY(mrf_read_site_values(c, &values));
    MRF_TRY(mrf_find_keys(doc->cx->arena, c, &doc->keys));
    MRF_TRY(mrf_read_site_covariates(c));
    name_sites(c, table);
    mrf_document_fact(doc, "format", "sites");
    mrf_columns_close(c);
    return MRF_OK;
}

mrf_status mrf_table_sites(mrf_document *doc, const mrf_sheet *sheet, bool *done) {
    const mrf_read_options *options = doc->options;
    mrf_columns c;
    mrf_coordinates coordinates;
    MRF_TRY(mrf_columns_open(doc, sheet, mrf_has_plain_header(sheet), &c));
    bool named =
        options->layout != MRF_MATRIX && (options->chosen[MRF_VALUES] || options->chosen[MRF_KEY] ||
                                          (c.top && options->overlay.wanted_attributes.count));
    bool is_listed = options->overlay.links_path &&
                     (named || (options->layout != MRF_MATRIX && lists_sites(&c)));
    MRF_TRY(mrf_find_coordinates(&c, is_listed, &coordinates));
    if ((*done = is_listed || coordinates.count > 0))
        return read_sites(&c, &coordinates, is_listed);
    if (named)
        return MRF_BAD_FILE(
            doc, 0,
            "nothing says which of its rows are neighbours; give {coordinates X,Y}, "
            "or a graph with {neighbours FILE}");
    return MRF_OK;
}
