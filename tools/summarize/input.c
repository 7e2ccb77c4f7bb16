#include "input.h"

#include "base/text.h"
#include "field/names.h"
#include "goodness.h"
#include "io/reader.h"
#include "statistics.h"

#include <math.h>
#include <string.h>

static bool has_headings(const mrf_sheet *sheet, const char *const wanted[3]) {
    size_t found = 0;
    for (size_t k = 0; sheet && k < 3; k++)
        for (size_t j = 0; j < sheet->width; j++)
            found += strcmp(mrf_sheet_cell(sheet, 0, j), wanted[k]) == 0;
    return found == 3;
}

static bool is_report(const mrf_sheet *sheet) {
    return has_headings(sheet, (const char *[]){"measure", "value", "observed"}) ||
           has_headings(sheet, (const char *[]){"parameter", "q5", "q95"}) ||
           has_headings(sheet, (const char *[]){"variable", "q5", "q95"});
}

static mrf_status copy_sheet(mrf_context *cx, const mrf_sheet *sheet, report **copy) {
    mrf_strings texts = {.arena = cx->arena};
    MRF_TRY(mrf_sheet_check(sheet));
    report *r = *copy = MRF_NEW(cx->arena, report, 1);
    if (!r)
        return MRF_NO_MEMORY(cx);
    *r = (report){.arena = cx->arena, .width = sheet->width};
    for (size_t row = 0; row < sheet->height; row++)
        for (size_t j = 0; j < sheet->width; j++) {
            report_cell cell = {mrf_keep(&texts, mrf_sheet_cell(sheet, row, j)), NAN};
            mrf_sheet_type(sheet, row, j, &cell.number);
            report_add(r, cell);
        }
    return mrf_check_memory(cx);
}

static mrf_status read_draws(mrf_context *cx, mrf_reader *reader, input *in) {
    if (!(in->draws = MRF_NEW(cx->arena, mrf_draws, 1)))
        return MRF_NO_MEMORY(cx);
    *in->draws = mrf_draws_new(cx->arena, in->header->columns, in->header->column_count);
    for (const mrf_record *record;;) {
        MRF_TRY(mrf_check_memory(cx));
        MRF_TRY(mrf_read(reader, &record));
        if (!record)
            return mrf_draws_finish(cx, in->draws, &in->header->notes, in->name);
        mrf_draws_add(in->draws, record->row);
    }
}

static mrf_status add_fields(mrf_context *cx, mrf_reader *reader, const input *in) {
    size_t width = in->header->column_count;
    size_t at = mrf_find_name(in->header->columns, width, ".log_weight");
    for (const mrf_record *record;;) {
        MRF_TRY(mrf_check_memory(cx));
        MRF_TRY(mrf_read(reader, &record));
        if (!record)
            break;
        double log_weight = at < width ? record->row[at] : 0;
        if (!(log_weight < INFINITY))
            return MRF_FAIL(cx, "%s: " MRF_BAD_WEIGHT, in->name);
        mrf_average_add(&in->mean[chain_mode_of(&in->modes, record->row)], record->data,
                        log_weight);
    }
    for (size_t m = 0; m < in->modes.count; m++)
        if (in->mean[m].total > 0)
            return MRF_OK;
    return MRF_FAIL(cx, "%s has no fields%s; see whether the run that made it failed", in->name,
                    in->mean->fields ? " with any weight" : "");
}

static mrf_status add_ties(mrf_context *cx, const report *ties, const input *in) {
    const mrf_space *space = in->header->space;
    mrf_names nodes = mrf_names_of_nodes(cx->arena, space);
    size_t from = report_column(ties, "from"), to = report_column(ties, "to");
    for (size_t row = 0; row < report_rows(ties); row++) {
        MRF_TRY(mrf_check_memory(cx));
        uint32_t a = mrf_names_find(&nodes, report_at(ties, row, from)->text);
        uint32_t b = mrf_names_find(&nodes, report_at(ties, row, to)->text);
        double p = report_at(ties, row, report_column(ties, "probability"))->number;
        if (a == MRF_NO_NAME || b == MRF_NO_NAME || a == b || !(p >= 0 && p <= 1))
            return MRF_FAIL(cx, "%s: row %zu needs two nodes and a probability from 0 to 1",
                            in->name, row + 1);
        mrf_average_set_tie(in->mean, mrf_dyad_of(space->directed, a, b), p);
    }
    return mrf_check_memory(cx);
}

