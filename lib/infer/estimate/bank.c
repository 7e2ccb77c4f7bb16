#include "infer/estimate/bank.h"

#include "base/distinct.h"
#include "base/numeric.h"
#include "base/series.h"

#include <gsl/gsl_statistics_double.h>
#include <string.h>

/* The stages before a run's first row, in rows. Travelling ends when the centre is near. */
enum { ANNEALING = 48, TRAVELLING = 64, STEERING = 24, BURN_IN = 12 };

/* Annealing starts at this share of eta. The share grows by the second after a sweep that changed
 * the field, and by the third after one that did not, so it stops where one sweep in four does. */
static const double WARMEST = 1.0 / 64, COOLING = 1.15, WARMING = 0.955;
/* Steering tilts the order parameter, by these shares of the tilt that would close the gap in one
 * sweep: the first for that sweep alone, and the second for good. Neither passes its share of the
 * third. */
static const double PULL = 0.4, DRIFT = 0.08, STEEPEST = 3;
/* The weight of the last sweep in the running mean of the squared jumps. */
static const double RECENCY = 0.1;
/* A window's width in jumps. Narrower, it rejects most sweeps; wider, it can hold two phases. */
static const double WINDOW_JUMPS = 1.5;
/* A grid's run begins with clusters, for this share of the work of its rows. */
static const double CLUSTER_SHARE = 0.6;

typedef struct {
    const mrf_run_settings *settings;
    const mrf_run_plan *plan;
    mrf_run *run;
    mrf_sampler *sampler;
    mrf_rng rng;
    size_t size, order;
    double statistics[MRF_MAX_PARAMETERS];
    double coldness, drift, pull, square_jump;
    mrf_field before;
} runner;

static void set_eta(runner *r, double tilt) {
    mrf_target_eta(r->settings->target, r->plan->theta, r->run->eta);
    mrf_scale_eta(r->settings->target->model, r->coldness, r->run->eta);
    r->run->eta[r->order] += tilt;
    r->sampler->set_eta(r->sampler, r->run->eta);
}

/* One sweep, tilted towards the centre if there is one. Returns whether any statistic changed. */
static bool steer(runner *r) {
    double last[MRF_MAX_PARAMETERS];
    memcpy(last, r->statistics, r->size * sizeof *last);
    set_eta(r, r->drift + r->pull);
    r->sampler->sweep(r->sampler, &r->rng, 1, false);
    r->sampler->measure(r->sampler, r->statistics);
    if (!isnan(r->plan->centre)) {
        double jump = r->statistics[r->order] - last[r->order], least = r->settings->stride / 4;
        r->square_jump += RECENCY * (jump * jump - r->square_jump);
        double response = fmax(r->square_jump, least * least) / 2;
        double closing =
            mrf_clamp((r->plan->centre - r->statistics[r->order]) / response, -STEEPEST, STEEPEST);
        r->drift += DRIFT * closing;
        r->pull = PULL * closing;
    }
    return memcmp(last, (const void *)r->statistics, r->size * sizeof *last) != 0;
}

static void anneal(runner *r) {
    r->coldness = WARMEST;
    for (size_t i = 0; i < ANNEALING; i++)
        r->coldness = fmin(1, r->coldness * (steer(r) ? COOLING : WARMING));
    r->coldness *= 1 - r->plan->warmth;
}

static bool is_far(const runner *r) {
    double gap = fabs(r->plan->centre - r->statistics[r->order]);
    return !r->plan->annealed &&
           gap > WINDOW_JUMPS * fmax(sqrt(r->square_jump), r->settings->stride) &&
           !mrf_must_stop(r->settings->machine->cx);
}

/* The window and the tilt that goes with it are those at which the steering ends. */
static void place_window(runner *r) {
    size_t sweeps = STEERING * r->settings->spacing, counted = sweeps / 2;
    double tilt = 0, centre = 0, square_jump = 0;
    for (size_t i = 0; i < TRAVELLING * r->settings->spacing && is_far(r); i++)
        steer(r);
    for (size_t left = sweeps; left > 0 && !mrf_must_stop(r->settings->machine->cx); left--) {
        steer(r);
        if (left > counted)
            continue;
        tilt += (r->drift + r->pull) / (double)counted;
        centre += r->statistics[r->order] / (double)counted;
        square_jump += r->square_jump / (double)counted;
    }
    double width = fmax(WINDOW_JUMPS * sqrt(square_jump), r->settings->stride / 2);
    r->run->window = (mrf_window){centre, width};
    set_eta(r, tilt);
}

