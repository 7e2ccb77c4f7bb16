/* Records in TSV. A field starts with a #field line, which holds its row. Grids are matrices, one
 * under another, and networks are one edge list. */
#include "base/number.h"
#include "io/bytes/cell.h"
#include "io/bytes/limits.h"
#include "io/native/native.h"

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

static void put_dyads(const mrf_native_writer *out, const mrf_ties *dyads, const char *tie,
                      size_t number) {
    mrf_numeral room;
    for (size_t i = 0; i < dyads->count; i++) {
        mrf_dyad dyad = dyads->dyads[i];
        mrf_put_tsv_cell(out->sink, mrf_node_name(out->header.space, mrf_from(dyad), &room));
        mrf_put_char(out->sink, '\t');
        mrf_put_tsv_cell(out->sink, mrf_node_name(out->header.space, mrf_to(dyad), &room));
        mrf_put_text(out->sink, tie);
        if (number)
            mrf_put_number(out->sink, (double)number);
        mrf_put_char(out->sink, '\n');
    }
}

/* The number is 0 where the network is the only one. */
static void put_network(const mrf_native_writer *out, const double *row, const mrf_data *data,
                        size_t number) {
    put_field_line(out, row);
    const char *lone_tie = data->missing.count ? "\t1" : "";
    put_dyads(out, &data->ties, number ? "\t1\t" : lone_tie, number);
    put_dyads(out, &data->missing, number ? "\tNA\t" : "\tNA", number);
}

static void write_network(mrf_native_writer *out, const double *row, const mrf_data *data) {
    if (out->records == 1) {
        out->held_row = mrf_duplicate(out->arena, row, out->header.column_count, sizeof *row);
        out->held = mrf_data_new(out->arena, out->header.space);
        mrf_data_copy(out->header.space, &out->held, data);
        return;
    }
    if (out->records == 2 && out->held_row) {
        mrf_put_text(out->sink, "from\tto\ttie\tfield\n");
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
        for (size_t i = 0; i < space->rows; i++)
            put_row(out->sink, data->values + i * space->columns, space->columns);
    }
}

void mrf_tsv_end(mrf_native_writer *out) {
    if (out->header.content != MRF_FIELDS || out->header.space->kind == MRF_GRID ||
        out->records > 1)
        return;
    mrf_put_text(out->sink, out->held.missing.count ? "from\tto\ttie\n" : "from\tto\n");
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
    for (size_t i = 0; i < space->rows; i++) {
        char *row;
        MRF_TRY(take_row(in, &row));
        if (!row && !in->line)
            return mrf_native_cut(in);
        if (!row)
            return MRF_MALFORMED(in, "the grid has %zu rows, and should have %u", i, space->rows);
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
    in->data.ties.count = in->data.missing.count = 0;
    for (size_t count = 0;; count++) {
        char *row;
        if (!in->header.space->names && !in->has_tie_column)
            read_plain_rows(in);
        else if (count % MRF_EXPECTED_ROWS == 0)
            mrf_names_expect(&in->nodes, source->buffer + source->at, source->buffer + source->end,
                             0);
        MRF_TRY(take_row(in, &row));
        if (!row)
            break;
        MRF_TRY(read_dyad(in, row));
    }
    mrf_ties_sort(&in->data.ties);
    mrf_ties_sort(&in->data.missing);
    return in->line ? mrf_check_memory(in->cx) : mrf_native_cut(in);
}

mrf_status mrf_tsv_read_edge_columns(mrf_native_reader *in) {
    char *row;
    MRF_TRY(take_row(in, &row));
    if (!row && !in->line)
        return mrf_native_cut(in);
    int layout = mrf_word_in("from\tto|from\tto\ttie|from\tto\ttie\tfield", row ? row : "");
    in->has_tie_column = layout > 0;
    return layout < 0 ? MRF_MALFORMED(in, "the edge list should start with from and to") : MRF_OK;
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
