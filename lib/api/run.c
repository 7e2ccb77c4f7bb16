/* A run has a context of its own, so that its threads and memory end with it. */
#include "api/analysis.h"

#include "base/clock.h"
#include "base/text.h"
#include "base/version.h"
#include "io/shape/shape.h"
#include "model/review.h"
#include "model/theta.h"

#include <inttypes.h>
#include <locale.h>

typedef struct {
    mrf_analysis *analysis;
    mrf_draw_handler *handler;
    void *context;
    locale_t callers;
    const char *const *columns;
    size_t column_count;
} run;

static void keep_warning(void *listener, const char *message) {
    mrf_analysis *a = listener;
    mrf_texts_add(a->found, &a->warnings, mrf_format(a->found, "%s", message));
}

static mrf_status begin(void *context, const mrf_notes *notes, const char *const *columns,
                        size_t count) {
    run *r = context;
    mrf_notes_add(r->analysis->found, &r->analysis->notes, notes);
    r->columns = columns;
    r->column_count = count;
    return MRF_OK;
}

static mrf_status hand_over(void *context, const double *row) {
    run *r = context;
    locale_t ours = uselocale(r->callers);
    int ends = r->handler(r->context, r->column_count, r->columns, row);
    uselocale(ours);
    return ends ? MRF_CLOSED : MRF_OK;
}

static mrf_status read_target(mrf_context *cx, const mrf_analysis *a, mrf_target **given) {
    mrf_read_options reading = a->reading;
    mrf_reports reports;
    mrf_model *model;
    reading.content = MRF_FIELDS;
    MRF_TRY(mrf_formula_kind(cx, a->model, &reading.kind));
    MRF_TRY(mrf_read_reports(cx, a->data.items, a->data.count, &reading, &reports));
    const char *noise = a->noise ? a->noise : mrf_notes_get(&reports.notes, "noise");
    if (!noise)
        noise = a->settings.method == MRF_PMCMC ? "flip" : "none";
    MRF_TRY(mrf_model_new(cx, reports.space, a->model, noise, reports.data, a->data.count, &model));
    MRF_TRY(mrf_set_priors(cx, model, a->priors.items, a->priors.count));
    return mrf_target_new(cx, model, reports.data, a->data.count, given);
}

static mrf_status fit(mrf_context *cx, run *r) {
    mrf_analysis *a = r->analysis;
    mrf_settings settings = a->settings;
    mrf_target *given;
    mrf_notes closing = {0};
    cx->deadline = a->seconds > 0 ? mrf_seconds() + a->seconds : 0;
    cx->listener = a;
    cx->on_warning = keep_warning;
    MRF_TRY(read_target(cx, a, &given));
    settings.seed = a->seeded ? settings.seed : mrf_fresh_seed();
    mrf_notes_set(a->found, &a->notes, "version", "%s", MRF_VERSION);
    mrf_notes_set(a->found, &a->notes, "seed", "%" PRIu64, settings.seed);
    mrf_model_describe(a->found, given->model, &a->notes);
    mrf_describe_priors(a->found, given->model, &a->notes);
    MRF_TRY(mrf_review(cx, given));
    MRF_TRY(
        mrf_fit(cx, given, &settings, &(mrf_outlet){r, begin, hand_over, NULL}, NULL, &closing));
    mrf_notes_add(a->found, &a->notes, &closing);
    return mrf_arena_failed(a->found) ? MRF_NO_MEMORY(cx) : MRF_OK;
}

/* Numbers in files and formulas have a decimal point, whatever the caller's locale is. */
static mrf_status run_afresh(mrf_analysis *a, mrf_draw_handler *handler, void *context) {
    mrf_arena_free(a->found);
    a->found = mrf_arena_new(NULL);
    a->warnings = (mrf_texts){0};
    a->notes = (mrf_notes){0};
    if (!a->data.count || !a->model || !handler)
        return MRF_REFUSE(&a->own, "a run needs the options data and model, and a handler");
    MRF_TRY(mrf_check_memory(&a->own));
    locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    if (!plain)
        return MRF_NO_MEMORY(&a->own);

    mrf_context cx;
    run r = {.analysis = a, .handler = handler, .context = context, .callers = uselocale(plain)};
    mrf_status status = mrf_context_open(&cx, a->threads);
    if (status == MRF_OK)
        status = fit(&cx, &r);
    if (status == MRF_FAILED || status == MRF_MISUSE)
        mrf_set_message(&a->own, "%s", cx.message);
    mrf_context_close(&cx);
    uselocale(r.callers);
    freelocale(plain);
    return status;
}

int mrf_analysis_run(mrf_analysis *a, mrf_draw_handler *handler, void *context) {
    mrf_status status = run_afresh(a, handler, context);
    return status == MRF_CLOSED ? 0 : (int)status;
}
