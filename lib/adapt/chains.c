/* Chains run in passes that lengthen, each the burn-in of the next, until one has enough effective
 * draws. Each pass refits the t from which the next draws its structural parameters. */
#include "adapt/chains.h"

#include "adapt/explore.h"
#include "adapt/modes.h"
#include "adapt/schedule.h"
#include "base/numeric.h"
#include "base/series.h"
#include "base/text.h"

#include <gsl/gsl_statistics_double.h>
#include <string.h>

typedef struct {
    mrf_context *cx;
    mrf_arena *arena;
    mrf_warmup *w;
    const mrf_log_z *log_z;
    const char *stage;
    mrf_stepper **steppers; /* by thread */
    uint64_t key;
    size_t length;      /* the draws from each chain */
    double *statistics; /* by draw: the model's, of the hidden field */
} pass;

/* A slice takes three tries or so, and a noise's parameter a dozen. */
double mrf_turn_work(const mrf_warmup *w, size_t states) {
    const mrf_tuned *s = &w->tuned;
    double n = (double)w->transform.structural, noise = (double)w->transform.count - n;
    double work = ITERATION_WORK + 3 * (2 * (double)states + 4 * n * n) +
                  12 * noise * 10 * (double)s->conditional->size;
    if (s->closed.closed_form)
        work += 3 * mrf_closed_form_work(s->closed.closed_form);
    if (mrf_is_hidden(s->conditional))
        work += (double)(s->latent_sweeps - 1) * s->latent_kernel->cost(s->conditional) +
                mrf_bridge_cost(s->conditional, s->latent_kernel);
    return work;
}

static void run_chain(void *argument, size_t chain, unsigned thread) {
    pass *p = argument;
    mrf_warmup *w = p->w;
    size_t d = w->transform.model->dimension, size = w->transform.model->statistic_count;
    mrf_state *state = &w->chains[chain];
    if (!p->steppers[thread] && !(p->steppers[thread] = mrf_stepper_new(p->arena, &w->tuned)))
        return;
    mrf_chain_begin(p->steppers[thread], state, 0);
    state->strained = 0;
    for (size_t i = 0; i < p->length && !mrf_must_stop(p->cx); i++) {
        size_t draw = chain * p->length + i;
        mrf_estimated_step(p->steppers[thread], state, p->log_z, mrf_key(p->key, draw));
        memcpy(w->draws + draw * d, state->theta, d * sizeof(double));
        memcpy(p->statistics + draw * size, state->statistics, size * sizeof(double));
        if (thread == 0 && i % FIRST_DRAWS == 0)
            mrf_progress(
                p->cx, p->stage,
                fmin(1, (double)(draw * mrf_pool_threads(p->cx->pool)) / (double)w->draw_count));
    }
}

static mrf_status run_pass(pass *p, size_t turns) {
    mrf_warmup *w = p->w;
    mrf_tuned *s = &w->tuned;
    size_t d = w->transform.model->dimension, size = w->transform.model->statistic_count;
    s->turns = (turns * w->chain_count + MRF_WARMUP_DRAWS - 1) / MRF_WARMUP_DRAWS;
    p->length = turns / s->turns;
    p->key = mrf_key(p->key, MRF_WARMUP_DRAWS);
    w->draw_count = p->length * w->chain_count;
    mrf_parallel(p->cx->pool, w->chain_count, run_chain, p);
    mrf_series series = {mrf_duplicate(p->arena, w->draws, w->draw_count * d, sizeof(double)),
                         w->chain_count, p->length, d};
    MRF_TRY(mrf_check_run(p->cx));
    double time = mrf_series_mixing(p->arena, &series).time;
    w->effective = (double)w->draw_count / time;
    w->chain_time = time * (double)s->turns;
    w->pilot_iterations += turns * w->chain_count;
    s->design.order =
        gsl_stats_mean(p->statistics + w->transform.model->order, size, w->draw_count);
    if (p->log_z)
        mrf_slice_sampler_fit(p->arena, &s->slice, w->draws, p->statistics, w->draw_count);
    return mrf_check_memory(p->cx);
}

/* The first round's estimate is seldom near enough to be worth many draws. */
static mrf_status run_passes(pass *p) {
    mrf_warmup *w = p->w;
    double chains = (double)w->chain_count;
    double each = chains * mrf_turn_work(w, p->log_z ? p->log_z->states.count : 0);
    double needed = ROUND_ESS + ROUND_ESS_EACH * (double)w->transform.structural;
    double patience = w->tuned.design.reach == MRF_ALL_FIELDS ? SLIGHT_WORK : PATIENCE / 4;
    double longest = fmin(fmax(patience / each, 8 * FIRST_DRAWS), LONGEST_CHAIN);
    if (w->tuned.design.reach == MRF_ALL_FIELDS)
        longest = fmax(patience / each, FIRST_DRAWS);
    if (w->rounds == 0 && p->log_z)
        needed /= 4;
    double turns = fmax(FIRST_DRAWS, fmin(2 * w->chain_time, longest / 2));
    for (bool burnt = false;; burnt = true) {
        MRF_TRY(run_pass(p, (size_t)turns));
        double least = w->chain_time * fmax(needed / chains, CHAIN_TIMES);
        double ample = fmin(w->chain_time * AMPLE_ESS / chains, SLIGHT_WORK / each);
        double wanted = fmin(fmax(least, ample), longest);
        if (burnt && NEAR_ENOUGH * turns >= wanted)
            return MRF_OK;
        turns = fmax(turns, fmin(wanted, 8 * turns));
    }
}

