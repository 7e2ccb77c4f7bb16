/* The schedule. Warm-up finds a first estimate, and then runs rounds until the posterior stands
 * still. In a round, fields of the model give an estimate of log Z, and chains of theta move under
 * it.
 *
 * The bank starts with the least reach that the field may need, and only ever widens: to windows if
 * it meets a second phase, and to the whole prior if that is cheap or there may be other modes. */
#include "adapt/warmup.h"

#include "adapt/chains.h"
#include "adapt/exchange.h"
#include "adapt/fields.h"
#include "adapt/kernels.h"
#include "adapt/method.h"
#include "adapt/phases.h"
#include "adapt/rules.h"
#include "adapt/schedule.h"
#include "adapt/setup.h"
#include "adapt/summed.h"

static void find_costs(mrf_context *cx, const mrf_warmup *w, mrf_findings *found) {
    const mrf_design *design = &w->tuned.design;
    found->hidden = mrf_is_hidden(w->tuned.conditional);
    found->whole_prior_work =
        w->tuned.conditional->nuisance ? INFINITY : mrf_whole_prior_work(cx, w);
    found->windows =
        mrf_runs_to_cover(design, 0, design->order + RANGE_MARGIN * design->run.stride);
    found->spacing = w->spacing;
    if (!w->tuned.closed.closed_form)
        return;
    /* There is one phase, and with nothing hidden one mode. */
    found->windows = INFINITY;
    found->whole_prior_work = found->hidden ? found->whole_prior_work : INFINITY;
}

static mrf_status begin(mrf_context *cx, mrf_warmup *w, uint64_t key) {
    MRF_TRY(mrf_locate(cx, w, mrf_key(key, 0)));
    if (w->tuned.summing.pairs)
        return mrf_tune_summed(cx, w, mrf_key(key, 1));
    mrf_findings found = {0};
    find_costs(cx, w, &found);
    mrf_set_reach(cx, w, mrf_first_reach(&found));
    key = mrf_key(key, 1);
    MRF_TRY(mrf_choose_kernels(cx, w, key));
    return mrf_refuse_hopeless_particles(cx, w, mrf_key(key, 2));
}

static mrf_status run_round(mrf_context *cx, mrf_arena *scratch, mrf_warmup *w, uint64_t key) {
    mrf_log_z_fit fit;
    mrf_findings found = {.reach = w->tuned.design.reach};
    found.final = found.reach == MRF_PHASES && !mrf_may_estimate(w);
    bool widened;
    MRF_TRY(mrf_fill_bank(cx, scratch, w, mrf_key(key, 0), &fit));
    MRF_TRY(mrf_look_for_phases(cx, w, &fit, mrf_key(key, 1), &widened));
    if (widened)
        return MRF_OK;
    MRF_TRY(mrf_move_chains(cx, w, &fit, mrf_key(key, 2), &found));
    MRF_TRY(mrf_review_bank(cx, w, &fit, mrf_key(key, 3), &found));
    found.rounds = ++w->rounds;
    find_costs(cx, w, &found);
    w->settled = mrf_is_settled(&found);
    mrf_reach reach = mrf_reach_needed(&found);
    if (reach == found.reach)
        return MRF_OK;
    mrf_set_reach(cx, w, reach);
    return mrf_choose_kernels(cx, w, mrf_key(key, 4));
}

static mrf_status finish(mrf_context *cx, mrf_warmup *w, uint64_t key) {
    if (!w->settled && !w->fault && w->tuned.design.reach != MRF_ALL_FIELDS)
        w->fault = MRF_UNSETTLED;
    mrf_bank_keep(&w->bank, 0);
    /* Nuisance parameters have no proposal to start from, so their chains carry on. */
    w->chain_count *= w->tuned.conditional->nuisance > 0;
    w->done = true;
    if (mrf_choose_estimate(w))
        return MRF_OK;
    return mrf_tune_exchange(cx, w, key);
}

mrf_status mrf_warm_up(mrf_context *cx, mrf_warmup *w) {
    uint64_t key = mrf_key(mrf_key(w->settings->seed, MRF_KEY_WARMUP), w->stage++);
    if (w->stage == 1 && mrf_is_all_given(w))
        return mrf_take_as_given(cx, w, key);
    if (w->stage == 1)
        return begin(cx, w, key);
    if (w->settled || mrf_is_out_of_rounds(w->tuned.design.reach, w->rounds, w->stage))
        return finish(cx, w, key);
    mrf_arena *scratch = mrf_arena_new(cx->arena);
    mrf_status status = run_round(cx, scratch, w, key);
    mrf_arena_free(scratch);
    return status;
}
