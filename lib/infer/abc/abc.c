#include "infer/abc/abc.h"

#include "base/distinct.h"
#include "base/matrix.h"
#include "base/numeric.h"
#include "base/text.h"
#include "infer/abc/summaries.h"
#include "infer/chain/chart.h"
#include "infer/chain/mixture.h"
#include "infer/chain/verify.h"
#include "infer/smc.h"

#include <gsl/gsl_sort_double.h>
#include <string.h>

enum { DEFAULT_PARTICLES = 2000, ANCHORS = 16, CHUNK = 512, CHEAP_MOVES = 30 };

typedef struct {
    double *thetas, *distances;
} population;

typedef struct {
    mrf_context *cx;
    const mrf_abc_settings *settings;
    const mrf_machine *machine;
    mrf_target *alone;
    mrf_chart chart;
    mrf_summaries *summaries;
    size_t count, d;
    population offered;
    uint32_t *owners; /* of the offers; or ancestors */
    mrf_arena *simulator_arena;
    mrf_simulator *simulator;

    /* What a checkpoint holds. */
    population now;
    size_t round, generation, moves, simulations, budget;
    double tolerance;
    mrf_mixture walk;
    mrf_atlas *atlas;
    mrf_recipe recipe;
} sampler;

static void archive_sampler(void *state, mrf_archive *archive) {
    sampler *s = state;
    size_t *counts[] = {&s->round, &s->generation, &s->moves, &s->simulations, &s->budget};
    for (size_t i = 0; i < MRF_COUNT(counts); i++)
        mrf_archive_size(archive, counts[i], SIZE_MAX);
    mrf_archive_doubles(archive, s->now.thetas, s->count * s->d);
    mrf_archive_doubles(archive, s->now.distances, s->count);
    mrf_archive_doubles(archive, &s->tolerance, 1);
    mrf_mixture_archive(&s->walk, archive);
    mrf_atlas_archive(s->atlas, archive);
    mrf_recipe_archive(&s->recipe, s->atlas, archive);
}

static uint64_t key_of(const sampler *s, uint64_t part) {
    return mrf_key(mrf_key(s->settings->seed, s->round), part);
}

static void receive(void *argument, size_t i, const mrf_field *field, mrf_rng *rng,
                    unsigned thread) {
    sampler *s = argument;
    s->offered.distances[i] =
        mrf_summaries_distance(s->summaries, s->offered.thetas + i * s->d, field, rng, thread);
}

static mrf_status simulate_offers(sampler *s, size_t count) {
    if (!s->simulator) {
        s->recipe.crowded = true;
        s->simulator_arena = mrf_arena_new(s->cx->arena);
        s->simulator = mrf_simulator_new(s->simulator_arena, s->machine, s->alone, &s->recipe);
    }
    MRF_TRY(mrf_check_memory(s->cx));
    mrf_simulate(s->simulator, s->offered.thetas, count, key_of(s, 0), 0, receive, s);
    s->simulations += count;
    return mrf_check_memory(s->cx);
}

/* The kernel is chosen afresh for each population, since the prior's tails may need another. */
static mrf_status choose_recipe(sampler *s) {
    mrf_wish wish = s->settings->simulation;
    if (wish.kernel && (wish.sweeps || wish.kernel->exact)) {
        s->recipe = (mrf_recipe){.kernel = wish.kernel, .sweeps = mrf_max(wish.sweeps, 1)};
        return MRF_OK;
    }
    size_t anchors = mrf_min(ANCHORS, s->count);
    for (size_t i = 0; i < anchors; i++)
        memcpy(s->offered.thetas + i * s->d, s->now.thetas + i * s->count / anchors * s->d,
               s->d * sizeof(double));
    mrf_atlas_place(s->atlas, s->offered.thetas, anchors);
    if (s->simulator)
        mrf_arena_free(s->simulator_arena);
    s->simulator = NULL;
    return mrf_choose_recipe(s->cx, s->machine, s->atlas, wish, 0, key_of(s, 1), &s->recipe);
}

