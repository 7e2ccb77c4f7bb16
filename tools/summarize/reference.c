#include "reference.h"

#include <math.h>
#include <string.h>

static const double levels[REFERENCE_LEVELS] = {0.05, 0.25, 0.5, 0.75, 0.95};
static const char *const headings[REFERENCE_LEVELS] = {"q5", "q25", "q50", "q75", "q95"};

static size_t row_named(const report *r, const char *name) {
    size_t row = 0, names = report_column(r, "parameter");
    while (row < report_rows(r) && strcmp(report_spell(r, row, names), name) != 0)
        row++;
    return row;
}

static mrf_status check_quantiles(mrf_context *cx, const report *r, const char *source) {
    bool complete = report_column(r, "parameter") < r->width;
    for (size_t k = 0; k < REFERENCE_LEVELS; k++)
        complete &= report_column(r, headings[k]) < r->width;
    if (!complete)
        return MRF_FAIL(cx, "%s needs the columns parameter, q5, q25, q50, q75 and q95", source);
    for (size_t row = 0; row < report_rows(r); row++) {
        const char *name = report_spell(r, row, report_column(r, "parameter"));
        if (row_named(r, name) != row)
            return MRF_FAIL(cx, "%s has %s twice; keep the rows of one posterior", source, name);
        double before = -INFINITY;
        for (size_t k = 0; k < REFERENCE_LEVELS; k++) {
            double quantile = report_at(r, row, report_column(r, headings[k]))->number;
            if (!(quantile >= before))
                return MRF_FAIL(cx, "%s: %s of %s must be a number, and not below the one before",
                                source, headings[k], name);
            before = quantile;
        }
    }
    return MRF_OK;
}

mrf_status reference_read(tool *t, input *reference) {
    MRF_TRY(input_read(t, t->options.summary.against, reference));
    if (reference->mean)
        return MRF_FAIL(t->cx,
                        "%s is a field, and draws are compared with draws or quantiles; for "
                        "goodness of fit, pass the draws through mrf-sim --like",
                        reference->name);
    return reference->report ? check_quantiles(t->cx, reference->report, reference->name) : MRF_OK;
}

bool reference_find(mrf_arena *arena, const input *reference, const char *name,
                    reference_points *points) {
    const report *r = reference->report;
    if (r) {
        size_t row = row_named(r, name);
        if (row == report_rows(r))
            return false;
        for (size_t k = 0; k < REFERENCE_LEVELS; k++) {
            points->quantile[k] = report_at(r, row, report_column(r, headings[k]))->number;
            points->mass[k] = levels[k];
        }
        return true;
    }
    const mrf_column *column = mrf_draws_column(reference->draws, name);
    const mrf_marginal *m = column ? mrf_draws_marginal(arena, reference->draws, column) : NULL;
    for (size_t k = 0; m && k < REFERENCE_LEVELS; k++) {
        points->quantile[k] = mrf_marginal_quantile(m, levels[k]);
        points->mass[k] = mrf_marginal_cdf(m, points->quantile[k]);
    }
    return m != NULL;
}

double reference_error(mrf_arena *arena, const input *reference, const mrf_draws *draws,
                       const mrf_column *column) {
    mrf_arena *scratch = mrf_arena_new(arena);
    reference_points points;
    const mrf_marginal *m = reference_find(scratch, reference, column->name, &points)
                                ? mrf_draws_marginal(scratch, draws, column)
                                : NULL;
    double error = NAN;
    for (size_t k = 0; m && k < REFERENCE_LEVELS; k++)
        error = fmax(error, fabs(mrf_marginal_cdf(m, points.quantile[k]) - points.mass[k]));
    mrf_arena_free(scratch);
    return error;
}
