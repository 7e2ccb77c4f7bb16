#include "infer/exact/rule.h"

#include "base/numeric.h"
#include "model/theta.h"

#include <stdlib.h>

/* As a log, against the heaviest cell. */
static const double negligible = -13;

/* The cells that were added since the last wave, sorted so that those which share the model's part
 * of theta, and so Z, come together in a run. */
typedef struct {
    mrf_rule *rule;
    size_t shared; /* the axes of that part */
    uint32_t *order;
    size_t *runs;                       /* where each starts in `order`, and then the end */
    uint32_t *z_index;                  /* by run */
    size_t first_run, run_count, batch; /* a job weighs a batch of runs */

    mrf_distinct thetas; /* the model's parts that have been met, over all waves */
    double *log_z;       /* by those; NaN until it is known */
    size_t z_capacity, mass_capacity;
} wave;

static const double *position(const mrf_rule *rule, size_t cell) {
    return rule->cells.vectors + cell * rule->cells.width;
}

void mrf_rule_seed(mrf_rule *rule, const double *point) {
    double cell[MRF_MAX_AXES] = {0};
    for (size_t a = 0; a < rule->integrand->dimension; a++)
        cell[a] = (double)mrf_rule_axis_cell(&rule->axes[a], point[a]);
    rule->cells.arena = rule->arena;
    rule->cells.width = MRF_MAX_AXES;
    mrf_distinct_add(&rule->cells, cell);
}

void mrf_rule_point(const mrf_rule *rule, size_t cell, double *point) {
    for (size_t a = 0; a < rule->integrand->dimension; a++)
        point[a] = rule->axes[a].points[(size_t)position(rule, cell)[a]];
}

void mrf_rule_theta(const mrf_rule *rule, size_t cell, double *theta) {
    const mrf_model *model = rule->integrand->z->target->model;
    double point[MRF_MAX_AXES] = {0};
    mrf_rule_point(rule, cell, point);
    for (size_t i = 0; i < model->dimension; i++)
        theta[i] = model->parameters[i].prior.a;
    for (size_t a = 0; a < rule->integrand->dimension; a++)
        theta[rule->integrand->free[a]] = point[a];
}

static double log_mass(const mrf_rule *rule, size_t cell, double *log_z, unsigned thread) {
    const mrf_integrand *f = rule->integrand;
    const mrf_model *model = f->z->target->model;
    double theta[MRF_MAX_PARAMETERS], log_prior = 0;
    mrf_rule_theta(rule, cell, theta);
    if (!mrf_is_admitted(model, theta))
        return -INFINITY;
    for (size_t a = 0; a < f->dimension; a++)
        log_prior += rule->axes[a].log_prior[(size_t)position(rule, cell)[a]];
    if (isnan(*log_z))
        *log_z = mrf_exact_at_theta(f->z, theta, thread);
    double sum = log_prior + mrf_exact_at_theta(f->phi, theta, thread) - *log_z;
    return isfinite(sum) ? sum : -INFINITY;
}

static void find_constants(wave *w, size_t first, size_t end, unsigned thread) {
    const mrf_exact *z = w->rule->integrand->z;
    double theta[MRF_MAX_PARAMETERS], room[MRF_EXACT_BATCH][MRF_MAX_PARAMETERS],
        found[MRF_EXACT_BATCH];
    const double *etas[MRF_EXACT_BATCH] = {0};
    for (size_t k = 0; k < end - first; k++) {
        mrf_rule_theta(w->rule, w->order[w->runs[first + k]], theta);
        mrf_target_eta(z->target, theta, room[k]);
        etas[k] = room[k];
    }
    z->log_sums(z, etas, end - first, found, thread);
    for (size_t k = 0; k < end - first; k++)
        w->log_z[w->z_index[first + k]] = found[k];
}

static void weigh_runs(void *argument, size_t item, unsigned thread) {
    wave *w = argument;
    size_t first = w->first_run + item * w->batch, end = mrf_min(first + w->batch, w->run_count);
    if (w->batch > 1)
        find_constants(w, first, end, thread);
    for (size_t run = first; run < end; run++)
        for (size_t i = w->runs[run]; i < w->runs[run + 1]; i++)
            w->rule->mass[w->order[i]] =
                log_mass(w->rule, w->order[i], &w->log_z[w->z_index[run]], thread);
}

