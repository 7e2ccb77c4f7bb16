/* At each theta the draw plan's draw is ranked among a long chain's. If the draw plan is right,
 * that rank has mean zero whatever the model is. Three things are looked for in each statistic:
 * ranks that lean one way; ranks that lean towards the draw's start; and draws far outside the long
 * chain's range, which mark another phase. */
#include "infer/chain/verify.h"

#include "base/numeric.h"
#include "base/text.h"

#include <gsl/gsl_sort_double.h>
#include <gsl/gsl_statistics_double.h>

enum { FEWEST = 32, MOST = 8192, FEWEST_GROUPS = 4, REFERENCES = 4, LEAST_UNIT = 8 };

/* For one statistic at one theta. */
typedef struct {
    double rank;    /* from -1 to 1 */
    double side;    /* 1 if the start lay above the model's fields, -1 if below */
    double sd;      /* of the references */
    double gaps[2]; /* from their mean: of the draw, and of a control from the long chain */
} finding;

typedef struct {
    mrf_context *cx;
    const mrf_draw_check *check;
    const mrf_kernel *kernel; /* of the long chains */
    size_t unit, burn_in, trials, groups;
    finding *findings; /* by statistic, then by trial */
} examination;

static double sign(double x) {
    return (x > 0) - (x < 0);
}

static void advance(const examination *e, mrf_simulator *chain, size_t sweeps, mrf_rng *rng,
                    double *statistics) {
    mrf_sweep_in_time(e->check->machine, chain->sampler, rng, sweeps);
    chain->sampler->measure(chain->sampler, statistics);
}

/* From one of the starts, if there are any, and otherwise from where it is. */
static void turn_to(const examination *e, mrf_simulator *chain, const double *theta, mrf_rng *rng) {
    double eta[MRF_MAX_PARAMETERS];
    mrf_target_eta(e->check->unconditional, theta, eta);
    if (e->check->starts)
        mrf_simulator_begin(chain, theta, rng);
    else
        chain->sampler->set_eta(chain->sampler, eta);
}

/* The start that is measured is not the draw's own, to which even a right draw would stay near
 * where it has the phase's probability. */
static void try_theta(examination *e, size_t trial, mrf_simulator *simulator, mrf_simulator *chain,
                      size_t lead, mrf_rng *rng) {
    const mrf_draw_check *a = e->check;
    const double *theta =
        a->thetas + trial * a->count / e->trials * a->unconditional->model->dimension;
    double start[MRF_MAX_PARAMETERS], draw[MRF_MAX_PARAMETERS], control[MRF_MAX_PARAMETERS];
    double references[REFERENCES][MRF_MAX_PARAMETERS];
    mrf_simulator_begin(simulator, theta, rng);
    simulator->sampler->measure(simulator->sampler, start);
    mrf_simulator_begin(simulator, theta, rng);
    advance(e, simulator, a->draw_plan->sweeps, rng, draw);
    turn_to(e, chain, theta, rng);
    advance(e, chain, lead + 3 * e->unit, rng, control);
    turn_to(e, chain, theta, rng);
    for (size_t k = 0; k < REFERENCES; k++)
        advance(e, chain, k ? e->unit / 2 : 2 * e->unit, rng, references[k]);
    for (size_t s = 0; s < a->unconditional->size; s++) {
        double mean = gsl_stats_mean(*references + s, MRF_MAX_PARAMETERS, REFERENCES);
        finding *f = &e->findings[s * e->trials + trial];
        *f = (finding){0,
                       sign(start[s] - control[s]),
                       gsl_stats_sd_m(*references + s, MRF_MAX_PARAMETERS, REFERENCES, mean),
                       {fabs(draw[s] - mean), fabs(control[s] - mean)}};
        for (size_t k = 0; k < REFERENCES; k++) { /* two kernels may round a sum differently */
            double gap = draw[s] - references[k][s];
            f->rank += fabs(gap) > 1e-9 * fabs(draw[s]) ? sign(gap) / REFERENCES : 0;
        }
    }
}

/* One long chain serves a group of trials in turn. */
static void try_group(void *argument, size_t group, unsigned thread) {
    examination *e = argument;
    const mrf_draw_check *a = e->check;
    mrf_arena *arena = mrf_arena_new(e->cx->arena);
    mrf_simulator simulator = mrf_simulator_new(arena, a->machine, a->unconditional, a->draw_plan);
    mrf_draw_plan reference = {.kernel = e->kernel,
                               .starts = a->starts,
                               .start = mrf_dispersed_start(a->unconditional, group)};
    mrf_simulator chain = mrf_simulator_new(arena, a->machine, a->unconditional, &reference);
    mrf_rng rng = mrf_rng_from(mrf_key(a->key, group));
    (void)thread;
    if (!mrf_arena_failed(arena)) {
        mrf_simulator_begin(&chain, a->thetas, &rng);
        for (size_t trial = group; trial < e->trials && !mrf_must_stop(e->cx); trial += e->groups)
            try_theta(e, trial, &simulator, &chain, trial == group ? e->burn_in : 0, &rng);
    }
    mrf_arena_free(arena);
}

