/* Plain tables, as they are written for other programs: with commas in a file that is named .csv,
 * and otherwise with tabs. The readers are in table/. */
#include "io/bytes/cell.h"
#include "io/bytes/limits.h"
#include "io/formats/survey_table.h"

#include <math.h>
#include <string.h>

typedef struct {
    mrf_sink *sink;
    const mrf_space *space;
    char separator;
} table;

static table table_for(mrf_sink *sink, const mrf_space *space) {
    return (table){sink, space, mrf_has_ending(mrf_sink_name(sink), "csv") ? ',' : '\t'};
}

static void put_name(const table *t, uint32_t node) {
    mrf_put_csv_cell(t->sink, mrf_node_name(t->space, node, &(mrf_numeral){0}));
}

static void put_next(const table *t, const char *text) {
    mrf_put_char(t->sink, t->separator);
    mrf_put_text(t->sink, text);
}

/* The columns after the two ends; each only where it is needed. */
static void end_edge(const table *t, const mrf_data *data, const char *type, const char *tie) {
    if (t->space->directed)
        put_next(t, type);
    if (data->missing.count > 0)
        put_next(t, tie);
    mrf_put_char(t->sink, '\n');
}

static void put_dyads(const table *t, const mrf_data *data, const mrf_ties *list, bool *listed) {
    for (size_t i = 0; i < list->count; i++) {
        uint32_t from = mrf_from(list->dyads[i]), to = mrf_to(list->dyads[i]);
        listed[from] = listed[to] = true;
        put_name(t, from);
        put_next(t, "");
        put_name(t, to);
        end_edge(t, data, "Directed", list == &data->ties ? "1" : "NA");
    }
}

/* A node with no tie gets a row of its own, with the other end empty. */
static mrf_status put_edges(mrf_context *cx, const table *t, const mrf_data *data) {
    if (t->space->survey)
        return mrf_put_survey_table(cx, t->sink, t->space, data, t->separator);
    bool *listed = MRF_NEW(cx->arena, bool, t->space->nodes);
    if (!listed)
        return MRF_NO_MEMORY(cx);
    mrf_put_text(t->sink, "source");
    put_next(t, "target");
    end_edge(t, data, "type", "tie");
    put_dyads(t, data, &data->ties, listed);
    put_dyads(t, data, &data->missing, listed);
    for (uint32_t node = 0; node < t->space->nodes; node++) {
        if (listed[node])
            continue;
        bool second = t->space->first_mode && node >= t->space->first_mode;
        if (!second)
            put_name(t, node);
        put_next(t, "");
        if (second)
            put_name(t, node);
        end_edge(t, data, "Directed", "0");
    }
    mrf_release(listed);
    return MRF_OK;
}

static void put_grid(const table *t, const double *values) {
    for (size_t i = 0; i < t->space->rows; i++)
        for (size_t k = 0; k < t->space->columns; k++) {
            mrf_put_number(t->sink, *values++);
            mrf_put_char(t->sink, (char)(k + 1 < t->space->columns ? t->separator : '\n'));
        }
}

/* Each of a row's cells but the first has the separator before it. */
static void begin_cell(const table *t, bool *begun) {
    if (*begun)
        mrf_put_char(t->sink, t->separator);
    *begun = true;
}

static void put_text_cell(const table *t, const char *text, bool *begun) {
    begin_cell(t, begun);
    if (text)
        mrf_put_csv_cell(t->sink, text);
    else
        mrf_put_text(t->sink, "NA");
}

static void put_site_headings(const table *t) {
    const mrf_space *space = t->space;
    bool begun = false;
    if (space->table->names)
        put_text_cell(t, space->table->key ? space->table->key : "", &begun);
    for (unsigned axis = 0; axis < space->table->axes; axis++)
        put_text_cell(t, space->table->axis_names[axis], &begun);
    for (unsigned channel = 0; channel < space->channels; channel++)
        put_text_cell(t, space->channel_names[channel], &begun);
    if (!space->channels)
        put_text_cell(t, mrf_find_attribute(space, "value") ? ".value" : "value", &begun);
    for (size_t i = 0; i < space->attribute_count; i++)
        put_text_cell(t, space->attributes[i].name, &begun);
    mrf_put_char(t->sink, '\n');
}

