#include "adapt/fields.h"

#include "adapt/explore.h"
#include "adapt/pilot_run.h"
#include "adapt/schedule.h"
#include "adapt/setup.h"
#include "base/numeric.h"
#include "base/text.h"

#include <stdatomic.h>
#include <string.h>

double mrf_run_work(const mrf_design *design, size_t spacing, double order) {
    const mrf_run_settings *run = &design->run;
    double sweep = mrf_cost_at(run->kernel, run->target, order);
    return (double)((run->length + LEAD_ROWS) * spacing) * sweep;
}

/* Above the data's order parameter, a stride grows as the root of a count's does. */
double mrf_runs_to_cover(const mrf_design *design, double low, double high) {
    double order = fmax(design->order, design->run.stride), length = high - low;
    if (high > order && order > low)
        length = order - low + 2 * sqrt(order) * (sqrt(high) - sqrt(order));
    return RUNS_FOR_A_STRIDE * length / design->run.stride;
}

double mrf_past_range(const mrf_design *design, double order) {
    double growth = sqrt(fmax(1, order / fmax(design->order, design->run.stride)));
    return order + design->run.stride * growth;
}

/* Takes in the order parameter of the fields that these starts give. */
static void span_starts(mrf_context *cx, const mrf_target *target, mrf_start last, double *low,
                        double *high) {
    static const mrf_start starts[] = {MRF_START_RANDOM, MRF_START_EMPTY, MRF_START_FULL};
    mrf_arena *arena = mrf_arena_new(cx->arena);
    mrf_meter meter = mrf_meter_new(arena, target->model);
    mrf_field field = mrf_field_new(arena, target->model->space);
    mrf_rng rng = mrf_rng_from(0);
    for (size_t i = 0; !mrf_arena_failed(arena) && (i == 0 || starts[i - 1] != last); i++) {
        double statistics[MRF_MAX_PARAMETERS];
        mrf_start_field(target, starts[i], &rng, &field);
        mrf_meter_read(&meter, &field, statistics);
        *low = fmin(*low, statistics[target->model->order]);
        *high = fmax(*high, statistics[target->model->order]);
    }
    mrf_arena_free(arena);
}

/* A run's mean network is half full. The range is not measured where the fewest runs cost too much.
 */
double mrf_whole_prior_work(mrf_context *cx, const mrf_warmup *w) {
    mrf_design design = w->tuned.design;
    const mrf_target *unconditional = w->tuned.unconditional;
    design.run.length = WIDE_RUN_LENGTH;
    design.run.kernel =
        unconditional->site_pattern ? &mrf_swendsen_wang_kernel : mrf_local_kernel(unconditional);
    double each = mrf_run_work(&design, 1, (double)unconditional->free_sites / 2);
    double low = design.order, high = design.order;
    if (WIDE_RUNS * each < WORTHWHILE_ROUND)
        span_starts(cx, unconditional, MRF_START_FULL, &low, &high);
    double along = mrf_runs_to_cover(&design, low, high), across = fmax(1, along / RUNS_ALONG);
    return each * fmax(WIDE_RUNS, along * pow(across, (double)w->transform.structural - 1)) +
           mrf_weighing_work(w->tuned.conditional);
}

/* Windows go down to the sparsest start if they can: it is the usual second phase, and a low
 * barrier would hide it from the probes. */
void mrf_set_reach(mrf_context *cx, mrf_warmup *w, mrf_reach reach) {
    mrf_design *design = &w->tuned.design;
    bool wide = reach == MRF_ALL_FIELDS;
    mrf_bank_keep(&w->bank, 0);
    if (reach == MRF_PHASES)
        mrf_start_again(w);
    w->rounds = 0;
    w->settled = false;
    w->fault = MRF_NO_FAULT;
    w->effort = w->banked = 0;
    if (reach != MRF_ONE_PHASE)
        w->spacing = 1;
    design->reach = reach;
    design->run.length = w->bank.length = wide ? WIDE_RUN_LENGTH : RUN_LENGTH;
    double margin = wide ? 0 : RANGE_MARGIN * design->run.stride;
    double low = design->low = design->order - margin, high = design->high = design->order + margin;
    if (reach != MRF_ONE_PHASE)
        span_starts(cx, w->tuned.unconditional, wide ? MRF_START_FULL : MRF_START_EMPTY, &low,
                    &high);
    if (wide || mrf_runs_to_cover(design, low, design->high) <= MOST_WINDOWS)
        design->low = low;
    if (wide)
        design->high = high;
}

