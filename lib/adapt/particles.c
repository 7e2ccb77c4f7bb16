#include "adapt/particles.h"

#include "adapt/pilot_run.h"
#include "adapt/schedule.h"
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

static void plan_path(const mrf_smc_request *request, size_t i, const mrf_pilot *pilot,
                      double *origin, mrf_path *path) {
    const mrf_target *target = request->pilot->target;
    const double *theta = request->thetas + i * target->model->dimension;
    mrf_smc_origin(target, theta, origin);
    mrf_path_plan(path, target, pilot, false, origin, theta);
}

/* Returns the mean friction of the paths in `friction`. */
static mrf_status pilot_paths(mrf_context *cx, const mrf_smc_request *request,
                              const mrf_kernel *kernel, double *friction) {
    mrf_pilot *pilot = request->pilot;
    size_t count = pilot->capacity, d = pilot->target->model->dimension;
    double origin[MRF_MAX_PARAMETERS], *thetas = MRF_NEW(cx->arena, double, count *d);
    mrf_path path;
    MRF_TRY(mrf_check_memory(cx));
    for (size_t i = 0; i < count; i++) {
        plan_path(request, scattered(i, request->count), NULL, origin, &path);
        mrf_path_theta(&path, 2 * i + 1, 2 * count, thetas + i * d);
        mrf_field_copy(pilot->target->model->space, &pilot->points[i].field, &pilot->target->guess);
    }
    mrf_pilot_place(pilot, thetas, count);
    MRF_TRY(mrf_run_pilot(cx, request->machine, pilot,
                          (mrf_pilot_plan){kernel, false, .key = request->key}));
    /* One pilot point astride two phases can make a path look far longer than a field's size
     * allows. */
    double longest =
        request->count > 1 ? TEMPERING_FRICTION * (double)pilot->target->free_sites : INFINITY;
    *friction = 0;
    for (size_t i = 0; i < request->count; i++) {
        plan_path(request, i, pilot, origin, &path);
        *friction += fmin(path.friction, longest) / (double)request->count;
    }
    return MRF_OK;
}

