/* Chains run in stages that double, each the burn-in of the next, until they agree and have run for
 * many autocorrelation times. */
#include "adapt/pilot_run.h"

#include "adapt/schedule.h"
#include "base/numeric.h"
#include "base/series.h"
#include "kernel/common/start.h"
#include "model/theta.h"

#include <gsl/gsl_sort_double.h>
#include <stddef.h>
#include <string.h>

enum { MAX_CHAINS = 4 };

typedef struct {
    mrf_context *cx;
    const mrf_machine *machine;
    mrf_pilot *pilot;
    mrf_pilot_plan plan;
    size_t chains;
    size_t shortest, longest; /* the sweeps in the last stage of settling */
} job;

typedef struct {
    const job *job;
    mrf_arena *arena;
    mrf_pilot_point *point;
    mrf_sampler *samplers[MAX_CHAINS];
    uint64_t key;
    double *slopes; /* by noise parameter: the derivative of eta */
    double *sums;   /* of T, by chain */
    mrf_series series;
    size_t thinning;
} point_run;

static void find_slopes(point_run *p) {
    const mrf_target *target = p->job->pilot->target;
    const mrf_model *model = target->model;
    for (size_t k = model->structural; k < p->series.dimension; k++) {
        double theta[MRF_MAX_PARAMETERS], eta[2][MRF_MAX_ETA], place[2][MRF_MAX_PARAMETERS];
        double step = mrf_parameter_step(&model->parameters[k], p->point->theta[k]);
        memcpy(theta, p->point->theta, model->dimension * sizeof *theta);
        for (int side = 0; side < 2; side++) {
            theta[k] = p->point->theta[k] + (side ? step : -step);
            mrf_target_eta(target, theta, eta[side]);
            mrf_place_of(target, theta, place[side]);
        }
        double run = place[1][k] - place[0][k];
        for (size_t i = 0; run != 0 && i < target->size; i++)
            p->slopes[k * target->size + i] = (eta[1][i] - eta[0][i]) / run;
    }
}

static void run_chain(void *argument, size_t chain, unsigned thread) {
    point_run *p = argument;
    const mrf_target *target = p->job->pilot->target;
    size_t size = target->size, d = p->series.dimension, own = target->model->structural;
    mrf_sampler *sampler = p->samplers[chain];
    mrf_rng rng = mrf_rng_from(mrf_key(p->key, chain));
    double *scores = p->series.values + chain * p->series.length * d;
    double statistics[MRF_MAX_ETA], sums[MRF_MAX_ETA];
    (void)thread;
    memset(sums, 0, size * sizeof *sums);
    for (size_t i = 0; i < p->series.length && !mrf_must_stop(p->job->cx); i++) {
        sampler->sweep(sampler, &rng, p->thinning, false);
        sampler->measure(sampler, statistics);
        for (size_t k = 0; k < size; k++)
            sums[k] += statistics[k];
        mrf_model_gradient(target->model, p->point->theta, statistics, scores);
        for (size_t k = own; k < d; k++)
            scores[k] = mrf_dot(p->slopes + k * size, statistics, size);
        scores += d;
    }
    memcpy(p->sums + chain * size, sums, size * sizeof *sums);
}

static mrf_mixing run_stage(point_run *p, size_t sweeps, size_t most_samples) {
    mrf_series *s = &p->series;
    p->thinning = (sweeps + most_samples - 1) / most_samples;
    p->key = mrf_key(p->key, MAX_CHAINS);
    s->length = sweeps / p->thinning;
    mrf_release(s->values);
    s->values = MRF_NEW(p->arena, double, s->chains * s->length * s->dimension);
    if (!s->values)
        return (mrf_mixing){1, 1, 0, true};
    mrf_parallel(p->job->machine->pool, s->chains, run_chain, p);
    return mrf_series_mixing(p->arena, s);
}

/* Chains that stay many sds apart for two stages are in different phases. */
static mrf_mixing settle(point_run *p) {
    bool apart = false;
    run_stage(p, FIRST_STAGE / 2, 2); /* the first burn-in */
    for (size_t sweeps = FIRST_STAGE;; sweeps *= 2) {
        mrf_mixing found = run_stage(p, sweeps, STAGE_SAMPLES);
        bool long_enough =
            sweeps >= p->job->shortest &&
            (double)(p->series.length * p->series.chains) >= STAGE_TIMES * found.time;
        bool last = 2 * sweeps > p->job->longest || mrf_must_stop(p->job->cx);
        p->point->settled = found.agreed && (long_enough || last);
        p->point->settling = (double)sweeps;
        if (p->point->settled || last || (apart && found.gap > FAR_APART && sweeps >= APART_STAGE))
            return found;
        apart = found.gap > FAR_APART;
    }
}

static void record(point_run *p, mrf_mixing found) {
    const mrf_series *s = &p->series;
    size_t size = p->job->pilot->target->size;
    double thinning = (double)p->thinning;
    mrf_pilot_point *point = p->point;
    point->time = found.time * thinning;
    point->memory = found.memory * thinning;
    for (size_t k = 0; k < size; k++) {
        point->mean[k] = 0;
        for (size_t chain = 0; chain < s->chains; chain++)
            point->mean[k] += p->sums[chain * size + k] / (double)(s->chains * s->length);
    }
    mrf_series_covariance(s, 1, point->spread);
    size_t span = mrf_min((size_t)(3 * found.time), s->length / 4);
    if (p->job->pilot->count > 1)
        span = mrf_min(span, 1 + PASSING_SWEEPS / p->thinning);
    mrf_series_covariance(s, span, point->friction);
    for (size_t i = 0; i < s->dimension * s->dimension; i++)
        point->friction[i] *= thinning;
    p->samplers[0]->save(p->samplers[0], &point->field);
}

