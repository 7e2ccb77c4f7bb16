/* Each round lays a product rule whose axes follow the marginals of the round before. Coarse rounds
 * close in on the posterior until they agree; finer ones follow until those agree too. */
#include "infer/exact/posterior.h"

#include "base/numeric.h"
#include "infer/exact/rule.h"
#include "model/theta.h"

enum { MOST_SEARCHES = 40, MOST_CELLS = 1500000 };
static const double finer = 1.5;
/* In steps of about a nanosecond: the most that is taken on, and the cost of a further round beyond
 * which the tolerance widens. */
static const double most_work = 4e12, brief_work = 2e9;

/* By the number of free parameters. */
static const struct {
    double start;     /* the resolution of the search */
    double least;     /* that of the result */
    double tolerance; /* in the distribution functions */
    double cells;     /* that a whole run may be expected to weigh */
} grade[MRF_MAX_AXES + 1] = {
    {1, 1, 1, 1},        {16, 50, 3e-4, 200}, {12, 27, 1e-3, 4e3},
    {10, 22, 3e-3, 6e4}, {8, 12, 8e-3, 2e5},  {6, 9, 2e-2, 1e6},
};

static mrf_status find_axes(mrf_context *cx, const mrf_model *model, mrf_integrand *f) {
    size_t count = 0;
    for (size_t i = 0; i < model->dimension; i++)
        if (!mrf_is_fixed(&model->parameters[i]) && count++ < MRF_MAX_AXES)
            f->free[count - 1] = i;
    f->dimension = count;
    if (count <= MRF_MAX_AXES)
        return MRF_OK;
    return MRF_FAIL(cx,
                    "%zu parameters are too many for quadrature, whose limit is %d; fix some with "
                    "{prior 'NAME=fixed(V)'}, or use mrf-exchange",
                    count, MRF_MAX_AXES);
}

static mrf_status prepare(mrf_context *cx, const mrf_target *unconditional,
                          const mrf_target *conditional, mrf_integrand *f) {
    MRF_TRY(mrf_exact_check(cx, unconditional));
    MRF_TRY(mrf_exact_check(cx, conditional));
    MRF_TRY(find_axes(cx, unconditional->model, f));
    MRF_TRY(mrf_exact_new(cx, unconditional, &f->z));
    MRF_TRY(mrf_exact_new(cx, conditional, &f->phi));
    double work = grade[f->dimension].cells * fmax(f->z->cost, f->phi->cost);
    if (work <= most_work)
        return MRF_OK;
    return MRF_FAIL(cx,
                    "quadrature over %zu parameters would take about %.0f hours at this size; fix "
                    "some with {prior 'NAME=fixed(V)'}, or use mrf-exchange",
                    f->dimension, work / 3.6e12);
}

/* Seeds a rule with every combination of the priors' nodes. */
static mrf_status first_round(mrf_context *cx, const mrf_integrand *f, mrf_rule *rule) {
    const mrf_model *model = f->z->target->model;
    size_t count = (size_t)grade[f->dimension].start, combinations = 1;
    mrf_rule_axis priors[MRF_MAX_AXES];
    *rule = (mrf_rule){.arena = mrf_arena_new(cx->arena), .integrand = f};
    for (size_t a = 0; a < f->dimension; a++, combinations *= count) {
        priors[a] = mrf_rule_axis_of_prior(rule->arena, &model->parameters[f->free[a]], count);
        MRF_TRY(mrf_check_memory(cx));
        rule->axes[a] = mrf_rule_axis_refine(rule->arena, &priors[a], (double)count);
    }
    MRF_TRY(mrf_check_memory(cx));
    for (size_t i = 0; i < combinations; i++) {
        double point[MRF_MAX_AXES];
        for (size_t a = 0, rest = i; a < f->dimension; a++, rest /= count)
            point[a] = priors[a].nodes[rest % count];
        mrf_rule_seed(rule, point);
    }
    return mrf_rule_weigh(cx, rule, "searching", (double)combinations);
}

/* Replaces the rule with one that is seeded from its cells, and says how far the two differ. */
static mrf_status next_round(mrf_context *cx, mrf_rule *rule, double resolution, const char *phase,
                             double expected, double *change) {
    size_t dimension = rule->integrand->dimension;
    mrf_rule old = *rule;
    *rule = (mrf_rule){.arena = mrf_arena_new(cx->arena), .integrand = old.integrand};
    for (size_t a = 0; a < dimension; a++)
        rule->axes[a] = mrf_rule_axis_refine(rule->arena, &old.axes[a], resolution);
    MRF_TRY(mrf_check_memory(cx));
    for (size_t cell = 0; cell < old.cells.count; cell++) {
        double point[MRF_MAX_AXES];
        mrf_rule_point(&old, cell, point);
        if (old.mass[cell] > 1e-9)
            mrf_rule_seed(rule, point);
    }
    MRF_TRY(mrf_rule_weigh(cx, rule, phase, expected));
    *change = 0;
    for (size_t a = 0; a < dimension; a++)
        *change = fmax(*change, mrf_rule_axis_distance(&old.axes[a], &rule->axes[a]));
    mrf_arena_free(old.arena);
    return MRF_OK;
}

