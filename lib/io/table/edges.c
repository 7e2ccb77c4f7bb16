/* An edge list: a row for each tie. */
#include "base/number.h"
#include "base/numeric.h"
#include "field/modes.h"
#include "io/bytes/letters.h"
#include "io/table/ends.h"
#include "io/table/layouts.h"
#include "io/table/naming.h"
#include "io/table/survey_columns.h"
#include "io/table/tie_values.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    mrf_columns c;
    mrf_pair ends;
    size_t value, relation, type; /* or MRF_NO_COLUMN */
    mrf_survey_columns survey;
    mrf_naming naming;
    bool apart;         /* the two columns number their nodes separately */
    size_t lone, blank; /* rows with one name; with an empty value */
    mrf_names seconds;  /* those of the first that have no name before them */
} edge_list;

/* 1 for directed, 0 for undirected, or -1. Gephi writes these in its user's language. */
static int direction_in(const char *text) {
    const char *word = mrf_fold(text, &(mrf_folded){0});
    if (mrf_word_in("directed|orienté|dirigé|gerichtet|dirigido|dirigida|direcionado|direcionada|"
                    "orientato|diretto|gericht|skierowana|orientovaná|yönlü|ориентированное|"
                    "ориентированный|有向|有向的",
                    word) >= 0)
        return 1;
    return mrf_word_in("undirected|mutual|non orienté|non dirigé|ungerichtet|no dirigido|no "
                       "dirigida|não dirigido|não direcionado|não direcionada|non orientato|non "
                       "diretto|ongericht|nieskierowana|neorientovaná|yönsüz|неориентированное|"
                       "неориентированный|无向|无向的|無向",
                       word) >= 0
               ? 0
               : -1;
}

/* A column called directed says yes or no. */
static int direction_at(const edge_list *e, size_t row) {
    const char *text = mrf_sheet_cell(e->c.sheet, row, e->type);
    if (!mrf_heading_is(mrf_heading(&e->c, e->type), "directed"))
        return direction_in(text);
    int truth = mrf_word_in("false|true|0|1", text);
    return truth < 0 ? mrf_answer_in(text) : truth % 2;
}

static size_t take_column(const mrf_columns *c, const char *headings) {
    const char *values = c->doc->options->chosen[MRF_VALUES];
    for (size_t column = 0; c->top && column < c->sheet->width; column++)
        if (!c->taken[column] && mrf_heading_is(mrf_heading(c, column), headings) &&
            !(values && strcmp(values, mrf_heading(c, column)) == 0)) {
            c->taken[column] = true;
            return column;
        }
    return MRF_NO_COLUMN;
}

static mrf_status find_columns(mrf_draft *draft, const mrf_sheet *sheet, edge_list *e) {
    mrf_columns *c = &e->c;
    MRF_TRY(mrf_find_ends(draft->doc, sheet, c, &e->ends));
    bool *ends = mrf_duplicate(draft->doc->scratch, c->taken, sheet->width, sizeof(bool));
    if (!ends)
        return MRF_NO_MEMORY(sheet->cx);
    ends[0] = e->ends.to == 0;
    e->naming = mrf_naming_of(c, e->ends.from, ends);
    e->type = take_column(c, "type|direction|directed");
    if (e->type != MRF_NO_COLUMN && (sheet->height < 2 || direction_at(e, 1) < 0)) {
        c->taken[e->type] = false;
        e->type = MRF_NO_COLUMN;
    }
    e->relation = take_column(c, MRF_RELATION_KEYS "|type");
    MRF_TRY(mrf_find_survey_columns(draft, c, &e->naming, &e->survey));
    e->value = e->survey.count;
    if (e->value == MRF_NO_COLUMN)
        MRF_TRY(mrf_find_tie_values(draft, c, e->ends, e->relation != MRF_NO_COLUMN, &e->value));
    if (draft->found &&
        e->relation != MRF_NO_COLUMN) { /* the relation that was asked for is a column */
        c->taken[e->relation] = false;
        e->relation = MRF_NO_COLUMN;
    }
    return MRF_OK;
}

