/* Adjacency lists and nomination sheets: a row for each node, with its name and those that it
 * names. */
#include "base/numeric.h"
#include "io/bytes/limits.h"
#include "io/table/layouts.h"
#include "io/table/naming.h"

#include <string.h>

enum { MOST_TITLES = 20 };

typedef struct {
    const mrf_columns *c;
    mrf_nominations sheet;
    mrf_naming naming;
    mrf_draft draft;
    size_t egos;
    mrf_names fillers;
} lists;

static size_t cells_of(const lists *l, size_t row) {
    size_t count = l->c->sheet->rows[row].count;
    return l->sheet.choices ? mrf_min(count, l->c->sheet->width) : count;
}

static const char *choice_at(const lists *l, size_t row, size_t column, char *room) {
    bool chosen = l->sheet.choices ? l->sheet.choices[column] : column != l->sheet.ego;
    return chosen ? mrf_name_at(&l->naming, row, column, room) : NULL;
}

/* Those who have a row come first. Under a header, each has one. */
static mrf_status read_egos(lists *l) {
    const mrf_sheet *sheet = l->c->sheet;
    char room[MRF_NUMBER_SIZE];
    for (size_t row = l->c->top; row < sheet->height; row++) {
        const char *name = mrf_name_at(&l->naming, row, l->sheet.ego, room);
        uint32_t node;
        l->draft.line = sheet->rows[row].line;
        if (!name)
            return MRF_BAD_ROW(sheet, row, "the row should start with a node's name; add it");
        MRF_TRY(mrf_draft_node(&l->draft, name, &node));
        if (l->sheet.choices && node != row - l->c->top)
            return MRF_BAD_ROW(
                sheet, row, "'%.60s' has a row already; give each node one, and each wave a file",
                name);
    }
    l->egos = l->draft.ids.count;
    return MRF_OK;
}

/* What has no row only fills a cell if it is a number that comes twice running. Under a header, so
 * do the codes of surveys, a number among words, and a word for nobody. */
static void find_fillers(lists *l) {
    const mrf_sheet *sheet = l->c->sheet;
    bool in_words = mrf_run_cell_counts(mrf_column(l->c, l->sheet.ego)).numbers == 0;
    for (size_t row = l->c->top; row < sheet->height; row++) {
        double value, last = NAN;
        char room[MRF_NUMBER_SIZE];
        for (size_t column = 0; column < cells_of(l, row); column++) {
            const char *name = choice_at(l, row, column, room);
            if (!name)
                continue;
            bool number = mrf_sheet_type(sheet, row, column, &value) == MRF_IS_NUMBER;
            bool odd =
                number
                    ? value <= 0 || value == 99 || value == 999 || value == 9999 || in_words
                    : mrf_word_in("nobody|no one|noone|keiner|niemand|personne|nadie", name) >= 0;
            if ((value == last || (odd && l->c->top)) &&
                mrf_names_find(&l->draft.ids, name) == MRF_NO_NAME)
                mrf_names_add(&l->fillers, name);
            last = value;
        }
    }
    if (l->fillers.count > 0)
        mrf_warn(sheet->cx, "%s: these have no row, and are taken to mean nobody: %s", sheet->name,
                 mrf_join(l->c->doc->scratch, l->fillers.items, l->fillers.count, 4));
}

static mrf_status read_ties(lists *l, size_t row) {
    char room[MRF_NUMBER_SIZE];
    uint32_t from, to;
    l->draft.line = l->c->sheet->rows[row].line;
    MRF_TRY(mrf_draft_node(&l->draft, mrf_name_at(&l->naming, row, l->sheet.ego, room), &from));
    for (size_t column = 0; column < cells_of(l, row); column++) {
        if (l->sheet.relations && l->sheet.relations[column])
            MRF_TRY(mrf_draft_relation(&l->draft, l->sheet.relations[column]));
        const char *name = choice_at(l, row, column, room);
        if (!name || mrf_names_find(&l->fillers, name) != MRF_NO_NAME)
            continue;
        MRF_TRY(mrf_draft_node(&l->draft, name, &to));
        MRF_TRY(mrf_draft_tie(&l->draft, from, to, 1, false));
    }
    return MRF_OK;
}

/* The other columns of a sheet are attributes. */
static mrf_status read_the_rest(lists *l) {
    const mrf_columns *c = l->c;
    mrf_names *ids = &l->draft.ids;
    if (ids->count > l->egos)
        mrf_warn(c->doc->cx,
                 "%s: these are named and have no row, and are taken for nodes that name nobody "
                 "(see {absent}): %s",
                 c->doc->name,
                 mrf_join(c->doc->scratch, ids->items + l->egos, ids->count - l->egos, 4));
    for (size_t column = 0; column < c->sheet->width; column++) {
        c->taken[column] = column == l->sheet.ego || l->sheet.choices[column];
        if (c->taken[column] || !*mrf_heading(c, column))
            continue;
        c->taken[column] = true;
        MRF_TRY(mrf_read_attribute(&l->draft, mrf_column(c, column)));
    }
    mrf_columns_close(c);
    return MRF_OK;
}

