/* Chains run in windows that lengthen. Each tunes its own step within a window, and all their draws
 * then give the next window's metric. */
#include "adapt/summed.h"

#include "adapt/schedule.h"
#include "base/matrix.h"
#include "base/numeric.h"

#include <gsl/gsl_statistics_double.h>
#include <string.h>

typedef struct {
    mrf_summed_stepper *stepper;
    double step, log_density, leaps;
    size_t diverged;
} pilot;

typedef struct {
    mrf_context *cx;
    mrf_warmup *w;
    uint64_t key;
    size_t length;
    unsigned depth;
    bool tuning;
    pilot pilots[FEW_CHAINS];
    double *points, *gradients; /* by chain and draw */
} window;

/* Dual averaging of the step's log (Hoffman and Gelman 2014, section 3.2). */
static void run_pilot(void *argument, size_t chain, unsigned thread) {
    window *v = argument;
    pilot *p = &v->pilots[chain];
    mrf_state *state = &v->w->chains[chain];
    mrf_metric metric = v->w->tuned.summing.metric;
    mrf_rng rng = mrf_rng_from(mrf_key(v->key, chain));
    metric.step = v->tuning ? p->step : metric.step;
    double first = log(metric.step), mean = first, shortfall = 0;
    (void)thread;
    p->log_density = p->leaps = 0;
    p->diverged = 0;
    for (size_t i = 0; i < v->length && !mrf_must_stop(v->cx); i++) {
        mrf_trajectory found =
            mrf_summed_step(p->stepper, &metric, v->depth, &rng, state->theta, &state->field);
        size_t at = (chain * v->length + i) * metric.count;
        memcpy(v->points + at, p->stepper->z, metric.count * sizeof(double));
        memcpy(v->gradients + at, p->stepper->gradient, metric.count * sizeof(double));
        double done = (double)i + 1;
        shortfall += (WANTED_ACCEPTANCE - found.acceptance - shortfall) / (done + STEP_DELAY);
        double log_step = first - sqrt(done) / STEP_CAUTION * shortfall;
        mean += (log_step - mean) * pow(done, -STEP_FORGETTING);
        metric.step = v->tuning ? exp(log_step) : metric.step;
        p->diverged += found.diverged;
        p->leaps += (double)found.leaps / (double)v->length;
        p->log_density += (found.log_density - p->log_density) * pow(done, -STEP_FORGETTING);
    }
    p->step = exp(mean);
}

/* The ratio of the spreads of a coordinate and of its gradient is right for a normal however little
 * the chains have moved. Correlations wait for draws that are spread as the posterior is. */
static void fit_metric(window *v, mrf_arena *arena, bool correlated) {
    mrf_metric *metric = &v->w->tuned.summing.metric;
    size_t draws = FEW_CHAINS * v->length, n = metric->count, dense = metric->dense;
    double *points = MRF_NEW(arena, double, draws *dense), *mean = MRF_NEW(arena, double, dense);
    if (!points || !mean)
        return;
    for (size_t i = 0; i < n; i++) {
        double ratio =
            gsl_stats_sd(v->points + i, n, draws) / gsl_stats_sd(v->gradients + i, n, draws);
        double *scale = mrf_metric_diagonal(metric, i);
        *scale = ratio > 0 && ratio < INFINITY ? sqrt(ratio) : *scale / 10;
    }
    if (!correlated || draws < DRAWS_FOR_A_CORRELATION * dense)
        return;
    for (size_t i = 0; i < draws; i++)
        memcpy(points + i * dense, v->points + i * n, dense * sizeof(double));
    for (size_t i = 0; i < dense; i++)
        mean[i] = pow(*mrf_metric_diagonal(metric, i), 2);
    double *floors = mrf_duplicate(arena, mean, dense, sizeof *mean);
    mrf_moments(points, draws, dense, NULL, 0, mean, metric->factor);
    for (size_t i = 0; floors && i < dense; i++)
        *mrf_metric_diagonal(metric, i) += floors[i] * (double)dense / (double)draws;
    mrf_cholesky(metric->factor, dense);
}

static void copy_chain(mrf_warmup *w, mrf_state *to, const mrf_state *from) {
    memcpy(to->theta, from->theta, w->transform.model->dimension * sizeof(double));
    mrf_field_copy(w->transform.model->space, &to->field, &from->field);
}