void mrf_size_design(mrf_warmup *w, double effort) {
    mrf_design *design = &w->tuned.design;
    double fewest = w->draw_count > 1 ? FEWEST_RUNS : FIRST_RUNS;
    fewest = fmax(fewest, RUNS_FOR_A_STATISTIC * (double)w->transform.structural);
    if (design->reach == MRF_PHASES)
        fewest = fmax(fewest, mrf_runs_to_cover(design, design->low, design->high));
    if (design->reach == MRF_ALL_FIELDS)
        fewest =
            mrf_clamp(mrf_runs_to_cover(design, design->low, design->high), WIDE_RUNS, MOST_RUNS);
    fewest = fmin(fewest, MOST_WINDOWS);
    design->covering = (size_t)ceil(fewest);
    double stretch = fmax(1, effort / fmax(fewest, MOST_RUNS));
    design->run.spacing = (size_t)ceil(stretch * (double)w->spacing);
    design->runs =
        (size_t)ceil(fmax(fewest, effort * (double)w->spacing / (double)design->run.spacing));
    design->run.ceiling = RUNAWAY * fabs(design->order) + ASTRAY_STRIDES * design->run.stride;
    if (design->reach == MRF_ALL_FIELDS || design->run.target->site_pattern)
        design->run.ceiling = INFINITY;
}

void mrf_predicted_range(const mrf_warmup *w, double *low, double *high) {
    const mrf_design *design = &w->tuned.design;
    size_t order = w->transform.model->order;
    mrf_rng rng = mrf_rng_from(w->stage);
    *low = *high = design->order;
    for (size_t i = 0; i < MRF_WARMUP_DRAWS; i++) {
        double theta[MRF_MAX_PARAMETERS], eta[MRF_MAX_PARAMETERS];
        mrf_draw_widened(design, RANGE_WIDENING, &rng, theta);
        mrf_model_eta(w->transform.model, theta, eta);
        double value =
            mrf_starts_statistics(&w->starts, mrf_starts_choose(&w->starts, eta, &rng))[order];
        *low = fmin(*low, value);
        *high = fmax(*high, value);
    }
    *low = fmax(*low - RANGE_MARGIN * design->run.stride, fmin(design->low, *low));
    *high = mrf_past_range(design, *high);
}

static size_t field_bytes(const mrf_target *target) {
    return sizeof(mrf_field) + (target->site_pattern ? mrf_sites(target->model->space)
                                                     : sizeof(mrf_dyad) * target->typical_ties);
}

typedef struct {
    mrf_context *cx;
    mrf_warmup *w;
    uint64_t key;
    const char *stage;
    atomic_size_t finished;
} batch;

/* Over the whole prior most of theta freezes a field, so runs are annealed towards it. By turns
 * they have the design's windows, or none, or start unannealed at a chain's hidden field, so that
 * the bank knows whatever the chains do. The first is at zero, where the fields are counted. */
static mrf_run_plan plan_wide_run(const mrf_warmup *w, size_t run, uint64_t key, double *theta) {
    mrf_run_plan plan = mrf_plan_run(&w->tuned.design, run, key, theta);
    mrf_rng rng = mrf_rng_from(mrf_key(plan.key, 0));
    if (mrf_uniform(&rng) < (w->rounds ? EXPLORING_RUNS : FIRST_EXPLORING_RUNS))
        mrf_draw_explorer(w, &rng, theta);
    plan.annealed = true;
    plan.warmth = run % 8 < 4 ? 0 : mrf_uniform(&rng);
    if (run % 4 == 2)
        plan.centre = NAN;
    if (run % 8 == 4) {
        const mrf_state *chain = &w->chains[mrf_below(&rng, w->chain_count)];
        plan = (mrf_run_plan){chain->theta, &chain->field, NAN, .key = plan.key};
    }
    if (run == 0)
        plan = (mrf_run_plan){theta, plan.start, NAN, plan.key, .annealed = true, .warmth = 1};
    return plan;
}

