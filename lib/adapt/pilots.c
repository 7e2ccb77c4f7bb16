/* Pilots run in passes that lengthen, each the burn-in of the next, until one has enough effective
 * draws. Each pass refits the t from which the next draws its structural parameters. */
#include "adapt/pilots.h"

#include "adapt/explore.h"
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
    size_t length;      /* the draws from each pilot */
    double *statistics; /* by draw: the model's, of the hidden field */
} pass;

/* A slice takes three tries or so, and a noise's parameter a dozen. */
double mrf_turn_work(const mrf_warmup *w, size_t states) {
    const mrf_scheme *s = &w->scheme;
    double n = (double)w->chart.structural, noise = (double)w->chart.count - n;
    double work = ITERATION_WORK + 3 * (2 * (double)states + 4 * n * n) +
                  12 * noise * 10 * (double)s->given->size;
    if (mrf_is_hidden(s->given))
        work += (double)(s->latent_sweeps - 1) * s->latent_kernel->cost(s->given) +
                mrf_bridge_cost(s->given, s->latent_kernel);
    return work;
}

static void run_pilot(void *argument, size_t pilot, unsigned thread) {
    pass *p = argument;
    mrf_warmup *w = p->w;
    size_t d = w->chart.model->dimension, size = w->chart.model->statistic_count;
    mrf_state *state = &w->pilots[pilot];
    if (!p->steppers[thread] && !(p->steppers[thread] = mrf_stepper_new(p->arena, &w->scheme)))
        return;
    mrf_chain_begin(p->steppers[thread], state, 0);
    state->strained = 0;
    for (size_t i = 0; i < p->length && !mrf_must_stop(p->cx); i++) {
        size_t draw = pilot * p->length + i;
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
    mrf_scheme *s = &w->scheme;
    size_t d = w->chart.model->dimension, size = w->chart.model->statistic_count;
    s->turns = (turns * w->pilot_count + MRF_PILOT_DRAWS - 1) / MRF_PILOT_DRAWS;
    p->length = turns / s->turns;
    p->key = mrf_key(p->key, MRF_PILOT_DRAWS);
    w->draw_count = p->length * w->pilot_count;
    mrf_parallel(p->cx->pool, w->pilot_count, run_pilot, p);
    mrf_series series = {mrf_duplicate(p->arena, w->draws, w->draw_count * d, sizeof(double)),
                         w->pilot_count, p->length, d};
    MRF_TRY(mrf_check_run(p->cx));
    double time = mrf_series_mixing(p->arena, &series).time;
    w->effective = (double)w->draw_count / time;
    w->pilot_time = time * (double)s->turns;
    w->pilot_iterations += turns * w->pilot_count;
    s->design.order =
        gsl_stats_mean(p->statistics + mrf_order_position(w->chart.model), size, w->draw_count);
    if (p->log_z)
        mrf_conditional_fit(p->arena, &s->conditional, w->draws, p->statistics, w->draw_count);
    return mrf_check_memory(p->cx);
}

/* The first round's estimate is seldom near enough to be worth many draws. */
static mrf_status run_passes(pass *p) {
    mrf_warmup *w = p->w;
    double pilots = (double)w->pilot_count;
    double each = pilots * mrf_turn_work(w, p->log_z ? p->log_z->states.count : 0);
    double needed = PILOT_ESS + PILOT_ESS_EACH * (double)w->chart.structural;
    double patience = w->scheme.design.reach == MRF_ALL_FIELDS ? SLIGHT_WORK : PATIENCE / 4;
    double longest = fmin(fmax(patience / each, 8 * FIRST_DRAWS), LONGEST_PILOT);
    if (w->scheme.design.reach == MRF_ALL_FIELDS)
        longest = fmax(patience / each, FIRST_DRAWS);
    if (w->rounds == 0 && p->log_z)
        needed /= 4;
    double turns = fmax(FIRST_DRAWS, fmin(2 * w->pilot_time, longest / 2));
    for (bool burnt = false;; burnt = true) {
        MRF_TRY(run_pass(p, (size_t)turns));
        double least = w->pilot_time * fmax(needed / pilots, PILOT_TIMES);
        double ample = fmin(w->pilot_time * AMPLE_ESS / pilots, SLIGHT_WORK / each);
        double wanted = fmin(fmax(least, ample), longest);
        if (burnt && NEAR_ENOUGH * turns >= wanted)
            return MRF_OK;
        turns = fmax(turns, fmin(wanted, 8 * turns));
    }
}

static mrf_status add_pilots(mrf_context *cx, mrf_warmup *w, size_t count) {
    const mrf_model *model = w->chart.model;
    for (; w->pilot_count < count; w->pilot_count++) {
        mrf_state *state = &w->pilots[w->pilot_count];
        const mrf_state *like = &w->pilots[w->pilot_count / 2];
        *state = mrf_state_new(cx->arena, w->scheme.given);
        MRF_TRY(mrf_check_memory(cx));
        memcpy(state->theta, like->theta, model->dimension * sizeof(double));
        mrf_field_copy(model->space, &state->field, &like->field);
    }
    return MRF_OK;
}

/* Where the noise will follow the structural parameters by regression, there is one normal. */
static mrf_status fit_proposal(mrf_context *cx, mrf_warmup *w, uint64_t key) {
    mrf_proposal *proposal = &w->scheme.proposal;
    mrf_reach reach = w->scheme.design.reach;
    size_t n = w->chart.count, d = w->chart.model->dimension;
    size_t count = mrf_min(w->draw_count, MRF_PILOT_DRAWS / 2);
    double *points = MRF_NEW(cx->arena, double, count *n), theta[MRF_MAX_PARAMETERS];
    MRF_TRY(mrf_check_memory(cx));
    for (size_t i = 0; i < count; i++)
        mrf_chart_to(&w->chart, w->draws + i * w->draw_count / count * d, points + i * n);
    bool modes = reach == MRF_ALL_FIELDS && mrf_is_hidden(w->scheme.given);
    move_shares shares = modes ? MANY_MODES : ONE_MODE;
    double each = (modes ? DRAWS_FOR_A_MODE : DRAWS_FOR_A_NORMAL) * pow((double)n + 1, 1.5);
    double effective = fmin(w->effective, (double)count);
    size_t normals = (size_t)mrf_clamp(effective / each, 1, (double)shares.normals);
    mrf_rng rng = mrf_rng_from(key);
    mrf_mixture_fit(cx->arena, &proposal->mixture, points, count, effective, 0,
                    reach == MRF_ONE_PHASE && w->chart.structural < n ? 1 : normals, &rng);
    mrf_release(points);
    proposal->walk = shares.walk;
    proposal->refresh = shares.refresh;
    proposal->wide = shares.wide;
    proposal->prior = shares.prior;
    memcpy(theta, w->centre, d * sizeof *theta);
    mrf_chart_from(&w->chart, proposal->mixture.mean, theta);
    if (mrf_chart_log_prior(&w->chart, theta) > -INFINITY)
        memcpy(w->centre, theta, d * sizeof *theta);
    return mrf_check_memory(cx);
}

mrf_status mrf_move_pilots(mrf_context *cx, mrf_warmup *w, const mrf_log_z_fit *fit, uint64_t key,
                           mrf_findings *found) {
    const mrf_model *model = w->chart.model;
    mrf_arena *arena = mrf_arena_new(cx->arena);
    size_t before_count = w->draw_count;
    double *before =
        mrf_duplicate(arena, w->draws, before_count * model->dimension, sizeof(double));
    pass p = {.cx = cx,
              .arena = arena,
              .w = w,
              .log_z = fit->bank ? &fit->log_z : NULL,
              .stage = mrf_format(cx->arena, "warming up: round %zu, pilots", w->stage - 1),
              .steppers = MRF_NEW(arena, mrf_stepper *, mrf_pool_threads(cx->pool)),
              .key = mrf_key(key, 0),
              .statistics = MRF_NEW(arena, double, MRF_PILOT_DRAWS * model->statistic_count)};
    bool wide = w->scheme.design.reach == MRF_ALL_FIELDS, weighed = false;
    MRF_TRY(add_pilots(cx, w, wide ? MRF_MAX_PILOTS : FEW_PILOTS));
    MRF_TRY(mrf_check_memory(cx));
    if (wide)
        MRF_TRY(mrf_explore(cx, w, p.log_z, mrf_key(key, 1), &weighed));
    if (!weighed)
        MRF_TRY(run_passes(&p));
    w->scheme.design.theta_count = w->draw_count;
    for (size_t k = 0; k < w->pilot_count && !weighed; k++)
        found->strained += w->pilots[k].strained / (double)(w->draw_count * w->scheme.turns);
    mrf_compare_draws(&w->chart, before, before_count, w->draws, w->draw_count, w->pilot_time,
                      found);
    mrf_arena_free(arena);
    return fit_proposal(cx, w, mrf_key(key, 2));
}
