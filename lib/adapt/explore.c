#include "adapt/explore.h"

#include "adapt/kernels.h"
#include "adapt/particles.h"
#include "adapt/schedule.h"
#include "base/numeric.h"

#include <gsl/gsl_cdf.h>
#include <string.h>

double mrf_weighing_work(const mrf_target *given) {
    double targets = USUAL_FRICTION * (double)given->free_sites / WEIGHT_VARIANCE;
    return fmax(WEIGHING_WORK,
                FEWEST_PROPOSALS * targets * mrf_bridge_cost(given, mrf_local_kernel(given)));
}

/* Independent normals on the chart. */
typedef struct {
    double mean[MRF_MAX_PARAMETERS], sd[MRF_MAX_PARAMETERS];
} stretched_prior;

static void stretch_prior(const mrf_chart *chart, stretched_prior *prior) {
    double theta[MRF_MAX_PARAMETERS], quartiles[2][MRF_MAX_PARAMETERS];
    for (int side = 0; side < 2; side++) {
        for (const mrf_axis *a = chart->axes; a < chart->axes + chart->count; a++)
            theta[a->parameter] =
                mrf_parameter_quantile(&chart->model->parameters[a->parameter], side ? 0.75 : 0.25);
        mrf_chart_to(chart, theta, quartiles[side]);
    }
    for (size_t a = 0; a < chart->count; a++) {
        bool bounded = isfinite(chart->axes[a].low) || isfinite(chart->axes[a].high);
        prior->mean[a] = (quartiles[0][a] + quartiles[1][a]) / 2;
        prior->sd[a] = (quartiles[1][a] - prior->mean[a]) / gsl_cdf_ugaussian_Pinv(0.75);
        prior->sd[a] *= bounded ? STRETCH : 1;
    }
}

/* Before the first round there is no proposal. */
static double stretched_share(const mrf_warmup *w) {
    return w->draw_count > 1 ? STRETCHED_SHARE : 1;
}

static void draw(const mrf_warmup *w, const stretched_prior *prior, mrf_rng *rng, double *theta) {
    double z[MRF_MAX_PARAMETERS];
    memcpy(theta, w->centre, w->chart.model->dimension * sizeof *theta);
    if (mrf_uniform(rng) >= stretched_share(w)) {
        mrf_propose_independently(&w->scheme.proposal, rng, theta);
        return;
    }
    for (size_t a = 0; a < w->chart.count; a++)
        z[a] = prior->mean[a] + prior->sd[a] * mrf_normal(rng);
    mrf_chart_from(&w->chart, z, theta);
}

/* The log of the prior's density over the draw's. */
static double log_weight(const mrf_warmup *w, const stretched_prior *prior, const double *theta) {
    double z[MRF_MAX_PARAMETERS], share = stretched_share(w);
    double log_prior = mrf_chart_log_prior(&w->chart, theta);
    if (log_prior == -INFINITY)
        return log_prior;
    double ways[2] = {log(share) - log_prior - mrf_chart_log_jacobian(&w->chart, theta), -INFINITY};
    mrf_chart_to(&w->chart, theta, z);
    for (size_t a = 0; a < w->chart.count; a++) {
        double white = (z[a] - prior->mean[a]) / prior->sd[a];
        ways[0] -= white * white / 2 + log(prior->sd[a] * sqrt(2 * M_PI));
    }
    if (share < 1)
        ways[1] = log1p(-share) - mrf_proposal_log_weight(&w->scheme.proposal, theta);
    return -mrf_normalise_logs(ways, 2);
}

void mrf_draw_explorer(const mrf_warmup *w, mrf_rng *rng, double *theta) {
    stretched_prior prior;
    stretch_prior(&w->chart, &prior);
    draw(w, &prior, rng, theta);
    if (mrf_chart_log_prior(&w->chart, theta) > -INFINITY)
        return;
    memcpy(theta + w->chart.model->structural, w->centre + w->chart.model->structural,
           (w->chart.model->dimension - w->chart.model->structural) * sizeof *theta);
}

