#include "adapt/particles.h"

#include "adapt/schedule.h"
#include "adapt/survey.h"
#include "base/numeric.h"
#include "kernel/batch/batch.h"

#include <string.h>

void mrf_describe_smc(mrf_arena *arena, const mrf_smc_plan *plan, mrf_notes *notes) {
    static const char *const paths[] = {"auto", "hot", "temper", "importance"};
    mrf_notes_set(arena, notes, "path", "%s", paths[plan->path]);
    mrf_notes_set(arena, notes, "particles", "%zu", plan->particles);
    mrf_notes_set(arena, notes, "targets", "%zu", plan->targets);
    mrf_notes_set(arena, notes, "smc_sampler", "%s", plan->kernel->name);
    if (plan->path != MRF_HOT)
        mrf_notes_set(arena, notes, "smc_start", "%s", plan->uniform_start ? "uniform" : "fitted");
}

mrf_status mrf_check_smc(mrf_context *cx, const mrf_target *target, const mrf_smc_plan *plan) {
    if (plan->path == MRF_IMPORTANCE && plan->targets > 2)
        return MRF_REFUSE(cx, "{path importance} has two targets; leave out {targets}");
    if (plan->path == MRF_HOT && plan->uniform_start)
        return MRF_REFUSE(cx, "{path hot} starts from a tree; leave out {smc-start}");
    if (plan->path == MRF_HOT && mrf_pairwise_lacks(target))
        return MRF_REFUSE(cx, "{path hot} needs %s; use {path temper}", mrf_pairwise_lacks(target));
    return MRF_OK;
}

/* Steps of a large prime visit a list in no order of its own. */
static size_t scattered(size_t step, size_t count) {
    return step * 7919 % count;
}

static void plan_route(const mrf_smc_brief *brief, size_t i, const mrf_atlas *atlas, double *origin,
                       mrf_route *route) {
    const mrf_target *target = brief->atlas->target;
    const double *theta = brief->thetas + i * target->model->dimension;
    mrf_smc_origin(target, theta, origin);
    mrf_route_plan(route, target, atlas, false, origin, theta);
}

/* Returns the mean friction of the routes in `friction`. */
static mrf_status survey_routes(mrf_context *cx, const mrf_smc_brief *brief,
                                const mrf_kernel *kernel, double *friction) {
    mrf_atlas *atlas = brief->atlas;
    size_t count = atlas->capacity, d = atlas->target->model->dimension;
    double origin[MRF_MAX_PARAMETERS], *thetas = MRF_NEW(cx->arena, double, count *d);
    mrf_route route;
    MRF_TRY(mrf_check_memory(cx));
    for (size_t i = 0; i < count; i++) {
        plan_route(brief, scattered(i, brief->count), NULL, origin, &route);
        mrf_route_theta(&route, 2 * i + 1, 2 * count, thetas + i * d);
        mrf_field_copy(atlas->target->model->space, &atlas->anchors[i].field,
                       &atlas->target->guess);
    }
    mrf_atlas_place(atlas, thetas, count);
    MRF_TRY(mrf_survey(cx, brief->machine, atlas, (mrf_survey_plan){kernel, false, brief->key}));
    /* One anchor astride two phases can make a route look far longer than a field's size allows. */
    double longest =
        brief->count > 1 ? TEMPERING_FRICTION * (double)atlas->target->free_sites : INFINITY;
    *friction = 0;
    for (size_t i = 0; i < brief->count; i++) {
        plan_route(brief, i, atlas, origin, &route);
        *friction += fmin(route.friction, longest) / (double)brief->count;
    }
    return MRF_OK;
}

static mrf_status plan_hot(mrf_context *cx, const mrf_smc_brief *brief, mrf_smc_plan *plan) {
    const mrf_target *target = brief->atlas->target;
    mrf_arena *arena = mrf_arena_new(cx->arena);
    const mrf_tree *tree = mrf_tree_new(arena, brief->machine, target);
    MRF_TRY(mrf_check_memory(cx));
    plan->kernel = &mrf_gibbs_kernel;
    if (!plan->targets)
        plan->targets = mrf_max(tree->left_out, 1) + 1;
    if (!plan->particles)
        plan->particles = mrf_can_slice(target) ? HOT_PARTICLES : HOT_PARTICLES / 8;
    mrf_arena_free(arena);
    return MRF_OK;
}

/* Multiplies a count, within the budget. */
static void scale(const mrf_smc_brief *brief, mrf_smc_plan *plan, size_t *count, double by,
                  size_t least) {
    by = fmin(by, brief->budget / mrf_smc_cost(brief->atlas->target, plan));
    *count = mrf_max(least, (size_t)ceil((double)*count * fmin(by, 1e7)));
}