/* `ties` is the table of their probabilities, where the file is one. */
static mrf_status read_mean(mrf_context *cx, mrf_reader *reader, const report *ties, input *in) {
    in->modes = chain_modes_of(in->header);
    if (!(in->mean = MRF_NEW(cx->arena, mrf_average, in->modes.count)))
        return MRF_NO_MEMORY(cx);
    for (size_t m = 0; m < in->modes.count; m++)
        in->mean[m] = mrf_average_new(cx->arena, in->header->space);
    MRF_TRY(ties ? add_ties(cx, ties, in) : add_fields(cx, reader, in));
    return in->header->space->kind == MRF_GRID
               ? chain_modes_pool(cx, in->name, in->header, &in->modes, &in->mean)
               : MRF_OK;
}

static mrf_status read_content(tool *t, mrf_reader *reader, bool judged, input *in) {
    const mrf_sheet *sheet = mrf_reader_sheet(reader);
    report *ties = NULL;
    if (is_report(sheet))
        return copy_sheet(t->cx, sheet, &in->report);
    if (has_headings(sheet, (const char *[]){"from", "to", "probability"})) {
        MRF_TRY(copy_sheet(t->cx, sheet, &ties));
        mrf_reader_expect_values(reader);
    }
    if (judged)
        mrf_reader_expect_simulations(reader);
    MRF_TRY(mrf_reader_settle(reader));
    in->header = mrf_reader_header(reader);
    if (mrf_notes_get(&in->header->notes, "checkpoint"))
        return MRF_FAIL(t->cx, "%s is a checkpoint; run its command again to get the draws",
                        in->name);
    if (in->header->content != MRF_FIELDS)
        return read_draws(t->cx, reader, in);
    if (!judged) {
        warn_of_union(t->cx, reader);
        return read_mean(t->cx, reader, ties, in);
    }
    in->report = MRF_NEW(t->cx->arena, report, 1);
    return in->report ? goodness_report(t, reader, in->report) : MRF_NO_MEMORY(t->cx);
}

static mrf_status read_file(tool *t, const char *path, mrf_content content, bool judged,
                            input *in) {
    mrf_reader *reader;
    mrf_status status = tool_start(t, path, content, &reader);
    if (status == MRF_OK) {
        *in = (input){.name = mrf_format(t->cx->arena, "%s", mrf_reader_name(reader))};
        in->label = mrf_file_stem(t->cx->arena, in->name);
        status = read_content(t, reader, judged, in);
    }
    mrf_reader_close(reader);
    return status;
}

mrf_status input_read(tool *t, const char *path, input *in) {
    return read_file(t, path, MRF_ANY_CONTENT, false, in);
}

/* Files of one name in different folders are told apart by their whole names. */
static void name_apart(input *inputs, size_t count) {
    bool alike = false;
    for (size_t i = 0; i < count; i++)
        for (size_t k = 0; k < i; k++)
            alike |= strcmp(inputs[i].label, inputs[k].label) == 0;
    for (size_t i = 0; alike && i < count; i++)
        inputs[i].label = inputs[i].name;
}

/* Two columns of whole numbers look like an edge list, unless an option shows what is wanted. */
mrf_status inputs_read(tool *t, input **inputs, size_t *count) {
    const mrf_texts *labels = &t->options.summary.labels;
    bool rows = tool_has(t, OPT_PICTURE) || t->options.summary.variables.count ||
                t->options.summary.reporters;
    *count = t->operand_count ? t->operand_count : 1;
    if (labels->count && labels->count != *count)
        return MRF_REFUSE(t->cx, "the inputs are %zu and their labels %zu; give a --label for each",
                          *count, labels->count);
    if (!(*inputs = MRF_NEW(t->cx->arena, input, *count)))
        return MRF_NO_MEMORY(t->cx);
    for (size_t i = 0; i < *count; i++)
        MRF_TRY(read_file(t, tool_input(t, i), rows ? MRF_TABLE : MRF_ANY_CONTENT,
                          t->options.summary.against, *inputs + i));
    for (const input *in = *inputs; t->options.summary.reporters && in < *inputs + *count; in++)
        if (!in->draws)
            return MRF_REFUSE(t->cx, "%s holds no draws; leave out --reporters", in->name);
    name_apart(*inputs, *count);
    for (size_t i = 0; i < labels->count; i++)
        (*inputs)[i].label = labels->items[i];
    return MRF_OK;
}

mrf_status inputs_split(mrf_context *cx, input **inputs, size_t *count) {
    input *all = NULL;
    size_t made = 0, capacity = 0, modes;
    for (input *in = *inputs; in < *inputs + *count; in++) {
        mrf_draws *draws = in->draws;
        MRF_TRY(chain_modes_split(cx, in->name, in->header, &draws, &modes));
        if (!mrf_reserve(cx->arena, &all, &capacity, made + modes, sizeof *all))
            return MRF_NO_MEMORY(cx);
        for (in->mode = 0; in->mode < modes; in->mode++) {
            in->draws = draws + in->mode;
            all[made] = *in;
            made += in->draws->count > 0;
        }
    }
    *inputs = all;
    *count = made;
    return MRF_OK;
}
