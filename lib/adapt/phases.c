#include "adapt/phases.h"

#include "adapt/fields.h"
#include "adapt/schedule.h"
#include "base/numeric.h"
#include "base/text.h"

#include <gsl/gsl_sf_gamma.h>
#include <gsl/gsl_sort_double.h>
#include <string.h>

static const mrf_start kinds[] = {MRF_START_EMPTY, MRF_START_RANDOM, MRF_START_DENSE,
                                  MRF_START_SPLIT};

typedef struct {
    bool stray;
    size_t rows;  /* that it took */
    bool heavier; /* its one field outweighs all of the data's phase */
    double eta[MRF_MAX_PARAMETERS], statistics[MRF_MAX_PARAMETERS];
} probe;

typedef struct {
    mrf_context *cx;
    const mrf_warmup *w;
    const double *thetas;
    size_t count, kinds;
    uint64_t key;
    probe *probes;
    size_t probe_count;
} search;

static bool is_near(const mrf_starts *starts, size_t start, const double *statistics) {
    size_t size = starts->log_z.target->size;
    const double *own = mrf_starts_statistics(starts, start), *sds = own + size;
    for (size_t s = 0; s < size; s++) {
        double rounding = 1e-9 * fabs(own[s]), sd = fmax(sds[s], starts->log_z.scales[s]);
        if (fabs(statistics[s] - own[s]) > JOINED * sd + rounding)
            return false;
    }
    return true;
}

/* Over the whole prior, that is a field of no more weight than the bank allows. */
static bool is_known(const mrf_starts *starts, const probe *p) {
    size_t size = starts->log_z.target->size;
    if (starts->log_z.reach == MRF_ALL_FIELDS)
        return mrf_dot(p->eta, p->statistics, size) <
               mrf_log_z_at(&starts->log_z, p->eta, &(double){0}) + OUTWEIGHS;
    for (size_t i = 0; i < starts->count; i++)
        if (is_near(starts, i, p->statistics))
            return true;
    return false;
}

/* The data's phase holds at most every field with as many ties, or every grid. */
static bool is_heavier(const mrf_warmup *w, const probe *p) {
    const mrf_target *unconditional = w->tuned.unconditional;
    double sites = (double)unconditional->free_sites,
           ties = (double)(unconditional->typical_ties - unconditional->model->held.count);
    double entropy = unconditional->site_pattern
                         ? sites * log(unconditional->model->labels)
                         : gsl_sf_lngamma(sites + 2) - gsl_sf_lngamma(ties + 1) -
                               gsl_sf_lngamma(sites - ties + 1);
    return mrf_dot(p->eta, p->statistics, unconditional->size) >
           mrf_dot(p->eta, w->starts.log_z.centre, unconditional->size) + entropy + OUTWEIGHS;
}

/* Picks the eta at which the probe's field gains most on the bank's, but for the very farthest. */
static void favour(const search *s, mrf_arena *arena, probe *p) {
    const mrf_model *model = s->w->transform.model;
    double *gains = MRF_NEW(arena, double, s->count);
    size_t *order = MRF_NEW(arena, size_t, s->count);
    if (!gains || !order)
        return;
    for (size_t i = 0; i < s->count; i++) {
        mrf_model_eta(model, s->thetas + i * model->dimension, p->eta);
        gains[i] = mrf_dot(p->eta, s->w->starts.log_z.centre, model->statistic_count) -
                   mrf_dot(p->eta, p->statistics, model->statistic_count);
    }
    gsl_sort_index(order, gains, 1, s->count);
    mrf_model_eta(model, s->thetas + order[(size_t)(EXTREME * (double)s->count)] * model->dimension,
                  p->eta);
}

/* Over the whole prior a probe is annealed, since it would freeze, and fails if it ever passes what
 * the bank knows. Elsewhere it fails if it never comes to that. */
static void follow(const search *s, mrf_sampler *sampler, size_t spacing, mrf_rng *rng, probe *p) {
    const mrf_warmup *w = s->w;
    bool wide = w->tuned.design.reach == MRF_ALL_FIELDS;
    size_t rows = wide ? RUN_LENGTH / 2 : mrf_max(PROBE_ROWS, PROBE_SWEEPS / spacing);
    for (size_t row = 1; row <= rows && !mrf_must_stop(s->cx); row++) {
        double eta[MRF_MAX_PARAMETERS], share = wide ? pow((double)row / (double)rows, 2) : 1;
        memcpy(eta, p->eta, sizeof eta);
        mrf_scale_eta(w->transform.model, share, eta);
        sampler->set_eta(sampler, eta);
        sampler->sweep(sampler, rng, spacing, false);
        sampler->measure(sampler, p->statistics);
        if (wide && row < rows)
            continue;
        p->rows = row;
        p->stray = !is_known(&w->starts, p);
        p->heavier = p->stray && is_heavier(w, p);
        if (!p->stray || (p->heavier && row >= FIRST_RUNS))
            return;
    }
}