static void add_run(void *argument, size_t run, unsigned thread) {
    batch *b = argument;
    mrf_warmup *w = b->w;
    const mrf_design *design = &w->tuned.design;
    double theta[MRF_MAX_PARAMETERS];
    mrf_run_plan plan = design->reach == MRF_ALL_FIELDS ? plan_wide_run(w, run, b->key, theta)
                                                        : mrf_plan_run(design, run, b->key, theta);
    w->bank.runs[w->bank.count + run] = mrf_simulate_run(b->cx->arena, &design->run, &plan);
    double done = (double)++b->finished / (double)design->runs;
    if (thread == 0)
        mrf_progress(b->cx, b->stage, done);
}

static size_t longest_spacing(const mrf_design *design) {
    double work = (double)design->runs * mrf_run_work(design, 1, design->order);
    return (size_t)fmax(FEWEST_SPACINGS, PATIENCE / work);
}

/* A grid's pilot ran far longer than the bank's runs do, and saw slow modes that they cannot. */
static double least_time(const mrf_warmup *w) {
    if (!w->drawn->count || w->tuned.design.reach != MRF_ONE_PHASE)
        return 0;
    return fmax(mrf_pilot_time(w->drawn), mrf_pilot_memory(w->drawn) / AUXILIARY_TIMES);
}

/* Runs of a quick kernel last many more times than they need to, which matters on a large field. */
static void shorten_runs(mrf_warmup *w) {
    mrf_design *design = &w->tuned.design;
    design->run.length = RUN_LENGTH;
    double work = (double)design->runs * mrf_run_work(design, design->run.spacing, design->order);
    double least = 2 * SHORTEST_RUN_TIMES * w->time / (double)design->run.spacing;
    design->run.length = w->bank.length =
        (size_t)fmin(fmax(RUN_LENGTH * PATIENCE / work, least), RUN_LENGTH);
}

/* Returns in `again` whether the runs were too short for their kernel, and can be longer. */
static mrf_status add_runs(mrf_context *cx, mrf_warmup *w, uint64_t key, bool *again) {
    mrf_design *design = &w->tuned.design;
    mrf_size_design(w, w->effort);
    if (design->reach == MRF_ONE_PHASE && w->time > 0)
        shorten_runs(w);
    design->first = w->drawn->count ? &w->drawn->points[0].field : NULL;
    bool keeps = design->reach != MRF_ONE_PHASE;
    size_t affordable = FIELD_BYTES / MRF_MAX_RUNS / field_bytes(design->run.target);
    design->run.most_fields = keeps ? mrf_max(1, mrf_min(affordable, design->run.length)) : 1;
    size_t before = w->bank.count;
    mrf_bank_keep(&w->bank, keeps ? MRF_MAX_RUNS - design->runs : 0);
    w->banked *= (double)w->bank.count / (double)mrf_max(before, 1);

    batch b = {cx, w, key, mrf_format(cx->arena, "warming up: round %zu, fields", w->stage - 1), 0};
    mrf_parallel(cx->pool, design->runs, add_run, &b);
    w->bank.count += design->runs;
    MRF_TRY(mrf_check_run(cx));

    double time = mrf_bank_time(&w->bank, w->bank.count - design->runs);
    size_t former = w->spacing;
    double share = fmin(1, (double)design->run.length / RUN_LENGTH);
    double least = least_time(w);
    w->time = fmax(least, fmin(time * (double)design->run.spacing, SLOWEST_ROWS * (double)former));
    if (design->reach != MRF_ALL_FIELDS)
        w->spacing = mrf_min(mrf_max(mrf_spacing_needed(former, design->run.spacing, time),
                                     (size_t)(least / ROW_TIME)),
                             longest_spacing(design));
    w->banked =
        (w->banked * (double)former + share * (double)(design->runs * design->run.spacing)) /
        (double)w->spacing;
    *again = time > SLOWEST_ROWS && w->spacing > former;
    return MRF_OK;
}

