/* The particles lie in groups, each a batch with its own random numbers, which threads share out.
 * Weights are kept as products, not logs, with a common factor for each group. */
#include "infer/smc.h"

#include "base/numeric.h"
#include "kernel/batch/batch.h"

#include <string.h>

enum { FEW_PARTICLES = 32, SCALAR_GROUP = 64, THREADED_WORK = 40000, STRATA = 1024 };

/* Of the plan's targets, in any one run. Scattered pilot points can misjudge a path. */
static const double FEWEST_SHARE = 0.5, MOST_SHARE = 6;

typedef struct {
    _Alignas(64) mrf_rng rng;
    double *weights, *products;
    double log_factor, sum, squares;
} group;

struct mrf_smc {
    const mrf_context *cx;
    const mrf_target *target;
    mrf_smc_plan plan;
    mrf_pool *pool;
    mrf_tree *tree;
    mrf_independent *independent;
    size_t group_count, parts, resamplings;
    group *groups;
    mrf_batch **batches;
    double *weights;
    uint32_t *ancestors;

    /* The step in hand, from target `step` to the next. */
    size_t step, targets;
    bool resampled;
    mrf_path path;
    double tilt;
    double origin[MRF_MAX_PARAMETERS], last[MRF_MAX_ETA], eta[MRF_MAX_ETA], change[MRF_MAX_ETA];
    double factor[MRF_MAX_LABELS * MRF_MAX_LABELS],
        log_top; /* a link's weights, over the greatest */
};

/* A search for each point's particle would mispredict a branch at every turn. So each particle
 * marks the first point that it could hold, and a point goes to the last mark at or before it. */
void mrf_stratify(const double *weights, size_t count, size_t drawn, mrf_rng *rng,
                  uint32_t *ancestors) {
    double total = 0, below = weights[0];
    size_t last = count - 1, at = 0;
    for (size_t i = 0; i < count; i++)
        total += weights[i];
    while (last > 0 && !(weights[last] > 0))
        last--;
    double slice = total / (double)drawn, per_slice = (double)drawn / total, points[STRATA];
    mrf_rng own = *rng;
    for (size_t begin = 0; begin < drawn; begin += STRATA) {
        int64_t strata = (int64_t)mrf_min(STRATA, drawn - begin), first = (int64_t)begin;
        uint32_t *marks = memset(ancestors + begin, 0, (size_t)strata * sizeof *marks);
        for (int64_t i = 0; i < strata; i++)
            points[i] = ((double)(first + i) + mrf_uniform(&own)) * slice;
        marks[0] = (uint32_t)at;
        while (at < last && below < points[strata - 1]) {
            int64_t stratum = (int64_t)(below * per_slice) - first;
            if (stratum < 0)
                stratum = 0;
            if (stratum >= strata)
                stratum = strata - 1;
            marks[stratum + (points[stratum] <= below)] = (uint32_t)++at;
            below += weights[at];
        }
        uint32_t holder = 0;
        for (int64_t i = 0; i < strata; i++) {
            if (marks[i] > holder)
                holder = marks[i];
            marks[i] = holder;
        }
    }
    *rng = own;
}

static void add_up(group *g, size_t count) {
    typedef double two __attribute__((vector_size(16), may_alias));
    const two *weights = (const two *)g->weights;
    two low = {0}, high = {0}, low_squares = {0}, high_squares = {0};
    for (size_t i = 0; 2 * i < count; i += 2) { /* the weights past the last are zero */
        low += weights[i];
        high += weights[i + 1];
        low_squares += weights[i] * weights[i];
        high_squares += weights[i + 1] * weights[i + 1];
    }
    two sums = low + high, squares = low_squares + high_squares;
    g->sum = sums[0] + sums[1];
    g->squares = squares[0] + squares[1];
}

static void rescale(group *g, size_t count) {
    add_up(g, count);
    if (g->sum > 1e-50 || !(g->sum > 0))
        return;
    for (size_t i = 0; i < count; i++)
        g->weights[i] /= g->sum;
    g->log_factor += log(g->sum);
    add_up(g, count);
}

