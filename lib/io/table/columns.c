#include "io/table/columns.h"

#include "base/number.h"

#include <string.h>
#include <strings.h>

enum { MOST_SHOWN = 12 };

mrf_status mrf_columns_open(mrf_document *doc, const mrf_sheet *sheet, bool header,
                            mrf_columns *c) {
    *c = (mrf_columns){doc, sheet, header, MRF_NEW(doc->scratch, bool, sheet->width + 1)};
    return c->taken ? MRF_OK : MRF_NO_MEMORY(doc->cx);
}

const char *mrf_column_label(const mrf_columns *c, size_t column) {
    const char *heading = mrf_heading(c, column);
    return *heading ? mrf_format(c->doc->scratch, "%.60s", heading)
                    : mrf_format(c->doc->scratch, "%zu", column + 1);
}

/* The row numbers of R and pandas say nothing either. */
static bool is_empty(const mrf_columns *c, size_t column) {
    mrf_run run = mrf_column(c, column);
    if (column == 0 && c->top && mrf_has_row_names(c->sheet) && mrf_run_counts(run, false))
        return true;
    for (size_t i = 0; i < run.count; i++)
        if (*mrf_run_cell(run, i))
            return false;
    return true;
}

/* The file is read once for each column that the model names. */
static bool is_other_covariate(const mrf_columns *c, size_t column) {
    const mrf_read_options *options = c->doc->options;
    const mrf_texts *wanted = &options->overlay.wanted_covariates;
    return options->measure && mrf_find_name(wanted->items, wanted->count,
                                             mrf_format(c->doc->scratch, "%s$%s", options->measure,
                                                        mrf_heading(c, column))) < wanted->count;
}

void mrf_columns_close(const mrf_columns *c) {
    const char *labels[MOST_SHOWN];
    size_t count = 0;
    for (size_t column = 0; column < c->sheet->width; column++)
        if (!c->taken[column] && !is_empty(c, column) && !is_other_covariate(c, column) &&
            count++ < MOST_SHOWN)
            labels[count - 1] = mrf_column_label(c, column);
    if (count > 0)
        mrf_document_ignore(c->doc, "columns",
                            mrf_join(c->doc->scratch, labels, count, MOST_SHOWN));
}

mrf_status mrf_refuse_two_values(const mrf_columns *c, size_t one, size_t other) {
    return MRF_BAD_FILE(
        c->doc, 0, "it is not plain which column holds the values; give {values %s} or {values %s}",
        mrf_column_label(c, one), mrf_column_label(c, other));
}

bool mrf_is_serial(const mrf_columns *c, size_t column) {
    mrf_run run = mrf_column(c, column);
    return c->top && column <= mrf_has_row_names(c->sheet) && run.count > 3 &&
           mrf_run_counts(run, false);
}

mrf_names mrf_names_in(mrf_arena *arena, mrf_run run) {
    mrf_names names = mrf_names_new(arena);
    char room[MRF_NUMBER_SIZE];
    double value;
    for (size_t i = 0; i < run.count; i++)
        if (mrf_run_type(run, i, &value) != MRF_IS_GAP)
            mrf_names_add(&names, mrf_run_name(run, i, true, room));
    return names;
}

size_t mrf_count_shared(const mrf_names *a, const mrf_names *b) {
    size_t shared = 0;
    for (size_t i = 0; i < a->count; i++)
        shared += mrf_names_find(b, a->items[i]) != MRF_NO_NAME;
    return shared;
}

/* A heading as it is spelt comes first, then one in another case, and then a number. */
static size_t find_named(const mrf_sheet *sheet, const char *name, mrf_picked *picked) {
    int (*const compare[])(const char *, const char *) = {strcmp, strcasecmp};
    uint64_t number;
    bool numeral = mrf_scan_whole(name, sheet->width, &number) && number > 0;
    bool headed =
        sheet->options->header == MRF_YES || (!numeral && sheet->options->header != MRF_NO);
    for (size_t way = 0; way < MRF_COUNT(compare) && headed && *name; way++)
        for (size_t column = 0; column < sheet->width; column++)
            if (compare[way](mrf_sheet_cell(sheet, 0, column), name) == 0) {
                picked->by_heading = true;
                return column;
            }
    return numeral ? number - 1 : MRF_NO_COLUMN;
}

mrf_status mrf_refuse_column(mrf_document *doc, const mrf_sheet *sheet, const char *asker,
                             const char *name) {
    const char *there[MOST_SHOWN];
    for (size_t column = 0; column < MOST_SHOWN; column++)
        there[column] = mrf_format(doc->scratch, "%.40s", mrf_sheet_cell(sheet, 0, column));
    return MRF_BAD_ROW(sheet, 0, "%s names '%.60s', which is no column; this row has: %s", asker,
                       name, mrf_join(doc->scratch, there, sheet->width, MOST_SHOWN));
}

static mrf_status pick_item(mrf_document *doc, const mrf_sheet *sheet, mrf_choice option,
                            const char *item, mrf_picked *picked) {
    size_t first = find_named(sheet, item, picked), last = first;
    const char *colon = strchr(item, ':');
    if (first == MRF_NO_COLUMN && colon) {
        first =
            find_named(sheet, mrf_format(doc->scratch, "%.*s", (int)(colon - item), item), picked);
        last = find_named(sheet, colon + 1, picked);
    }
    if (first == MRF_NO_COLUMN || last == MRF_NO_COLUMN)
        return mrf_refuse_column(doc, sheet, mrf_choice_name(doc->cx, option), item);
    if (first > last)
        return MRF_BAD_ROW(sheet, 0,
                           "%s names '%.60s', whose ends stand the other way round; swap them",
                           mrf_choice_name(doc->cx, option), item);
    for (size_t column = first; column <= last; column++) {
        for (size_t i = 0; i < picked->count; i++)
            if (picked->items[i] == column)
                return MRF_BAD_FILE(doc, 0, "%s names column %zu twice",
                                    mrf_choice_name(doc->cx, option), column + 1);
        picked->items[picked->count++] = column;
    }
    return MRF_OK;
}

mrf_status mrf_pick_columns(mrf_document *doc, const mrf_sheet *sheet, mrf_choice option,
                            size_t fewest, size_t most, mrf_picked *picked) {
    const char *text = mrf_heed(doc, option);
    *picked = (mrf_picked){.items = MRF_NEW(doc->scratch, size_t, sheet->width)};
    if (!picked->items)
        return MRF_NO_MEMORY(doc->cx);
    bool whole = find_named(sheet, text, picked) != MRF_NO_COLUMN; /* a heading may hold a comma */
    for (size_t length; *(text += strspn(text, ", ")); text += length) {
        length = whole ? strlen(text) : strcspn(text, ",");
        MRF_TRY(pick_item(doc, sheet, option, mrf_format(doc->scratch, "%.*s", (int)length, text),
                          picked));
    }
    if (picked->count < fewest || picked->count > most)
        return MRF_BAD_FILE(doc, 0, "%s names %zu of its columns, and should name %s%zu",
                            mrf_choice_name(doc->cx, option), picked->count,
                            picked->count > most && most > fewest ? "at most " : "",
                            picked->count > most ? most : fewest);
    return MRF_OK;
}
