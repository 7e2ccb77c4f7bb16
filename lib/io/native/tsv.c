/* Records in TSV. A field starts with a #field line, which holds its row. Grids are matrices, one
 * under another, and networks are one edge list. */
#include "base/number.h"
#include "io/bytes/cell.h"
#include "io/bytes/limits.h"
#include "io/native/native.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

static void put_row(mrf_sink *sink, const double *values, size_t count) {
    for (size_t i = 0; i < count; i++) {
        if (i > 0)
            mrf_put_char(sink, '\t');
        mrf_put_number(sink, values[i]);
    }
    mrf_put_char(sink, '\n');
}

static void put_field_line(const mrf_native_writer *out, const double *row) {
    mrf_put_text(out->sink, out->header.column_count ? "#field\t" : "#field");
    put_row(out->sink, row, out->header.column_count);
}

/* The columns of an edge list that not all have. A count says for itself that it is missing. */
typedef struct {
    bool tie, field;
} extras;

static mrf_survey_form form_of(const mrf_space *space) {
    return space->survey ? space->survey->form : 0;
}

static bool has_counts(const mrf_space *space) {
    return form_of(space) == MRF_COUNTS || form_of(space) == MRF_TRIALS;
}

typedef struct {
    char text[48];
} headings;

static headings headings_of(const mrf_space *space, extras more) {
    static const char *const first[] = {[0] = "from\tto",
                                        [MRF_REPORTERS] = "reporter\tfrom\tto",
                                        [MRF_COUNTS] = "from\tto\tcount",
                                        [MRF_TRIALS] = "from\tto\tcount\ttrials"};
    headings all;
    snprintf(all.text, sizeof all.text, "%s%s%s", first[form_of(space)],
             more.tie && !has_counts(space) ? "\ttie" : "", more.field ? "\tfield" : "");
    return all;
}

static void put_headings(const mrf_native_writer *out, extras more) {
    mrf_put_text(out->sink, headings_of(out->header.space, more).text);
    mrf_put_char(out->sink, '\n');
}

static bool has_gaps(const mrf_space *space, const mrf_data *data) {
    for (size_t i = 0; space->survey && i < data->tallies.count; i++)
        if (data->tallies.items[i].trials == 0)
            return true;
    return data->missing.count > 0;
}

static void put_next(mrf_sink *sink, double value) {
    mrf_put_char(sink, '\t');
    mrf_put_number(sink, value);
}

/* A missing dyad comes as a tally whose count is NaN. */
static void put_dyad(const mrf_native_writer *out, mrf_tally tally, bool tie_column,
                     size_t number) {
    const mrf_space *space = out->header.space;
    mrf_numeral room;
    if (form_of(space) == MRF_REPORTERS) {
        mrf_put_tsv_cell(out->sink,
                         isnan(tally.count) ? NULL : space->survey->names[tally.reporter]);
        mrf_put_char(out->sink, '\t');
    }
    mrf_put_tsv_cell(out->sink, mrf_node_name(space, mrf_from(tally.dyad), &room));
    mrf_put_char(out->sink, '\t');
    mrf_put_tsv_cell(out->sink, mrf_node_name(space, mrf_to(tally.dyad), &room));
    if (has_counts(space))
        put_next(out->sink, tally.count);
    else if (tie_column)
        mrf_put_text(out->sink, tally.count > 0 ? "\t1" : "\tNA");
    if (form_of(space) == MRF_TRIALS)
        put_next(out->sink, tally.trials);
    if (number)
        put_next(out->sink, (double)number);
    mrf_put_char(out->sink, '\n');
}

/* The number is 0 where the network is the only one. */
static void put_network(const mrf_native_writer *out, const double *row, const mrf_data *data,
                        size_t number) {
    put_field_line(out, row);
    bool tie_column = number || has_gaps(out->header.space, data),
         surveyed = out->header.space->survey;
    for (size_t i = 0; surveyed && i < data->tallies.count; i++)
        put_dyad(out, data->tallies.items[i], tie_column, number);
    for (size_t i = 0; !surveyed && i < data->ties.count; i++)
        put_dyad(out, (mrf_tally){data->ties.dyads[i], 0, 1, 1}, tie_column, number);
    for (size_t i = 0; i < data->missing.count; i++)
        put_dyad(out, (mrf_tally){data->missing.dyads[i], 0, NAN, NAN}, tie_column, number);
}

static size_t grid_rows(const mrf_space *space) {
    return mrf_values(space) / space->columns;
}

static void write_network(mrf_native_writer *out, const double *row, const mrf_data *data) {
    if (out->records == 1) {
        out->held_row = mrf_duplicate(out->arena, row, out->header.column_count, sizeof *row);
        out->held = mrf_data_new(out->arena, out->header.space);
        mrf_data_copy(out->header.space, &out->held, data);
        return;
    }
    if (out->records == 2 && out->held_row) {
        put_headings(out, (extras){.tie = true, .field = true});
        put_network(out, out->held_row, &out->held, 1);
    }
    put_network(out, row, data, out->records);
}