/* networkx writes a tie's attributes as {'weight': 2, ...}. */
static mrf_status read_value(const edge_list *e, size_t row, double *value) {
    const mrf_sheet *sheet = e->c.sheet;
    *value = 1;
    const char *text = e->value == MRF_NO_COLUMN ? "{" : mrf_sheet_cell(sheet, row, e->value);
    if (*text != '{')
        return mrf_sheet_value(sheet, row, e->value, value);
    const char *weight = strstr(text, "'weight': ");
    char *end;
    if (!weight && sheet->options->measure && strchr(text, ':'))
        return MRF_BAD_ROW(
            sheet, row,
            "the tie has attributes, and none is called weight; write its value in a column");
    if (!weight)
        return MRF_OK;
    weight += strlen("'weight': ");
    if (strncmp(weight, "np.", 3) == 0 && strchr(weight, '('))
        weight = strchr(weight, '(') + 1;
    *value = strtod(weight, &end);
    return end > weight ? MRF_OK : MRF_BAD_ROW(sheet, row, "the weight is not a number");
}

/* With two modes, a number that stands in both columns is two nodes, unless a table names them. */
static bool numbers_modes_apart(const mrf_document *doc, const edge_list *e) {
    const mrf_read_options *options = doc->options;
    if (!options->two_modes || options->modes_apart || !e->naming.numeric ||
        options->overlay.nodes_paths.count)
        return options->two_modes && options->modes_apart == MRF_YES;
    mrf_names firsts = mrf_names_new(doc->scratch);
    char room[MRF_NUMBER_SIZE];
    for (size_t i = 0, rows = e->c.sheet->height - e->c.top; i < 2 * rows; i++) {
        const char *name = mrf_name_at(&e->naming, e->c.top + (i < rows ? i : i - rows),
                                       i < rows ? e->ends.from : e->ends.to, room);
        if (name && i < rows)
            mrf_names_add(&firsts, name);
        if (!name || i < rows || mrf_names_find(&firsts, name) == MRF_NO_NAME)
            continue;
        mrf_warn(doc->cx,
                 "%s: %s stands in both columns, so each mode is taken to have its own "
                 "numbers, and the second's are named as in " MRF_SECOND_MODE
                 "%s; if they are one node, give each node's mode in {nodes}",
                 doc->name, name, name);
        return true;
    }
    return false;
}

static mrf_status add_end(mrf_draft *draft, const edge_list *e, const char *name, int end,
                          uint32_t *node) {
    char room[MRF_NUMBER_SIZE + sizeof MRF_SECOND_MODE];
    if (end && e->apart && strlen(name) < MRF_NUMBER_SIZE &&
        strncmp(name, MRF_SECOND_MODE, strlen(MRF_SECOND_MODE)) != 0) {
        snprintf(room, sizeof room, MRF_SECOND_MODE "%s", name);
        name = room;
    }
    MRF_TRY(mrf_draft_node(draft, name, node));
    return draft->doc->options->two_modes ? mrf_draft_mode(draft, *node, end ? 2 : 1) : MRF_OK;
}

