#include "adapt/explore.h"

#include "adapt/kernels.h"
#include "adapt/particles.h"
#include "adapt/schedule.h"
#include "base/numeric.h"

#include <gsl/gsl_cdf.h>
#include <string.h>

double mrf_weighing_work(const mrf_target *conditional) {
    double targets = USUAL_FRICTION * (double)conditional->free_sites / WEIGHT_VARIANCE;
    return fmax(WEIGHING_WORK, FEWEST_PROPOSALS * targets *
                                   mrf_bridge_cost(conditional, mrf_local_kernel(conditional)));
}

/* Independent normals on the unbounded scale. */
typedef struct {
    double mean[MRF_MAX_PARAMETERS], sd[MRF_MAX_PARAMETERS];
} stretched_prior;

static void stretch_prior(const mrf_transform *transform, stretched_prior *prior) {
    double theta[MRF_MAX_PARAMETERS], quartiles[2][MRF_MAX_PARAMETERS];
    for (int side = 0; side < 2; side++) {
        for (const mrf_axis *a = transform->axes; a < transform->axes + transform->count; a++)
            theta[a->parameter] = mrf_parameter_quantile(
                &transform->model->parameters[a->parameter], side ? 0.75 : 0.25);
        mrf_unconstrain(transform, theta, quartiles[side]);
    }
    for (size_t a = 0; a < transform->count; a++) {
        bool bounded = isfinite(transform->axes[a].low) || isfinite(transform->axes[a].high);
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
    memcpy(theta, w->centre, w->transform.model->dimension * sizeof *theta);
    if (mrf_uniform(rng) >= stretched_share(w)) {
        mrf_propose_independently(&w->tuned.proposal, rng, theta);
        return;
    }
    for (size_t a = 0; a < w->transform.count; a++)
        z[a] = prior->mean[a] + prior->sd[a] * mrf_normal(rng);
    mrf_constrain(&w->transform, z, theta);
}

/* The log of the prior's density over the draw's. */
static double log_weight(const mrf_warmup *w, const stretched_prior *prior, const double *theta) {
    double z[MRF_MAX_PARAMETERS], share = stretched_share(w);
    double log_prior = mrf_inner_log_prior(&w->transform, theta);
    if (log_prior == -INFINITY)
        return log_prior;
    double ways[2] = {log(share) - log_prior - mrf_log_jacobian(&w->transform, theta), -INFINITY};
    mrf_unconstrain(&w->transform, theta, z);
    for (size_t a = 0; a < w->transform.count; a++) {
        double white = (z[a] - prior->mean[a]) / prior->sd[a];
        ways[0] -= white * white / 2 + log(prior->sd[a] * sqrt(2 * M_PI));
    }
    if (share < 1)
        ways[1] = log1p(-share) - mrf_proposal_log_weight(&w->tuned.proposal, theta);
    return -mrf_normalise_logs(ways, 2);
}

void mrf_draw_explorer(const mrf_warmup *w, mrf_rng *rng, double *theta) {
    stretched_prior prior;
    stretch_prior(&w->transform, &prior);
    draw(w, &prior, rng, theta);
    if (mrf_inner_log_prior(&w->transform, theta) > -INFINITY)
        return;
    memcpy(theta + w->transform.model->structural, w->centre + w->transform.model->structural,
           (w->transform.model->dimension - w->transform.model->structural) * sizeof *theta);
}

typedef struct {
    mrf_smc *smc;
    mrf_sampler *meter;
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
    const mrf_tuned *tuned = &s->w->tuned;
    if (!s->workers[thread].smc)
        s->workers[thread] =
            (worker){mrf_smc_new(s->arena, tuned->machine, tuned->conditional, &s->plan),
                     s->plan.kernel->create(s->arena, tuned->machine, tuned->conditional),
                     mrf_field_new(s->arena, tuned->conditional->model->space)};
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
    return mrf_log_noise(s->w->tuned.conditional, theta, statistics) + OUTWEIGHS;
}

static void weigh(void *argument, size_t i, unsigned thread) {
    sample *s = argument;
    const mrf_model *model = s->w->transform.model;
    const double *theta = s->thetas + i * model->dimension;
    double eta[MRF_MAX_PARAMETERS];
    if (mrf_must_stop(s->cx))
        return;
    mrf_model_eta(model, theta, eta);
    double log_z = s->log_z ? mrf_log_z_at(s->log_z, eta, &(double){0}) : 0;
    if (!mrf_is_hidden(s->w->tuned.conditional)) {
        s->weights[i] += fmin(0, mrf_dot(eta, s->statistics, model->statistic_count) - log_z);
    } else if (is_ready(s, thread)) {
        double likelihood = mrf_smc_run(s->workers[thread].smc, theta, mrf_key(s->key, i)) - log_z;
        s->weights[i] +=
            s->log_z ? fmin(likelihood, bound_likelihood(s, theta, thread)) : likelihood;
    }
}

/* Draws outside the prior are left out. */
static void propose(sample *s, mrf_rng *rng) {
    size_t d = s->w->transform.model->dimension;
    stretched_prior prior;
    stretch_prior(&s->w->transform, &prior);
    for (size_t tries = 0; tries < MOST_PROPOSALS; tries++) {
        draw(s->w, &prior, rng, s->thetas + s->count * d);
        s->weights[s->count] = log_weight(s->w, &prior, s->thetas + s->count * d);
        s->count += s->weights[s->count] > -INFINITY;
    }
}

static mrf_status plan_phi(sample *s) {
    mrf_warmup *w = s->w;
    const mrf_target *conditional = w->tuned.conditional;
    if (!mrf_is_hidden(conditional)) {
        mrf_meter meter = mrf_meter_new(s->arena, conditional->model);
        MRF_TRY(mrf_check_memory(s->cx));
        mrf_meter_read(&meter, &conditional->guess, s->statistics);
        s->count = mrf_min(s->count, FEWEST_PROPOSALS);
        return MRF_OK;
    }
    mrf_smc_request request = {.machine = w->tuned.machine,
                               .pilot = mrf_pilot_new(s->arena, conditional, WEIGHING_POINTS),
                               .thetas = s->thetas,
                               .count = mrf_min(s->count, PATHS),
                               .tempered = 1,
                               .variance = WEIGHT_VARIANCE,
                               .budget = mrf_weighing_work(conditional) / FEWEST_PROPOSALS,
                               .key = mrf_key(s->key, MOST_PROPOSALS)};
    MRF_TRY(mrf_check_memory(s->cx));
    s->plan.path = MRF_TEMPER;
    s->plan.kernel = mrf_path_kernel(w, conditional, request.thetas, request.count);
    MRF_TRY(mrf_plan_smc(s->cx, &request, &s->plan, &(double){0}));
    double affordable = mrf_weighing_work(conditional) / mrf_smc_cost(conditional, &s->plan);
    s->count = mrf_min(s->count, (size_t)fmax(affordable, FEWEST_PROPOSALS));
    return MRF_OK;
}

/* The same key gives the same particle again. */
static void move_chain(sample *s, size_t i, mrf_state *chain) {
    size_t d = s->w->transform.model->dimension;
    memcpy(chain->theta, s->thetas + i * d, d * sizeof(double));
    if (!mrf_is_hidden(s->w->tuned.conditional) || !is_ready(s, 0))
        return;
    mrf_smc_run(s->workers[0].smc, chain->theta, mrf_key(s->key, i));
    mrf_smc_particle(s->workers[0].smc, 0, &chain->field);
}

static void resample(sample *s, mrf_rng *rng, bool *enough) {
    mrf_warmup *w = s->w;
    size_t d = w->transform.model->dimension;
    uint32_t chosen[MRF_WARMUP_DRAWS];
    mrf_normalise_logs(s->weights, s->count);
    double effective = 1 / mrf_dot(s->weights, s->weights, s->count);
    *enough = effective > ENOUGH_WEIGHT;
    mrf_stratify(s->weights, s->count, MRF_WARMUP_DRAWS, rng, chosen);
    for (size_t k = 0; k < w->chain_count; k++)
        if (*enough || k % 2 == w->rounds % 2)
            move_chain(s, chosen[mrf_below(rng, MRF_WARMUP_DRAWS)], &w->chains[k]);
    if (!*enough)
        return;
    /* Once the bank has had a round to find its feet, the last draws are kept for what they are
     * worth.
     */
    double kept =
        w->rounds > 1 && w->draw_count == MRF_WARMUP_DRAWS ? fmin(w->effective, effective) : 0;
    for (size_t i = 0; i < MRF_WARMUP_DRAWS; i++)
        if (mrf_uniform(rng) * (kept + effective) > kept)
            memcpy(w->draws + i * d, s->thetas + chosen[i] * d, d * sizeof(double));
    w->draw_count = MRF_WARMUP_DRAWS;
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
                .thetas = MRF_NEW(arena, double, MOST_PROPOSALS * w->transform.model->dimension),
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