void mrf_tsv_write(mrf_native_writer *out, const double *row, const mrf_data *data) {
    const mrf_space *space = out->header.space;
    if (out->header.content != MRF_FIELDS) {
        put_row(out->sink, row, out->header.column_count);
    } else if (space->kind == MRF_NETWORK) {
        write_network(out, row, data);
    } else {
        put_field_line(out, row);
        for (size_t i = 0; i < grid_rows(space); i++)
            put_row(out->sink, data->values + i * space->columns, space->columns);
    }
}

void mrf_tsv_end(mrf_native_writer *out) {
    if (out->header.content != MRF_FIELDS || out->header.space->kind == MRF_GRID ||
        out->records > 1)
        return;
    put_headings(out, (extras){.tie = has_gaps(out->header.space, &out->held)});
    if (out->held_row)
        put_network(out, out->held_row, &out->held, 0);
}

static mrf_status read_numbers(mrf_native_reader *in, char *rest, double *values, size_t count) {
    size_t found = 0;
    for (; rest; found++) {
        const char *cell = mrf_take_tsv_cell(&rest);
        if (found < count && !mrf_scan_number(cell ? cell : "NA", &values[found]))
            return MRF_MALFORMED(in, "'%.40s' is not a number; write NA for a gap", cell);
    }
    if (found != count)
        return MRF_MALFORMED(in, "the row has %zu cells, and should have %zu", found, count);
    return MRF_OK;
}

/* Takes the next line if it is a row of the table. */
static mrf_status take_row(mrf_native_reader *in, char **row) {
    MRF_TRY(mrf_native_peek(in));
    *row = in->line && *in->line != '#' ? in->line : NULL;
    if (*row)
        in->line = NULL;
    return MRF_OK;
}

static mrf_status read_grid(mrf_native_reader *in) {
    const mrf_space *space = in->header.space;
    for (size_t i = 0; i < grid_rows(space); i++) {
        char *row;
        MRF_TRY(take_row(in, &row));
        if (!row && !in->line)
            return mrf_native_cut(in);
        if (!row)
            return MRF_MALFORMED(in, "the grid has %zu rows, and should have %zu", i,
                                 grid_rows(space));
        MRF_TRY(read_numbers(in, row, in->data.values + i * space->columns, space->columns));
    }
    return MRF_OK;
}

static mrf_status read_node(mrf_native_reader *in, char **rest, uint32_t *node) {
    const char *name = *rest ? mrf_take_tsv_cell(rest) : NULL;
    const mrf_space *space = in->header.space;
    uint64_t number;
    *node = MRF_NO_NAME;
    if (name && space->names)
        *node = mrf_names_find(&in->nodes, name);
    else if (name && mrf_scan_whole(name, space->nodes, &number))
        *node = (uint32_t)number - 1;
    if (*node == MRF_NO_NAME)
        return MRF_MALFORMED(in, "'%.60s' is not one of the header's nodes", name ? name : "");
    return MRF_OK;
}

static mrf_status read_dyad(mrf_native_reader *in, char *rest) {
    uint32_t from, to;
    MRF_TRY(read_node(in, &rest, &from));
    MRF_TRY(read_node(in, &rest, &to));
    const char *tie = "1";
    if (in->has_tie_column)
        tie = rest ? mrf_take_tsv_cell(&rest) : "";
    if (from == to || (tie && strcmp(tie, "1") != 0) || (rest && !in->has_tie_column))
        return MRF_MALFORMED(in, "a row should hold two different nodes%s",
                             in->has_tie_column ? ", then 1 or NA" : ", and no more");
    mrf_ties *list = tie ? &in->data.ties : &in->data.missing;
    if (list->count == MRF_MAX_TIES)
        return MRF_MALFORMED(in, "more than the limit of %d ties", MRF_MAX_TIES);
    mrf_ties_add(list, mrf_dyad_of(in->header.space->directed, from, to));
    return MRF_OK;
}

static mrf_status read_reporter(mrf_native_reader *in, char **rest, uint32_t *reporter) {
    const char *name = mrf_take_tsv_cell(rest);
    *reporter = name ? mrf_names_find(&in->reporters, name) : MRF_NO_NAME;
    if (name && *reporter == MRF_NO_NAME)
        return MRF_MALFORMED(in, "'%.60s' is not one of the header's reporters", name);
    return MRF_OK;
}

/* The cells after a tally's two nodes. A missing dyad gets the count NaN. */
static mrf_status read_tally_values(mrf_native_reader *in, char *rest, mrf_tally *tally) {
    mrf_survey_form form = form_of(in->header.space);
    double values[3] = {1, 1};
    size_t count = form == MRF_REPORTERS ? in->has_tie_column : 1U + (form == MRF_TRIALS);
    MRF_TRY(read_numbers(in, rest, values, count + in->has_field_column));
    tally->count = values[0];
    tally->trials = form == MRF_TRIALS ? values[1] : 1;
    if (form != MRF_REPORTERS)
        return MRF_OK;
    bool named = tally->reporter != MRF_NO_NAME;
    if (!isnan(tally->count) && (tally->count != 1 || !named))
        return MRF_MALFORMED(in, "a reporter's row should have 1 or NA, and any other NA");
    if (named && isnan(tally->count))
        tally->count = tally->trials = 0;
    return MRF_OK;
}

