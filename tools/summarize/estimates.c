#include "estimates.h"

#include "base/text.h"
#include "reference.h"
#include "summary/families.h"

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

static void add_headings(report *r, bool compared) {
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
    const input *reference;     /* or NULL */
    size_t sizes[MRF_FAMILIES]; /* all 0 unless large families are folded */
} selection;

/* A family as one row: the range of its medians, and the worst of its diagnostics. */
typedef struct {
    size_t members;
    double least, most, ess_bulk, ess_tail, rhat, error;
} fold;

static void fold_in(fold *f, const mrf_estimate *e, double error) {
    if (f->members == 0)
        *f = (fold){0, NAN, NAN, NAN, NAN, NAN, NAN};
    *f = (fold){f->members + 1,
                fmin(f->least, e->median),
                fmax(f->most, e->median),
                fmin(f->ess_bulk, e->ess_bulk),
                fmin(f->ess_tail, e->ess_tail),
                fmax(f->rhat, e->rhat),
                fmax(f->error, error)};
}

static void add_fold(report *r, const char *name, const fold *f, bool compared) {
    const char *const cells[] = {
        mrf_format(r->arena, "%s.* (%zu)", name, f->members),    "", "", "",
        mrf_format(r->arena, "%.2g to %.2g", f->least, f->most), "", ""};
    for (size_t j = 0; j < MRF_COUNT(cells); j++)
        report_text(r, cells[j]);
    report_numbers(r, (double[]){f->ess_bulk, f->ess_tail, f->rhat, f->error}, compared ? 4 : 3);
}

static const char *name_in(const report *r, const input *in, const char *name) {
    return in->mode ? mrf_format(r->arena, "%s.mode%zu", name, in->mode + 1) : name;
}

static void add_folds(report *r, const selection *s, const input *in, const fold *folds) {
    for (size_t family = 0; family < MRF_FAMILIES; family++) {
        if (folds[family].members == 0)
            continue;
        if (s->labelled)
            report_text(r, in->label);
        add_fold(r, name_in(r, in, mrf_family_names[family]), &folds[family], s->reference != NULL);
        mrf_notes_set(
            r->arena, &r->footnotes, "*",
            "the range of medians, and the worst ESS and R-hat; for each, give --variables %s%s",
            mrf_family_names[family], folds[0].members ? " or --reporters" : "");
    }
}

static mrf_status add_rows(mrf_context *cx, report *r, const selection *s, const input *in,
                           const mrf_estimate *estimates) {
    bool compared = false;
    fold folds[MRF_FAMILIES] = {{0}};
    for (size_t v = 0; v < s->count; v++) {
        const mrf_column *column = mrf_draws_column(in->draws, s->names[v]);
        if (!column)
            continue;
        const mrf_estimate *e = &estimates[column - in->draws->columns];
        double error =
            s->reference ? reference_error(cx->arena, s->reference, in->draws, column) : NAN;
        compared |= !isnan(error);
        size_t family = mrf_large_family(s->sizes, column->name);
        if (family < MRF_FAMILIES) {
            fold_in(&folds[family], e, error);
            continue;
        }
        const double figures[] = {e->mean,      e->sd,       e->q5,       e->median, e->q95,
                                  e->mcse_mean, e->ess_bulk, e->ess_tail, e->rhat};
        if (s->labelled)
            report_text(r, in->label);
        report_text(r, name_in(r, in, column->name));
        report_numbers(r, figures, MRF_COUNT(figures));
        if (s->reference)
            report_number(r, error);
    }
    add_folds(r, s, in, folds);
    add_footnotes(r, in, s->labelled);
    if (s->reference && !compared)
        return MRF_FAIL(cx, "%s and %s have no variable in common; compare fits of one model",
                        in->name, s->reference->name);
    return MRF_OK;
}

static mrf_status tabulate_variables(tool *t, const input *inputs, size_t count, bool labelled,
                                     mrf_estimate *const *estimates, report *r) {
    input reference;
    selection s = {.labelled = labelled,
                   .reference = t->options.summary.against ? &reference : NULL};
    if (s.reference)
        MRF_TRY(reference_read(t, &reference));
    MRF_TRY(inputs_variables(t, inputs, count, &s.names, &s.count));
    if (report_is_for_eyes(t) && !t->options.summary.variables.count)
        mrf_count_families(s.names, s.count, s.sizes);
    add_headings(r, s.reference != NULL);
    for (size_t i = 0; i < count; i++)
        MRF_TRY(add_rows(t->cx, r, &s, &inputs[i], estimates[i]));
    return MRF_OK;
}

static void add_spread(report *r, mrf_spread spread) {
    report_numbers(r, (double[]){spread.median, spread.q5, spread.q95}, 3);
}

static mrf_status tabulate_reporters(tool *t, const input *inputs, size_t count, bool labelled,
                                     report *r) {
    MRF_TRY(mrf_refuse_both(t->cx, &t->options, OPT_REPORTERS, OPT_VARIABLES));
    MRF_TRY(mrf_refuse_both(t->cx, &t->options, OPT_REPORTERS, OPT_AGAINST));
    report_headings(r, (const char *[]){"reporter", "informedness", "false_positive", "fp_q5",
                                        "fp_q95", "false_negative", "fn_q5", "fn_q95", NULL});
    for (const input *in = inputs; in < inputs + count; in++) {
        mrf_reporter_rates *ranked;
        size_t reporters;
        MRF_TRY(mrf_rank_reporters(t->cx, in->draws, in->name, &ranked, &reporters));
        for (size_t i = 0; i < reporters; i++) {
            if (labelled)
                report_text(r, in->label);
            report_text(r, ranked[i].name);
            report_number(r, ranked[i].informedness);
            add_spread(r, ranked[i].false_positive);
            add_spread(r, ranked[i].false_negative);
        }
    }
    return MRF_OK;
}

mrf_status estimate_report(tool *t, const input *inputs, size_t count, mrf_estimate **estimates,
                           report *r) {
    bool labelled = t->options.summary.labels.count;
    for (size_t i = 0; i < count; i++) {
        const mrf_draws *draws = inputs[i].draws;
        labelled |= i > 0 && inputs[i].mode == 0;
        if (!(estimates[i] = MRF_NEW(t->cx->arena, mrf_estimate, draws->width)))
            return MRF_NO_MEMORY(t->cx);
        mrf_parallel(t->cx->pool, draws->width, estimate_column,
                     &(estimation){draws, estimates[i]});
    }
    *r = (report){.arena = t->cx->arena};
    if (labelled)
        report_text(r, "input");
    MRF_TRY(t->options.summary.reporters
                ? tabulate_reporters(t, inputs, count, labelled, r)
                : tabulate_variables(t, inputs, count, labelled, estimates, r));
    return mrf_check_memory(t->cx);
}
