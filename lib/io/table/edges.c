/* An edge list: a row for each tie. */
#include "base/numeric.h"
#include "io/content/draft.h"
#include "io/table/layouts.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { SAMPLE_ROWS = 1000 };

typedef struct {
    const mrf_sheet *sheet;
    size_t top, from, to;
    size_t value, relation, type; /* or MRF_NO_COLUMN */
} edge_columns;

static bool recurs(const mrf_sheet *sheet, const edge_columns *e, const char *name) {
    for (size_t row = 1; row < sheet->height; row++)
        if (strcmp(mrf_sheet_cell(sheet, row, e->from), name) == 0 ||
            strcmp(mrf_sheet_cell(sheet, row, e->to), name) == 0)
            return true;
    return false;
}

/* As node1 and node2 are, or i and j, where the next row's names are of another pattern. */
static bool are_twin_headings(const char *a, const char *b, const char *next) {
    size_t stem = 0;
    while (a[stem] && a[stem] == b[stem])
        stem++;
    if (!a[stem] || !b[stem] || strcmp(a + stem + 1, b + stem + 1) != 0)
        return false;
    const char ends[] = {a[stem], b[stem], '\0'};
    if (stem == 0)
        return !a[1] && mrf_word_in("ij|uv|xy", ends) >= 0 && strlen(next) > 1;
    return mrf_word_in("12|ab|ij|01", ends) >= 0 && strncmp(a, next, stem) != 0;
}

/* MRF_UNSAID where the first row is two names that come nowhere else. */
static mrf_answer starts_with_header(const mrf_sheet *sheet, const edge_columns *e) {
    if (sheet->options->header)
        return sheet->options->header;
    for (size_t column = e->from; column < sheet->width && sheet->height > 1; column++) {
        double value;
        mrf_cell_counts_of_cells below = mrf_run_cell_counts(mrf_head(mrf_down(sheet, 1, column)));
        bool text = mrf_sheet_type(sheet, 0, column, &value) == MRF_IS_TEXT;
        if (below.numbers > 0 && below.texts == 0 && (text || column > e->to))
            return text && mrf_run_cell_counts(mrf_along(sheet, 0, e->from)).numbers == 0 ? MRF_YES
                                                                                          : MRF_NO;
    }
    const char *a = mrf_sheet_cell(sheet, 0, e->from), *b = mrf_sheet_cell(sheet, 0, e->to);
    bool numbers = mrf_run_cell_counts((mrf_run){sheet, 0, e->from, 2, false}).texts == 0;
    if (numbers && !(mrf_run_counts(mrf_along(sheet, 0, 0), false) &&
                     mrf_run_cell_counts(mrf_head(mrf_down(sheet, 1, e->from))).numbers == 0))
        return MRF_NO;
    if (sheet->height == 1 || recurs(sheet, e, a) || recurs(sheet, e, b))
        return MRF_NO;
    if (numbers)
        return MRF_YES;
    return are_twin_headings(a, b, mrf_sheet_cell(sheet, 1, e->from)) ? MRF_YES : MRF_UNSAID;
}

/* A first column that counts the rows, where the next two are words or a header says so. */
static bool starts_with_index(const mrf_sheet *sheet) {
    if (sheet->width < 3)
        return false;
    if (mrf_has_row_names(sheet) || sheet->options->indexed)
        return true;
    mrf_run last = mrf_down(sheet, 1, 2);
    return mrf_run_counts(mrf_down(sheet, 0, 0), false) && last.count > 0 &&
           mrf_run_cell_counts(mrf_down(sheet, 1, 1)).texts == last.count &&
           mrf_run_cell_counts(last).texts == last.count;
}

static mrf_answer find_ends(const mrf_sheet *sheet, edge_columns *e) {
    *e = (edge_columns){
        .sheet = sheet, .value = MRF_NO_COLUMN, .relation = MRF_NO_COLUMN, .type = MRF_NO_COLUMN};
    if (sheet->options->header != MRF_NO && mrf_names_ends(sheet, 0, &e->from, &e->to))
        return MRF_YES;
    e->from = starts_with_index(sheet);
    e->to = e->from + 1;
    return e->from && mrf_has_row_names(sheet) && !sheet->options->indexed
               ? MRF_YES
               : starts_with_header(sheet, e);
}