mrf_status mrf_fill_bank(mrf_context *cx, mrf_arena *scratch, mrf_warmup *w, uint64_t key,
                         mrf_log_z_fit *fit) {
    const mrf_design *design = &w->tuned.design;
    fit->bank = NULL;
    if (!w->transform.structural || w->tuned.closed.closed_form)
        return MRF_OK;
    if (design->reach == MRF_ALL_FIELDS && w->bank.log_fields == 0)
        w->bank.log_fields = mrf_log_field_count(scratch, w->tuned.machine, w->tuned.unconditional);
    for (bool again = true; again; key = mrf_key(key, MRF_MAX_RUNS)) {
        MRF_TRY(add_runs(cx, w, key, &again));
        for (size_t k = 0; again && k < design->runs; k++)
            mrf_arena_free(w->bank.runs[--w->bank.count].arena);
    }
    mrf_fit_log_z(scratch, &w->bank, design->reach, design->order, fit);
    return mrf_check_memory(cx);
}

/* Over the whole prior, half of the values of theta are such as the chains will propose and reject.
 */
mrf_status mrf_renew_starts(mrf_context *cx, mrf_warmup *w, const mrf_log_z_fit *fit,
                            uint64_t key) {
    size_t d = w->transform.model->dimension, most = WEIGHTED_STARTS;
    double *thetas = mrf_duplicate(cx->arena, w->draws, w->draw_count * d, sizeof(double));
    mrf_rng rng = mrf_rng_from(key);
    MRF_TRY(mrf_check_memory(cx));
    for (size_t i = w->draw_count / 2; fit->log_z.reach == MRF_ALL_FIELDS && i < w->draw_count;
         i++) {
        memcpy(thetas + (i - w->draw_count / 2) * d, w->draws + 2 * (i - w->draw_count / 2) * d,
               d * sizeof(double));
        mrf_draw_explorer(w, &rng, thetas + i * d);
    }
    if (!fit->log_z.joint) {
        most = mrf_min(ONE_PHASE_STARTS, w->bank.count);
        most = mrf_min(most, FIRST_RUNS + FIELD_BYTES / field_bytes(w->tuned.unconditional));
    }
    mrf_arena_free(w->starts.arena);
    w->starts = mrf_starts_new(cx->arena, fit, thetas, w->draw_count, most, &rng);
    mrf_release(thetas);
    return mrf_check_memory(cx);
}

mrf_status mrf_review_bank(mrf_context *cx, mrf_warmup *w, const mrf_log_z_fit *fit, uint64_t key,
                           mrf_findings *found) {
    mrf_design *design = &w->tuned.design;
    if (!fit->bank)
        return MRF_OK;
    MRF_TRY(mrf_renew_starts(cx, w, fit, key));
    if (design->reach == MRF_ALL_FIELDS)
        return MRF_OK;
    double by_run[MRF_MAX_RUNS];
    found->error = w->error = mrf_measure_error(cx->arena, fit, w->draws, w->draw_count, by_run);
    mrf_place_centres(design, &w->bank, by_run);
    found->row_time = mrf_bank_time(&w->bank, w->bank.count - design->runs);
    /* Until the runs lie where the posterior does, their noise says little of how many it needs. */
    double excess = w->error.noise / (found->final ? BLOCK_SAFETY * mrf_tolerance() : WANTED_NOISE);
    if (found->shift < SETTLED_SHIFT * MOST_GROWTH && w->rounds > 0) {
        double most = PATIENCE / mrf_run_work(design, w->spacing, design->order);
        double wanted = fmin(excess * excess, MOST_GROWTH) * w->banked;
        if (design->reach == MRF_PHASES)
            wanted -= w->banked;
        w->effort = fmin(wanted, fmax(most, MOST_RUNS));
    }
    if (design->reach == MRF_PHASES) {
        double low, high;
        mrf_predicted_range(w, &low, &high);
        design->low = fmin(design->low, low);
        design->high = fmax(design->high, high);
    }
    return mrf_check_memory(cx);
}