/* A grid that was cooled at once may only be held up by walls between regions, which are no phase.
 */
static void follow_by_clusters(const search *s, mrf_arena *arena, mrf_sampler *stuck, mrf_rng *rng,
                               probe *p) {
    const mrf_tuned *tuned = &s->w->tuned;
    mrf_sampler *clusters =
        mrf_swendsen_wang_kernel.create(arena, tuned->machine, tuned->unconditional);
    mrf_field field = mrf_field_new(arena, tuned->unconditional->model->space);
    if (mrf_arena_failed(arena))
        return;
    stuck->save(stuck, &field);
    clusters->load(clusters, &field);
    follow(s, clusters, 1, rng, p);
}

static void run_probe(void *argument, size_t i, unsigned thread) {
    const search *s = argument;
    const mrf_tuned *tuned = &s->w->tuned;
    const mrf_model *model = tuned->unconditional->model;
    mrf_arena *arena = mrf_arena_new(s->cx->arena);
    mrf_draw_plan draw_plan = {.kernel = tuned->design.run.kernel, .start = kinds[i % s->kinds]};
    mrf_simulator simulator =
        mrf_simulator_new(arena, tuned->machine, tuned->unconditional, &draw_plan);
    mrf_rng rng = mrf_rng_from(mrf_key(s->key, i));
    const double *theta = s->thetas + mrf_below(&rng, s->count) * model->dimension;
    probe *p = &s->probes[i];
    (void)thread;
    if (simulator.sampler) {
        mrf_simulator_begin(&simulator, theta, &rng);
        simulator.sampler->measure(simulator.sampler, p->statistics);
        mrf_model_eta(model, theta, p->eta);
        if (i < s->kinds)
            favour(s, arena, p);
        follow(s, simulator.sampler, s->w->spacing, &rng, p);
        if (p->stray && tuned->unconditional->site_pattern &&
            draw_plan.kernel != &mrf_swendsen_wang_kernel)
            follow_by_clusters(s, arena, simulator.sampler, &rng, p);
    }
    mrf_arena_free(arena);
}

/* A grid has no use for the last two kinds. */
static mrf_status run_probes(search *s) {
    bool wide = s->w->tuned.design.reach == MRF_ALL_FIELDS;
    s->kinds = s->w->tuned.unconditional->site_pattern ? 2 : MRF_COUNT(kinds);
    s->probe_count = s->kinds * (wide ? WIDE_PROBES : mrf_min(s->count, 2));
    s->probes = MRF_NEW(s->cx->arena, probe, s->probe_count);
    MRF_TRY(mrf_check_memory(s->cx));
    mrf_parallel(s->cx->pool, s->probe_count, run_probe, s);
    return mrf_check_run(s->cx);
}

/* The dependent statistic that gives the probe's field the most weight. */
static const mrf_statistic *find_culprit(const mrf_warmup *w, const probe *p) {
    const mrf_model *model = w->transform.model;
    const mrf_statistic *culprit = model->statistics;
    double most = -INFINITY;
    for (size_t s = 0; s < model->statistic_count; s++) {
        double gain = p->eta[s] * (p->statistics[s] - w->starts.log_z.centre[s]);
        if (!model->statistics[s].part->binning->independent && gain > most) {
            culprit = &model->statistics[s];
            most = gain;
        }
    }
    return culprit;
}

static mrf_status refuse_degenerate(mrf_context *cx, const mrf_warmup *w, const probe *p) {
    const mrf_statistic *culprit = find_culprit(w, p);
    const mrf_binning *binning = culprit->part->binning;
    bool of_degrees = binning == &mrf_degree_bins || binning == &mrf_in_degree_bins;
    bool directed = w->transform.model->space->directed;
    const char *advice = directed ? "dgwesp(0.5) in place of" : "gwesp(0.5) in place of";
    if (of_degrees)
        advice =
            directed ? "gwidegree(0.5) or gwodegree(0.5) in place of" : "gwdegree(0.5) in place of";
    if (strncmp(culprit->name, "gw", 2) == 0 || strncmp(culprit->name, "altkstar", 8) == 0)
        advice = "a lower decay in";
    size_t order = w->transform.model->order;
    return MRF_FAIL(
        cx,
        "the model is degenerate: at its best fit, networks like the data are outweighed "
        "by %s ones; try %s %s, or add terms for the nodes' attributes",
        p->statistics[order] > w->tuned.design.order ? "far denser or nearly complete"
                                                     : "nearly empty",
        advice, culprit->name);
}