/* A chain in a mode of no weight joins the best. The rest stay, for R-hat to see. */
static void drop_stragglers(window *v) {
    size_t best = 0;
    double margin = NO_WEIGHT + 2 * sqrt((double)v->w->tuned.summing.metric.count);
    for (size_t chain = 1; chain < FEW_CHAINS; chain++)
        if (v->pilots[chain].log_density > v->pilots[best].log_density)
            best = chain;
    for (size_t chain = 0; chain < FEW_CHAINS; chain++)
        if (!(v->pilots[chain].log_density > v->pilots[best].log_density - margin) &&
            chain != best) {
            copy_chain(v->w, &v->w->chains[chain], &v->w->chains[best]);
            v->pilots[chain].step = v->pilots[best].step;
        }
}

/* Other modes lie in the noise's parameters, so all but the first chain start with those of theta
 * thrown about. */
static void start_pilots(window *v, mrf_arena *arena) {
    mrf_warmup *w = v->w;
    mrf_rng rng = mrf_rng_from(v->key);
    for (size_t chain = 0; chain < FEW_CHAINS; chain++) {
        mrf_state *state = &w->chains[chain];
        double z[MRF_MAX_PARAMETERS];
        *state = mrf_state_new(v->cx->arena, w->tuned.conditional);
        v->pilots[chain] =
            (pilot){mrf_summed_stepper_new(arena, &w->tuned.summing), .step = FIRST_STEP};
        if (mrf_arena_failed(arena))
            return;
        copy_chain(w, state, &w->first);
        mrf_unconstrain(&w->transform, state->theta, z);
        for (size_t a = w->transform.structural; chain && a < w->transform.count; a++)
            z[a] += mrf_normal(&rng);
        mrf_constrain(&w->transform, z, state->theta);
        if (mrf_inner_log_prior(&w->transform, state->theta) == -INFINITY)
            copy_chain(w, state, &w->first);
    }
    w->chain_count = FEW_CHAINS;
}

/* Returns how many trajectories diverged. */
static size_t run_window(window *v, size_t length) {
    size_t diverged = 0;
    v->key = mrf_key(v->key, FEW_CHAINS);
    v->length = length;
    mrf_parallel(v->cx->pool, FEW_CHAINS, run_pilot, v);
    v->w->pilot_iterations += FEW_CHAINS * length;
    for (const pilot *p = v->pilots; p < v->pilots + FEW_CHAINS; p++)
        diverged += p->diverged;
    return diverged;
}

/* A step that suits the bulk of a posterior may be too long for a narrow part of it. */
static void settle_step(window *v, size_t diverged) {
    double *step = &v->w->tuned.summing.metric.step;
    *step = 1;
    for (const pilot *p = v->pilots; p < v->pilots + FEW_CHAINS; p++)
        *step *= pow(p->step, 1.0 / FEW_CHAINS);
    v->tuning = false;
    for (int tries = 0; diverged && tries < MOST_SHORTENINGS; tries++) {
        if (run_window(v, LONGEST_WINDOW) <= FEW_DIVERGED)
            return;
        *step *= SHORTENING;
    }
}

mrf_status mrf_tune_summed(mrf_context *cx, mrf_warmup *w, uint64_t key) {
    mrf_summing *summing = &w->tuned.summing;
    mrf_arena *arena = mrf_arena_new(cx->arena);
    size_t room = (size_t)FEW_CHAINS * LONGEST_WINDOW * summing->metric.count;
    size_t diverged = 0;
    window v = {cx,
                w,
                key,
                .tuning = true,
                .points = MRF_NEW(arena, double, room),
                .gradients = MRF_NEW(arena, double, room)};
    start_pilots(&v, arena);
    for (size_t i = 0, count = MRF_COUNT(WINDOWS); i < count; i++) {
        MRF_TRY(mrf_check_run(cx));
        mrf_progress(cx, "warming up: pilots", (double)i / (double)count);
        v.depth = i < EARLY_WINDOWS ? EARLY_DEPTH : MRF_DEEPEST_TREE;
        diverged = run_window(&v, WINDOWS[i]);
        if (i + 1 == count)
            break;
        fit_metric(&v, arena, i >= EARLY_WINDOWS);
        if (i + 1 >= EARLY_WINDOWS)
            drop_stragglers(&v);
    }
    settle_step(&v, diverged);
    double leaps = 0;
    for (const pilot *p = v.pilots; p < v.pilots + FEW_CHAINS; p++)
        leaps += p->leaps / FEW_CHAINS;
    w->cost = (leaps + 2) * mrf_summed_work(summing->pairs) + ITERATION_WORK +
              w->tuned.latent_kernel->cost(w->tuned.conditional);
    w->tuned.method = MRF_SUMMED;
    w->done = true;
    mrf_arena_free(arena);
    return mrf_check_run(cx);
}