static void add_links(const mrf_smc *smc, mrf_batch *batch, group *g) {
    size_t links = smc->tree->left_out, steps = smc->targets - 1;
    for (size_t i = smc->step * links / steps; i < (smc->step + 1) * links / steps; i++) {
        batch->link(batch, smc->tree->links[i], smc->factor, g->weights);
        g->log_factor += smc->log_top;
        rescale(g, batch->count);
    }
}

static void cool(const mrf_smc *smc, mrf_batch *batch, group *g) {
    batch->project(batch, smc->change, g->products);
    double top = -INFINITY;
    for (size_t i = 0; i < batch->count; i++)
        if (g->products[i] > top && g->weights[i] > 0)
            top = g->products[i];
    for (size_t i = 0; i < batch->count; i++)
        g->weights[i] *= g->products[i] < top ? exp(g->products[i] - top) : 1;
    g->log_factor += top;
    rescale(g, batch->count);
}

/* Brings a group to the target in hand, by a draw or a move, and weighs it for the next. */
static void advance(mrf_smc *smc, size_t item) {
    mrf_batch *batch = smc->batches[item];
    group *g = &smc->groups[item];
    if (smc->step == 0 || smc->resampled) {
        for (size_t i = 0; i < batch->count; i++)
            g->weights[i] = 1;
        g->log_factor = 0;
        g->sum = g->squares = (double)batch->count;
    }
    if (smc->resampled)
        batch->adopt(batch, smc->batches, smc->ancestors + item * smc->batches[0]->count);
    if (smc->step == 0 && smc->tree)
        batch->draw_on_tree(batch, smc->tree, smc->last, &g->rng);
    else if (smc->step == 0)
        batch->start(batch, smc->independent, smc->eta, &g->rng);
    else if (!smc->tree)
        batch->set_eta(batch, smc->eta);
    if (smc->step > 0)
        batch->sweep(batch, &g->rng);
    if (smc->step + 1 == smc->targets)
        return;
    if (smc->tree)
        add_links(smc, batch, g);
    else
        cool(smc, batch, g);
}

/* Threads take long runs of groups, which lie together in memory. */
static void advance_part(void *argument, size_t part, unsigned thread) {
    mrf_smc *smc = argument;
    (void)thread;
    for (size_t k = part * smc->group_count / smc->parts;
         k < (part + 1) * smc->group_count / smc->parts; k++)
        advance(smc, k);
}

static void stash(void *argument, size_t item, unsigned thread) {
    mrf_batch *batch = ((mrf_smc *)argument)->batches[item];
    (void)thread;
    batch->stash(batch);
}

/* Returns the log of the mean weight. */
static double mean_weight(const mrf_smc *smc, double *ess) {
    double top = -INFINITY, sum = 0, squares = 0;
    for (const group *g = smc->groups; g < smc->groups + smc->group_count; g++)
        if (g->sum > 0 && g->log_factor > top)
            top = g->log_factor;
    for (const group *g = smc->groups; g < smc->groups + smc->group_count; g++) {
        double scale = g->log_factor < top ? exp(g->log_factor - top) : 1;
        sum += scale * g->sum;
        squares += scale * scale * g->squares;
    }
    *ess = sum * sum / squares;
    return top + log(sum / (double)smc->plan.particles);
}

static void gather_weights(mrf_smc *smc, double log_mean) {
    double *next = smc->weights, even = 1 / (double)smc->plan.particles;
    for (size_t k = 0; k < smc->group_count; k++) {
        const group *g = &smc->groups[k];
        double scale = g->sum > 0 ? even * exp(g->log_factor - log_mean) : 0;
        for (size_t i = 0; i < smc->batches[k]->count; i++)
            *next++ = isfinite(log_mean) ? scale * g->weights[i] : even;
    }
}

static void tempered_eta(const mrf_smc *smc, size_t step, double *eta) {
    const mrf_model *model = smc->target->model;
    size_t steps = smc->targets - 1;
    double share = (double)step / (double)steps;
    if (!smc->plan.uniform_start)
        mrf_path_eta(&smc->path, model->has_walls ? mrf_max(2 * step, steps) - steps : step, steps,
                     eta);
    for (size_t i = 0; smc->plan.uniform_start && i < smc->target->size; i++)
        eta[i] = smc->last[i] * share;
    if (model->has_walls)
        mrf_raise_walls(model, 2 * share, step < steps ? smc->tilt : 0, eta);
}