/* A grid that is cooled at once has walls between regions. They are no phase, and no run of a bank
 * meets them; but single sites would not remove them, and so would be turned down. */
static void remove_walls(point_run *p, const double *eta, mrf_rng *rng) {
    const job *s = p->job;
    mrf_arena *arena = mrf_arena_new(p->arena);
    mrf_sampler *clusters = mrf_swendsen_wang_kernel.create(arena, s->machine, s->pilot->target);
    if (clusters) {
        clusters->load(clusters, &p->point->field);
        clusters->set_eta(clusters, eta);
        for (size_t i = 0; i < FIRST_STAGE && !mrf_must_stop(s->cx); i++)
            clusters->sweep(clusters, rng, 1, false);
        clusters->save(clusters, &p->point->field);
    }
    mrf_arena_free(arena);
}

static bool start_chains(point_run *p) {
    const job *s = p->job;
    const mrf_target *target = s->pilot->target;
    double eta[MRF_MAX_ETA];
    mrf_target_eta(target, p->point->theta, eta);
    mrf_rng rng = mrf_rng_from(p->key);
    for (size_t chain = 0; chain < s->chains; chain++) {
        mrf_sampler *sampler = s->plan.kernel->create(p->arena, s->machine, target);
        if (!(p->samplers[chain] = sampler))
            return false;
        mrf_start start = mrf_dispersed_start(target, chain);
        if (s->plan.dispersed)
            mrf_start_field(target, start, &rng, &p->point->field);
        if (s->plan.clustered && s->plan.kernel == &mrf_gibbs_kernel && start == MRF_START_RANDOM)
            remove_walls(p, eta, &rng);
        sampler->load(sampler, &p->point->field);
        sampler->set_eta(sampler, eta);
    }
    return !mrf_arena_failed(p->arena);
}

static void run_point(void *argument, size_t item, unsigned thread) {
    const job *s = argument;
    size_t size = s->pilot->target->size, d = s->pilot->dimension;
    mrf_arena *arena = mrf_arena_new(s->cx->arena);
    point_run p = {.job = s,
                   .arena = arena,
                   .point = &s->pilot->points[item],
                   .key = mrf_key(s->plan.key, item),
                   .slopes = MRF_NEW(arena, double, d *size),
                   .sums = MRF_NEW(arena, double, s->chains *size),
                   .series = {.chains = s->chains, .dimension = d}};
    (void)thread;
    if (start_chains(&p)) {
        find_slopes(&p);
        mrf_mixing found = settle(&p);
        if (!mrf_arena_failed(arena))
            record(&p, found);
    }
    mrf_arena_free(arena);
}

/* Near its critical coupling a grid has large regions that single sites move very slowly. A short
 * stage does not see them, and so seems long enough. It gets the work of a first stage of clusters.
 */
static size_t sweeps_to_see_regions(const mrf_target *target, double sweep) {
    if (!target->site_pattern || target->reported)
        return 0;
    return (size_t)(FIRST_STAGE * mrf_swendsen_wang_kernel.cost(target) / sweep);
}

mrf_status mrf_run_pilot(mrf_context *cx, const mrf_machine *machine, mrf_pilot *pilot,
                         mrf_pilot_plan plan) {
    const mrf_target *target = pilot->target;
    double sweep = plan.kernel->cost(target);
    job s = {cx,
             machine,
             pilot,
             plan,
             .chains = plan.dispersed ? 2 : 1,
             .longest = (size_t)mrf_clamp(POINT_WORK / sweep, SHORTEST_LIMIT, LONGEST_LIMIT)};
    if (pilot->count == 1) { /* a network has more starts that are far apart than a grid has */
        s.chains = target->site_pattern ? 2 : MAX_CHAINS;
        s.longest = (size_t)mrf_clamp(PATIENCE / (double)s.chains / sweep, SHORTEST_LONE_LIMIT,
                                      LONGEST_LONE_LIMIT);
        s.shortest = sweeps_to_see_regions(target, sweep);
    }
    mrf_parallel(machine->pool, pilot->count, run_point, &s);
    return mrf_check_run(cx);
}

static double high_value(const mrf_pilot *pilot, size_t offset) {
    double values[MRF_MAX_PILOT_POINTS];
    for (size_t i = 0; i < pilot->count; i++)
        memcpy(values + i, (const char *)&pilot->points[i] + offset, sizeof *values);
    gsl_sort(values, 1, pilot->count);
    return values[pilot->count - 1 - pilot->count / 10];
}

double mrf_pilot_time(const mrf_pilot *pilot) {
    return high_value(pilot, offsetof(mrf_pilot_point, time));
}

double mrf_pilot_memory(const mrf_pilot *pilot) {
    return high_value(pilot, offsetof(mrf_pilot_point, memory));
}

double mrf_pilot_settling(const mrf_pilot *pilot) {
    return high_value(pilot, offsetof(mrf_pilot_point, settling));
}

size_t mrf_pilot_unsettled(const mrf_pilot *pilot) {
    size_t count = 0;
    for (size_t i = 0; i < pilot->count; i++)
        count += !pilot->points[i].settled;
    return count;
}
