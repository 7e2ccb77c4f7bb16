#include "io/table/keys.h"

#include <string.h>

static mrf_key_look look_of(const mrf_columns *c, size_t column) {
    bool row_names = c->top && mrf_has_row_names(c->sheet);
    if (row_names && column == 0)
        return mrf_run_counts(mrf_column(c, 0), false) ? MRF_ROW_NUMBERS : MRF_FIRST_COLUMN;
    if (mrf_is_serial(c, column) &&
        (!mrf_heads_names(mrf_heading(c, column)) ||
         mrf_heading_is(mrf_heading(c, column), "no|nr|num|number|index|idx")) &&
        !mrf_heading_is(mrf_heading(c, column), MRF_NAME_COLUMNS))
        return MRF_ROW_NUMBERS;
    if (mrf_heads_names(mrf_heading(c, column)) ||
        mrf_heading_is(mrf_heading(c, column), MRF_NAME_COLUMNS))
        return MRF_HEADED_COLUMN;
    return column == row_names ? MRF_FIRST_COLUMN : MRF_ANY_COLUMN;
}

/* Names that repeat in over a quarter of the rows are categories, unless they `must` be names. */
static bool take_names(mrf_arena *arena, const mrf_columns *c, bool must, mrf_key_column *key,
                       bool *distinct) {
    mrf_run run = mrf_column(c, key->column);
    mrf_cell_counts counts = mrf_run_cell_counts(run);
    key->words = counts.texts > 0;
    if (!must && !key->words && counts.wholes < counts.numbers && key->look < MRF_FIRST_COLUMN)
        return false;
    mrf_arena *own = mrf_arena_new(arena);
    mrf_names names = mrf_names_new(own);
    char room[MRF_NUMBER_SIZE];
    bool fits = (key->names = MRF_NEW(own, const char *, run.count)) != NULL;
    for (size_t i = 0; fits && i < run.count; i++) {
        uint32_t at = mrf_names_add(&names, mrf_run_name(run, i, counts.wholes == run.count, room));
        fits = at != MRF_NO_NAME && (must || 4 * (i + 1 - names.count) <= run.count);
        key->names[i] = fits ? names.items[at] : NULL;
    }
    *distinct = names.count == run.count;
    if (!fits)
        mrf_arena_free(own);
    return fits;
}

static mrf_status find_wanted(const mrf_columns *c, mrf_keys *keys, size_t *wanted) {
    const char *text = mrf_heed(c->doc, MRF_KEY);
    mrf_picked picked;
    *wanted = MRF_NO_COLUMN;
    keys->settled = text != NULL;
    if (!text || strcmp(text, "none") == 0)
        return MRF_OK;
    MRF_TRY(mrf_pick_columns(c->doc, c->sheet, MRF_KEY, 1, 1, &picked));
    *wanted = picked.items[0];
    return MRF_OK;
}

mrf_status mrf_find_keys(mrf_arena *arena, const mrf_columns *c, mrf_keys *keys) {
    size_t wanted;
    bool usual_is_headed = false;
    *keys = (mrf_keys){.items = MRF_NEW(arena, mrf_key_column, c->sheet->width),
                       .rows = c->sheet->height - c->top};
    MRF_TRY(find_wanted(c, keys, &wanted));
    for (size_t column = 0; keys->items && column < c->sheet->width; column++) {
        if (keys->settled ? column != wanted : c->taken[column])
            continue;
        mrf_key_column *key = &keys->items[keys->count];
        *key = (mrf_key_column){.column = column, .look = look_of(c, column)};
        bool headed = keys->settled || (c->sheet->width == 1 && !c->top), distinct;
        headed |= mrf_heading_is(mrf_heading(c, column), MRF_NAME_COLUMNS);
        if (!take_names(arena, c, headed, key, &distinct))
            continue;
        key->label = mrf_format(arena, "%s", mrf_column_label(c, column));
        keys->count++;
        bool leads = column <= (c->top && mrf_has_row_names(c->sheet));
        if (headed ? !usual_is_headed : !keys->usual && distinct && key->words && leads)
            keys->usual = key;
        usual_is_headed |= headed;
    }
    return mrf_check_memory(c->doc->cx);
}

/* A column with no heading goes by its number. */
void mrf_name_sites(mrf_site_table *table, const mrf_key_column *key) {
    table->key = key->label[strspn(key->label, "0123456789")] ? key->label : "name";
    table->names = key->names;
}