static mrf_status draw_from_prior(sampler *s) {
    mrf_rng rng = mrf_rng_from(key_of(s, 2));
    for (size_t i = 0; i < s->count; i++)
        MRF_TRY(mrf_draw_admitted(s->cx, s->chart.model, &rng, s->now.thetas + i * s->d));
    MRF_TRY(choose_recipe(s));
    memcpy(s->offered.thetas, s->now.thetas, s->count * s->d * sizeof(double));
    MRF_TRY(simulate_offers(s, s->count));
    memcpy(s->now.distances, s->offered.distances, s->count * sizeof(double));
    double cost = 1500 + (double)s->recipe.sweeps * s->recipe.kernel->cost(s->alone);
    s->budget = s->settings->budget ? s->settings->budget
                                    : (size_t)fmax(3e11 / cost, 50 * (double)s->count);
    s->tolerance = INFINITY;
    return MRF_OK;
}

/* The least tolerance that keeps the share alive. Distances tie, so where that would be no lower
 * than the last, it is the next distance down; and the last again if there is none. */
static double next_tolerance(const sampler *s) {
    const mrf_abc_settings *settings = s->settings;
    if (s->generation == 0 && !isnan(settings->first_tolerance))
        return fmax(settings->first_tolerance, settings->tolerance);
    double *sorted = memcpy(s->offered.distances, s->now.distances, s->count * sizeof *sorted);
    gsl_sort(sorted, 1, s->count);
    size_t kept = (size_t)ceil((settings->alive > 0 ? settings->alive : 0.5) * (double)s->count);
    while (kept > 1 && sorted[kept - 1] >= s->tolerance)
        kept--;
    return fmax(sorted[kept - 1], settings->tolerance);
}

static mrf_status resample(sampler *s) {
    double *weights = s->offered.distances, nearest = INFINITY;
    for (size_t i = 0; i < s->count; i++) {
        weights[i] = s->now.distances[i] <= s->tolerance;
        nearest = fmin(nearest, s->now.distances[i]);
    }
    if (nearest > s->tolerance)
        return MRF_FAIL(s->cx,
                        "no particle is within the first tolerance, and the nearest is at %g; "
                        "raise --first-tolerance, or leave it out",
                        nearest);
    mrf_rng rng = mrf_rng_from(key_of(s, 3));
    mrf_stratify(weights, s->count, &rng, s->owners);
    for (size_t i = 0; i < s->count; i++) {
        memcpy(s->offered.thetas + i * s->d, s->now.thetas + s->owners[i] * s->d,
               s->d * sizeof(double));
        s->offered.distances[i] = s->now.distances[s->owners[i]];
    }
    population old = s->now;
    s->now = s->offered;
    s->offered = old;
    return MRF_OK;
}

/* A little of the last covariance is kept, in case one particle alone survived. */
static void fit_walk(sampler *s) {
    size_t n = s->chart.count;
    double *points = s->offered.thetas, fixed = s->settings->proposal_variance;
    for (size_t i = 0; i < s->count; i++)
        for (size_t a = 0; a < n; a++)
            points[i * n + a] = s->now.thetas[i * s->d + s->chart.axes[a].parameter];
    mrf_moments(points, s->count, n, NULL, 0, s->walk.mean, s->walk.factors);
    for (size_t i = 0; i < n * n; i++) {
        double spread = i % (n + 1) ? 0 : s->chart.axes[i / n].spread;
        double last = s->generation ? s->walk.covariance[i] : spread * spread;
        s->walk.covariance[i] =
            fixed > 0 ? fixed * (i % (n + 1) == 0) : 2 * s->walk.factors[i] + last / 1000;
    }
    mrf_mixture_unite(&s->walk);
}

static mrf_status lower_tolerance(sampler *s) {
    double tolerance = next_tolerance(s);
    s->moves = 0;
    if (tolerance == s->tolerance)
        return MRF_OK;
    s->tolerance = tolerance;
    MRF_TRY(resample(s));
    fit_walk(s);
    s->generation++;
    return choose_recipe(s);
}