static void set_step_eta(mrf_smc *smc) {
    tempered_eta(smc, smc->step, smc->eta);
    tempered_eta(smc, mrf_min(smc->step + 1, smc->targets - 1), smc->change);
    for (size_t i = 0; i < smc->target->size; i++)
        smc->change[i] -= smc->eta[i];
}

/* Each of these returns the log of the first target's sum. */

static double begin_hot(mrf_smc *smc, mrf_rng *rng) {
    double log_sum = mrf_tree_choose(smc->tree, smc->last, rng);
    unsigned labels = smc->target->model->labels, pairs = labels * labels;
    smc->log_top = -INFINITY;
    for (unsigned i = 0; i < pairs; i++) {
        smc->factor[i] = mrf_link_potential(smc->tree->pairwise, i / labels, i % labels);
        smc->log_top = fmax(smc->log_top, smc->factor[i]);
    }
    for (unsigned i = 0; i < pairs; i++)
        smc->factor[i] = exp(smc->factor[i] - smc->log_top);
    return log_sum;
}

static double begin_tempering(mrf_smc *smc, const double *theta) {
    mrf_smc_origin(smc->target, theta, smc->origin);
    smc->tilt =
        smc->plan.uniform_start ? 0 : mrf_origin_tilt(smc->target, smc->independent, smc->origin);
    mrf_path_plan(&smc->path, smc->target, smc->plan.pilot, false, smc->origin, theta);
    if (smc->plan.friction > 0) {
        double share = mrf_clamp(smc->path.friction / smc->plan.friction, FEWEST_SHARE, MOST_SHARE);
        smc->targets = 1 + (size_t)ceil(share * (double)(smc->targets - 1));
    }
    tempered_eta(smc, 0, smc->eta);
    return mrf_independent_set_eta(smc->independent, smc->eta);
}

double mrf_smc_run(mrf_smc *smc, const double *theta, uint64_t key) {
    const mrf_smc_plan *plan = &smc->plan;
    mrf_rng rng = mrf_rng_from(key);
    for (size_t k = 0; k < smc->group_count; k++)
        smc->groups[k].rng = mrf_rng_from(mrf_key(key, k));
    smc->targets = plan->targets;
    mrf_target_eta(smc->target, theta, smc->last);
    double log_sum = smc->tree ? begin_hot(smc, &rng) : begin_tempering(smc, theta), ess;
    bool moves = plan->path != MRF_IMPORTANCE;
    smc->resampled = false;
    smc->resamplings = 0;
    for (smc->step = 0; smc->step < (moves ? smc->targets : 1); smc->step++) {
        if (!smc->tree)
            set_step_eta(smc);
        mrf_parallel(smc->pool, smc->parts, advance_part, smc);
        if (mrf_out_of_time(smc->cx))
            break;
        if (!moves || plan->particles < 3) /* two particles have an ESS of one at least */
            continue;
        double log_mean = mean_weight(smc, &ess);
        smc->resampled = ess < (double)plan->particles / 2 && smc->step + 1 < smc->targets;
        if (!smc->resampled)
            continue;
        log_sum += log_mean;
        smc->resamplings++;
        gather_weights(smc, log_mean);
        mrf_stratify(smc->weights, plan->particles, plan->particles, &rng, smc->ancestors);
        mrf_parallel(smc->pool, smc->group_count, stash, smc);
    }
    double log_mean = mean_weight(smc, &ess);
    gather_weights(smc, log_mean);
    return log_sum + log_mean;
}

const double *mrf_smc_weights(const mrf_smc *smc) {
    return smc->weights;
}

void mrf_smc_particle(mrf_smc *smc, size_t index, mrf_field *field) {
    size_t each = smc->batches[0]->count;
    smc->batches[index / each]->save(smc->batches[index / each], index % each, field);
}

size_t mrf_smc_resamplings(const mrf_smc *smc) {
    return smc->resamplings;
}

static bool is_sliced(const mrf_target *target, const mrf_smc_plan *plan) {
    return mrf_can_slice(target) && (plan->path == MRF_HOT || (plan->kernel == &mrf_gibbs_kernel &&
                                                               plan->particles >= FEW_PARTICLES));
}

