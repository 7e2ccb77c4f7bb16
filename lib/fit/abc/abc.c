#include "fit/abc/abc.h"

#include "base/numeric.h"
#include "base/text.h"
#include "fit/abc/sampler.h"
#include "fit/archive.h"
#include "fit/checks.h"
#include "model/nuisance.h"

#include <gsl/gsl_sort_double.h>
#include <string.h>

enum { DEFAULT_PARTICLES = 2000, PILOT_POINTS = 16, CHUNK = 512, MOST_REPEATS = 32 };

/* A match is a rare chance, so the best proposal follows the root of the likelihood, and has far
 * heavier tails than the posterior. */
static const double WIDE_SHARE = 0.25, PRIOR_SHARE = 0.2;

typedef mrf_abc_sampler sampler;

static const mrf_renewal *renewal_of(const sampler *s) {
    return s->settings->walk ? &mrf_by_walking : &mrf_by_fresh_draws;
}

static void archive_population(mrf_population *p, size_t count, size_t d, mrf_archive *archive) {
    mrf_archive_doubles(archive, p->thetas, count * d);
    mrf_archive_doubles(archive, p->distances, count);
}

static void archive_sampler(void *state, mrf_archive *archive) {
    sampler *s = state;
    size_t *counts[] = {&s->round, &s->generation, &s->moves, &s->simulations, &s->budget};
    for (size_t i = 0; i < MRF_COUNT(counts); i++)
        mrf_archive_size(archive, counts[i], SIZE_MAX);
    archive_population(&s->now, s->count, s->d, archive);
    mrf_archive_size(archive, &s->hit_count, 2 * s->count - 1);
    archive_population(&s->hits, s->hit_count, s->d, archive);
    mrf_archive_doubles(archive, s->hit_weights, s->hit_count);
    mrf_archive_doubles(archive, &s->tolerance, 1);
    mrf_mixture_archive(&s->proposal.mixture, archive);
    mrf_archive_size(archive, &(size_t){0}, 0); /* a word that the format keeps at zero */
    mrf_pilot_archive(s->pilot, archive);
    mrf_draw_plan_archive(&s->draw_plan, s->pilot, archive);
}

/* Of several reports that match, the first is as good as any. */
static void receive(void *argument, size_t i, const mrf_field *field, mrf_rng *rng,
                    unsigned thread) {
    sampler *s = argument;
    s->matches[i] = 0;
    for (size_t k = 0; k < s->repeats; k++) {
        double distance =
            mrf_summaries_distance(s->summaries, s->offered.thetas + i * s->d, field, rng, thread);
        if (!s->matches[i])
            s->offered.distances[i] = distance;
        s->matches[i] += distance <= s->tolerance;
    }
}

/* A field costs many sweeps and a report of it about one, and under a noise each report is a fresh
 * chance to match. So half of the work goes to them. A walk has no place for their weights. */
static size_t count_repeats(const sampler *s) {
    if (!s->round || s->settings->walk || !s->transform.model->noise->natural)
        return 1;
    double field = (double)s->draw_plan.sweeps * s->draw_plan.kernel->cost(s->unconditional);
    return (size_t)mrf_clamp(field / mrf_summaries_work(s->summaries), 1, MOST_REPEATS);
}

static mrf_status simulate_offers(sampler *s, size_t count) {
    if (!s->bulk) {
        s->draw_plan.replicated = true;
        s->bulk_arena = mrf_arena_new(s->cx->arena);
        s->bulk =
            mrf_bulk_simulator_new(s->bulk_arena, s->machine, s->unconditional, &s->draw_plan);
    }
    MRF_TRY(mrf_check_memory(s->cx));
    s->repeats = count_repeats(s);
    mrf_simulate(s->bulk, s->offered.thetas, count, mrf_abc_key(s, MRF_ABC_FIELDS), 0, receive, s);
    s->simulations += count;
    return mrf_out_of_time(s->cx) ? mrf_check_run(s->cx) : mrf_check_memory(s->cx);
}

/* The kernel is chosen afresh for each population, since the prior's tails may need another. */
static mrf_status choose_draw_plan(sampler *s) {
    mrf_draw_request request = s->settings->simulation;
    if (request.kernel && (request.sweeps || request.kernel->exact)) {
        s->draw_plan =
            (mrf_draw_plan){.kernel = request.kernel, .sweeps = mrf_max(request.sweeps, 1)};
        return MRF_OK;
    }
    size_t points = mrf_min(PILOT_POINTS, s->count);
    for (size_t i = 0; i < points; i++)
        memcpy(s->offered.thetas + i * s->d, s->now.thetas + i * s->count / points * s->d,
               s->d * sizeof(double));
    mrf_pilot_place(s->pilot, s->offered.thetas, points);
    if (s->bulk)
        mrf_arena_free(s->bulk_arena);
    s->bulk = NULL;
    return mrf_choose_draw_plan(s->cx, s->machine, s->pilot, request,
                                mrf_abc_key(s, MRF_ABC_DRAW_PLAN), &s->draw_plan);
}