mrf_status mrf_plan_smc(mrf_context *cx, const mrf_smc_brief *brief, mrf_smc_plan *plan,
                        double *variance) {
    const mrf_target *target = brief->atlas->target;
    bool gibbs = !plan->kernel || plan->kernel == &mrf_gibbs_kernel;
    *variance = 0;
    mrf_smc_plan hot = {HOT_PARTICLES, target->free_sites, .path = MRF_HOT};
    bool suits_hot = mrf_can_slice(target) && mrf_smc_cost(target, &hot) < HOT_WORK;
    if (!plan->path)
        plan->path = suits_hot && gibbs && !plan->uniform_start ? MRF_HOT : MRF_TEMPER;
    if (plan->path == MRF_HOT)
        return plan_hot(cx, brief, plan);
    if (!plan->kernel)
        plan->kernel = mrf_local_kernel(target);
    if (plan->path == MRF_IMPORTANCE) {
        plan->targets = 2;
        if (!plan->particles)
            plan->particles = IMPORTANCE_PARTICLES;
        return MRF_OK;
    }
    plan->particles = plan->particles ? plan->particles : brief->tempered;
    if (plan->uniform_start && plan->targets)
        return MRF_OK;
    double friction;
    MRF_TRY(survey_routes(cx, brief, plan->kernel, &friction));
    plan->atlas = brief->atlas;
    if (brief->count > 1 && !plan->targets && !plan->uniform_start)
        plan->friction = friction;
    if (plan->uniform_start) /* each site has the further way to go from uniform labels */
        friction += TEMPERING_FRICTION * (double)target->free_sites;
    friction /= sqrt((double)plan->particles);
    if (!plan->targets) {
        plan->targets = 1;
        scale(brief, plan, &plan->targets,
              fmax(friction / brief->variance, brief->least / mrf_smc_cost(target, plan)),
              FEWEST_TARGETS);
    }
    *variance = friction / (double)plan->targets;
    return MRF_OK;
}

typedef struct {
    mrf_context *cx;
    mrf_arena *arena;
    const mrf_smc_brief *brief;
    const mrf_smc_plan *plan;
    mrf_smc **samplers; /* by thread */
    double halves[MOST_TRIALS];
} trials;

static void run_pair(void *argument, size_t item, unsigned thread) {
    trials *t = argument;
    const mrf_target *target = t->brief->atlas->target;
    if (!t->samplers[thread])
        t->samplers[thread] = mrf_smc_new(t->arena, t->brief->machine, target, t->plan);
    if (!t->samplers[thread] || mrf_must_stop(t->cx))
        return;
    const double *theta =
        t->brief->thetas + scattered(item, t->brief->count) * target->model->dimension;
    double gap = mrf_smc_run(t->samplers[thread], theta, mrf_key(t->brief->key, 2 * item)) -
                 mrf_smc_run(t->samplers[thread], theta, mrf_key(t->brief->key, 2 * item + 1));
    t->halves[item] = fmin(gap * gap / 2, WORST_TRIAL);
}

/* The mean, over the brief's values of theta, of the variance of the log of the estimate. */
static mrf_status measure_variance(mrf_context *cx, const mrf_smc_brief *brief,
                                   const mrf_smc_plan *plan, double *variance) {
    mrf_arena *arena = mrf_arena_new(cx->arena);
    trials t = {cx, arena, brief, plan, MRF_NEW(arena, mrf_smc *, mrf_pool_threads(cx->pool)), {0}};
    size_t count = (size_t)mrf_clamp(SMC_WORK / mrf_smc_cost(brief->atlas->target, plan),
                                     FEWEST_TRIALS, MOST_TRIALS);
    MRF_TRY(mrf_check_memory(cx));
    mrf_parallel(cx->pool, count, run_pair, &t);
    mrf_arena_free(arena);
    *variance = 0;
    for (size_t i = 0; i < count; i++)
        *variance += t.halves[i] / (double)count;
    return mrf_check_run(cx);
}

mrf_status mrf_refine_smc(mrf_context *cx, const mrf_smc_brief *brief, const mrf_smc_plan *given,
                          mrf_smc_plan *plan, double *variance) {
    bool by_targets = plan->path == MRF_TEMPER && !given->targets;
    if (!by_targets && given->particles)
        return measure_variance(cx, brief, plan, variance);
    size_t *open = by_targets ? &plan->targets : &plan->particles;
    double before = INFINITY;
    for (size_t attempt = 0, count = 0;; attempt++) {
        MRF_TRY(measure_variance(cx, brief, plan, variance));
        if (*variance > FRUITLESS * before &&
            before < HOPEFUL_VARIANCE) { /* a few thetas hold it up */
            *open = count;
            *variance = before;
            return MRF_OK;
        }
        if (attempt == REFINEMENTS || *variance < NEAR_ENOUGH * brief->variance ||
            mrf_smc_cost(brief->atlas->target, plan) > FRUITLESS * brief->budget)
            return MRF_OK;
        before = *variance;
        count = *open;
        scale(brief, plan, open, fmin(*variance / brief->variance, LARGEST_REFINEMENT), *open);
    }
}