bool mrf_looks_like_edges(const mrf_sheet *sheet, mrf_arena *scratch) {
    edge_columns e;
    if (sheet->width < 2)
        return false;
    size_t top = find_ends(sheet, &e) == MRF_YES;
    mrf_run from = mrf_down(sheet, top, e.from), to = mrf_down(sheet, top, e.to);
    from.count = to.count = mrf_min(from.count, SAMPLE_ROWS);
    mrf_cell_counts_of_cells a = mrf_run_cell_counts(from), b = mrf_run_cell_counts(to);
    if (a.texts + b.texts > 0)
        return (a.texts > 0) == (b.texts > 0) || (a.texts + b.texts < from.count) || from.count < 3;
    mrf_names ids = mrf_names_new(scratch);
    mrf_ties pairs = {.arena = scratch};
    for (size_t i = 0; i < from.count; i++) {
        uint32_t one = mrf_names_add(&ids, mrf_run_cell(from, i));
        uint32_t other = mrf_names_add(&ids, mrf_run_cell(to, i));
        if (one != other)
            mrf_ties_add(&pairs, mrf_dyad_of(true, one, other));
    }
    mrf_ties_sort(&pairs);
    return a.wholes + b.wholes == a.numbers + b.numbers && a.gaps + b.gaps < from.count &&
           2 * pairs.count > from.count && (ids.count > 2 || from.count == 1);
}

static bool is_direction(const char *text) {
    return mrf_word_in(MRF_DIRECTIONS, text) >= 0;
}

/* Columns of 0 and 1 may each be a relation, and are not passed over in silence. */
static mrf_status find_value(mrf_draft *draft, edge_columns *e) {
    const mrf_sheet *sheet = e->sheet;
    const char *wanted = sheet->options->relation;
    size_t named = MRF_NO_COLUMN;
    if (!e->top) {
        mrf_cell_counts_of_cells third = mrf_run_cell_counts(mrf_down(sheet, 0, e->to + 1));
        if (third.numbers > 0 || *mrf_sheet_cell(sheet, 0, e->to + 1) == '{' ||
            (sheet->width > e->to + 1 && third.texts == 0))
            e->value = e->to + 1;
        return MRF_OK;
    }
    e->value = mrf_find_column(sheet, 0,
                               "weight|weights|value|tie|tied|edge|count|strength|w|n|"
                               "freq|frequency|probability");
    for (size_t column = mrf_has_row_names(sheet); column < sheet->width; column++) {
        if (column == e->from || column == e->to)
            continue;
        const char *heading = mrf_sheet_cell(sheet, 0, column);
        mrf_cell_counts_of_cells c = mrf_run_cell_counts(mrf_down(sheet, 1, column));
        if (wanted && strcmp(heading, wanted) == 0 && column != e->relation)
            named = column;
        if (e->value != MRF_NO_COLUMN || c.texts > 0 || c.numbers == 0 ||
            mrf_word_in("id|index|key", heading) >= 0)
            continue;
        if (sheet->width - mrf_has_row_names(sheet) == 3) {
            e->value = column;
        } else if (c.zeros + c.ones == c.numbers && e->relation == MRF_NO_COLUMN) {
            MRF_TRY(mrf_draft_relation(draft, heading));
            if (!draft->skipping)
                named = column;
        }
    }
    draft->skipping = false;
    draft->found |= named != MRF_NO_COLUMN;
    if (wanted && strcmp(wanted, "all") == 0 && draft->relations.count > 1)
        return MRF_REFUSE(sheet->cx, "%s: relations in columns are not merged; name one",
                          sheet->name);
    if (named != MRF_NO_COLUMN) {
        e->value = named;
        e->relation = MRF_NO_COLUMN;
    }
    return MRF_OK;
}

/* The third column is then nodes, or else values. */
bool mrf_may_be_indexed(const mrf_sheet *sheet) {
    if (sheet->options->header || sheet->width < 3 || sheet->height < 3 ||
        sheet->separator == ' ' || *mrf_sheet_cell(sheet, 0, 0) != '0' ||
        !mrf_run_counts(mrf_down(sheet, 0, 0), false))
        return false;
    mrf_cell_counts_of_cells third = mrf_run_cell_counts(mrf_down(sheet, 0, 2));
    return third.wholes == sheet->height && third.zeros + third.ones < third.wholes;
}

/* pandas heads columns that have no names with 0 and 1, which may also be a tie. */
static void heed_numbered_columns(edge_columns *e) {
    const mrf_sheet *sheet = e->sheet;
    if (sheet->options->header || e->top || e->from || sheet->separator != ',' ||
        sheet->height < 3 || *mrf_sheet_cell(sheet, 0, 0) != '0' ||
        !mrf_run_counts(mrf_along(sheet, 0, 0), false))
        return;
    e->top = !recurs(sheet, e, "0") && !recurs(sheet, e, "1") && !recurs(sheet, e, "2");
    mrf_warn(sheet->cx,
             e->top ? "%s:%u: this row is taken for a header; {header no} makes it a tie"
                    : "%s:%u: this row is taken for a tie; {header yes} makes it a header",
             sheet->name, sheet->rows[0].line);
}

