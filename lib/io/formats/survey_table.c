#include "io/formats/survey_table.h"

#include "field/names.h"
#include "io/bytes/cell.h"

#include <math.h>

typedef struct {
    mrf_sink *sink;
    const mrf_space *space;
    char separator;
    bool reported, has_gaps;
} table;

static void put_next(const table *t, const char *text) {
    mrf_put_char(t->sink, t->separator);
    mrf_put_text(t->sink, text);
}

static void put_headings(const table *t) {
    mrf_put_text(t->sink, t->reported ? "reporter" : "from");
    if (t->reported)
        put_next(t, "from");
    put_next(t, "to");
    if (!t->reported || t->has_gaps)
        put_next(t, t->reported ? "tie" : "count");
    if (t->space->survey->form == MRF_TRIALS)
        put_next(t, "trials");
    if (t->space->directed)
        put_next(t, "type");
    mrf_put_char(t->sink, '\n');
}

static void put_end(const table *t, uint32_t node) {
    if (node != MRF_NO_NAME)
        mrf_put_csv_cell(t->sink, mrf_node_name(t->space, node, &(mrf_numeral){0}));
}

/* MRF_NO_NAME leaves the cell of a reporter or an end empty. */
static void put_row(const table *t, uint32_t reporter, uint32_t from, uint32_t to, double count,
                    double trials) {
    if (t->reported && reporter != MRF_NO_NAME)
        mrf_put_csv_cell(t->sink, t->space->survey->names[reporter]);
    if (t->reported)
        put_next(t, "");
    put_end(t, from);
    put_next(t, "");
    put_end(t, to);
    if (!t->reported || t->has_gaps) {
        put_next(t, "");
        mrf_put_number(t->sink, count);
    }
    if (t->space->survey->form == MRF_TRIALS) {
        put_next(t, "");
        mrf_put_number(t->sink, trials);
    }
    if (t->space->directed)
        put_next(t, "Directed");
    mrf_put_char(t->sink, '\n');
}

/* A node or a reporter that has no row gets one to itself. */
static void put_rest(const table *t, const bool *listed, const bool *spoke) {
    const mrf_space *space = t->space;
    for (uint32_t node = 0; node < space->nodes; node++) {
        bool second = space->first_mode && node >= space->first_mode;
        if (!listed[node])
            put_row(t, MRF_NO_NAME, second ? MRF_NO_NAME : node, second ? node : MRF_NO_NAME, 0, 0);
    }
    for (uint32_t i = 0; !space->survey->node && i < space->survey->reporters; i++)
        if (!spoke[i])
            put_row(t, i, MRF_NO_NAME, MRF_NO_NAME, 0, 0);
}

mrf_status mrf_put_survey_table(mrf_context *cx, mrf_sink *sink, const mrf_space *space,
                                const mrf_data *data, char separator) {
    const mrf_survey *survey = space->survey;
    table t = {sink, space, separator, survey->form == MRF_REPORTERS, data->missing.count > 0};
    bool *listed = MRF_NEW(cx->arena, bool, space->nodes),
         *spoke = MRF_NEW(cx->arena, bool, survey->reporters + 1);
    MRF_TRY(mrf_check_memory(cx));
    for (size_t i = 0; i < data->tallies.count; i++)
        t.has_gaps |= data->tallies.items[i].trials == 0;
    put_headings(&t);
    for (size_t i = 0; i < data->tallies.count + data->missing.count; i++) {
        mrf_tally tally =
            i < data->tallies.count
                ? data->tallies.items[i]
                : (mrf_tally){data->missing.dyads[i - data->tallies.count], MRF_NO_NAME, NAN, NAN};
        uint32_t from = mrf_from(tally.dyad), to = mrf_to(tally.dyad);
        listed[from] = listed[to] = true;
        if (tally.reporter != MRF_NO_NAME)
            spoke[tally.reporter] = true;
        put_row(&t, tally.reporter, from, to, t.reported && tally.trials == 0 ? NAN : tally.count,
                tally.trials);
    }
    put_rest(&t, listed, spoke);
    if (survey->node && survey->reporters < space->nodes)
        mrf_warn(cx,
                 "%s: the table does not say which %u nodes were not asked; read it with {absent}, "
                 "or write .tsv or .mrf",
                 mrf_sink_name(sink), space->nodes - survey->reporters);
    return MRF_OK;
}