static mrf_status plan_hot(mrf_context *cx, const mrf_smc_request *request, mrf_smc_plan *plan) {
    const mrf_target *target = request->pilot->target;
    mrf_arena *arena = mrf_arena_new(cx->arena);
    const mrf_tree *tree = mrf_tree_new(arena, request->machine, target);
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
static void scale(const mrf_smc_request *request, mrf_smc_plan *plan, size_t *count, double by,
                  size_t least) {
    by = fmin(by, request->budget / mrf_smc_cost(request->pilot->target, plan));
    *count = mrf_max(least, (size_t)ceil((double)*count * fmin(by, 1e7)));
}

mrf_status mrf_plan_smc(mrf_context *cx, const mrf_smc_request *request, mrf_smc_plan *plan,
                        double *variance) {
    const mrf_target *target = request->pilot->target;
    bool gibbs = !plan->kernel || plan->kernel == &mrf_gibbs_kernel;
    *variance = 0;
    mrf_smc_plan hot = {HOT_PARTICLES, target->free_sites, .path = MRF_HOT};
    bool suits_hot = mrf_can_slice(target) && mrf_smc_cost(target, &hot) < HOT_WORK;
    if (!plan->path)
        plan->path = suits_hot && gibbs && !plan->uniform_start ? MRF_HOT : MRF_TEMPER;
    if (plan->path == MRF_HOT)
        return plan_hot(cx, request, plan);
    if (!plan->kernel)
        plan->kernel = mrf_local_kernel(target);
    if (plan->path == MRF_IMPORTANCE) {
        plan->targets = 2;
        if (!plan->particles)
            plan->particles = IMPORTANCE_PARTICLES;
        return MRF_OK;
    }
    plan->particles = plan->particles ? plan->particles : request->tempered;
    if (plan->uniform_start && plan->targets)
        return MRF_OK;
    double friction;
    MRF_TRY(pilot_paths(cx, request, plan->kernel, &friction));
    plan->pilot = request->pilot;
    if (request->count > 1 && !plan->targets && !plan->uniform_start)
        plan->friction = friction;
    if (target->model->has_walls) /* the path has half of the targets */
        friction = 2 * friction + mrf_wall_friction(cx->arena, target, request->thetas);
    if (plan->uniform_start) /* each site has the further way to go from uniform labels */
        friction += TEMPERING_FRICTION * (double)target->free_sites;
    friction /= sqrt((double)plan->particles);
    if (!plan->targets) {
        plan->targets = 1;
        scale(request, plan, &plan->targets,
              fmax(friction / request->variance, request->least / mrf_smc_cost(target, plan)),
              FEWEST_TARGETS);
    }
    *variance = friction / (double)plan->targets;
    return MRF_OK;
}

typedef struct {
    mrf_context *cx;
    mrf_arena *arena;
    const mrf_smc_request *request;
    const mrf_smc_plan *plan;
    mrf_smc **samplers; /* by thread */
    double halves[MOST_TRIALS];
} trials;

static void run_pair(void *argument, size_t item, unsigned thread) {
    trials *t = argument;
    const mrf_target *target = t->request->pilot->target;
    if (!t->samplers[thread])
        t->samplers[thread] = mrf_smc_new(t->arena, t->request->machine, target, t->plan);
    if (!t->samplers[thread] || mrf_must_stop(t->cx))
        return;
    const double *theta =
        t->request->thetas + scattered(item, t->request->count) * target->model->dimension;
    double gap = mrf_smc_run(t->samplers[thread], theta, mrf_key(t->request->key, 2 * item)) -
                 mrf_smc_run(t->samplers[thread], theta, mrf_key(t->request->key, 2 * item + 1));
    t->halves[item] = fmin(gap * gap / 2, WORST_TRIAL);
}

/* The mean, over the request's values of theta, of the variance of the log of the estimate. */
static mrf_status measure_variance(mrf_context *cx, const mrf_smc_request *request,
                                   const mrf_smc_plan *plan, double *variance) {
    mrf_arena *arena = mrf_arena_new(cx->arena);
    trials t = {cx, arena, request, plan, MRF_NEW(arena, mrf_smc *, mrf_pool_threads(cx->pool)),
                {0}};
    size_t count = (size_t)mrf_clamp(SMC_WORK / mrf_smc_cost(request->pilot->target, plan),
                                     FEWEST_TRIALS, MOST_TRIALS);
    MRF_TRY(mrf_check_memory(cx));
    mrf_parallel(cx->pool, count, run_pair, &t);
    mrf_arena_free(arena);
    *variance = 0;
    for (size_t i = 0; i < count; i++)
        *variance += t.halves[i] / (double)count;
    return mrf_check_run(cx);
}

mrf_status mrf_refine_smc(mrf_context *cx, const mrf_smc_request *request,
                          const mrf_smc_plan *asked, mrf_smc_plan *plan, double *variance) {
    bool by_targets = plan->path == MRF_TEMPER && !asked->targets;
    if (!by_targets && asked->particles)
        return measure_variance(cx, request, plan, variance);
    size_t *open = by_targets ? &plan->targets : &plan->particles;
    double before = INFINITY;
    for (size_t attempt = 0, count = 0;; attempt++) {
        MRF_TRY(measure_variance(cx, request, plan, variance));
        if (*variance > FRUITLESS * before &&
            before < HOPEFUL_VARIANCE) { /* a few thetas hold it up */
            *open = count;
            *variance = before;
            return MRF_OK;
        }
        if (attempt == REFINEMENTS || *variance < NEAR_ENOUGH * request->variance ||
            mrf_smc_cost(request->pilot->target, plan) > FRUITLESS * request->budget)
            return MRF_OK;
        before = *variance;
        count = *open;
        scale(request, plan, open, fmin(*variance / request->variance, LARGEST_REFINEMENT), *open);
    }
}