/* A row with one name is a node with no tie. */
static mrf_status read_row(mrf_draft *draft, edge_list *e, size_t row) {
    const mrf_sheet *sheet = e->c.sheet;
    uint32_t nodes[2] = {0};
    size_t found = 0;
    char room[MRF_NUMBER_SIZE];
    const char *name = NULL;
    draft->line = sheet->rows[row].line;
    for (int end = 0; end < 2; end++)
        if ((name = mrf_name_at(&e->naming, row, end ? e->ends.to : e->ends.from, room)))
            MRF_TRY(add_end(draft, e, name, end, &nodes[found++]));
    int direction = e->type == MRF_NO_COLUMN ? -1 : direction_at(e, row);
    if (direction < 0 && e->type != MRF_NO_COLUMN && *mrf_sheet_cell(sheet, row, e->type))
        return MRF_BAD_ROW(sheet, row,
                           "'%.40s' is not a direction, as the cells above it are; correct it",
                           mrf_sheet_cell(sheet, row, e->type));
    draft->directed |= direction == 1;
    MRF_TRY(mrf_read_survey_cells(draft, sheet, &e->survey, row));
    e->lone += found == 1 ||
               (found == 0 && (draft->form != MRF_REPORTERS || draft->reporter == MRF_NO_NAME));
    if (name && !*mrf_sheet_cell(sheet, row, e->ends.from))
        mrf_names_add(&e->seconds, name);
    if (found < 2)
        return MRF_OK;
    double value;
    MRF_TRY(read_value(e, row, &value));
    e->blank += isnan(value) && !*mrf_sheet_cell(sheet, row, e->value);
    if (e->relation != MRF_NO_COLUMN)
        MRF_TRY(mrf_draft_relation(draft, mrf_sheet_cell(sheet, row, e->relation)));
    return mrf_draft_tie(draft, nodes[0], nodes[1], value, direction == 0);
}