static mrf_status read_tally(mrf_native_reader *in, char *rest) {
    const mrf_space *space = in->header.space;
    mrf_tally tally = {0};
    uint32_t from, to;
    if (form_of(space) == MRF_REPORTERS)
        MRF_TRY(read_reporter(in, &rest, &tally.reporter));
    MRF_TRY(read_node(in, &rest, &from));
    MRF_TRY(read_node(in, &rest, &to));
    if (from == to)
        return MRF_MALFORMED(in, "a row should hold two different nodes");
    MRF_TRY(read_tally_values(in, rest, &tally));
    if (in->data.tallies.count == MRF_MAX_TIES || in->data.missing.count == MRF_MAX_TIES)
        return MRF_MALFORMED(in, "more than the limit of %d rows", MRF_MAX_TIES);
    tally.dyad = mrf_dyad_of(space->directed, from, to);
    if (isnan(tally.count))
        mrf_ties_add(&in->data.missing, tally.dyad);
    else
        mrf_tallies_add(&in->data.tallies, tally);
    return MRF_OK;
}

static const char *scan_node(const char *text, const char *end, uint64_t *node) {
    for (*node = 0; text < end && *text >= '0' && *text <= '9' && *node <= MRF_MAX_NODES; text++)
        *node = *node * 10 + (uint64_t)(*text - '0');
    return text;
}

/* Takes the rows in hand that are two numbers and no more, which most rows of a large network are.
 * Any other is left to read_dyad. */
static void read_plain_rows(mrf_native_reader *in) {
    mrf_source *source = in->source;
    const mrf_space *space = in->header.space;
    const char *end = source->buffer + source->end;
    while (in->data.ties.count < MRF_MAX_TIES) {
        uint64_t from, to;
        const char *tab = scan_node(source->buffer + source->at, end, &from);
        const char *feed = tab < end && *tab == '\t' ? scan_node(tab + 1, end, &to) : end;
        if (feed == end || *feed != '\n' || from - 1 >= space->nodes || to - 1 >= space->nodes ||
            from == to ||
            !mrf_ties_add(&in->data.ties,
                          mrf_dyad_of(space->directed, (uint32_t)from - 1, (uint32_t)to - 1)))
            return;
        source->at = (size_t)(feed + 1 - source->buffer);
        source->line++;
    }
}

static mrf_status read_network(mrf_native_reader *in) {
    const mrf_source *source = in->source;
    bool surveyed = in->header.space->survey;
    in->data.ties.count = in->data.missing.count = in->data.tallies.count = 0;
    for (size_t count = 0;; count++) {
        char *row;
        if (!in->header.space->names && !in->has_tie_column && !surveyed)
            read_plain_rows(in);
        else if (count % MRF_EXPECTED_ROWS == 0)
            mrf_names_expect(&in->nodes, source->buffer + source->at, source->buffer + source->end,
                             0);
        MRF_TRY(take_row(in, &row));
        if (!row)
            break;
        MRF_TRY(surveyed ? read_tally(in, row) : read_dyad(in, row));
    }
    mrf_ties_sort(&in->data.ties);
    mrf_ties_sort(&in->data.missing);
    if (!in->line)
        return mrf_native_cut(in);
    return surveyed ? mrf_native_settle_tallies(in) : mrf_check_memory(in->cx);
}

mrf_status mrf_tsv_read_edge_columns(mrf_native_reader *in) {
    char *row;
    MRF_TRY(take_row(in, &row));
    if (!row && !in->line)
        return mrf_native_cut(in);
    static const extras layouts[] = {{false, false}, {true, false}, {true, true}};
    const mrf_space *space = in->header.space;
    for (size_t i = 0; row && i < MRF_COUNT(layouts); i++) {
        in->has_tie_column = layouts[i].tie;
        in->has_field_column = layouts[i].field;
        if (mrf_word_in(headings_of(space, layouts[i]).text, row) == 0)
            return MRF_OK;
    }
    return MRF_MALFORMED(in, "the edge list should start with %s",
                         space->survey ? headings_of(space, layouts[0]).text : "from and to");
}

mrf_status mrf_tsv_read(mrf_native_reader *in) {
    char *rest = in->line;
    bool is_field = mrf_native_take(in, "#field", &rest);
    in->line = NULL;
    if (is_field != (in->header.content == MRF_FIELDS))
        return MRF_MALFORMED(in, "%s",
                             is_field ? "a #field line is out of place"
                                      : "the row belongs to no #field line");
    MRF_TRY(read_numbers(in, rest, in->row, in->header.column_count));
    if (!is_field)
        return MRF_OK;
    return in->header.space->kind == MRF_GRID ? read_grid(in) : read_network(in);
}
