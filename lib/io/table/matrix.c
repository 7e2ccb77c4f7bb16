/* A matrix, with or without labels, as a grid or as a network. */
#include "field/modes.h"
#include "io/bytes/limits.h"
#include "io/content/draft.h"
#include "io/table/layouts.h"

#include <math.h>
#include <string.h>

static void keep_labels(mrf_document *doc, mrf_run run) {
    mrf_strings strings = {.arena = doc->cx->arena};
    mrf_key_column *key = MRF_NEW(strings.arena, mrf_key_column, 1);
    const char **names = MRF_NEW(strings.arena, const char *, run.count);
    if (!key || !names)
        return;
    for (size_t i = 0; i < run.count; i++)
        names[i] = mrf_keep(&strings, mrf_run_cell(run, i));
    *key = (mrf_key_column){.label = "1", .names = names, .look = MRF_FIRST_COLUMN};
    doc->keys = (mrf_keys){key, 1, run.count, key, true};
}

mrf_status mrf_read_pixel(const mrf_sheet *sheet, size_t row, size_t column, bool answers,
                          double *value) {
    MRF_TRY(answers ? mrf_sheet_value(sheet, row, column, value)
                    : mrf_sheet_number(sheet, row, column, value));
    if (isinf(*value))
        return MRF_BAD_ROW(sheet, row,
                           "the value in column %zu is infinite; correct it, or write "
                           "NA for a gap",
                           sheet->left + column + 1);
    return MRF_OK;
}

static void warn_of_margins(const mrf_sheet *sheet, mrf_margins m) {
    if (m.guessed)
        mrf_warn(sheet->cx, "%s:%u: this row is taken to number the columns; {header no} keeps it",
                 sheet->name, sheet->rows[0].line);
    if (m.guessed_side)
        mrf_warn(sheet->cx,
                 "%s: the first column is taken to number the rows; {header no} keeps it",
                 sheet->name);
    for (size_t column = m.left + m.columns; column < sheet->width; column++)
        mrf_warn(sheet->cx, "%s: the column '%.40s' holds words or totals, and is left out",
                 sheet->name, mrf_sheet_cell(sheet, 0, column));
}

/* Lines such as 0110, with nothing between their pixels. */
static bool has_joined_digits(const mrf_sheet *sheet) {
    size_t length = strlen(mrf_sheet_cell(sheet, 0, 0)), padded = 0;
    for (size_t row = 0; row < sheet->height; row++) {
        const char *text = mrf_sheet_cell(sheet, row, 0);
        if (sheet->width > 1 || strspn(text, "0123456789") != length || text[length])
            return false;
        padded += length > 1 && *text == '0';
    }
    return padded > 0;
}

mrf_status mrf_table_grid(mrf_document *doc, const mrf_sheet *sheet) {
    mrf_margins m = mrf_find_margins(sheet, MRF_GRID);
    mrf_document_fact(doc, "format", "matrix");
    if (m.rows == 0)
        return MRF_BAD_ROW(sheet, 0,
                           "this row is not numbers, and no other follows; a grid is a "
                           "matrix of numbers");
    if (has_joined_digits(sheet))
        return MRF_BAD_ROW(sheet, 0, "each digit seems to be a pixel; put blanks between them");
    if (m.left && m.columns == 1 && !doc->options->overlay.links_path &&
        !mrf_run_counts(mrf_down(sheet, m.top, 0), false))
        mrf_warn(doc->cx,
                 "%s: its first column is ignored, and the rest is one column of pixels; see "
                 "{neighbours} and {coordinates}",
                 doc->name);
    MRF_TRY(mrf_document_grid(doc, m.rows, m.columns));
    bool blanks = false;
    double *value = doc->data.values;
    for (size_t row = m.top; row < sheet->height; row++)
        for (size_t column = m.left; column < m.left + m.columns; column++) {
            MRF_TRY(mrf_read_pixel(sheet, row, column, false, value));
            blanks |= isnan(*value++) && !*mrf_sheet_cell(sheet, row, column);
        }
    if (blanks && sheet->bare_line)
        return MRF_BAD_FILE(doc, sheet->bare_line,
                            "this empty row may be a row of gaps; write NA "
                            "in its cells, or remove it");
    warn_of_margins(sheet, m);
    if (!m.top && m.columns == 2 && doc->options->header == MRF_UNSAID &&
        doc->data.values[0] == 0 && doc->data.values[1] == 1)
        mrf_warn(
            sheet->cx,
            "%s:%u: this row is taken for pixels; if it numbers the columns, give {header yes}",
            sheet->name, sheet->rows[0].line);
    if (m.left && m.columns == 1)
        keep_labels(doc, mrf_down(sheet, m.top, 0));
    else if (m.top && m.rows == 1)
        keep_labels(doc, (mrf_run){sheet, 0, m.left, m.columns, false});
    return mrf_check_memory(doc->cx);
}

