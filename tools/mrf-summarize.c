/* Estimates and diagnostics from draws; the mean, the statistics or the fit of fields. */
#include "summarize/estimates.h"
#include "summarize/map_output.h"
#include "summarize/maps.h"
#include "summarize/statistics.h"

#include "summary/warnings.h"

#include <stdio.h>

enum { UNTRUSTED = 3 };

static void voice(tool *t, const mrf_warnings *warnings, const input *in, bool named) {
    const char *name = named ? in->name : "", *colon = named ? ": " : "";
    for (size_t i = 0; i < warnings->count; i++)
        if (warnings->grave[i] && t->options.summary.check) {
            mrf_set_message(t->cx, "%s%s%s", name, colon, warnings->texts[i]);
            fprintf(stderr, "%s: check failed: %s\n", t->spec->name, t->cx->message);
            t->exit_status = UNTRUSTED;
        } else {
            mrf_warn(t->cx, "%s%s%s", name, colon, warnings->texts[i]);
        }
}

/* The verdict stands even if the table's reader has gone. A table of statistics is judged as draws
 * only on request. */
static mrf_status summarize_draws(tool *t, input *inputs, size_t files) {
    size_t count = files;
    MRF_TRY(inputs_split(t->cx, &inputs, &count));
    mrf_estimate **estimates = MRF_NEW(t->cx->arena, mrf_estimate *, count);
    report r;
    MRF_TRY(mrf_check_memory(t->cx));
    MRF_TRY(estimate_report(t, inputs, count, estimates, &r));
    mrf_status status = report_write(t, &r);
    for (size_t i = 0; i < count && (status == MRF_OK || status == MRF_CLOSED); i++) {
        mrf_warnings warnings = {.cx = t->cx};
        if (inputs[i].mode > 0)
            continue;
        mrf_warn_of_notes(&warnings, &inputs[i].header->notes);
        if (inputs[i].header->content == MRF_DRAWS || t->options.summary.check)
            mrf_warn_of_draws(&warnings, inputs[i].draws, estimates[i]);
        voice(t, &warnings, &inputs[i], files > 1);
    }
    return status == MRF_OK ? mrf_check_memory(t->cx) : status;
}

static mrf_status summarize_fields(tool *t, input *in) {
    mrf_warnings warnings = {.cx = t->cx};
    mrf_warn_of_notes(&warnings, &in->header->notes);
    mrf_warn_of_fields(&warnings, mrf_average_ess(in->mean), in->mean->fields);
    voice(t, &warnings, in, false);
    if (in->mean->space->kind == MRF_GRID)
        return maps_write(t, in);
    report r = tie_report(t->cx->arena, in->mean);
    return report_write(t, &r);
}

static mrf_status summarize_statistics(tool *t) {
    mrf_reader *reader;
    if (t->operand_count > 1)
        return MRF_REFUSE(t->cx, "--model takes one file of fields; give them one at a time");
    MRF_TRY(mrf_refuse_both(t->cx, &t->options, OPT_MODEL, OPT_MAP));
    MRF_TRY(mrf_refuse_both(t->cx, &t->options, OPT_MODEL, OPT_CHECK));
    MRF_TRY(tool_open(t, tool_input(t, 0), MRF_FIELDS, &reader));
    mrf_status status = statistics_write(t, reader);
    mrf_reader_close(reader);
    return status;
}

static mrf_status run(tool *t) {
    input *inputs;
    size_t count;
    if (t->options.model.formula && !t->options.summary.against)
        return summarize_statistics(t);
    MRF_TRY(inputs_read(t, &inputs, &count));
    for (size_t i = 0; i < count; i++)
        if (!inputs[i].header)
            return MRF_FAIL(t->cx, "%s is a summary already; give draws or fields", inputs[i].name);
        else if (count > 1 && !inputs[i].draws)
            return MRF_REFUSE(t->cx, "%s holds fields, which are summarized one file at a time",
                              inputs[i].name);
    if (t->options.summary.map && !(inputs->mean && inputs->mean->space->kind == MRF_GRID))
        return MRF_REFUSE(t->cx, "%s holds no grids to average; leave out --map", inputs->name);
    if (t->options.summary.variables.count && !inputs->draws)
        return MRF_REFUSE(t->cx, "%s holds no draws; leave out --variables", inputs->name);
    if (inputs->draws)
        return summarize_draws(t, inputs, count);
    if (inputs->mean)
        return summarize_fields(t, inputs);
    if (t->options.summary.check)
        return MRF_REFUSE(t->cx, "--check judges a run and not a model's fit; leave it out");
    return report_write(t, inputs->report);
}

static const mrf_option_id options[] = {
    OPT_CHECK, OPT_AGAINST,     OPT_VARIABLES,  OPT_REPORTERS, OPT_LABEL,     OPT_MAP,
    OPT_MODEL, OPT_CONSTRAINTS, OUTPUT_OPTIONS, SPACE_OPTIONS, INPUT_OPTIONS, OPT_END};

int main(int argc, char **argv) {
    static const tool_spec spec = {.name = "mrf-summarize",
                                   .operands = "[FILE]...",
                                   .purpose = "Estimate from draws, and check them; or average "
                                              "fields, measure them, or judge their fit.",
                                   .options = options,
                                   .max_operands = SIZE_MAX,
                                   .run = run};
    return tool_main(&spec, argc, argv);
}