static int compare_cells(const void *left, const void *right, void *rule) {
    const double *a = position(rule, *(const uint32_t *)left),
                 *b = position(rule, *(const uint32_t *)right);
    size_t axis = 0;
    while (axis + 1 < MRF_MAX_AXES && a[axis] == b[axis])
        axis++;
    return (a[axis] > b[axis]) - (a[axis] < b[axis]);
}

/* Returns the number of runs. */
static size_t form_runs(wave *w, size_t first, size_t count) {
    mrf_rule *rule = w->rule;
    for (size_t i = 0; i < count; i++)
        w->order[i] = (uint32_t)(first + i);
    qsort_r(w->order, count, sizeof *w->order, compare_cells, rule);
    size_t runs = 0;
    for (size_t i = 0; i < count; i++) {
        size_t known = w->thetas.count;
        uint32_t index = w->shared ? mrf_distinct_add(&w->thetas, position(rule, w->order[i])) : 0;
        if (w->thetas.count > known)
            w->log_z[index] = NAN;
        if (!runs || index != w->z_index[runs - 1]) {
            w->z_index[runs] = index;
            w->runs[runs++] = i;
        }
    }
    w->runs[runs] = count;
    return runs;
}

static mrf_status weigh_wave(mrf_context *cx, wave *w, size_t first, const char *phase,
                             double expected) {
    enum { JOBS_AT_ONCE = 64 };
    mrf_rule *rule = w->rule;
    size_t count = rule->cells.count - first;
    w->order = MRF_NEW(rule->arena, uint32_t, count);
    w->z_index = MRF_NEW(rule->arena, uint32_t, count);
    w->runs = MRF_NEW(rule->arena, size_t, count + 1);
    mrf_reserve(rule->arena, &rule->mass, &w->mass_capacity, first + count, sizeof(double));
    mrf_reserve(rule->arena, &w->log_z, &w->z_capacity, w->thetas.count + count, sizeof(double));
    MRF_TRY(mrf_check_memory(cx));
    if (!first)
        w->log_z[0] = NAN;
    w->run_count = form_runs(w, first, count);
    for (w->first_run = 0; w->first_run < w->run_count; w->first_run += JOBS_AT_ONCE * w->batch) {
        size_t jobs = (w->run_count - w->first_run + w->batch - 1) / w->batch;
        mrf_progress(cx, phase, fmin((double)(first + w->runs[w->first_run]) / expected, 0.99));
        mrf_parallel(cx->pool, mrf_min(JOBS_AT_ONCE, jobs), weigh_runs, w);
    }
    return MRF_OK;
}

static void add_neighbours(mrf_rule *rule, size_t cell) {
    double next[MRF_MAX_AXES];
    for (size_t a = 0; a < MRF_MAX_AXES; a++)
        next[a] = position(rule, cell)[a];
    for (size_t a = 0; a < rule->integrand->dimension; a++) {
        double here = next[a];
        for (int step = -1; step <= 1; step += 2) {
            next[a] = here + step;
            if (next[a] >= 0 && next[a] < (double)rule->axes[a].count)
                mrf_distinct_add(&rule->cells, next);
        }
        next[a] = here;
    }
}

mrf_status mrf_rule_weigh(mrf_context *cx, mrf_rule *rule, const char *phase, double expected) {
    const mrf_integrand *f = rule->integrand;
    wave w = {.rule = rule, .batch = f->z->log_sums ? MRF_EXACT_BATCH : 1};
    while (w.shared < f->dimension && f->free[w.shared] < mrf_target_dimension(f->z->target))
        w.shared++;
    w.thetas = (mrf_distinct){.arena = rule->arena, .width = w.shared};
    double top = -INFINITY;
    for (size_t first = 0, end; (end = rule->cells.count) > first; first = end) {
        MRF_TRY(weigh_wave(cx, &w, first, phase, expected));
        for (size_t cell = first; cell < end; cell++)
            top = fmax(top, rule->mass[cell]);
        for (size_t cell = first; cell < end; cell++)
            if (rule->mass[cell] > top + negligible)
                add_neighbours(rule, cell);
    }
    MRF_TRY(mrf_check_memory(cx));
    if (isinf(top))
        return MRF_FAIL(cx, "the priors leave no value of theta that the noise admits; the labels' "
                            "means must be able to rise in order");
    rule->log_total = mrf_normalise_logs(rule->mass, rule->cells.count);
    for (size_t cell = 0; cell < rule->cells.count; cell++)
        for (size_t a = 0; a < f->dimension; a++)
            rule->axes[a].mass[(size_t)position(rule, cell)[a]] += rule->mass[cell];
    return MRF_OK;
}