static mrf_status find_columns(mrf_draft *draft, const mrf_sheet *sheet, edge_columns *e) {
    mrf_answer header = find_ends(sheet, e);
    if (header == MRF_UNSAID && sheet->height > 4)
        return MRF_BAD_ROW(
            sheet, 0,
            "'%.40s' and '%.40s' may be a header or a tie; give {header yes} or {header no}",
            mrf_sheet_cell(sheet, 0, e->from), mrf_sheet_cell(sheet, 0, e->to));
    if (header == MRF_UNSAID)
        mrf_warn(sheet->cx, "%s:%u: this row is taken for a tie; {header yes} makes it a header",
                 sheet->name, sheet->rows[0].line);
    e->top = header == MRF_YES;
    if (!e->top && !e->from && mrf_may_be_indexed(sheet))
        return MRF_BAD_ROW(sheet, 0,
                           "the first column may number the rows or name nodes; give {header "
                           "index} or {header no}");
    heed_numbered_columns(e);
    if (e->top) {
        e->type = mrf_find_column(sheet, 0, "type|direction");
        if (sheet->height < 2 ||
            !is_direction(mrf_sheet_cell(sheet, 1, e->type == MRF_NO_COLUMN ? 0 : e->type)))
            e->type = MRF_NO_COLUMN;
        e->relation = mrf_find_column(
            sheet, 0, e->type != MRF_NO_COLUMN ? MRF_RELATION_KEYS : MRF_RELATION_KEYS "|type");
    }
    return find_value(draft, e);
}

/* networkx writes a tie's attributes as {'weight': 2, ...}. */
static mrf_status read_value(const edge_columns *e, size_t row, double *value) {
    *value = 1;
    const char *text = e->value == MRF_NO_COLUMN ? "{" : mrf_sheet_cell(e->sheet, row, e->value);
    if (*text != '{')
        return mrf_sheet_number(e->sheet, row, e->value, value);
    const char *weight = strstr(text, "'weight': ");
    char *end;
    if (!weight)
        return MRF_OK;
    weight += strlen("'weight': ");
    if (strncmp(weight, "np.", 3) == 0 && strchr(weight, '('))
        weight = strchr(weight, '(') + 1;
    *value = strtod(weight, &end);
    return end > weight ? MRF_OK : MRF_BAD_ROW(e->sheet, row, "the weight is not a number");
}

static bool lacks_name(const mrf_sheet *sheet, size_t row, size_t column) {
    const char *text = mrf_sheet_cell(sheet, row, column);
    return !*text || (strchr("Nn#<", *text) && !mrf_sheet_is_quoted(sheet, row, column) &&
                      (strcmp(text, "NA") == 0 || mrf_word_in("NaN|#N/A|<NA>", text) >= 0));
}

typedef struct {
    size_t lone, blank; /* rows with one name; with an empty value */
} oddities;

/* A row with one name is a node with no tie. */
static mrf_status read_row(mrf_draft *draft, const edge_columns *e, size_t row, bool numeric,
                           oddities *odd) {
    const mrf_sheet *sheet = e->sheet;
    uint32_t ends[2] = {0};
    size_t found = 0;
    char room[MRF_NUMBER_SIZE];
    draft->line = sheet->rows[row].line;
    for (int end = 0; end < 2; end++)
        if (!lacks_name(sheet, row, end ? e->to : e->from)) {
            mrf_run column = mrf_down(sheet, 0, end ? e->to : e->from);
            MRF_TRY(
                mrf_draft_node(draft, mrf_run_name(column, row, numeric, room), &ends[found++]));
        }
    const char *type = e->type == MRF_NO_COLUMN ? "" : mrf_sheet_cell(sheet, row, e->type);
    int direction = *type ? mrf_word_in(MRF_DIRECTIONS, type) : -1;
    draft->directed |= direction == 0;
    odd->lone += found < 2;
    if (found < 2)
        return MRF_OK;
    double value;
    MRF_TRY(read_value(e, row, &value));
    odd->blank += isnan(value) && !*mrf_sheet_cell(sheet, row, e->value);
    if (e->relation != MRF_NO_COLUMN)
        MRF_TRY(mrf_draft_relation(draft, mrf_sheet_cell(sheet, row, e->relation)));
    return mrf_draft_tie(draft, ends[0], ends[1], value, direction > 0);
}