/* Names the nodes, and finds the node of each column. Labels that only count say nothing. */
static mrf_status read_labels(mrf_draft *draft, const mrf_sheet *sheet, mrf_margins m,
                              uint32_t *node_of) {
    mrf_run side = mrf_down(sheet, m.top, 0), head = {sheet, 0, m.left, m.columns, false};
    for (uint32_t i = 0; i < m.columns; i++)
        node_of[i] = i;
    bool head_counts = !m.top || mrf_run_counts(head, true);
    if (!m.left && head_counts && (!m.top || *mrf_run_cell(head, 0) != 'V'))
        return m.top && *mrf_run_cell(head, 0) == '0'
                   ? mrf_name_nodes(draft, head)
                   : mrf_draft_number_nodes(draft, (double)m.rows);
    bool side_counts = !m.left || mrf_run_counts(side, false);
    bool head_rules =
        !m.left || (side_counts && !head_counts && mrf_run_cell_counts(head).texts > 0);
    MRF_TRY(mrf_name_nodes(draft, head_rules && !m.matched ? head : side));
    if (!m.top || head_rules || mrf_same_labels(side, head))
        return MRF_OK;
    mrf_names seen = mrf_names_new(draft->doc->scratch);
    for (uint32_t i = 0; i < m.columns; i++) {
        const char *name = mrf_run_cell(head, i);
        uint32_t node = mrf_names_find(&draft->ids, name);
        if (node == MRF_NO_NAME && head_counts && i == 0)
            return MRF_OK;
        if (node == MRF_NO_NAME || mrf_names_add(&seen, name) != i)
            return MRF_BAD_ROW(sheet, 0,
                               "the column '%.60s' has no row of its own; rows and "
                               "columns must be the same nodes, or with {bipartite}, two modes",
                               name);
        node_of[i] = node;
    }
    return MRF_OK;
}

/* The rows' names and the columns' are the same in a matrix of all the nodes. Numbers may be so by
 * chance, and then a table of modes, and no tie from a node to itself, must speak for that. */
static bool is_incidence(const mrf_sheet *sheet, mrf_margins m) {
    if (!sheet->options->two_modes || m.rows != m.columns)
        return sheet->options->two_modes && m.rows > 0;
    if (m.top && m.left && !mrf_run_counts(mrf_down(sheet, m.top, 0), false))
        return !m.matched;
    bool adjacency = sheet->options->overlay.nodes_paths.count > 0;
    for (size_t i = 0; adjacency && i < m.rows; i++)
        for (size_t k = 0; k <= i; k++)
            adjacency &= strcmp(mrf_sheet_cell(sheet, m.top + i, m.left + k),
                                i == k ? "0" : mrf_sheet_cell(sheet, m.top + k, m.left + i)) == 0;
    return !adjacency;
}

/* A margin with no labels is numbered. */
static mrf_status read_two_modes(mrf_draft *draft, const mrf_sheet *sheet, mrf_margins m,
                                 uint32_t *node_of) {
    mrf_arena *scratch = draft->doc->scratch;
    const char **names = MRF_NEW(scratch, const char *, m.columns);
    bool apart = sheet->options->modes_apart == MRF_YES;
    draft->first_mode = (uint32_t)m.rows;
    for (uint32_t k = 0; k < m.columns; k++)
        node_of[k] = draft->first_mode + k;
    if (!m.left && !m.top)
        return mrf_draft_number_nodes(draft, (double)(m.rows + m.columns));
    if (m.left)
        MRF_TRY(mrf_name_nodes(draft, mrf_down(sheet, m.top, 0)));
    if (!names || !mrf_names_pad(&draft->ids, "", 1, m.rows))
        return MRF_NO_MEMORY(sheet->cx);
    for (size_t k = 0; k < m.columns; k++) {
        names[k] = m.top ? mrf_sheet_cell(sheet, 0, m.left + k) : mrf_format(scratch, "%zu", k + 1);
        apart |= mrf_names_find(&draft->ids, names[k]) != MRF_NO_NAME;
    }
    for (uint32_t k = 0, node; k < m.columns; k++) {
        MRF_TRY(mrf_draft_node(
            draft, apart ? mrf_format(scratch, MRF_SECOND_MODE "%s", names[k]) : names[k], &node));
        if (node != node_of[k] || !*names[k])
            return MRF_BAD_ROW(sheet, 0,
                               "the name '%.60s' is empty or comes twice; give each node its own",
                               names[k]);
    }
    return MRF_OK;
}