typedef struct {
    mrf_smc *smc;
    mrf_walker *meter;
    mrf_field field;
} worker;

typedef struct {
    mrf_context *cx;
    mrf_arena *arena;
    mrf_warmup *w;
    const mrf_log_z *log_z;
    uint64_t key;
    size_t count;
    double *thetas, *weights;
    double statistics[MRF_MAX_ETA]; /* of the data, where nothing is hidden */
    mrf_smc_plan plan;
    worker *workers; /* by thread */
} sample;

static bool is_ready(sample *s, unsigned thread) {
    const mrf_scheme *scheme = &s->w->scheme;
    if (!s->workers[thread].smc)
        s->workers[thread] =
            (worker){mrf_smc_new(s->arena, scheme->machine, scheme->given, &s->plan),
                     s->plan.kernel->create(s->arena, scheme->machine, scheme->given),
                     mrf_field_new(s->arena, scheme->given->model->space)};
    return !mrf_arena_failed(s->arena);
}

/* The inverse of the likelihood is the mean of 1 / g(y | x) over hidden fields, which by Markov's
 * inequality bounds it where the bank has missed a phase that the hidden field is in. */
static double bound_likelihood(sample *s, const double *theta, unsigned thread) {
    worker *own = &s->workers[thread];
    double statistics[MRF_MAX_ETA];
    mrf_smc_particle(own->smc, 0, &own->field);
    own->meter->load(own->meter, &own->field);
    own->meter->measure(own->meter, statistics);
    return mrf_log_noise(s->w->scheme.given, theta, statistics) + OUTWEIGHS;
}

static void weigh(void *argument, size_t i, unsigned thread) {
    sample *s = argument;
    const mrf_model *model = s->w->chart.model;
    const double *theta = s->thetas + i * model->dimension;
    double eta[MRF_MAX_PARAMETERS];
    if (mrf_must_stop(s->cx))
        return;
    mrf_model_eta(model, theta, eta);
    double log_z = s->log_z ? mrf_log_z_at(s->log_z, eta, &(double){0}) : 0;
    if (!mrf_is_hidden(s->w->scheme.given)) {
        s->weights[i] += fmin(0, mrf_dot(eta, s->statistics, model->statistic_count) - log_z);
    } else if (is_ready(s, thread)) {
        double likelihood = mrf_smc_run(s->workers[thread].smc, theta, mrf_key(s->key, i)) - log_z;
        s->weights[i] +=
            s->log_z ? fmin(likelihood, bound_likelihood(s, theta, thread)) : likelihood;
    }
}

/* Draws outside the prior are left out. */
static void propose(sample *s, mrf_rng *rng) {
    size_t d = s->w->chart.model->dimension;
    stretched_prior prior;
    stretch_prior(&s->w->chart, &prior);
    for (size_t tries = 0; tries < MOST_PROPOSALS; tries++) {
        draw(s->w, &prior, rng, s->thetas + s->count * d);
        s->weights[s->count] = log_weight(s->w, &prior, s->thetas + s->count * d);
        s->count += s->weights[s->count] > -INFINITY;
    }
}