static double heaviest_slice(const mrf_rule *rule) {
    double most = 0;
    for (size_t a = 0; a < rule->integrand->dimension; a++)
        for (size_t i = 0; i < rule->axes[a].count; i++)
            most = fmax(most, rule->axes[a].mass[i]);
    return most;
}

static mrf_status search(mrf_context *cx, mrf_rule *rule, double *change) {
    double resolution = grade[rule->integrand->dimension].start;
    for (int round = 0; round < MOST_SEARCHES; round++) {
        MRF_TRY(next_round(cx, rule, resolution, "searching", (double)rule->cells.count, change));
        if (*change < 0.2 && heaviest_slice(rule) < 2.5 / resolution)
            break;
    }
    return MRF_OK;
}

static mrf_status refine(mrf_context *cx, mrf_rule *rule, double *change) {
    const mrf_integrand *f = rule->integrand;
    double resolution = grade[f->dimension].start;
    for (;;) {
        double expected = (double)rule->cells.count * pow(finer, (double)f->dimension);
        double work = expected * fmax(f->z->cost, f->phi->cost);
        double tolerance = grade[f->dimension].tolerance * fmax(1, sqrt(work / brief_work));
        bool enough = resolution >= grade[f->dimension].least && *change < tolerance;
        if (enough || expected > MOST_CELLS || resolution > 2000)
            return MRF_OK;
        resolution *= finer;
        MRF_TRY(next_round(cx, rule, resolution, "refining", expected, change));
    }
}

/* The greatest power of two such that the cells lighter than it hold next to nothing. */
static double lightest_kept(const mrf_rule *rule) {
    enum { POWERS = 64 };
    double by_power[POWERS] = {0}, lost = 0,
           spare = 0.01 * grade[rule->integrand->dimension].tolerance;
    for (size_t cell = 0; cell < rule->cells.count; cell++)
        if (rule->mass[cell] >= ldexp(1, 1 - POWERS))
            by_power[-ilogb(rule->mass[cell])] += rule->mass[cell];
    int power = POWERS - 1;
    while (power > 0 && (lost += by_power[power]) < spare)
        power--;
    return ldexp(1, -power);
}

static mrf_status gather(mrf_context *cx, const mrf_rule *rule, mrf_quadrature *q) {
    const mrf_model *model = rule->integrand->z->target->model;
    double lightest = lightest_kept(rule), total = 0;
    for (size_t cell = 0; cell < rule->cells.count; cell++)
        if (rule->mass[cell] >= lightest)
            q->count++, total += rule->mass[cell];
    q->thetas = MRF_NEW(cx->arena, double, q->count * model->dimension);
    q->log_weights = MRF_NEW(cx->arena, double, q->count);
    MRF_TRY(mrf_check_memory(cx));
    for (size_t cell = 0, row = 0; cell < rule->cells.count; cell++)
        if (rule->mass[cell] >= lightest) {
            mrf_rule_theta(rule, cell, q->thetas + row * model->dimension);
            q->log_weights[row++] = log(rule->mass[cell] / total);
        }
    q->log_evidence = rule->log_total - mrf_log_admitted(model);
    return MRF_OK;
}

mrf_status mrf_exact_posterior(mrf_context *cx, const mrf_target *unconditional,
                               const mrf_target *conditional, mrf_quadrature *posterior) {
    mrf_integrand f = {0};
    mrf_rule rule;
    *posterior = (mrf_quadrature){0};
    MRF_TRY(prepare(cx, unconditional, conditional, &f));
    MRF_TRY(first_round(cx, &f, &rule));
    MRF_TRY(search(cx, &rule, &posterior->error));
    MRF_TRY(refine(cx, &rule, &posterior->error));
    mrf_progress(cx, NULL, 1);
    if (posterior->error > fmax(0.01, grade[f.dimension].tolerance))
        mrf_warn(cx,
                 "the quadrature is coarse: its last refinement moved a distribution function by "
                 "%.2g; fix a parameter, narrow a prior, or use mrf-exchange",
                 posterior->error);
    MRF_TRY(gather(cx, &rule, posterior));
    mrf_arena_free(rule.arena);
    return MRF_OK;
}
