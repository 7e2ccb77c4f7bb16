#include "fit/verdict.h"

#include "adapt/phases.h"
#include "adapt/rules.h"
#include "base/numeric.h"
#include "base/text.h"

/* The check of auxiliary draws has this share of the chains' work, and the second at least. A
 * length or a kernel that the user picked has had no check yet, and gets as much as the chains had,
 * between the third and the fourth. */
static const double CHECK_SHARE = 0.03, LEAST_CHECK = 1.5e7, CLOSE_CHECK = 5e7, CLOSEST_CHECK = 5e8;
/* A block's noise is itself measured to about 15%, so a mean this far past the tolerance is no
 * chance. The posterior may strain the estimate at the second's share of its draws. */
static const double NOISE_SLACK = 1.15, MOST_STRAINED = 0.05;

static const char *const NO_TIME = "the time ran out before the check was done";

/* Turns a failure for want of time into a fault. */
static mrf_status allow_for_time(mrf_context *cx, mrf_status status, const char **fault) {
    if (!mrf_timed_out(cx, status))
        return status;
    *fault = NO_TIME;
    return mrf_check_memory(cx);
}

static void record_failure(mrf_context *cx, const char *subject, const char *fault,
                           const char *advice, mrf_notes *notes) {
    if (fault == NO_TIME)
        advice = "allow more time";
    mrf_notes_set(cx->arena, notes, "aux_check", "failed: %s; %s", fault, advice);
    mrf_warn(cx, "%s failed their check, so the posterior may be wrong: %s; %s", subject, fault,
             advice);
}

mrf_status mrf_check_auxiliary(mrf_context *cx, const mrf_audit *a, const char *fault,
                               mrf_notes *notes) {
    const mrf_recipe *recipe = a->recipe;
    const char *found = NULL;
    if (!recipe->kernel->exact)
        MRF_TRY(allow_for_time(cx, mrf_verify(cx, a, &found), &found));
    if (recipe->kernel->exact || !(found || fault)) {
        mrf_notes_set(cx->arena, notes, "aux_check", recipe->kernel->exact ? "exact" : "passed");
        return MRF_OK;
    }
    const char *first = recipe->starts || recipe->atlas
                            ? "narrow the priors"
                            : mrf_spell(cx, "leave out {sampler} and {aux-sweeps}");
    const char *advice =
        mrf_spell(cx, "%s, or try {aux-sweeps %zu} or {sampler %s}", first, 4 * recipe->sweeps,
                  a->alone->site_view ? "swendsen-wang" : "anneal");
    record_failure(cx, "the auxiliary draws", fault ? fault : found, advice, notes);
    return MRF_OK;
}

/* A chain whose burn-in or start was picked by hand may still be climbing, so it may leap. */
static mrf_status check_exchange(mrf_context *cx, const mrf_team *team, mrf_audit *audit,
                                 const char *fault, mrf_notes *notes) {
    const mrf_warmup *w = team->warmup;
    const mrf_fit_settings *settings = team->settings;
    const mrf_recipe *recipe = &w->scheme.auxiliary;
    double spent = w->cost * (double)(team->steps * team->chains);
    double least = recipe->starts || recipe->atlas ? LEAST_CHECK
                                                   : mrf_clamp(spent, CLOSE_CHECK, CLOSEST_CHECK);
    audit->budget = fmax(CHECK_SHARE * spent, least);
    size_t leaps = mrf_team_leaps(team);
    bool by_hand = settings->warmup.given || settings->tuning.start || settings->start_field.given;
    if (!fault && leaps && !by_hand)
        fault = mrf_format(cx->arena,
                           "the chains moved at impossibly high odds in %zu of their steps, so "
                           "some draws are in the wrong phase of the model",
                           leaps);
    return mrf_check_auxiliary(cx, audit, fault, notes);
}

static bool is_too_noisy(const mrf_team *team) {
    mrf_log_z_error error = mrf_team_error(team);
    return !(hypot(error.noise, error.misfit) < NOISE_SLACK * mrf_tolerance());
}

bool mrf_estimate_has_failed(const mrf_team *team) {
    return team->warmup->scheme.method == MRF_ESTIMATED &&
           (is_too_noisy(team) || mrf_team_strained(team) > MOST_STRAINED);
}

/* Each block's error weighs as its share of the draws does. */
static void check_estimate(mrf_context *cx, const mrf_team *team, const char *fault,
                           mrf_notes *notes) {
    mrf_log_z_error error = mrf_team_error(team);
    size_t length = team->warmup->scheme.block, whole = team->given_out / length;
    double draws = (double)team->given_out, part = (double)(team->given_out % length);
    double squares = (double)(whole * length * length) + part * part;
    double overall =
        hypot(error.noise * sqrt(squares / (double)team->chains) / draws, error.misfit);
    mrf_notes_set(cx->arena, notes, "likelihood_error", "%.3g", overall);
    if (!fault && is_too_noisy(team))
        fault = mrf_format(
            cx->arena,
            "the estimated likelihood leaves an error of %.2g sd, which is more than the "
            "draws' own",
            overall);
    if (!fault && mrf_team_strained(team) > MOST_STRAINED)
        fault = "the posterior reaches past the fields that were simulated";
    if (fault)
        record_failure(cx, "the simulated fields", fault,
                       mrf_spell(cx, "narrow the priors, or try {method exchange}"), notes);
    else
        mrf_notes_set(cx->arena, notes, "aux_check", "passed");
}

mrf_status mrf_check_fit(mrf_context *cx, const mrf_team *team, const double *thetas, size_t count,
                         mrf_notes *notes) {
    static const char *const doubts[] = {
        [MRF_UNSETTLED] =
            "warm-up did not settle, as the posterior kept moving or its fields froze",
        [MRF_UNWEIGHED] = "the model has a phase that could not be weighed against the data's"};
    const mrf_warmup *w = team->warmup;
    const mrf_scheme *s = &w->scheme;
    uint64_t seed = w->settings->seed;
    const char *fault = doubts[w->doubt];
    if (!w->chart.structural)
        return MRF_OK;
    if (!fault && !s->auxiliary.kernel->exact) {
        mrf_status status =
            mrf_check_phases(cx, w, thetas, count, mrf_key(seed, MRF_KEY_PHASES), &fault);
        MRF_TRY(allow_for_time(cx, status, &fault));
    }
    if (s->method == MRF_ESTIMATED) {
        check_estimate(cx, team, fault, notes);
        return MRF_OK;
    }
    mrf_audit audit = {s->machine,
                       s->alone,
                       &s->auxiliary,
                       thetas,
                       count,
                       .key = mrf_key(seed, MRF_KEY_CHECK),
                       .starts = w->starts.log_z.eta ? &w->starts : NULL};
    return check_exchange(cx, team, &audit, fault, notes);
}
