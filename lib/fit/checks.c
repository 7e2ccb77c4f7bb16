#include "fit/checks.h"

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

/* Noise in the blocks widens the posterior, by 3% at this many times the tolerance. */
static const double MOST_EXCESS = 4;
static const double MOST_DIVERGED = 0.02;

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

mrf_status mrf_check_auxiliary(mrf_context *cx, const mrf_draw_check *a, const char *fault,
                               mrf_notes *notes) {
    const mrf_draw_plan *draw_plan = a->draw_plan;
    const char *found = NULL;
    if (!draw_plan->kernel->exact)
        MRF_TRY(allow_for_time(cx, mrf_verify(cx, a, &found), &found));
    if (draw_plan->kernel->exact || !(found || fault)) {
        mrf_notes_set(cx->arena, notes, "aux_check", draw_plan->kernel->exact ? "exact" : "passed");
        return MRF_OK;
    }
    const char *first = draw_plan->starts || draw_plan->pilot
                            ? "narrow the priors"
                            : mrf_spell(cx, "leave out {sampler} and {aux-sweeps}");
    const char *advice =
        mrf_spell(cx, "%s, or try {aux-sweeps %zu} or {sampler %s}", first, 4 * draw_plan->sweeps,
                  a->unconditional->site_pattern ? "swendsen-wang" : "anneal");
    record_failure(cx, "the auxiliary draws", fault ? fault : found, advice, notes);
    return MRF_OK;
}

/* A chain whose burn-in or start was picked by hand may still be climbing, so it may leap. */
static mrf_status check_exchange(mrf_context *cx, const mrf_chain_set *set, mrf_draw_check *check,
                                 const char *fault, mrf_notes *notes) {
    const mrf_warmup *w = set->warmup;
    const mrf_fit_settings *settings = set->settings;
    const mrf_draw_plan *draw_plan = &w->tuned.auxiliary;
    double spent = w->cost * (double)(set->steps * set->chains);
    double least = draw_plan->starts || draw_plan->pilot
                       ? LEAST_CHECK
                       : mrf_clamp(spent, CLOSE_CHECK, CLOSEST_CHECK);
    check->budget = fmax(CHECK_SHARE * spent, least);
    size_t leaps = mrf_chain_set_leaps(set);
    bool by_hand = settings->warmup.given || settings->tuning.start || settings->start_field.given;
    if (!fault && leaps && !by_hand)
        fault = mrf_format(cx->arena,
                           "the chains moved at impossibly high odds in %zu of their steps, so "
                           "some draws are in the wrong phase of the model",
                           leaps);
    return mrf_check_auxiliary(cx, check, fault, notes);
}

static bool is_block_too_noisy(const mrf_chain_set *set, double slack) {
    mrf_log_z_error error = mrf_chain_set_error(set);
    return !(hypot(error.noise / slack, error.misfit) < NOISE_SLACK * mrf_tolerance());
}

bool mrf_estimate_has_failed(const mrf_chain_set *set) {
    return set->warmup->tuned.method == MRF_ESTIMATED &&
           (is_block_too_noisy(set, MOST_EXCESS) || mrf_chain_set_strained(set) > MOST_STRAINED);
}

/* Each block's error weighs as its share of the draws does. One that is past the tolerance will
 * still do if the chains are so slow that their own error is the greater. */
static void check_estimate(mrf_context *cx, const mrf_chain_set *set, double ess, const char *fault,
                           mrf_notes *notes) {
    mrf_log_z_error error = mrf_chain_set_error(set);
    size_t length = set->warmup->tuned.block, whole = set->given_out / length;
    double draws = (double)set->given_out, part = (double)(set->given_out % length);
    double squares = (double)(whole * length * length) + part * part;
    double overall = hypot(error.noise * sqrt(squares / (double)set->chains) / draws, error.misfit);
    mrf_notes_set(cx->arena, notes, "likelihood_error", "%.3g", overall);
    if (!fault && is_block_too_noisy(set, overall * sqrt(ess) < NOISE_SLACK ? MOST_EXCESS : 1))
        fault = mrf_format(
            cx->arena,
            "the estimated likelihood leaves an error of %.2g sd, which is more than the "
            "draws' own",
            overall);
    if (!fault && mrf_chain_set_strained(set) > MOST_STRAINED)
        fault = "the posterior reaches past the fields that were simulated";
    if (fault)
        record_failure(cx, "the simulated fields", fault,
                       mrf_spell(cx, "narrow the priors, or try {method exchange}"), notes);
    else
        mrf_notes_set(cx->arena, notes, "aux_check", "passed");
}

/* Trajectories diverge where the posterior is too narrow for their steps, and so they miss it. */
static void check_trajectories(mrf_context *cx, const mrf_chain_set *set, mrf_notes *notes) {
    double share = (double)mrf_chain_set_leaps(set) / (double)(set->given_out * set->chains);
    if (share > MOST_DIVERGED)
        record_failure(cx, "the trajectories",
                       mrf_format(cx->arena, "%.0f%% of them diverged", 100 * share),
                       mrf_spell(cx, "narrow the priors, or try {method exchange}"), notes);
    else
        mrf_notes_set(cx->arena, notes, "aux_check", "exact");
}

mrf_status mrf_check_fit(mrf_context *cx, const mrf_chain_set *set, const double *thetas,
                         size_t count, double ess, mrf_notes *notes) {
    static const char *const faults[] = {
        [MRF_UNSETTLED] =
            "warm-up did not settle, as the posterior kept moving or its fields froze",
        [MRF_UNWEIGHED] = "the model has a phase that could not be weighed against the data's"};
    const mrf_warmup *w = set->warmup;
    const mrf_tuned *s = &w->tuned;
    uint64_t seed = w->settings->seed;
    const char *fault = faults[w->fault];
    if (s->method == MRF_SUMMED) {
        check_trajectories(cx, set, notes);
        return MRF_OK;
    }
    if (!w->transform.structural)
        return MRF_OK;
    if (!fault && s->closed.closed_form) {
        mrf_notes_set(cx->arena, notes, "aux_check", "exact");
        return MRF_OK;
    }
    if (!fault && !s->auxiliary.kernel->exact) {
        mrf_status status =
            mrf_check_phases(cx, w, thetas, count, mrf_key(seed, MRF_KEY_PHASES), &fault);
        MRF_TRY(allow_for_time(cx, status, &fault));
    }
    if (s->method == MRF_ESTIMATED) {
        check_estimate(cx, set, ess, fault, notes);
        return MRF_OK;
    }
    mrf_draw_check check = {s->machine,
                            s->unconditional,
                            &s->auxiliary,
                            thetas,
                            count,
                            .key = mrf_key(seed, MRF_KEY_CHECK),
                            .starts = w->starts.log_z.eta ? &w->starts : NULL};
    return check_exchange(cx, set, &check, fault, notes);
}