/* Where all the other names are numbers, a word is a slip. */
static mrf_status check_names(const edge_columns *e, bool *numeric) {
    mrf_run ends[] = {mrf_down(e->sheet, e->top, e->from), mrf_down(e->sheet, e->top, e->to)};
    mrf_cell_counts_of_cells a = mrf_run_cell_counts(ends[0]), b = mrf_run_cell_counts(ends[1]);
    *numeric = a.wholes + a.gaps + b.wholes + b.gaps == 2 * ends[0].count;
    if (a.texts + b.texts == 0 || a.texts + b.texts > 2 || a.numbers + b.numbers < 4)
        return MRF_OK;
    double value;
    for (size_t i = 0; i < 2 * ends[0].count; i++)
        if (mrf_run_type(ends[i % 2], i / 2, &value) == MRF_IS_TEXT)
            mrf_warn(e->sheet->cx,
                     "%s:%u: '%.40s' is taken for a node, though the others are numbers",
                     e->sheet->name, e->sheet->rows[e->top + i / 2].line,
                     mrf_run_cell(ends[i % 2], i / 2));
    return MRF_OK;
}

/* Counts the names of a long list by their hashes, before any is stored. */
static mrf_status expect_nodes(mrf_draft *draft, const edge_columns *e) {
    enum { SLOTS = 2 * MRF_MAX_NODES, BATCH = 64 };
    const mrf_sheet *sheet = e->sheet;
    size_t cells = 2 * sheet->height, count = 0;
    uint32_t *seen = cells > MRF_MAX_NODES ? MRF_NEW(draft->doc->scratch, uint32_t, SLOTS) : NULL;
    for (size_t next = 2 * e->top; seen && next < cells && count <= MRF_MAX_NODES;) {
        uint64_t hashes[BATCH];
        size_t batch = 0;
        for (; batch < BATCH && next < cells; next++)
            if (!lacks_name(sheet, next / 2, next % 2 ? e->to : e->from)) {
                hashes[batch] =
                    mrf_hash_name(mrf_sheet_cell(sheet, next / 2, next % 2 ? e->to : e->from));
                __builtin_prefetch(seen + hashes[batch++] % SLOTS);
            }
        for (size_t i = 0; i < batch; i++) {
            uint32_t at = hashes[i] % SLOTS, tag = (uint32_t)(hashes[i] >> 32) | 1;
            while (seen[at] && seen[at] != tag)
                at = (at + 1) % SLOTS;
            count += !seen[at];
            seen[at] = tag;
        }
    }
    mrf_release(seen);
    return mrf_draft_expect_nodes(draft, count);
}

static void expect_rows(const mrf_draft *draft, const mrf_sheet *sheet, size_t row) {
    size_t end = mrf_min(row + MRF_EXPECTED_ROWS, sheet->height - 1);
    if (row > 0)
        mrf_names_expect(&draft->ids, mrf_sheet_cell(sheet, row, 0), mrf_sheet_cell(sheet, end, 0),
                         0);
}

mrf_status mrf_table_edges(mrf_document *doc, const mrf_sheet *sheet) {
    if (sheet->width < 2)
        return MRF_BAD_ROW(sheet, 0, "an edge list needs two columns; name the {separator}");
    mrf_document_fact(doc, "format", "edges");
    mrf_draft draft = mrf_draft_new(doc);
    edge_columns e;
    bool numeric;
    oddities odd = {0};
    MRF_TRY(find_columns(&draft, sheet, &e));
    MRF_TRY(expect_nodes(&draft, &e));
    MRF_TRY(check_names(&e, &numeric));
    doc->omits_isolates = true;
    draft.directed = sheet->says_directed;
    for (size_t row = e.top; row < sheet->height; row++) {
        if (row % MRF_EXPECTED_ROWS == 0)
            expect_rows(&draft, sheet, row);
        MRF_TRY(read_row(&draft, &e, row, numeric, &odd));
    }
    if (odd.blank > 0)
        mrf_warn(doc->cx, "%s: ties with an empty value, taken for missing ties: %zu", doc->name,
                 odd.blank);
    if (odd.lone > 0)
        mrf_warn(doc->cx, "%s: rows that name fewer than two nodes, and so no tie: %zu", doc->name,
                 odd.lone);
    return mrf_draft_finish(&draft);
}
