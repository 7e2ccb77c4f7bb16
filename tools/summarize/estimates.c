#include "estimates.h"

#include "base/text.h"
#include "reference.h"

#include <math.h>

typedef struct {
    const mrf_draws *draws;
    mrf_estimate *estimates;
} estimation;

static void estimate_column(void *argument, size_t j, unsigned thread) {
    (void)thread;
    const estimation *job = argument;
    const mrf_column *column = &job->draws->columns[j];
    job->estimates[j] = column->role == MRF_ROLE_INDEX ? mrf_estimate_unknown()
                                                       : mrf_draws_estimate(job->draws, column);
}

static void add_headings(report *r, bool labelled, bool compared) {
    if (labelled)
        report_text(r, "input");
    report_headings(r, (const char *[]){"variable", "mean", "sd", "q5", "median", "q95",
                                        "mcse_mean", "ess_bulk", "ess_tail", "rhat",
                                        compared ? "cdf_error" : NULL, NULL});
}

static void add_footnotes(report *r, const input *in, bool labelled) {
    const char *const keys[] = {"log_evidence", "log_evidence_se", "tolerance"};
    for (size_t k = 0; k < MRF_COUNT(keys); k++) {
        const char *value = mrf_notes_get(&in->header->notes, keys[k]);
        double number;
        if (value && mrf_parse_number(value, &number))
            mrf_notes_set(r->arena, &r->footnotes,
                          labelled ? mrf_format(r->arena, "%s of %s", keys[k], in->label) : keys[k],
                          "%.9g", number);
    }
}

typedef struct {
    const char **names;
    size_t count;
    bool labelled;
    const input *reference; /* or NULL */
} selection;

static mrf_status add_rows(mrf_context *cx, report *r, const selection *s, const input *in,
                           const mrf_estimate *estimates) {
    bool compared = false;
    for (size_t v = 0; v < s->count; v++) {
        const mrf_column *column = mrf_draws_column(in->draws, s->names[v]);
        if (!column)
            continue;
        const mrf_estimate *e = &estimates[column - in->draws->columns];
        const double figures[] = {e->mean,      e->sd,       e->q5,       e->median, e->q95,
                                  e->mcse_mean, e->ess_bulk, e->ess_tail, e->rhat};
        if (s->labelled)
            report_text(r, in->label);
        report_text(r, column->name);
        report_numbers(r, figures, MRF_COUNT(figures));
        if (s->reference) {
            double error = reference_error(cx->arena, s->reference, in->draws, column);
            report_number(r, error);
            compared |= !isnan(error);
        }
    }
    add_footnotes(r, in, s->labelled);
    if (s->reference && !compared)
        return MRF_FAIL(cx, "%s and %s have no variable in common; compare fits of one model",
                        in->name, s->reference->name);
    return MRF_OK;
}

mrf_status estimate_report(tool *t, const input *inputs, size_t count, mrf_estimate **estimates,
                           report *r) {
    input reference;
    selection s = {.labelled = count > 1 || t->options.summary.labels.count,
                   .reference = t->options.summary.against ? &reference : NULL};
    if (s.reference)
        MRF_TRY(reference_read(t, &reference));
    MRF_TRY(inputs_variables(t, inputs, count, &s.names, &s.count));
    *r = (report){.arena = t->cx->arena};
    add_headings(r, s.labelled, s.reference != NULL);
    for (size_t i = 0; i < count; i++) {
        const mrf_draws *draws = inputs[i].draws;
        if (!(estimates[i] = MRF_NEW(t->cx->arena, mrf_estimate, draws->width)))
            return MRF_NO_MEMORY(t->cx);
        mrf_parallel(t->cx->pool, draws->width, estimate_column,
                     &(estimation){draws, estimates[i]});
        MRF_TRY(add_rows(t->cx, r, &s, &inputs[i], estimates[i]));
    }
    return mrf_check_memory(t->cx);
}