/* True if one triangle is left blank, and the other is not. */
static bool is_half(const mrf_sheet *sheet, mrf_margins m) {
    bool filled[2] = {false, false};
    for (size_t i = 0; i < m.rows; i++)
        for (size_t k = 0; k < m.rows; k++) {
            filled[i < k] |= i != k && *mrf_sheet_cell(sheet, m.top + i, m.left + k);
            if (filled[0] && filled[1])
                return false;
        }
    return filled[0] != filled[1] && m.rows > 2;
}

/* Counts the cells that are surely ties, where those may be too many. */
static mrf_status expect_ties(const mrf_draft *draft, const mrf_sheet *sheet, mrf_margins m) {
    size_t ties = 0;
    for (size_t i = 0; i < m.rows && m.rows * m.columns > MRF_MAX_TIES; i++)
        for (size_t k = 0; k < m.columns; k++) {
            char first = *mrf_sheet_cell(sheet, m.top + i, m.left + k);
            ties += i != k && first >= '1' && first <= '9';
        }
    return mrf_draft_expect_ties(draft, ties);
}

static mrf_status read_ties(mrf_draft *draft, const mrf_sheet *sheet, mrf_margins m,
                            const uint32_t *node_of) {
    bool half = !draft->first_mode && is_half(sheet, m), zeros = false;
    size_t blanks = 0;
    for (uint32_t i = 0; i < m.rows; i++)
        for (uint32_t k = 0; k < m.columns; k++) {
            double value;
            draft->line = sheet->rows[m.top + i].line;
            bool blank = !*mrf_sheet_cell(sheet, m.top + i, m.left + k);
            if (blank && (half || i == node_of[k]))
                continue;
            MRF_TRY(mrf_read_pixel(sheet, m.top + i, m.left + k, false, &value));
            blanks += blank;
            zeros |= value == 0 && i != node_of[k];
            if (value != 0)
                MRF_TRY(mrf_draft_tie(draft, i, node_of[k], value, half));
        }
    if (blanks > 0 && !zeros)
        return MRF_BAD_FILE(draft->doc, 0,
                            "the matrix has empty cells and no zeros; write 0 for "
                            "no tie, and NA for one that was not observed");
    if (blanks > 0)
        mrf_warn(sheet->cx, "%s: empty cells, taken for missing ties: %zu", sheet->name, blanks);
    draft->by_symmetry = !half && !draft->first_mode;
    return MRF_OK;
}

mrf_status mrf_table_adjacency(mrf_document *doc, const mrf_sheet *sheet) {
    mrf_margins m = mrf_find_margins(sheet, MRF_NETWORK);
    mrf_document_fact(doc, "format", "matrix");
    bool incidence = is_incidence(sheet, m);
    if (m.rows != m.columns && !incidence)
        return MRF_BAD_FILE(doc, 0,
                            "the matrix is %zu x %zu, and a network's is square; {bipartite} reads "
                            "two modes, {ends} an edge list, and {layout lists} nominations",
                            m.rows, m.columns);
    mrf_draft draft = mrf_draft_new(doc);
    uint32_t *node_of = MRF_NEW(doc->scratch, uint32_t, m.columns);
    if (!node_of)
        return MRF_NO_MEMORY(doc->cx);
    doc->unlabelled = !m.top && !m.left;
    MRF_TRY(expect_ties(&draft, sheet, m));
    MRF_TRY(incidence ? read_two_modes(&draft, sheet, m, node_of)
                      : read_labels(&draft, sheet, m, node_of));
    MRF_TRY(read_ties(&draft, sheet, m, node_of));
    warn_of_margins(sheet, m);
    return mrf_draft_finish(&draft);
}
