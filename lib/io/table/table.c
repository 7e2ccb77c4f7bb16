#include "io/table/table.h"

#include "field/names.h"
#include "io/table/coordinates.h"
#include "io/table/first_row.h"

#include <math.h>
#include <string.h>

enum { WIDEST_BARE_EDGE_LIST = 5 };

typedef struct {
    bool square, hollow; /* nothing on the diagonal */
    bool symmetric, binary, negative, words;
} matrix_look;

static matrix_look look_at_matrix(const mrf_sheet *sheet, mrf_margins m) {
    matrix_look look = {.square = m.rows == m.columns && m.rows > 0};
    look.hollow = look.symmetric = look.binary = look.square;
    for (size_t i = 0; i < m.rows && look.square; i++) {
        double value;
        mrf_sheet_type(sheet, m.top + i, m.left + i, &value);
        look.hollow &= value == 0 || isnan(value);
    }
    for (size_t i = 0;
         i < m.rows && look.square && (look.hollow || m.rows <= WIDEST_BARE_EDGE_LIST); i++)
        for (size_t k = 0; k < m.rows; k++) {
            double value, mirror;
            look.words |=
                mrf_sheet_type(sheet, m.top + i, m.left + k, &value) == MRF_IS_TEXT && i != k;
            if (look.symmetric &&
                mrf_sheet_type(sheet, m.top + k, m.left + i, &mirror) == MRF_IS_NUMBER)
                look.symmetric = value == mirror || isnan(value);
            look.binary &= value == 0 || value == 1 || isnan(value);
            look.negative |= value < 0;
        }
    return look;
}

static bool names_ends(const mrf_sheet *sheet) {

    return sheet->options->header != MRF_NO && mrf_names_ends(sheet, 0);
}

/* Headings that plainly name two ends make an edge list, whatever else it has. */
static mrf_status try_nominations(mrf_document *doc, const mrf_sheet *sheet, bool *done) {
    mrf_pair pairs[MRF_MOST_PAIRS];
    mrf_nominations found;
    mrf_columns c;
    if (sheet->options->header == MRF_NO ||
        mrf_run_cell_counts(mrf_along(sheet, 0, 0)).numbers > 0 ||
        (mrf_heading_pairs(sheet, 0, MRF_PLAINLY_ENDS, pairs) > 0 &&
         mrf_find_column(sheet, 0, "alter1|alter2|nominee2") == MRF_NO_COLUMN))
        return MRF_OK;
    for (size_t row = 1; row < sheet->height; row++) /* then the first row is names, such as P1 */
        if (*mrf_sheet_cell(sheet, row, 0) &&
            strcmp(mrf_sheet_cell(sheet, row, 0), mrf_sheet_cell(sheet, 0, 1)) == 0)
            return MRF_OK;
    MRF_TRY(mrf_columns_open(doc, sheet, true, &c));
    MRF_TRY(mrf_find_nominations(&c, false, &found));
    *done = found.choices != NULL;
    return *done ? mrf_table_nominations(&c, found) : MRF_OK;
}

static mrf_status read_grid(mrf_document *doc, const mrf_sheet *sheet) {
    bool done;
    MRF_TRY(mrf_table_sites(doc, sheet, &done));
    return done ? MRF_OK : mrf_table_grid(doc, sheet);
}

/* Headings such as x and y over a whole lattice; unless that is square with an empty diagonal. */
static bool places_pixels(const mrf_sheet *sheet) {
    size_t axes[2], diagonal = 0;
    if (!mrf_names_axes(sheet, axes) || sheet->width > 3UL + mrf_has_row_names(sheet) ||
        sheet->height < 5)
        return false;
    mrf_arena *arena = mrf_arena_new(sheet->cx->arena);
    size_t lines[2], value = mrf_has_row_names(sheet);
    for (size_t k = 0; k < 2; k++)
        lines[k] = mrf_names_in(arena, mrf_down(sheet, 1, axes[k])).count;
    mrf_arena_free(arena);
    while (value == axes[0] || value == axes[1])
        value++;
    for (size_t row = 1; row < sheet->height; row++)
        diagonal +=
            strcmp(mrf_sheet_cell(sheet, row, axes[0]), mrf_sheet_cell(sheet, row, axes[1])) == 0 &&
            strcmp(mrf_sheet_cell(sheet, row, value), "0") == 0;
    bool words = mrf_run_cell_counts(mrf_down(sheet, 1, axes[0])).texts > 0;
    return !words && lines[0] > 1 && lines[1] > 1 && lines[0] * lines[1] == sheet->height - 1 &&
           !(lines[0] == lines[1] && diagonal == lines[0]);
}