static mrf_status add_chains(mrf_context *cx, mrf_warmup *w, size_t count) {
    const mrf_model *model = w->transform.model;
    for (; w->chain_count < count; w->chain_count++) {
        mrf_state *state = &w->chains[w->chain_count];
        const mrf_state *like = &w->chains[w->chain_count / 2];
        *state = mrf_state_new(cx->arena, w->tuned.conditional);
        MRF_TRY(mrf_check_memory(cx));
        memcpy(state->theta, like->theta, model->dimension * sizeof(double));
        const mrf_mode *mode = mrf_mode_of_chain(w, w->chain_count);
        mrf_field_copy(model->space, &state->field, mode ? &mode->field : &like->field);
    }
    return MRF_OK;
}

/* Where the noise will follow the structural parameters by regression, there is one normal. */
static mrf_status fit_proposal(mrf_context *cx, mrf_warmup *w, uint64_t key) {
    mrf_proposal *proposal = &w->tuned.proposal;
    mrf_reach reach = w->tuned.design.reach;
    size_t n = w->transform.count, d = w->transform.model->dimension;
    size_t count = mrf_min(w->draw_count, MRF_WARMUP_DRAWS / 2);
    double *points = MRF_NEW(cx->arena, double, count *n), theta[MRF_MAX_PARAMETERS];
    MRF_TRY(mrf_check_memory(cx));
    for (size_t i = 0; i < count; i++)
        mrf_unconstrain(&w->transform, w->draws + i * w->draw_count / count * d, points + i * n);
    bool modes = reach == MRF_ALL_FIELDS && mrf_is_hidden(w->tuned.conditional);
    move_shares shares = modes ? MANY_MODES : ONE_MODE;
    double each = (modes ? DRAWS_FOR_A_MODE : DRAWS_FOR_A_NORMAL) * pow((double)n + 1, 1.5);
    double effective = fmin(w->effective, (double)count);
    size_t normals = (size_t)mrf_clamp(effective / each, 1, (double)shares.normals);
    mrf_rng rng = mrf_rng_from(key);
    mrf_mixture_fit(cx->arena, &proposal->mixture, points, count, effective, 0,
                    reach == MRF_ONE_PHASE && w->transform.structural < n ? 1 : normals, &rng);
    mrf_release(points);
    proposal->walk = shares.walk;
    proposal->refresh = shares.refresh;
    proposal->wide = shares.wide;
    proposal->prior = shares.prior;
    memcpy(theta, w->centre, d * sizeof *theta);
    mrf_constrain(&w->transform, proposal->mixture.mean, theta);
    if (mrf_inner_log_prior(&w->transform, theta) > -INFINITY)
        memcpy(w->centre, theta, d * sizeof *theta);
    return mrf_check_memory(cx);
}

mrf_status mrf_move_chains(mrf_context *cx, mrf_warmup *w, const mrf_log_z_fit *fit, uint64_t key,
                           mrf_findings *found) {
    const mrf_model *model = w->transform.model;
    mrf_arena *arena = mrf_arena_new(cx->arena);
    size_t before_count = w->draw_count;
    double *before =
        mrf_duplicate(arena, w->draws, before_count * model->dimension, sizeof(double));
    pass p = {.cx = cx,
              .arena = arena,
              .w = w,
              .log_z =
                  fit->bank ? &fit->log_z : (w->tuned.closed.closed_form ? &w->tuned.closed : NULL),
              .stage = mrf_format(cx->arena, "warming up: round %zu, pilots", w->stage - 1),
              .steppers = MRF_NEW(arena, mrf_stepper *, mrf_pool_threads(cx->pool)),
              .key = mrf_key(key, 0),
              .statistics = MRF_NEW(arena, double, MRF_WARMUP_DRAWS * model->statistic_count)};
    bool wide = w->tuned.design.reach == MRF_ALL_FIELDS, weighed = false;
    MRF_TRY(add_chains(cx, w, wide ? MRF_MAX_WARMUP_CHAINS : FEW_CHAINS));
    MRF_TRY(mrf_check_memory(cx));
    if (wide)
        MRF_TRY(mrf_explore(cx, w, p.log_z, mrf_key(key, 1), &weighed));
    if (!weighed)
        MRF_TRY(run_passes(&p));
    w->tuned.design.theta_count = w->draw_count;
    for (size_t k = 0; k < w->chain_count && !weighed; k++)
        found->strained += w->chains[k].strained / (double)(w->draw_count * w->tuned.turns);
    mrf_compare_draws(&w->transform, before, before_count, w->draws, w->draw_count, w->chain_time,
                      found);
    mrf_arena_free(arena);
    return fit_proposal(cx, w, mrf_key(key, 2));
}