static mrf_status plan_phi(sample *s) {
    mrf_warmup *w = s->w;
    const mrf_target *given = w->scheme.given;
    if (!mrf_is_hidden(given)) {
        mrf_meter meter = mrf_meter_new(s->arena, given->model);
        MRF_TRY(mrf_check_memory(s->cx));
        mrf_meter_read(&meter, &given->guess, s->statistics);
        s->count = mrf_min(s->count, FEWEST_PROPOSALS);
        return MRF_OK;
    }
    mrf_smc_brief brief = {.machine = w->scheme.machine,
                           .atlas = mrf_atlas_new(s->arena, given, WEIGHING_ANCHORS),
                           .thetas = s->thetas,
                           .count = mrf_min(s->count, ROUTES),
                           .tempered = 1,
                           .variance = WEIGHT_VARIANCE,
                           .budget = mrf_weighing_work(given) / FEWEST_PROPOSALS,
                           .key = mrf_key(s->key, MOST_PROPOSALS)};
    MRF_TRY(mrf_check_memory(s->cx));
    s->plan.path = MRF_TEMPER;
    s->plan.kernel = mrf_route_kernel(w, given, brief.thetas, brief.count);
    MRF_TRY(mrf_plan_smc(s->cx, &brief, &s->plan, &(double){0}));
    double affordable = mrf_weighing_work(given) / mrf_smc_cost(given, &s->plan);
    s->count = mrf_min(s->count, (size_t)fmax(affordable, FEWEST_PROPOSALS));
    return MRF_OK;
}

/* The same key gives the same particle again. */
static void move_pilot(sample *s, size_t i, mrf_state *pilot) {
    size_t d = s->w->chart.model->dimension;
    memcpy(pilot->theta, s->thetas + i * d, d * sizeof(double));
    if (!mrf_is_hidden(s->w->scheme.given) || !is_ready(s, 0))
        return;
    mrf_smc_run(s->workers[0].smc, pilot->theta, mrf_key(s->key, i));
    mrf_smc_particle(s->workers[0].smc, 0, &pilot->field);
}

static void resample(sample *s, mrf_rng *rng, bool *enough) {
    mrf_warmup *w = s->w;
    size_t d = w->chart.model->dimension;
    uint32_t chosen[MRF_PILOT_DRAWS];
    mrf_normalise_logs(s->weights, s->count);
    double effective = 1 / mrf_dot(s->weights, s->weights, s->count);
    *enough = effective > ENOUGH_WEIGHT;
    mrf_stratify(s->weights, s->count, MRF_PILOT_DRAWS, rng, chosen);
    for (size_t k = 0; k < w->pilot_count; k++)
        if (*enough || k % 2 == w->rounds % 2)
            move_pilot(s, chosen[mrf_below(rng, MRF_PILOT_DRAWS)], &w->pilots[k]);
    if (!*enough)
        return;
    /* Once the bank has had a round to find its feet, the last draws are kept for what they are
     * worth.
     */
    double kept =
        w->rounds > 1 && w->draw_count == MRF_PILOT_DRAWS ? fmin(w->effective, effective) : 0;
    for (size_t i = 0; i < MRF_PILOT_DRAWS; i++)
        if (mrf_uniform(rng) * (kept + effective) > kept)
            memcpy(w->draws + i * d, s->thetas + chosen[i] * d, d * sizeof(double));
    w->draw_count = MRF_PILOT_DRAWS;
    w->effective = kept + effective;
}

mrf_status mrf_explore(mrf_context *cx, mrf_warmup *w, const mrf_log_z *log_z, uint64_t key,
                       bool *enough) {
    mrf_arena *arena = mrf_arena_new(cx->arena);
    sample s = {.cx = cx,
                .arena = arena,
                .w = w,
                .log_z = log_z,
                .key = key,
                .thetas = MRF_NEW(arena, double, MOST_PROPOSALS * w->chart.model->dimension),
                .weights = MRF_NEW(arena, double, MOST_PROPOSALS),
                .workers = MRF_NEW(arena, worker, mrf_pool_threads(cx->pool))};
    mrf_rng rng = mrf_rng_from(key);
    MRF_TRY(mrf_check_memory(cx));
    *enough = false;
    propose(&s, &rng);
    if (s.count > 0) {
        MRF_TRY(plan_phi(&s));
        mrf_parallel(cx->pool, s.count, weigh, &s);
        MRF_TRY(mrf_check_run(cx));
        resample(&s, &rng, enough);
        w->pilot_iterations += s.count;
    }
    mrf_arena_free(arena);
    return mrf_check_memory(cx);
}