mrf_status mrf_table_nominations(const mrf_columns *c, mrf_nominations sheet) {
    mrf_document *doc = c->doc;
    lists l = {c, sheet, mrf_naming_of(c, sheet.ego, sheet.choices), mrf_draft_new(doc),
               .fillers = mrf_names_new(doc->scratch)};
    mrf_document_fact(doc, "format", "lists");
    doc->omits_isolates = true;
    MRF_TRY(read_egos(&l));
    find_fillers(&l);
    if (!sheet.choices) /* nodes stand as they first appear */
        l.draft.ids = mrf_names_new(doc->cx->arena);
    for (size_t row = c->top; row < c->sheet->height; row++)
        MRF_TRY(read_ties(&l, row));
    if (sheet.choices)
        MRF_TRY(read_the_rest(&l));
    return mrf_draft_finish(&l.draft);
}

/* Headings are words that come nowhere else, and either say what they are or stand over numbers. */
static bool is_header(const mrf_sheet *sheet, size_t row) {
    const char *first = mrf_sheet_cell(sheet, row, 0);
    mrf_run cells = {sheet, row, 0, sheet->rows[row].count, false};
    if (row + 1 == sheet->height || cells.count < 2 || mrf_run_cell_counts(cells).numbers > 0)
        return false;
    for (size_t below = row + 1; below < sheet->height; below++)
        for (size_t column = 0; column < 2; column++)
            if (*mrf_run_cell(cells, column) &&
                strcmp(mrf_sheet_cell(sheet, below, 0), mrf_run_cell(cells, column)) == 0)
                return false;
    if (mrf_heads_nominations(sheet, row))
        return true;
    return row == 0 && (mrf_heads_names(first) || mrf_heading_is(first, "ego|from|source") ||
                        mrf_run_cell_counts(mrf_down(sheet, 1, 0)).texts == 0);
}

static bool find_header(mrf_sheet *sheet) {
    if (sheet->options->header)
        return sheet->options->header == MRF_YES;
    for (size_t row = 0; row < mrf_min(sheet->height, MOST_TITLES); row++)
        if (is_header(sheet, row)) {
            mrf_sheet_drop_titles(sheet, row);
            return true;
        }
    return false;
}

/* Where no headings run in a series, a column is nominations if it names someone who has a row. */
static void choose_by_content(const mrf_columns *c, mrf_nominations *sheet) {
    mrf_arena *scratch = c->doc->scratch;
    size_t ego = mrf_has_row_names(c->sheet) && mrf_heads_names(mrf_heading(c, 1));
    mrf_names egos = mrf_names_in(scratch, mrf_column(c, ego));
    *sheet = (mrf_nominations){ego, MRF_NEW(scratch, bool, c->sheet->width), NULL};
    for (size_t column = ego + 1; sheet->choices && column < c->sheet->width; column++) {
        mrf_names named = mrf_names_in(scratch, mrf_column(c, column));
        const char *heading = mrf_heading(c, column);
        bool trait = mrf_heading_is(heading, "age|grade|class|year|sex|gender|school|group");
        sheet->choices[column] = !trait && (!*heading || column == ego + 1 || named.count == 0 ||
                                            mrf_count_shared(&named, &egos) > 0);
    }
}

static mrf_status take_as_told(mrf_document *doc, mrf_sheet *sheet) {
    mrf_picked picked;
    mrf_columns c;
    MRF_TRY(mrf_pick_columns(doc, sheet, MRF_ENDS, 2, SIZE_MAX, &picked));
    MRF_TRY(mrf_columns_open(doc, sheet, picked.by_heading || find_header(sheet), &c));
    mrf_nominations told = {picked.items[0], MRF_NEW(doc->scratch, bool, sheet->width), NULL};
    MRF_TRY(mrf_check_memory(doc->cx));
    for (size_t i = 1; i < picked.count; i++)
        told.choices[picked.items[i]] = true;
    return mrf_table_nominations(&c, told);
}

mrf_status mrf_table_lists(mrf_document *doc, mrf_sheet *sheet) {
    bool told = doc->options->chosen[MRF_ENDS] != NULL, header = !told && find_header(sheet);
    mrf_columns c;
    mrf_nominations found = {0};
    size_t widest = 1;
    for (size_t row = 0; row < sheet->height; row++)
        widest = mrf_max(widest, sheet->rows[row].count);
    bool by_columns = widest * sheet->height <= MRF_MAX_CELLS;
    if (sheet->holds_lists && by_columns)
        sheet->width = widest;
    if (told)
        return take_as_told(doc, sheet);
    MRF_TRY(mrf_columns_open(doc, sheet, header, &c));
    if (header && by_columns)
        MRF_TRY(mrf_find_nominations(&c, true, &found));
    if (!found.choices)
        found.ego = 0;
    if (header && by_columns && !found.choices &&
        mrf_names_in(doc->scratch, mrf_column(&c, 0)).count + 1 == sheet->height)
        choose_by_content(&c, &found);
    return mrf_table_nominations(&c, found);
}