/* The prior's part of the ratio is settled first, so a proposal that fails it is not simulated. */
static void propose_chunk(void *argument, size_t chunk, unsigned thread) {
    sampler *s = argument;
    mrf_rng rng = mrf_rng_from(mrf_key(key_of(s, 4), chunk));
    (void)thread;
    for (size_t i = chunk * CHUNK; i < mrf_min((chunk + 1) * CHUNK, s->count); i++) {
        const double *theta = s->now.thetas + i * s->d;
        double *offer = memcpy(s->offered.thetas + i * s->d, theta, s->d * sizeof *offer);
        double step[MRF_MAX_PARAMETERS];
        memset(step, 0, s->chart.count * sizeof *step);
        mrf_mixture_step(&s->walk, 0, 1, &rng, step);
        for (size_t a = 0; a < s->chart.count; a++)
            offer[s->chart.axes[a].parameter] += step[a];
        s->owners[i] = mrf_accept(&rng, mrf_log_prior(s->chart.model, offer) -
                                            mrf_log_prior(s->chart.model, theta));
    }
}

static mrf_status move(sampler *s) {
    size_t size = s->d * sizeof(double), offers = 0;
    mrf_parallel(s->cx->pool, (s->count + CHUNK - 1) / CHUNK, propose_chunk, s);
    for (uint32_t i = 0; i < s->count; i++)
        if (s->owners[i]) {
            memmove(s->offered.thetas + offers * s->d, s->offered.thetas + i * s->d, size);
            s->owners[offers++] = i;
        }
    MRF_TRY(simulate_offers(s, offers));
    for (size_t i = 0; i < offers; i++)
        if (s->offered.distances[i] <= s->tolerance) {
            memcpy(s->now.thetas + s->owners[i] * s->d, s->offered.thetas + i * s->d, size);
            s->now.distances[s->owners[i]] = s->offered.distances[i];
        }
    s->moves++;
    return MRF_OK;
}

/* Gives in `worth` the effective sample size of the distinct ones, weighted by their copies. */
static size_t count_distinct(const sampler *s, double *worth) {
    mrf_distinct seen = {.arena = mrf_arena_new(s->cx->arena), .width = s->d};
    double *copies = memset(s->offered.distances, 0, s->count * sizeof *copies);
    for (size_t i = 0; i < s->count; i++)
        copies[mrf_distinct_add(&seen, s->now.thetas + i * s->d)]++;
    mrf_arena_free(seen.arena);
    *worth = (double)s->count * (double)s->count / mrf_dot(copies, copies, s->count);
    return seen.count;
}

/* A particle that is near by luck leaves more copies at each tolerance, so while moves come cheap,
 * nearly every copy must make one. After that it is enough that most particles differ, or that with
 * their copies they are worth a fair share of their number. */
static bool has_moved_enough(const sampler *s) {
    if (s->settings->moves || s->moves == 0)
        return s->moves >= mrf_max(s->settings->moves, 1);
    if (s->moves % (1 + s->moves / 16) != 0) /* counting takes time too */
        return false;
    double worth, count = (double)s->count, distinct = (double)count_distinct(s, &worth) / count;
    bool last = s->tolerance <= s->settings->tolerance;
    return distinct >= 0.95 ||
           (s->moves >= CHEAP_MOVES && (distinct >= 0.6 || worth >= (last ? 0.25 : 0.15) * count));
}

/* Rounds count against the budget too, since the prior may turn every proposal away. */
static mrf_status evolve(sampler *s, mrf_keeper *keeper) {
    for (;; s->round++) {
        MRF_TRY(mrf_keeper_save(s->cx, keeper, s->round < 2, archive_sampler, s));
        if (s->round == 0) {
            MRF_TRY(draw_from_prior(s));
            MRF_TRY(lower_tolerance(s));
            continue;
        }
        mrf_progress(s->cx, "spending the budget", (double)s->simulations / (double)s->budget);
        bool enough = has_moved_enough(s);
        if ((enough && s->tolerance <= s->settings->tolerance) || s->simulations >= s->budget ||
            s->round > 1000 + 20 * s->budget / s->count)
            return mrf_keeper_save(s->cx, keeper, true, archive_sampler, s);
        MRF_TRY(enough ? lower_tolerance(s) : move(s));
    }
}