/* Single sites move a grid's largest regions too slowly for a run to show it. Runs would keep those
 * of their common start, and share an error that their scatter does not measure. */
static void renew_regions(mrf_arena *scratch, runner *r) {
    const mrf_run_settings *s = r->settings;
    const mrf_kernel *kernel = &mrf_swendsen_wang_kernel;
    double work = CLUSTER_SHARE * (double)(s->length * s->spacing) * s->kernel->cost(s->target);
    size_t sweeps = (size_t)(work / kernel->cost(s->target));
    mrf_sampler *clusters = sweeps ? kernel->create(scratch, s->machine, s->target) : NULL;
    if (!clusters || mrf_arena_failed(scratch))
        return;
    clusters->load(clusters, r->plan->start);
    clusters->set_eta(clusters, r->run->eta);
    for (size_t i = 0; i < sweeps && !mrf_must_stop(s->machine->cx); i++)
        clusters->sweep(clusters, &r->rng, 1, false);
    clusters->save(clusters, &r->before);
    r->sampler->load(r->sampler, &r->before);
}

/* A sweep in a random direction is reversible, so it serves as a proposal for any kernel. */
static void sweep_in_window(runner *r) {
    double proposed[MRF_MAX_PARAMETERS];
    r->sampler->save(r->sampler, &r->before);
    r->sampler->sweep(r->sampler, &r->rng, 1, mrf_toss(&r->rng));
    r->sampler->measure(r->sampler, proposed);
    if (mrf_accept(&r->rng, mrf_penalty(r->run->window, r->statistics[r->order]) -
                                mrf_penalty(r->run->window, proposed[r->order])))
        memcpy(r->statistics, proposed, r->size * sizeof *proposed);
    else
        r->sampler->load(r->sampler, &r->before);
}

static void advance(runner *r) {
    const mrf_run_settings *settings = r->settings;
    if (mrf_must_stop(settings->machine->cx))
        return;
    if (isfinite(r->run->window.width)) {
        for (size_t i = 0; i < settings->spacing; i++)
            sweep_in_window(r);
    } else if (r->statistics[r->order] <= settings->ceiling) {
        r->sampler->sweep(r->sampler, &r->rng, settings->spacing, false);
        r->sampler->measure(r->sampler, r->statistics);
    }
}

/* Fields are kept evenly through the run, and none whose statistics it has met before. */
static void record(mrf_arena *scratch, runner *r) {
    mrf_run *run = r->run;
    size_t length = r->settings->length, most = r->settings->most_fields;
    size_t *first_row = MRF_NEW(scratch, size_t, length);
    mrf_distinct seen = {.arena = scratch, .width = r->size};
    for (size_t i = 0; i < length && first_row; i++) {
        advance(r);
        double *row = memcpy(run->rows + i * r->size, r->statistics, r->size * sizeof *row);
        bool moved = i == 0 || memcmp(row - r->size, (const void *)row, r->size * sizeof *row) != 0;
        run->moves += moved / (double)length;
        if (!most)
            continue;
        size_t known = seen.count, id = mrf_distinct_add(&seen, row);
        if (id < known) {
            run->field_of_row[i] = run->field_of_row[first_row[id]];
            continue;
        }
        first_row[id] = i;
        if (run->field_count * length <= i * most) {
            mrf_field *field = &run->fields[run->field_count++];
            *field = mrf_field_new(run->arena, r->settings->target->model->space);
            if (mrf_arena_failed(scratch))
                return;
            r->sampler->save(r->sampler, field);
        }
        run->field_of_row[i] = run->field_count - 1;
    }
}

static mrf_run new_run(mrf_arena *parent, size_t size, size_t length, size_t fields) {
    mrf_arena *arena = mrf_arena_new(parent);
    return (mrf_run){.arena = arena,
                     .eta = MRF_NEW(arena, double, size),
                     .rows = MRF_NEW(arena, double, length *size),
                     .window = {0, INFINITY},
                     .fields = MRF_NEW(arena, mrf_field, fields),
                     .field_of_row = MRF_NEW(arena, size_t, length)};
}