/* Counts the names of a long list by their hashes, before any is stored. */
static mrf_status expect_nodes(mrf_draft *draft, const edge_list *e) {
    enum { SLOTS = 2 * MRF_MAX_NODES, BATCH = 64 };
    size_t cells = 2 * e->c.sheet->height, count = 0;
    uint32_t *seen = cells > MRF_MAX_NODES ? MRF_NEW(draft->doc->scratch, uint32_t, SLOTS) : NULL;
    for (size_t next = 2 * e->c.top; seen && next < cells && count <= MRF_MAX_NODES;) {
        uint64_t hashes[BATCH];
        size_t batch = 0;
        for (char room[MRF_NUMBER_SIZE]; batch < BATCH && next < cells; next++) {
            const char *name =
                mrf_name_at(&e->naming, next / 2, next % 2 ? e->ends.to : e->ends.from, room);
            if (!name)
                continue;
            hashes[batch] = mrf_hash_name(name);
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

/* Programming contests and some archives start with the counts of the nodes and the ties. */
static mrf_status heed_sizes(mrf_draft *draft, edge_list *e) {
    const mrf_sheet *sheet = e->c.sheet;
    uint64_t nodes, ties, id, least = 1, most = 0;
    bool thrice =
        sheet->width > 2 && strcmp(mrf_sheet_cell(sheet, 0, 0), mrf_sheet_cell(sheet, 0, 1)) == 0;
    if (e->c.top || sheet->options->header || e->ends.to != 1 ||
        !mrf_scan_whole(mrf_sheet_cell(sheet, 0, 0), MRF_MAX_NODES, &nodes) ||
        !mrf_scan_whole(mrf_sheet_cell(sheet, 0, 1 + thrice), UINT32_MAX, &ties) ||
        ties + 1 != sheet->height || ties < 3)
        return MRF_OK;
    for (size_t i = 2; i < 2 * sheet->height; i++) {
        if (!mrf_scan_whole(mrf_sheet_cell(sheet, i / 2, i % 2), nodes, &id))
            return MRF_OK;
        least = mrf_min(least, id);
        most = mrf_max(most, id);
    }
    if (most - least >= nodes)
        return MRF_OK;
    if (!thrice && ties != nodes && ties <= most)
        return MRF_BAD_ROW(sheet, 0,
                           "this row may be a tie, or count the nodes and the ties; give {header "
                           "no} or {header yes}");
    mrf_warn(sheet->cx,
             "%s:%u: this row is taken to count the nodes and the ties; {header no} makes it a tie",
             sheet->name, sheet->rows[0].line);
    e->c.top = 1;
    return mrf_names_pad(&draft->ids, "", (uint32_t)least, nodes) ? MRF_OK
                                                                  : MRF_NO_MEMORY(sheet->cx);
}

/* What was passed over as a title or as an isolate, and names nodes that have ties, was meant for a
 * tie. */
static mrf_status check_passed_over(const mrf_draft *draft, const edge_list *e) {
    const mrf_sheet *sheet = e->c.sheet;
    mrf_sheet above = *sheet;
    above.rows -= sheet->titles;
    above.shifted = false;
    for (size_t row = 0; row < sheet->titles && !e->c.top && !e->naming.numeric; row++)
        if (mrf_names_find(&draft->ids, mrf_sheet_cell(&above, row, 0)) != MRF_NO_NAME)
            return MRF_BAD_ROW(&above, row,
                               "this row starts with a node, and has other cells than the rest; "
                               "mend it, put names with blanks in quotes, or give {layout lists}");
    for (size_t i = 0; i < 2 * draft->count && e->seconds.count > 0; i++) {
        mrf_dyad dyad = draft->entries[i / 2].dyad & ~MRF_MUTUAL_MARK;
        const char *name = draft->ids.items[i % 2 ? mrf_to(dyad) : mrf_from(dyad)];
        if (mrf_names_find(&e->seconds, name) != MRF_NO_NAME)
            return MRF_BAD_FILE(draft->doc, 0,
                                "a row has '%.60s' and an empty cell before it, which may stand "
                                "for the name above; fill it in, or remove the row",
                                name);
    }
    return MRF_OK;
}

/* A survey may put all of someone's choices in one cell. */
static mrf_status check_lists_in_cells(const mrf_draft *draft) {
    for (size_t i = 0; i < draft->ids.count; i++) {
        const char *name = draft->ids.items[i];
        const char *borders = name[strspn(name, "0123456789 ")] ? ",;|[]'" : " ";
        size_t known = 0;
        for (const char *part = strpbrk(name, borders) ? name : "";
             *(part += strspn(part, ",;|[]' ")); part += strcspn(part, borders)) {
            char one[128];
            snprintf(one, sizeof one, "%.*s", (int)strcspn(part, borders), part);
            known += mrf_names_find(&draft->ids, one) != MRF_NO_NAME;
        }
        if (known > 1)
            return MRF_BAD_FILE(draft->doc, 0,
                                "'%.60s' seems to name several nodes; give each tie a row, or each "
                                "choice a column; {layout edges} takes it for one name",
                                name);
    }
    return MRF_OK;
}

mrf_status mrf_table_edges(mrf_document *doc, const mrf_sheet *sheet) {
    if (sheet->width < 2)
        return MRF_BAD_ROW(sheet, 0, "an edge list needs two columns; name the {separator}");
    mrf_document_fact(doc, "format", "edges");
    mrf_draft draft = mrf_draft_new(doc);
    edge_list e = {.seconds = mrf_names_new(doc->scratch)};
    MRF_TRY(find_columns(&draft, sheet, &e));
    e.apart = numbers_modes_apart(doc, &e);
    if (!doc->options->two_modes)
        MRF_TRY(heed_sizes(&draft, &e));
    MRF_TRY(expect_nodes(&draft, &e));
    doc->omits_isolates = true;
    draft.directed = sheet->says_directed;
    for (size_t row = e.c.top; row < sheet->height; row++) {
        if (row % MRF_EXPECTED_ROWS == 0)
            expect_rows(&draft, sheet, row);
        MRF_TRY(read_row(&draft, &e, row));
    }
    MRF_TRY(check_passed_over(&draft, &e));
    if (doc->options->layout != MRF_EDGE_LIST)
        MRF_TRY(check_lists_in_cells(&draft));
    if (doc->options->measure && draft.count + doc->zeros.count == 0)
        return MRF_BAD_FILE(
            doc, 0, "no row has two nodes, so the covariate has no value; check what made it");
    if (e.relation != MRF_NO_COLUMN && draft.relations.count == 1 && !doc->options->relation)
        e.c.taken[e.relation] = false;
    mrf_columns_close(&e.c);
    if (e.blank > 0)
        mrf_warn(doc->cx, "%s: ties with an empty value, taken for missing ties: %zu", doc->name,
                 e.blank);
    if (e.lone > 0)
        mrf_warn(doc->cx, "%s: rows that name fewer than two nodes, and so no tie: %zu", doc->name,
                 e.lone);
    return mrf_draft_finish(&draft);
}