/* Windows may go as far as costs twice what they do near the data, or else the patience. */
static bool can_cover(const mrf_warmup *w, double low, double high) {
    const mrf_design *design = &w->tuned.design;
    double runs = mrf_runs_to_cover(design, low, high);
    double each = mrf_run_work(design, w->spacing, (low + high) / 2);
    return runs <= MOST_WINDOWS &&
           (runs * each < PATIENCE || each < 2 * mrf_run_work(design, w->spacing, design->order));
}

static bool stays_in_one_phase(const mrf_warmup *w) {
    const mrf_design *design = &w->tuned.design;
    double means[MRF_MAX_RUNS], variances[MRF_MAX_RUNS];
    size_t order = w->transform.model->order;
    for (size_t k = 0; k < w->bank.count; k++) {
        means[k] = mrf_run_mean(&w->bank, k, order);
        variances[k] = mrf_run_variance(&w->bank, k, order);
    }
    return mrf_is_one_phase(means, variances, w->bank.count, design->order, design->run.stride);
}

/* Sends windows out to a stray, or if they have been there or cannot go, records a fault. */
static mrf_status reach_for(mrf_context *cx, mrf_warmup *w, const probe *p, bool *widened) {
    mrf_design *design = &w->tuned.design;
    double order = p->statistics[w->transform.model->order];
    double low = fmin(design->low, order), high = fmax(design->high, order);
    bool beyond = high - low > design->high - design->low + design->run.stride;
    if (beyond && can_cover(w, low, high)) {
        design->low = low;
        design->high = fmax(design->high, mrf_past_range(design, order));
        *widened = true;
        return MRF_OK;
    }
    if (*widened)
        return MRF_OK;
    bool at_best_fit = w->draw_count == 1 && w->starts.count;
    if (p->heavier && at_best_fit && !w->settings->auxiliary.kernel &&
        !w->tuned.unconditional->site_pattern)
        return refuse_degenerate(cx, w, p);
    w->fault = MRF_UNWEIGHED;
    return MRF_OK;
}

mrf_status mrf_look_for_phases(mrf_context *cx, mrf_warmup *w, const mrf_log_z_fit *fit,
                               uint64_t key, bool *widened) {
    mrf_reach reach = w->tuned.design.reach;
    *widened = false;
    if (!fit->bank || reach == MRF_ALL_FIELDS || w->transform.model->part_count == 1)
        return MRF_OK;
    if (reach == MRF_ONE_PHASE && !stays_in_one_phase(w)) {
        mrf_set_reach(cx, w, MRF_PHASES);
        *widened = true;
        return MRF_OK;
    }
    search s = {cx, w, w->draws, w->draw_count, .key = mrf_key(key, 0)};
    mrf_progress(cx, "warming up: looking for phases", 0);
    MRF_TRY(mrf_renew_starts(cx, w, fit, mrf_key(key, 1)));
    MRF_TRY(run_probes(&s));
    w->fault = MRF_NO_FAULT;
    for (const probe *p = s.probes; p < s.probes + s.probe_count; p++) {
        bool from_empty = kinds[(size_t)(p - s.probes) % s.kinds] == MRF_START_EMPTY;
        bool held_back =
            from_empty && !w->tuned.unconditional->site_pattern && p->rows > BARRIER_ROWS;
        if ((p->stray || held_back) && w->tuned.design.reach == MRF_ONE_PHASE) {
            mrf_set_reach(cx, w, MRF_PHASES);
            *widened = true;
        }
        if (p->stray)
            MRF_TRY(reach_for(cx, w, p, widened));
    }
    mrf_release(s.probes);
    return MRF_OK;
}

mrf_status mrf_check_phases(mrf_context *cx, const mrf_warmup *w, const double *thetas,
                            size_t count, uint64_t key, const char **fault) {
    search s = {cx, w, thetas, count, .key = key};
    const probe *stray = NULL;
    size_t strays = 0;
    *fault = NULL;
    if (!w->starts.log_z.eta || !count || w->transform.model->part_count == 1)
        return MRF_OK;
    MRF_TRY(run_probes(&s));
    for (const probe *p = s.probes; p < s.probes + s.probe_count; p++) {
        if (p->stray)
            stray = p;
        strays += p->stray;
    }
    size_t order = w->transform.model->order;
    if (stray && (double)strays > EXTREME * (double)s.probe_count)
        *fault = mrf_format(cx->arena,
                            "the model has a phase that the run did not weigh, with %s near %.0f",
                            w->transform.model->statistics[order].name, stray->statistics[order]);
    mrf_release(s.probes);
    return MRF_OK;
}