static mrf_status give_rows(const sampler *s, const mrf_outlet *outlet) {
    mrf_arena *arena = s->cx->arena;
    const char **columns = MRF_NEW(arena, const char *, s->d + 3);
    mrf_notes notes = {0};
    mrf_notes_set(arena, &notes, "method", "abc-smc");
    mrf_notes_set(arena, &notes, "summaries", "%s", mrf_summaries_formula(s->summaries));
    mrf_notes_set(arena, &notes, "particles", "%zu", s->count);
    mrf_notes_set(arena, &notes, "budget", "%zu", s->budget);
    mrf_describe_recipe(arena, &s->recipe, &notes);
    MRF_TRY(mrf_check_memory(s->cx));
    columns[0] = ".chain", columns[1] = ".iteration", columns[s->d + 2] = "distance__";
    for (size_t k = 0; k < s->d; k++)
        columns[2 + k] = s->chart.model->parameters[k].name;
    MRF_TRY(outlet->begin(outlet->context, &notes, columns, s->d + 3));
    for (size_t i = 0; i < s->count; i++) {
        double row[MRF_MAX_PARAMETERS + 3] = {1, (double)i + 1};
        memcpy(row + 2, s->now.thetas + i * s->d, s->d * sizeof *row);
        row[s->d + 2] = s->now.distances[i];
        MRF_TRY(outlet->row(outlet->context, row));
    }
    return MRF_OK;
}

static mrf_status conclude(const sampler *s, mrf_notes *closing) {
    mrf_context *cx = s->cx;
    double worth;
    size_t distinct = count_distinct(s, &worth);
    mrf_notes_set(cx->arena, closing, "tolerance", "%s", mrf_number_text(cx->arena, s->tolerance));
    mrf_notes_set(cx->arena, closing, "distinct_particles", "%zu", distinct);
    mrf_notes_set(cx->arena, closing, "generations", "%zu", s->generation);
    mrf_notes_set(cx->arena, closing, "simulations", "%zu", s->simulations);
    if (s->tolerance > s->settings->tolerance)
        mrf_warn(cx,
                 "the budget of %zu simulations ran out at tolerance %g, above %g, and that "
                 "population was written; raise --budget or --tolerance",
                 s->budget, s->tolerance, s->settings->tolerance);
    mrf_audit audit = {s->machine, s->alone, &s->recipe,  s->now.thetas,
                       s->count,   1e8,      key_of(s, 5)};
    return mrf_record_verdict(cx, &audit, closing);
}

static population new_population(mrf_arena *arena, const sampler *s) {
    return (population){MRF_NEW(arena, double, s->count * s->d), MRF_NEW(arena, double, s->count)};
}

mrf_status mrf_abc(mrf_context *cx, const mrf_target *given, const mrf_data *data, size_t count,
                   const mrf_abc_settings *settings, const mrf_outlet *outlet, mrf_keeper *keeper,
                   mrf_notes *closing) {
    const mrf_model *model = given->model;
    sampler s = {.cx = cx,
                 .settings = settings,
                 .machine = mrf_machine_new(cx),
                 .count = settings->particles ? settings->particles : DEFAULT_PARTICLES,
                 .d = model->dimension};
    MRF_TRY(mrf_chart_init(cx, model, &s.chart));
    MRF_TRY(mrf_check_kernel(cx, settings->simulation.kernel, model, NULL));
    MRF_TRY(mrf_target_alone(cx, given, &s.alone));
    MRF_TRY(mrf_summaries_new(cx, model, settings->summaries, data, count, &s.summaries));
    s.now = new_population(cx->arena, &s);
    s.offered = new_population(cx->arena, &s);
    s.owners = MRF_NEW(cx->arena, uint32_t, s.count);
    s.walk = mrf_mixture_new(cx->arena, s.chart.count);
    s.atlas = mrf_atlas_new(cx->arena, s.alone, ANCHORS);
    MRF_TRY(mrf_check_memory(cx));
    MRF_TRY(mrf_keeper_load(cx, keeper, archive_sampler, &s));
    MRF_TRY(evolve(&s, keeper));
    MRF_TRY(give_rows(&s, outlet));
    return conclude(&s, closing);
}