/* Four standard errors, and enough to matter. */
static bool leans(const finding *f, size_t trials, bool to_start) {
    double sum = 0, squares = 0;
    for (size_t i = 0; i < trials; i++) {
        double score = f[i].rank * (to_start ? f[i].side : 1);
        sum += score;
        squares += score * score;
    }
    if (!to_start)
        sum = fabs(sum);
    return sum > 4 * sqrt(squares) && sum > 0.04 * (double)trials;
}

static double share_astray(const finding *f, size_t trials) {
    double sds[MOST], far[2] = {0};
    for (size_t i = 0; i < trials; i++)
        sds[i] = f[i].sd;
    gsl_sort(sds, 1, trials);
    for (size_t i = 0; i < trials; i++)
        for (size_t k = 0; k < 2; k++)
            far[k] += f[i].gaps[k] > 8 * fmax(f[i].sd, sds[trials * 3 / 4]) + 1e-6;
    double excess = far[0] - far[1];
    return excess > 3 * sqrt(far[0] + far[1]) && excess > 0.01 * (double)trials
               ? excess / (double)trials
               : 0;
}

static const char *find_fault(const examination *e, size_t s) {
    const finding *f = e->findings + s * e->trials;
    const char *name = e->check->unconditional->model->statistics[s].name;
    double astray = share_astray(f, e->trials);
    if (astray > 0)
        return mrf_format(e->cx->arena,
                          "in %.0f%% of the draws, %s is far from where longer chains put it, so "
                          "they are in the wrong phase of the model",
                          100 * astray, name);
    if (leans(f, e->trials, true))
        return mrf_format(e->cx->arena, "the draws' %s stays too near that of their start", name);
    if (leans(f, e->trials, false))
        return mrf_format(e->cx->arena, "the draws' %s differs from that of longer chains", name);
    return NULL;
}

/* Where the first choice of kernel is one that crosses between phases cheaply, others are held
 * against it; but not annealing that pilots found to be needed. */
static const mrf_kernel *reference_kernel(const mrf_draw_check *a) {
    const mrf_kernel *kernels[MRF_MAX_CANDIDATES];
    mrf_candidate_kernels(a->unconditional, kernels);
    bool needed = a->draw_plan->kernel == &mrf_anneal_kernel && a->draw_plan->pilot;
    return !needed && kernels[0] != mrf_local_kernel(a->unconditional) ? kernels[0]
                                                                       : a->draw_plan->kernel;
}

mrf_status mrf_verify(mrf_context *cx, const mrf_draw_check *a, const char **fault) {
    examination e = {.cx = cx, .check = a, .kernel = reference_kernel(a)};
    e.unit = mrf_max(a->draw_plan->sweeps, LEAST_UNIT);
    if (e.kernel != a->draw_plan->kernel)
        e.unit = mrf_min(e.unit, 64);
    e.burn_in = a->starts ? 0 : mrf_max(a->draw_plan->settling, 4 * e.unit);
    double sweep = e.kernel->cost(a->unconditional), trial = 8 * (double)e.unit * sweep;
    bool piloted = a->draw_plan->starts || a->draw_plan->pilot;
    e.trials = (size_t)mrf_clamp(a->budget / trial, FEWEST, piloted ? MOST / 8 : MOST);
    double setup = 2e4 + (double)e.burn_in * sweep;
    e.groups = (size_t)mrf_clamp(a->budget / setup / 2, FEWEST_GROUPS, (double)e.trials);
    e.findings = MRF_NEW(cx->arena, finding, e.trials * a->unconditional->size);
    MRF_TRY(mrf_check_memory(cx));
    mrf_parallel(cx->pool, e.groups, try_group, &e);
    MRF_TRY(mrf_check_run(cx));
    *fault = NULL;
    for (size_t s = 0; s < a->unconditional->size && !*fault; s++)
        *fault = find_fault(&e, s);
    if (!*fault && a->draw_plan->unsettled && e.kernel == a->draw_plan->kernel)
        *fault = "chains from different starts never agree, so the model has several phases";
    mrf_release(e.findings);
    return MRF_OK;
}