static void measure_time(mrf_arena *scratch, mrf_run *run, size_t length, size_t size) {
    mrf_series series = {mrf_duplicate(scratch, run->rows, length * size, sizeof(double)), 1,
                         length, size};
    if (series.values)
        run->time = mrf_series_mixing(scratch, &series).time;
}

mrf_run mrf_simulate_run(mrf_arena *arena, const mrf_run_settings *settings,
                         const mrf_run_plan *plan) {
    const mrf_target *target = settings->target;
    mrf_run run = new_run(arena, target->size, settings->length, settings->most_fields);
    run.spacing = settings->spacing;
    mrf_arena *scratch = mrf_arena_new(arena);
    runner r = {.settings = settings,
                .plan = plan,
                .run = &run,
                .sampler = settings->kernel->create(scratch, settings->machine, target),
                .rng = mrf_rng_from(plan->key),
                .size = target->size,
                .order = target->model->order,
                .coldness = 1,
                .square_jump = settings->stride * settings->stride,
                .before = mrf_field_new(scratch, target->model->space)};
    if (!mrf_arena_failed(scratch)) {
        r.sampler->load(r.sampler, plan->start);
        r.sampler->measure(r.sampler, r.statistics);
        if (plan->annealed)
            anneal(&r);
        set_eta(&r, 0);
        if (!isnan(plan->centre))
            place_window(&r);
        else if (target->site_pattern && settings->kernel != &mrf_swendsen_wang_kernel)
            renew_regions(scratch, &r);
        for (size_t i = 0; i < mrf_min(BURN_IN, settings->length / 3); i++)
            advance(&r);
        record(scratch, &r);
        measure_time(scratch, &run, settings->length, r.size);
    }
    mrf_arena_free(scratch);
    return run;
}

void mrf_bank_keep(mrf_bank *bank, size_t count) {
    size_t dropped = bank->count - mrf_min(count, bank->count);
    for (size_t k = 0; k < dropped; k++)
        mrf_arena_free(bank->runs[k].arena);
    bank->count -= dropped;
    memmove(bank->runs, bank->runs + dropped, bank->count * sizeof *bank->runs);
}

double mrf_bank_time(const mrf_bank *bank, size_t first) {
    double times[MRF_MAX_RUNS];
    for (size_t k = first; k < bank->count; k++)
        times[k - first] = bank->runs[k].time;
    return gsl_stats_median(times, 1, bank->count - first);
}

double mrf_run_mean(const mrf_bank *bank, size_t run, size_t statistic) {
    return gsl_stats_mean(bank->runs[run].rows + statistic, bank->target->size, bank->length);
}

double mrf_run_variance(const mrf_bank *bank, size_t run, size_t statistic) {
    return gsl_stats_variance(bank->runs[run].rows + statistic, bank->target->size, bank->length);
}

static void archive_run(const mrf_bank *bank, mrf_run *run, mrf_archive *archive) {
    const mrf_model *model = bank->target->model;
    double *numbers[] = {&run->window.centre, &run->window.width, &run->time, &run->moves};
    for (size_t i = 0; i < MRF_COUNT(numbers); i++)
        mrf_archive_doubles(archive, numbers[i], 1);
    mrf_archive_size(archive, &run->spacing, SIZE_MAX);
    mrf_archive_doubles(archive, run->eta, bank->target->size);
    mrf_archive_doubles(archive, run->rows, bank->length * bank->target->size);
    mrf_archive_size(archive, &run->field_count, bank->length);
    archive->damaged |= run->field_count == 0;
    for (size_t i = 0; i < bank->length; i++)
        mrf_archive_size(archive, &run->field_of_row[i], run->field_count - 1);
    for (size_t i = 0; i < run->field_count; i++) {
        if (archive->loading)
            run->fields[i] = mrf_field_new(run->arena, model->space);
        if (!mrf_arena_failed(run->arena))
            mrf_field_archive(model->space, model->labels, &run->fields[i], archive);
    }
}

void mrf_bank_archive(mrf_arena *arena, mrf_bank *bank, mrf_archive *archive) {
    mrf_archive_size(archive, &bank->count, MRF_MAX_RUNS);
    for (size_t k = 0; k < bank->count && !archive->damaged; k++) {
        if (archive->loading)
            bank->runs[k] = new_run(arena, bank->target->size, bank->length, bank->length);
        if (!mrf_arena_failed(arena))
            archive_run(bank, &bank->runs[k], archive);
    }
}