static mrf_status draw_from_prior(sampler *s) {
    mrf_rng rng = mrf_rng_from(mrf_abc_key(s, MRF_ABC_PRIOR));
    for (size_t i = 0; i < s->count; i++)
        MRF_TRY(mrf_draw_admitted(s->cx, s->transform.model, &rng, s->now.thetas + i * s->d));
    MRF_TRY(choose_draw_plan(s));
    memcpy(s->offered.thetas, s->now.thetas, s->count * s->d * sizeof(double));
    MRF_TRY(simulate_offers(s, s->count));
    memcpy(s->now.distances, s->offered.distances, s->count * sizeof(double));
    double cost = 1500 + (double)s->draw_plan.sweeps * s->draw_plan.kernel->cost(s->unconditional);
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

static mrf_status keep_survivors(sampler *s) {
    double *weights = s->offered.distances, nearest = INFINITY;
    for (size_t i = 0; i < s->count; i++) {
        weights[i] = s->now.distances[i] <= s->tolerance;
        nearest = fmin(nearest, s->now.distances[i]);
    }
    if (nearest > s->tolerance)
        return MRF_FAIL(s->cx,
                        "no particle is within the first tolerance, and the nearest is at %g; "
                        "raise {first-tolerance}, or leave it out",
                        nearest);
    mrf_abc_resample(s, s->now, weights, s->count);
    return MRF_OK;
}

static void end_generation(sampler *s) {
    if (renewal_of(s)->end)
        renewal_of(s)->end(s);
}

static mrf_status lower_tolerance(sampler *s) {
    end_generation(s);
    double tolerance = next_tolerance(s);
    s->moves = 0;
    if (tolerance == s->tolerance)
        return MRF_OK;
    s->tolerance = tolerance;
    MRF_TRY(keep_survivors(s));
    mrf_rng rng = mrf_rng_from(mrf_abc_key(s, MRF_ABC_FIT));
    renewal_of(s)->begin(s, &rng);
    s->generation++;
    return choose_draw_plan(s);
}

static void offer_chunk(void *argument, size_t chunk, unsigned thread) {
    sampler *s = argument;
    mrf_rng rng = mrf_rng_from(mrf_key(mrf_abc_key(s, MRF_ABC_OFFERS), chunk));
    (void)thread;
    for (size_t i = chunk * CHUNK; i < mrf_min((chunk + 1) * CHUNK, s->count); i++)
        s->owners[i] = renewal_of(s)->offer(s, i, &rng, s->offered.thetas + i * s->d);
}

/* Each particle makes an offer, and those that stand are simulated together. */
static mrf_status run_round(sampler *s) {
    size_t offers = 0;
    mrf_parallel(s->cx->pool, (s->count + CHUNK - 1) / CHUNK, offer_chunk, s);
    for (uint32_t i = 0; i < s->count; i++)
        if (s->owners[i]) {
            memmove(s->offered.thetas + offers * s->d, s->offered.thetas + i * s->d,
                    s->d * sizeof(double));
            s->owners[offers++] = i;
        }
    MRF_TRY(simulate_offers(s, offers));
    for (size_t i = 0; i < offers; i++)
        if (s->matches[i])
            renewal_of(s)->take(s, s->owners[i], s->offered.thetas + i * s->d,
                                s->offered.distances[i], s->matches[i]);
    s->moves++;
    return MRF_OK;
}

/* Rounds count against the budget too, since the prior may turn every proposal away. */
static mrf_status evolve(sampler *s, mrf_checkpointer *checkpointer) {
    for (;; s->round++) {
        MRF_TRY(mrf_checkpointer_save(s->cx, checkpointer, s->round < 2, archive_sampler, s));
        if (s->round == 0) {
            MRF_TRY(draw_from_prior(s));
            MRF_TRY(lower_tolerance(s));
            continue;
        }
        mrf_progress(s->cx, "spending the budget", (double)s->simulations / (double)s->budget);
        bool enough = s->moves > 0 && renewal_of(s)->is_enough(s);
        if ((enough && s->tolerance <= s->settings->tolerance) || s->simulations >= s->budget ||
            s->round > 1000 + 20 * s->budget / s->count)
            return mrf_checkpointer_save(s->cx, checkpointer, true, archive_sampler, s);
        MRF_TRY(enough ? lower_tolerance(s) : run_round(s));
    }
}

/* A round that the deadline cuts is dropped, and the population is as the last one left it. */
static mrf_status evolve_in_time(sampler *s, mrf_checkpointer *checkpointer) {
    double deadline = mrf_save_time(s->cx);
    mrf_status status = evolve(s, checkpointer);
    s->cut_short = mrf_timed_out(s->cx, status);
    s->cx->deadline = deadline;
    if (s->cut_short && s->round == 0)
        return MRF_FAIL(s->cx, "the time ran out in the first population, with every tolerance "
                               "still to do; allow more time");
    return s->cut_short ? MRF_OK : status;
}

static mrf_status give_rows(const sampler *s, const mrf_output *output) {
    mrf_arena *arena = s->cx->arena;
    const char **columns = MRF_NEW(arena, const char *, s->d + 3);
    mrf_notes notes = {0};
    mrf_notes_set(arena, &notes, "method", "abc-smc");
    mrf_notes_set(arena, &notes, "summaries", "%s", mrf_summaries_formula(s->summaries));
    mrf_notes_set(arena, &notes, "particles", "%zu", s->count);
    mrf_notes_set(arena, &notes, "budget", "%zu", s->budget);
    mrf_describe_draw_plan(arena, &s->draw_plan, &notes);
    MRF_TRY(mrf_check_memory(s->cx));
    columns[0] = ".chain", columns[1] = ".iteration", columns[s->d + 2] = "distance__";
    for (size_t k = 0; k < s->d; k++)
        columns[2 + k] = s->transform.model->parameters[k].name;
    MRF_TRY(output->begin(output->context, &notes, columns, s->d + 3));
    for (size_t i = 0; i < s->count; i++) {
        double row[MRF_MAX_PARAMETERS + 3] = {1, (double)i + 1};
        memcpy(row + 2, s->now.thetas + i * s->d, s->d * sizeof *row);
        row[s->d + 2] = s->now.distances[i];
        MRF_TRY(output->row(output->context, row));
    }
    return MRF_OK;
}

static mrf_status conclude(const sampler *s, mrf_notes *closing) {
    mrf_context *cx = s->cx;
    double worth;
    size_t distinct = mrf_abc_distinct(s, &worth);
    mrf_notes_set(cx->arena, closing, "tolerance", "%s", mrf_number_text(cx->arena, s->tolerance));
    mrf_notes_set(cx->arena, closing, "distinct_particles", "%zu", distinct);
    mrf_notes_set(cx->arena, closing, "generations", "%zu", s->generation);
    mrf_notes_set(cx->arena, closing, "simulations", "%zu", s->simulations);
    if (s->cut_short)
        mrf_warn(
            cx,
            "the time ran out at tolerance %g, and that population was written; allow more time",
            s->tolerance);
    else if (s->tolerance > s->settings->tolerance)
        mrf_warn(cx,
                 "the budget of %zu simulations ran out at tolerance %g, above %g, and that "
                 "population was written; raise {budget} or {tolerance}",
                 s->budget, s->tolerance, s->settings->tolerance);
    mrf_draw_check check = {s->machine,
                            s->unconditional,
                            &s->draw_plan,
                            s->now.thetas,
                            s->count,
                            1e8,
                            mrf_abc_key(s, MRF_ABC_CHECK),
                            NULL};
    return mrf_check_auxiliary(cx, &check, NULL, closing);
}

static mrf_population new_population(mrf_arena *arena, size_t count, size_t d) {
    return (mrf_population){MRF_NEW(arena, double, count *d), MRF_NEW(arena, double, count)};
}

static void allocate(mrf_arena *arena, sampler *s) {
    s->now = new_population(arena, s->count, s->d);
    s->offered = new_population(arena, s->count, s->d);
    s->hits = new_population(arena, 2 * s->count, s->d);
    s->hit_weights = MRF_NEW(arena, double, 2 * s->count);
    s->matches = MRF_NEW(arena, uint32_t, s->count);
    s->owners = MRF_NEW(arena, uint32_t, s->count);
    s->proposal =
        (mrf_proposal){&s->transform, .mixture = mrf_mixture_new(arena, s->transform.count),
                       .drawn = s->transform.count, .wide = WIDE_SHARE, .prior = PRIOR_SHARE};
    s->pilot = mrf_pilot_new(arena, s->unconditional, PILOT_POINTS);
}

mrf_status mrf_abc(mrf_context *cx, const mrf_target *conditional, const mrf_data *data,
                   size_t count, const mrf_abc_settings *settings, const mrf_output *output,
                   mrf_checkpointer *checkpointer, mrf_notes *closing) {
    const mrf_model *model = conditional->model;
    sampler s = {.cx = cx,
                 .settings = settings,
                 .machine = mrf_machine_new(cx),
                 .count = settings->particles ? settings->particles : DEFAULT_PARTICLES,
                 .d = model->dimension};
    MRF_TRY(mrf_refuse_nuisance(cx, model, "ABC"));
    if (model->space->survey)
        return MRF_REFUSE(cx,
                          "ABC has no summaries of reports or counts; fit them with mrf-exchange");
    MRF_TRY(mrf_transform_init(cx, model, &s.transform));
    MRF_TRY(mrf_check_kernel(cx, settings->simulation.kernel, model, NULL));
    MRF_TRY(mrf_target_unconditional(cx, conditional, &s.unconditional));
    MRF_TRY(mrf_summaries_new(cx, model, settings->summaries, data, count, &s.summaries));
    allocate(cx->arena, &s);
    MRF_TRY(mrf_check_memory(cx));
    MRF_TRY(mrf_checkpointer_load(cx, checkpointer, archive_sampler, &s));
    MRF_TRY(evolve_in_time(&s, checkpointer));
    end_generation(&s);
    MRF_TRY(give_rows(&s, output));
    return conclude(&s, closing);
}