double mrf_smc_cost(const mrf_target *target, const mrf_smc_plan *plan) {
    double particles = (double)plan->particles, sites = (double)target->free_sites, step;
    if (is_sliced(target, plan))
        step = fmax(particles, 256) * (0.14 * sites + (plan->path == MRF_HOT ? 1 : 12));
    else if (plan->path == MRF_HOT)
        step = particles * sites * 8 * target->model->labels;
    else
        step = particles * mrf_bridge_cost(target, plan->kernel);
    return step * (plan->path == MRF_IMPORTANCE ? 1 : (double)plan->targets);
}

typedef struct {
    mrf_smc *smc;
    mrf_arena *arena;
    const mrf_machine *machine;
    size_t each;
} builder;

static void build_group(void *argument, size_t k, unsigned thread) {
    const builder *b = argument;
    mrf_smc *smc = b->smc;
    size_t count = mrf_min(b->each, smc->plan.particles - k * b->each);
    (void)thread;
    if (is_sliced(smc->target, &smc->plan))
        smc->batches[k] = mrf_sliced_batch_new(b->arena, b->machine, smc->target, count);
    else if (smc->tree)
        smc->batches[k] = mrf_label_batch_new(b->arena, b->machine, smc->target, count);
    else
        smc->batches[k] =
            mrf_in_turn_batch_new(b->arena, b->machine, smc->target, smc->plan.kernel, count);
    smc->groups[k].weights = MRF_NEW(b->arena, double, b->each + 64);
    if (!smc->tree)
        smc->groups[k].products = MRF_NEW(b->arena, double, b->each);
}

mrf_smc *mrf_smc_new(mrf_arena *arena, const mrf_machine *machine, const mrf_target *target,
                     const mrf_smc_plan *plan) {
    mrf_smc *smc = MRF_NEW(arena, mrf_smc, 1);
    if (!smc)
        return NULL;
    size_t particles = plan->particles;
    size_t each = plan->path == MRF_HOT || particles > SCALAR_GROUP ? SCALAR_GROUP : 1;
    if (is_sliced(target, plan))
        each = MRF_SLICED_FIELDS;
    smc->cx = machine->cx;
    smc->target = target;
    smc->plan = *plan;
    if (mrf_smc_cost(target, plan) > THREADED_WORK * (double)plan->targets)
        smc->pool = machine->pool;
    if (plan->path == MRF_HOT)
        smc->tree = mrf_tree_new(arena, machine, target);
    else
        smc->independent = mrf_independent_new(arena, target);
    smc->group_count = (particles + each - 1) / each;
    smc->parts = mrf_min(smc->group_count, 32 * (size_t)mrf_pool_threads(smc->pool));
    smc->groups = MRF_NEW(arena, group, smc->group_count);
    smc->batches = MRF_NEW(arena, mrf_batch *, smc->group_count);
    smc->weights = MRF_NEW(arena, double, particles);
    smc->ancestors = MRF_NEW(arena, uint32_t, particles);
    if (!mrf_arena_failed(arena))
        mrf_parallel(smc->pool, smc->group_count, build_group,
                     &(builder){smc, arena, machine, each});
    return mrf_arena_failed(arena) ? NULL : smc;
}

double mrf_log_field_count(mrf_arena *parent, const mrf_machine *machine,
                           const mrf_target *target) {
    enum { PARTICLES = 16, TARGETS_FOR_A_SITE = 4 };
    const mrf_model *model = target->model;
    if (!model->has_walls)
        return (double)target->free_sites * log(model->labels);
    double zero[MRF_MAX_PARAMETERS];
    for (size_t i = 0; i < model->dimension; i++)
        zero[i] = model->parameters[i].is_shape || i >= model->structural
                      ? model->parameters[i].guess
                      : 0;
    mrf_arena *arena = mrf_arena_new(parent);
    mrf_smc_plan plan = {PARTICLES, 64 + TARGETS_FOR_A_SITE * target->free_sites,
                         mrf_local_kernel(target), .path = MRF_TEMPER};
    mrf_smc *smc = mrf_smc_new(arena, machine, target, &plan);
    double log_count = smc ? mrf_smc_run(smc, zero, 0) : 0;
    mrf_arena_free(arena);
    return log_count;
}
