/* A table of nodes: their names, and a column for each attribute. */
#include "io/bytes/limits.h"
#include "io/content/draft.h"
#include "io/table/keys.h"
#include "io/table/layouts.h"
#include "io/table/naming.h"

#include <math.h>
#include <string.h>

/* The first row of a bare list of names is one of them. */
static bool has_header(const mrf_sheet *sheet, const mrf_space *known) {
    if (sheet->options->header == MRF_YES || sheet->options->chosen[MRF_KEY] ||
        mrf_find_column(sheet, 0, MRF_NAME_COLUMNS) != MRF_NO_COLUMN)
        return true;
    double value;
    mrf_numeral room;
    for (uint32_t i = 0; known && i < known->nodes; i++)
        if (strcmp(mrf_sheet_cell(sheet, 0, 0), mrf_node_name(known, i, &room)) == 0)
            return false;
    return mrf_sheet_type(sheet, 0, 0, &value) != MRF_IS_NUMBER;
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

static void warn_of_slip(mrf_run column, const char *name) {
    double value;
    size_t i = 0;
    while (mrf_run_type(column, i, &value) != MRF_IS_TEXT)
        i++;
    mrf_warn(column.sheet->cx, "%s:%u: '%.40s' is not a number, so %.40s is taken for categories",
             column.sheet->name, column.sheet->rows[column.row + i].line, mrf_run_cell(column, i),
             name);
}

/* Codes such as 007 keep their spelling, and so do 1.1 and 1.10 where a column has both. */
static bool holds_codes(mrf_arena *parent, mrf_run column) {
    mrf_arena *arena = mrf_arena_new(parent);
    mrf_names spelt = mrf_names_new(arena), meant = mrf_names_new(arena);
    bool codes = false, padded = false;
    double value;
    for (size_t i = 0; i < column.count; i++) {
        const char *text = mrf_run_cell(column, i);
        codes |= text[0] == '0' && text[1] && !text[strspn(text, "0123456789")];
        padded |= strchr(text, '.') && text[strlen(text) - 1] == '0';
    }
    for (size_t i = 0; i < column.count && padded && !codes; i++) {
        const char *text = mrf_run_cell(column, i);
        char room[MRF_NUMBER_SIZE];
        if (mrf_run_type(column, i, &value) != MRF_IS_NUMBER || value == floor(value) ||
            text[strspn(text, "0123456789.")])
            continue;
        mrf_print_number(room, value);
        codes = mrf_names_add(&spelt, text) != MRF_NO_NAME &&
                mrf_names_add(&meant, room) != MRF_NO_NAME && spelt.count > meant.count;
    }
    mrf_arena_free(arena);
    return codes;
}

/* NA is a value too among others such as EU and AS. */
static bool holds_country_codes(mrf_run column) {
    size_t others = 0;
    for (size_t i = 0; i < column.count; i++) {
        const char *text = mrf_run_cell(column, i);
        if (*text && !mrf_is_country_code(text))
            return false;
        others += *text && strcmp(text, "NA") != 0;
    }
    return others > 0;
}

typedef struct {
    bool words, codes, keeps_na;
} attribute_look;

/* Numbers and truth values get one spelling. Among words, None and - are words too. */
static mrf_status read_value(mrf_run column, size_t i, attribute_look look, char *room,
                             const char **text) {
    double value;
    mrf_cell_type type = mrf_run_type(column, i, &value);
    *text = mrf_run_cell(column, i);
    int truth = mrf_word_in("false|true", *text);
    bool is_na =
        strcmp(*text, "NA") == 0 &&
        !(look.keeps_na && mrf_sheet_is_quoted(column.sheet, column.row + i, column.column));
    bool is_nan = mrf_word_in("NaN", *text) == 0 && strcmp(*text, "Nan") != 0;
    if (type == MRF_IS_GAP &&
        (!look.words || is_na || is_nan || mrf_word_in("|N/A|#N/A|<NA>", *text) >= 0))
        *text = NULL;
    if (look.words || look.codes || !*text)
        return MRF_OK;
    MRF_TRY(mrf_sheet_number(column.sheet, column.row + i, column.column, &value));
    mrf_print_number(room, value);
    *text = room;
    if (truth >= 0)
        *text = truth ? "TRUE" : "FALSE";
    return MRF_OK;
}

void mrf_warn_of_code(mrf_run column, const char *name) {
    const char *code = NULL;
    double value;
    for (size_t i = 0; i < column.count; i++) {
        const char *text = mrf_run_cell(column, i);
        if (mrf_run_type(column, i, &value) != MRF_IS_NUMBER || value >= 0)
            continue;
        if (text[1 + strspn(text + 1, "9")])
            return;
        code = text;
    }
    if (code)
        mrf_warn(column.sheet->cx,
                 "%s: %.20s is taken for a value of %.40s; write NA if it means no answer",
                 column.sheet->name, code, name);
}

mrf_status mrf_read_attribute(mrf_draft *draft, mrf_run column) {
    const char *name = mrf_sheet_cell(column.sheet, 0, column.column);
    mrf_cell_counts c = mrf_run_cell_counts(column);
    if (!*name && c.gaps == column.count)
        return MRF_OK;
    if (!*name || mrf_names_find(&draft->attributes, name) != MRF_NO_NAME)
        return MRF_BAD_ROW(
            column.sheet, 0,
            "the heading '%.60s' of column %zu is empty or comes twice; give each column its own",
            name, column.column + 1);
    if (c.texts > 0 && c.numbers > c.texts)
        warn_of_slip(column, name);
    mrf_warn_of_code(column, name);
    attribute_look look = {.words = c.texts > 0, .keeps_na = holds_country_codes(column)};
    look.codes = !look.words && holds_codes(draft->doc->scratch, column);
    for (uint32_t i = 0; i < column.count; i++) {
        char room[MRF_NUMBER_SIZE];
        const char *text;
        MRF_TRY(read_value(column, i, look, room, &text));
        MRF_TRY(mrf_draft_attribute(draft, name, i, text));
    }
    return MRF_OK;
}

mrf_status mrf_table_nodes(mrf_document *doc, const mrf_sheet *sheet, bool *named) {
    const mrf_read_options *options = doc->options;
    size_t top = has_header(sheet, options->known), count = sheet->height - top;
    mrf_document_fact(doc, "format", "nodes");
    if (!top && sheet->width > 1)
        return MRF_BAD_ROW(sheet, 0, "a table of nodes needs a first row that names its columns");
    if (count == 0)
        return MRF_BAD_ROW(sheet, 0, "the table is empty below its header; check what made it");
    if (sheet->width > MRF_MAX_ATTRIBUTES + 2 ||
        count * sheet->width > MRF_MAX_ATTRIBUTE_VALUES + 2 * count)
        return MRF_BAD_FILE(
            doc, 0,
            "past the limit of %d attributes, or of %d values; remove those that are not needed",
            MRF_MAX_ATTRIBUTES, MRF_MAX_ATTRIBUTE_VALUES);
    mrf_draft draft = mrf_draft_new(doc);
    mrf_columns c;
    mrf_keys keys;
    const mrf_key_column *key;
    MRF_TRY(mrf_draft_number_nodes(&draft, (double)count));
    MRF_TRY(mrf_columns_open(doc, sheet, top, &c));
    MRF_TRY(mrf_find_keys(doc->scratch, &c, &keys));
    MRF_TRY(
        mrf_choose_key(doc->cx, doc->name, &keys, options->known, options->known_by_place, &key));
    if ((*named = key != NULL)) {
        draft.numbered = 0;
        c.taken[key->column] = true;
        MRF_TRY(mrf_name_nodes(&draft, mrf_column(&c, key->column)));
    }
    for (size_t column = mrf_has_row_names(sheet); top && column < sheet->width; column++) {
        if (!c.taken[column])
            MRF_TRY(mrf_read_attribute(&draft, mrf_column(&c, column)));
        c.taken[column] = true;
    }
    mrf_columns_close(&c);
    return mrf_draft_finish(&draft);
}
