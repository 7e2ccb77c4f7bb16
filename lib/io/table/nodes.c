/* A table of nodes: their names, and a column for each attribute. */
#include "io/content/draft.h"
#include "io/table/layouts.h"

#include <math.h>
#include <string.h>

static mrf_names names_in(mrf_arena *scratch, mrf_run column) {
    mrf_names names = mrf_names_new(scratch);
    bool numeric = mrf_run_cell_counts(column).wholes == column.count;
    char room[MRF_NUMBER_SIZE];
    for (size_t i = 0; i < column.count; i++)
        mrf_names_add(&names, mrf_run_name(column, i, numeric, room));
    return names;
}

static size_t count_known(const mrf_names *names, const mrf_space *known) {
    size_t found = 0;
    mrf_numeral room;
    for (uint32_t i = 0; known && i < known->nodes; i++)
        found += mrf_names_find(names, mrf_node_name(known, i, &room)) != MRF_NO_NAME;
    return found;
}

/* The first row of a bare list of names is one of them. */
static bool has_header(const mrf_sheet *sheet, const mrf_space *known) {
    if (sheet->options->header == MRF_YES ||
        mrf_find_column(sheet, 0, MRF_NAME_COLUMNS) != MRF_NO_COLUMN)
        return true;
    double value;
    mrf_numeral room;
    for (uint32_t i = 0; known && i < known->nodes; i++)
        if (strcmp(mrf_sheet_cell(sheet, 0, 0), mrf_node_name(known, i, &room)) == 0)
            return false;
    return mrf_sheet_type(sheet, 0, 0, &value) != MRF_IS_NUMBER;
}

/* The column that holds most of the known names. Numbers name nodes only in a first column or under
 * a heading such as id, since an attribute may take the same values by chance. */
static size_t find_names(mrf_arena *scratch, const mrf_sheet *sheet, size_t top,
                         const mrf_space *known) {
    size_t best = MRF_NO_COLUMN, most = 0, first = top && mrf_has_row_names(sheet);
    for (size_t column = 0; column < sheet->width; column++) {
        mrf_run run = mrf_down(sheet, top, column);
        mrf_sheet one = *sheet;
        one.left += column;
        one.width = 1;
        bool headed = top && mrf_find_column(&one, 0, MRF_NAME_COLUMNS) == 0;
        bool words = mrf_run_cell_counts(run).texts > 0;
        if (!headed && !words && column > first)
            continue;
        mrf_arena *arena = mrf_arena_new(scratch);
        mrf_names names = names_in(arena, run);
        bool distinct = names.count == run.count, index = column < first && !words;
        size_t found = count_known(&names, known);
        mrf_arena_free(arena);
        bool plausible = headed || !top ||
                         (distinct && (found > 0 || (words && column <= first))) ||
                         (words && known && 2 * found > known->nodes);
        size_t score = 8 * found + 4UL * headed + 2UL * !index + 1;
        if (plausible && score > most) {
            best = column;
            most = score;
        }
    }
    return best;
}

mrf_status mrf_name_nodes(mrf_draft *draft, mrf_run labels) {
    bool numeric = mrf_run_cell_counts(labels).wholes == labels.count;
    char room[MRF_NUMBER_SIZE];
    for (uint32_t i = 0, node; i < labels.count; i++) {
        const char *name = mrf_run_name(labels, i, numeric, room);
        MRF_TRY(mrf_draft_node(draft, name, &node));
        if (node != i || !*name)
            return MRF_BAD_ROW(labels.sheet, labels.row + i * labels.down,
                               "the name '%.60s' is empty or comes twice; give each node its own",
                               name);
    }
    return MRF_OK;
}

/* Numbers and truth values get one spelling. Among words, None and - are words too. */
static mrf_status read_value(mrf_run column, size_t i, bool words, char *room, const char **text) {
    double value;
    mrf_cell_type type = mrf_run_type(column, i, &value);
    *text = mrf_run_cell(column, i);
    int truth = mrf_word_in("false|true", *text);
    if (type == MRF_IS_GAP &&
        (!words || strcmp(*text, "NA") == 0 || mrf_word_in("|N/A|#N/A|NaN|<NA>", *text) >= 0))
        *text = NULL;
    if (words || !*text)
        return MRF_OK;
    MRF_TRY(mrf_sheet_number(column.sheet, column.row + i, column.column, &value));
    mrf_print_number(room, value);
    *text = room;
    if (truth >= 0)
        *text = truth ? "TRUE" : "FALSE";
    return MRF_OK;
}

static void warn_of_slip(mrf_run column, const char *name) {
    double value;
    size_t i = 0;
    while (mrf_run_type(column, i, &value) != MRF_IS_TEXT)
        i++;
    mrf_warn(column.sheet->cx, "%s:%u: '%.40s' is not a number, so %.40s is taken for categories",
             column.sheet->name, column.sheet->rows[column.row + i].line, mrf_run_cell(column, i),
             name);
}

static mrf_status read_attribute(mrf_draft *draft, mrf_run column) {
    const char *name = mrf_sheet_cell(column.sheet, 0, column.column);
    mrf_cell_counts_of_cells c = mrf_run_cell_counts(column);
    if (!*name && c.gaps == column.count)
        return MRF_OK;
    if (!*name || mrf_names_find(&draft->attributes, name) != MRF_NO_NAME)
        return MRF_BAD_ROW(column.sheet, 0,
                           "the heading '%.60s' of column %zu is empty or comes "
                           "twice; give each column its own",
                           name, column.column + 1);
    if (c.texts > 0 && c.numbers > c.texts)
        warn_of_slip(column, name);
    for (uint32_t i = 0; i < column.count; i++) {
        char room[MRF_NUMBER_SIZE];
        const char *text;
        MRF_TRY(read_value(column, i, c.texts > 0, room, &text));
        MRF_TRY(mrf_draft_attribute(draft, name, i, text));
    }
    return MRF_OK;
}

mrf_status mrf_table_nodes(mrf_document *doc, const mrf_sheet *sheet, const mrf_space *known,
                           bool *named) {
    size_t top = has_header(sheet, known), count = sheet->height - top;
    mrf_document_fact(doc, "format", "nodes");
    if (!top && sheet->width > 1)
        return MRF_BAD_ROW(sheet, 0, "a table of nodes needs a first row that names its columns");
    if (count == 0)
        return MRF_BAD_ROW(sheet, 0, "the table is empty below its header; check what made it");
    mrf_draft draft = mrf_draft_new(doc);
    MRF_TRY(mrf_draft_number_nodes(&draft, (double)count));
    size_t names = find_names(doc->scratch, sheet, top, known);
    *named = names != MRF_NO_COLUMN;
    if (*named) {
        draft.numbered = 0;
        MRF_TRY(mrf_name_nodes(&draft, mrf_down(sheet, top, names)));
    }
    for (size_t column = mrf_has_row_names(sheet); top && column < sheet->width; column++)
        if (column != names)
            MRF_TRY(read_attribute(&draft, mrf_down(sheet, 1, column)));
    return mrf_draft_finish(&draft);
}