static mrf_status refuse_square(const mrf_document *doc) {
    return MRF_BAD_FILE(
        doc, 0,
        "this may be an edge list or an adjacency matrix; give {layout edges} or {layout matrix}");
}

/* No edge list has only ones and zeros where a matrix has its cells. */
static bool holds_incidence(const mrf_sheet *sheet, mrf_margins m) {
    bool fits = sheet->options->two_modes && m.columns > 1 && !names_ends(sheet);
    for (size_t i = 0; fits && i < m.rows; i++) {
        mrf_cell_counts row =
            mrf_run_cell_counts((mrf_run){sheet, m.top + i, m.left, m.columns, false});
        fits = row.texts == 0 &&
               (row.zeros + row.ones == row.numbers || (m.top && m.left && m.columns > 3));
    }
    return fits;
}

static mrf_status read_network(mrf_document *doc, mrf_sheet *sheet) {
    mrf_layout layout = doc->options->layout;
    mrf_picked ends;
    if (doc->options->chosen[MRF_ENDS] && layout != MRF_MATRIX) {
        MRF_TRY(mrf_pick_columns(doc, sheet, MRF_ENDS, 2, SIZE_MAX, &ends));
        return ends.count > 2 ? mrf_table_lists(doc, sheet) : mrf_table_edges(doc, sheet);
    }
    if (layout)
        return layout == MRF_MATRIX ? mrf_table_adjacency(doc, sheet) : mrf_table_edges(doc, sheet);
    mrf_margins m = mrf_find_margins(sheet, MRF_NETWORK);
    if (m.matched || holds_incidence(sheet, m))
        return mrf_table_adjacency(doc, sheet);
    matrix_look look = look_at_matrix(sheet, m);
    bool done = false;
    if (!look.hollow || mrf_heads_nominations(sheet, 0))
        MRF_TRY(try_nominations(doc, sheet, &done));
    if (done)
        return MRF_OK;
    if (names_ends(sheet) || doc->options->chosen[MRF_VALUES])
        return mrf_table_edges(doc, sheet);
    if (!look.hollow && mrf_has_twin_columns(sheet, &(mrf_pair){0}))
        return mrf_table_edges(doc, sheet);
    bool edges = mrf_looks_like_edges(sheet, doc->scratch);
    if (look.square && !look.hollow && !look.binary && sheet->width <= WIDEST_BARE_EDGE_LIST &&
        mrf_may_be_indexed(sheet))
        return mrf_table_edges(doc, sheet);
    if (look.square && !look.words && m.rows > 1) {
        bool serial = m.top && !look.hollow && !look.binary && !look.symmetric && m.rows > 3 &&
                      mrf_run_counts(mrf_down(sheet, 1, 0), false) &&
                      !mrf_run_counts(mrf_along(sheet, 0, m.left), true) &&
                      !mrf_has_row_names(sheet);
        if (serial)
            return refuse_square(doc);
        if (!edges || m.rows > 3 || look.binary || (look.hollow && (look.symmetric || m.top)))
            return mrf_table_adjacency(doc, sheet);
        if (look.hollow || (look.symmetric && m.rows == 3))
            return refuse_square(doc);
    }
    bool narrow = sheet->width <= WIDEST_BARE_EDGE_LIST;
    bool named = mrf_run_cell_counts(mrf_head(mrf_down(sheet, 1, 1))).texts > 0;
    if (sheet->width <= 2 || (edges && (narrow || named)))
        return mrf_table_edges(doc, sheet);
    if (sheet->width == 3 && !m.left && m.rows != 3 &&
        mrf_run_cell_counts(mrf_down(sheet, m.top, 0)).wholes == m.rows && m.rows > 4)
        return mrf_table_edges(doc, sheet);
    return mrf_table_adjacency(doc, sheet);
}

static bool has_words(const mrf_sheet *sheet, size_t column) {
    mrf_run run = mrf_head(mrf_down(sheet, 1, column));
    return column < sheet->width && 2 * mrf_run_cell_counts(run).texts > run.count;
}