static void put_sites(const table *t, const double *values) {
    const mrf_space *space = t->space;
    const mrf_site_table *sites = space->table;
    put_site_headings(t);
    for (size_t row = 0; row < sites->count; row++) {
        bool begun = false;
        if (sites->names)
            put_text_cell(t, sites->names[row], &begun);
        for (unsigned axis = 0; axis < sites->axes; axis++) {
            begin_cell(t, &begun);
            mrf_put_number(t->sink, sites->places[row * sites->axes + axis]);
        }
        for (size_t i = sites->pixel[row]; i < mrf_values(space); i += mrf_sites(space)) {
            begin_cell(t, &begun);
            mrf_put_number(t->sink, values[i]);
        }
        for (size_t i = 0; i < space->attribute_count; i++)
            put_text_cell(t, space->attributes[i].text[sites->pixel[row]], &begun);
        mrf_put_char(t->sink, '\n');
    }
}

static mrf_status put_adjacency(mrf_context *cx, const table *t, const mrf_data *data) {
    size_t nodes = t->space->nodes;
    uint32_t first = t->space->first_mode;
    size_t rows = first ? first : nodes;
    if ((rows + 1) * (nodes - first + 1) > MRF_MAX_CELLS)
        return MRF_FAIL(
            cx, "%s: a matrix of %zu nodes is past the limit of %d cells; write an edge list",
            mrf_sink_name(t->sink), nodes, MRF_MAX_CELLS);
    for (uint32_t k = first; k < nodes; k++) {
        put_next(t, "");
        put_name(t, k);
    }
    mrf_put_char(t->sink, '\n');
    for (uint32_t i = 0; i < rows; i++) {
        put_name(t, i);
        for (uint32_t k = first; k < nodes; k++) {
            mrf_dyad dyad = mrf_dyad_of(t->space->directed, i, k);
            const char *gap = mrf_ties_has(&data->missing, dyad) ? "NA" : "0";
            put_next(t, mrf_ties_has(&data->ties, dyad) ? "1" : gap);
        }
        mrf_put_char(t->sink, '\n');
    }
    return MRF_OK;
}

static mrf_status write_csv(mrf_context *cx, mrf_sink *sink, const mrf_space *space,
                            const mrf_data *data) {
    table t = {sink, space, ','};
    if (space->kind == MRF_NETWORK)
        return put_edges(cx, &t, data);
    if (space->table)
        put_sites(&t, data->values);
    else
        put_grid(&t, data->values);
    return MRF_OK;
}

static mrf_status write_edges(mrf_context *cx, mrf_sink *sink, const mrf_space *space,
                              const mrf_data *data) {
    table t = table_for(sink, space);
    return put_edges(cx, &t, data);
}

static mrf_status write_matrix(mrf_context *cx, mrf_sink *sink, const mrf_space *space,
                               const mrf_data *data) {
    table t = table_for(sink, space);
    if (space->kind == MRF_NETWORK)
        return put_adjacency(cx, &t, data);
    put_grid(&t, data->values);
    return MRF_OK;
}

/* A heading for the names that no attribute has. */
static const char *name_heading(const mrf_space *space) {
    return mrf_find_attribute(space, "name") ? "node_id" : "name";
}

static mrf_status write_nodes(__attribute__((unused)) mrf_context *cx, mrf_sink *sink,
                              const mrf_space *space,
                              __attribute__((unused)) const mrf_data *data) {
    table t = table_for(sink, space);
    mrf_put_text(sink, name_heading(space));
    for (size_t i = 0; i < space->attribute_count; i++) {
        put_next(&t, "");
        mrf_put_csv_cell(sink, space->attributes[i].name);
    }
    for (uint32_t node = 0; node < space->nodes; node++) {
        mrf_put_char(sink, '\n');
        put_name(&t, node);
        for (size_t i = 0; i < space->attribute_count; i++) {
            const char *text = space->attributes[i].text[node];
            put_next(&t, text ? "" : "NA");
            if (text)
                mrf_put_csv_cell(sink, text);
        }
    }
    mrf_put_char(sink, '\n');
    return MRF_OK;
}

const mrf_file_format mrf_csv_format = {
    .name = "csv", .endings = "csv", .holds_gaps = true, .write = write_csv};
const mrf_file_format mrf_edges_format = {.name = "edges",
                                          .endings = "edges|edgelist",
                                          .kind = MRF_NETWORK,
                                          .holds_gaps = true,
                                          .write = write_edges};
const mrf_file_format mrf_matrix_format = {
    .name = "matrix", .holds_gaps = true, .write = write_matrix};
const mrf_file_format mrf_nodes_format = {.name = "nodes",
                                          .kind = MRF_NETWORK,
                                          .holds_gaps = true,
                                          .holds_attributes = true,
                                          .write = write_nodes};
