/* The installed interface. A run has a context of its own, so that its threads and memory end with
 * it. */
#include "api/mrf.h"

#include "api/problem.h"
#include "base/clock.h"
#include "base/version.h"
#include "fit/fit.h"
#include "model/review/review.h"
#include "model/theta.h"

#include <inttypes.h>
#include <locale.h>
#include <stdlib.h>
#include <string.h>

struct mrf_analysis {
    mrf_context own; /* holds the options and the last error, and has no threads */
    locale_t plain;  /* numbers have a decimal point, whatever the caller's locale is */
    mrf_options options;
    mrf_texts data;

    /* Of the last run. */
    mrf_arena *found;
    mrf_texts warnings;
    mrf_notes notes;
};

mrf_analysis *mrf_analysis_new(void) {
    mrf_analysis *a = calloc(1, sizeof *a);
    if (!a)
        return NULL;
    a->own.arena = mrf_arena_new(NULL);
    a->plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    a->options = mrf_default_options();
    if (a->own.arena && a->plain)
        return a;
    mrf_analysis_free(a);
    return NULL;
}

void mrf_analysis_free(mrf_analysis *a) {
    if (!a)
        return;
    if (a->plain)
        freelocale(a->plain);
    mrf_arena_free(a->found);
    mrf_arena_free(a->own.arena);
    free(a);
}

/* Those of the tools that fit by MCMC, less the ones that write files. */
static mrf_option_id find_option(const char *name) {
    static const mrf_option_id ids[] = {MODEL_OPTIONS,   SPACE_OPTIONS,
                                        INPUT_OPTIONS,   LENGTH_OPTIONS,
                                        OPT_METHOD,      OPT_SEED,
                                        OPT_THREADS,     OPT_MAX_TIME,
                                        OPT_EVIDENCE,    OPT_START,
                                        OPT_START_FIELD, OPT_SAMPLER,
                                        OPT_AUX_SWEEPS,  OPT_PROPOSAL_VARIANCE,
                                        OPT_BRIDGES,     OPT_SPACING,
                                        OPT_CARRY,       OPT_LATENT_SWEEPS,
                                        OPT_PATH,        OPT_PARTICLES,
                                        OPT_TARGETS,     OPT_SMC_START,
                                        OPT_END};
    const mrf_option_id *id = ids;
    while (*id != OPT_END && strcmp(name, mrf_option_name(*id)) != 0)
        id++;
    return *id;
}

/* Of the two ways to give a run's length, the later holds. */
static void forget_other_length(mrf_options *options, mrf_option_id id) {
    if (id == OPT_DRAWS)
        options->fit.ess = options->given[OPT_ESS].count = 0;
    if (id == OPT_ESS)
        options->fit.draws = options->given[OPT_DRAWS].count = 0;
}

/* The tools have a program of their own for particle MCMC. */
static mrf_status set_method(mrf_analysis *a, const char *value) {
    if (mrf_word_in("pmcmc", value) == 0)
        a->options.fit.tuning.method = MRF_PMCMC;
    else if (mrf_set_option(&a->own, &a->options, OPT_METHOD, value) != MRF_OK)
        return MRF_REFUSE(&a->own, "%s|pmcmc", a->own.message);
    return MRF_OK;
}

/* The tools take the data as operands. */
static mrf_status set(mrf_analysis *a, const char *name, const char *value) {
    mrf_context *cx = &a->own;
    mrf_option_id id = find_option(name);
    if (id == OPT_END && strcmp(name, "data") != 0)
        return MRF_REFUSE(cx, "unknown option '%s'; see libmrf(3)", name);
    if (!value || !*value)
        return MRF_REFUSE(cx, "%s needs a value; see libmrf(3)", name);
    value = mrf_format(cx->arena, "%s", value);
    if (id == OPT_END)
        mrf_texts_add(cx->arena, &a->data, value);
    else if (id == OPT_METHOD)
        MRF_TRY(set_method(a, value));
    else
        MRF_TRY(mrf_set_option(cx, &a->options, id, value));
    forget_other_length(&a->options, id);
    return mrf_check_memory(cx);
}

int mrf_analysis_set(mrf_analysis *a, const char *option, const char *value) {
    locale_t callers = uselocale(a->plain);
    mrf_status status = set(a, option ? option : "", value);
    uselocale(callers);
    return (int)status;
}

const char *mrf_analysis_error(const mrf_analysis *a) {
    return a->own.message;
}

const char *mrf_analysis_warning(const mrf_analysis *a, size_t index) {
    return index < a->warnings.count ? a->warnings.items[index] : NULL;
}

const char *mrf_analysis_note(const mrf_analysis *a, const char *key) {
    return key ? mrf_notes_get(&a->notes, key) : NULL;
}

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

static mrf_status fit(mrf_context *cx, run *r) {
    mrf_analysis *a = r->analysis;
    mrf_options options = a->options;
    const mrf_settings *tuning = &options.fit.tuning;
    mrf_problem problem;
    mrf_notes closing = {0};
    cx->deadline = options.max_time > 0 ? mrf_seconds() + options.max_time : 0;
    cx->listener = a;
    cx->on_warning = keep_warning;
    MRF_TRY(mrf_settle_options(cx, &options));
    MRF_TRY(mrf_read_reports(cx, a->data.items, a->data.count, &options.reading, &problem.reports));
    MRF_TRY(mrf_pose_problem(cx, &options.model, tuning->method == MRF_PMCMC ? "flip" : "none",
                             &problem));
    MRF_TRY(mrf_settle_fit(cx, &options, &problem));
    mrf_notes_set(a->found, &a->notes, "version", "%s", MRF_VERSION);
    mrf_notes_set(a->found, &a->notes, "seed", "%" PRIu64, tuning->seed);
    mrf_model_describe(a->found, problem.model, &a->notes);
    mrf_describe_priors(a->found, problem.model, &a->notes);
    MRF_TRY(mrf_review(cx, problem.target));
    const mrf_output output = {r, begin, hand_over, NULL};
    MRF_TRY(mrf_fit(cx, problem.target, &options.fit, &output, NULL, &closing));
    mrf_notes_add(a->found, &a->notes, &closing);
    return mrf_arena_failed(a->found) ? MRF_NO_MEMORY(cx) : MRF_OK;
}

static mrf_status run_afresh(mrf_analysis *a, mrf_draw_handler *handler, void *context) {
    mrf_arena_free(a->found);
    a->found = mrf_arena_new(NULL);
    a->warnings = (mrf_texts){0};
    a->notes = (mrf_notes){0};
    if (!a->data.count || !a->options.model.formula || !handler)
        return MRF_REFUSE(&a->own, "a run needs the options data and model, and a handler");
    MRF_TRY(mrf_check_memory(&a->own));

    mrf_context cx;
    run r = {.analysis = a, .handler = handler, .context = context, .callers = uselocale(a->plain)};
    mrf_status status = mrf_context_open(&cx, (unsigned)a->options.threads);
    if (status == MRF_OK)
        status = fit(&cx, &r);
    if (status == MRF_FAILED || status == MRF_MISUSE)
        mrf_set_message(&a->own, "%s", cx.message);
    mrf_context_close(&cx);
    uselocale(r.callers);
    return status;
}

int mrf_analysis_run(mrf_analysis *a, mrf_draw_handler *handler, void *context) {
    mrf_status status = run_afresh(a, handler, context);
    return status == MRF_CLOSED ? 0 : (int)status;
}