/* Nothing says whether it is a grid or a network. */
static mrf_status read_field(mrf_document *doc, mrf_sheet *sheet) {
    mrf_margins m = mrf_find_margins(sheet, MRF_NETWORK);
    bool counted = mrf_run_counts(mrf_along(sheet, 0, m.left), true);
    if (names_ends(sheet) || sheet->says_directed || (m.matched && !counted) ||
        (sheet->width > 1 && has_words(sheet, 1) && mrf_looks_like_edges(sheet, doc->scratch)))
        return read_network(doc, sheet);
    matrix_look look = look_at_matrix(sheet, m);
    if (look.hollow && !look.negative && m.rows > 1) {
        if (!look.symmetric && (!m.top || counted))
            mrf_warn(doc->cx,
                     "%s: taken for a network, since it is square with an empty diagonal; {as "
                     "grid} says otherwise",
                     doc->name);
        return read_network(doc, sheet);
    }
    bool narrow = m.columns + m.left <= 3;
    if (!narrow || !mrf_looks_like_edges(sheet, doc->scratch)) {
        if (narrow && m.columns > 1 && m.rows > 4)
            mrf_warn(doc->cx, "%s: taken for a grid, and not an edge list; {as} says which it is",
                     doc->name);
        return read_grid(doc, sheet);
    }
    if (m.rows <= sheet->width && sheet->width == 3)
        return MRF_BAD_FILE(doc, 0,
                            "this may be a grid or an edge list; give {as grid} or {as network}");
    return read_network(doc, sheet);
}

typedef enum { A_FIELD, ROWS, NODES } holding;

static holding guess_holding(const mrf_sheet *sheet, mrf_arena *scratch) {
    mrf_margins m = mrf_find_margins(sheet, MRF_NETWORK);
    if (names_ends(sheet) || m.matched)
        return A_FIELD;
    if (mrf_find_column(sheet, 0, "chain|iteration|logweight") != MRF_NO_COLUMN)
        return ROWS;
    if (!m.top || mrf_run_counts(mrf_along(sheet, 0, m.left), true) ||
        look_at_matrix(sheet, m).hollow)
        return A_FIELD;
    if (mrf_find_column(sheet, 0, MRF_NAME_COLUMNS) != MRF_NO_COLUMN)
        return NODES;
    if (mrf_looks_like_edges(sheet, scratch) && (has_words(sheet, 1) || sheet->width == 2))
        return A_FIELD;
    return has_words(sheet, 0) ? NODES : ROWS;
}

/* What looks like nodes or rows is sites if its values are named, or if it is a map of them. */
static bool holds_sites(const mrf_sheet *sheet, holding held) {
    bool placed = held != A_FIELD && mrf_names_axes(sheet, (size_t[2]){0});
    if (sheet->options->chosen[MRF_VALUES])
        return placed || held == NODES;
    return placed &&
           mrf_heading_mentions(mrf_sheet_cell(sheet, 0, sheet->width - 1), "probability");
}

/* By a heading, which NumPy puts in a comment. */
static bool holds_draws(const mrf_sheet *sheet) {
    mrf_sheet remark = mrf_sheet_remark(sheet);
    return !names_ends(sheet) &&
           (mrf_find_column(sheet, 0, "chain") != MRF_NO_COLUMN ||
            (remark.height > 0 && mrf_find_column(&remark, 0, "chain") != MRF_NO_COLUMN &&
             mrf_find_column(&remark, 0, "iteration|draw") != MRF_NO_COLUMN));
}

mrf_status mrf_table_read(mrf_document *doc, mrf_sheet *sheet) {
    const mrf_read_options *options = doc->options;
    if (sheet->holds_lists)
        return mrf_table_lists(doc, sheet);
    MRF_TRY(mrf_sheet_check(sheet));
    if (sheet->from_stream)
        return MRF_BAD_FILE(doc, 1,
                            "this is a stream of fields whose first line has been changed; "
                            "restore it, or remove the lines that start with #");
    holding held = options->content == MRF_FIELDS ? A_FIELD : ROWS;
    if (!options->content)
        held = guess_holding(sheet, doc->scratch);
    bool named;
    mrf_kind kind = options->kind;
    if (options->chosen[MRF_ENDS] || (options->layout && (options->layout != MRF_MATRIX || !kind)))
        kind = MRF_NETWORK;
    if (!kind && (!options->content || held == A_FIELD) && sheet->options->header != MRF_NO &&
        mrf_heads_nominations(sheet, 0))
        kind = MRF_NETWORK;
    if (!kind && (!options->content || held == A_FIELD) && places_pixels(sheet))
        kind = MRF_GRID;
    if (!kind && !options->content && holds_sites(sheet, held))
        kind = MRF_GRID;
    if (holds_draws(sheet) || (held == ROWS && (options->content || !kind)))
        return mrf_table_rows(doc, sheet);
    if (held == NODES && !kind)
        return mrf_table_nodes(doc, sheet, &named);
    if (kind == MRF_GRID && names_ends(sheet) && !options->chosen[MRF_COORDINATES] &&
        !options->chosen[MRF_VALUES])
        return MRF_BAD_FILE(doc, 0,
                            "this is an edge list, and a grid is wanted; check {model} and {as}");
    if (kind == MRF_GRID)
        return read_grid(doc, sheet);
    return kind == MRF_NETWORK ? read_network(doc, sheet) : read_field(doc, sheet);
}
