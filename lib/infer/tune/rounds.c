/* Rounds of pilot chains, after each of which the proposal is fitted to their draws. */
#include "infer/tune/stages.h"

#include "base/numeric.h"
#include "infer/tune/strays.h"

#include <string.h>

enum { SOME_PILOTS = 8, FIRST_LENGTH = 16 };

typedef struct {
    mrf_context *cx;
    mrf_arena *arena;
    mrf_warmup *w;
    mrf_stepper **steppers; /* by thread */
    uint64_t key;
    size_t length, kept; /* of each pilot's iterations */
    size_t accepted[MRF_MAX_PILOTS];
    mrf_bounds bounds[MRF_MAX_PILOTS];
} round_of_pilots;

static bool explores_noise(const mrf_warmup *w) {
    return w->exploring && w->scheme.given->features;
}

/* A few go back in every round, or a light mode would be forgotten once no pilot was in it. */
static bool starts_in_noise(const mrf_warmup *w, size_t pilot) {
    return explores_noise(w) && pilot >= MRF_FEW_PILOTS && pilot % (w->round ? 8 : 3) == 2;
}

/* Explorers have two rounds in which to climb. */
static bool drops_strays(const mrf_warmup *w) {
    return explores_noise(w) && w->round > 0;
}

static void run_pilot(void *argument, size_t pilot, unsigned thread) {
    round_of_pilots *r = argument;
    mrf_warmup *w = r->w;
    if (!r->steppers[thread] && !(r->steppers[thread] = mrf_stepper_new(r->arena, &w->scheme)))
        return;
    size_t d = w->chart.model->dimension;
    uint64_t key = mrf_key(r->key, pilot);
    mrf_state *state = &w->pilots[pilot];
    if (w->round == 0)
        mrf_place_field(w, state);
    if (starts_in_noise(w, pilot))
        mrf_start_in_noise(r->steppers[thread], state, mrf_key(key, r->length + 1));
    if (w->round == 0 || starts_in_noise(w, pilot))
        mrf_chain_begin(r->steppers[thread], state, key);
    for (size_t i = 0; i < r->length && !r->cx->interrupted; i++) {
        mrf_offer offer;
        mrf_chain_step(r->steppers[thread], state, mrf_key(key, i), &offer);
        r->accepted[pilot] += offer.accepted;
        memcpy(w->draws + (i * r->kept / r->length * w->pilot_count + pilot) * d, state->theta,
               d * sizeof(double));
    }
    if (drops_strays(w))
        r->bounds[pilot] =
            mrf_bound_likelihood(r->steppers[thread], state, mrf_key(key, r->length));
}

/* Half of the explorers are pushed out towards the prior's bounds, where a mode can hide. */
static void start_explorer(const mrf_warmup *w, size_t pilot, mrf_rng *rng, double *theta) {
    for (int attempt = 0; attempt < 100; attempt++) {
        double z[MRF_MAX_PARAMETERS], drawn[MRF_MAX_PARAMETERS];
        mrf_draw_prior(w->chart.model, rng, drawn);
        mrf_chart_to(&w->chart, drawn, z);
        for (size_t a = 0; a < w->chart.count; a++)
            z[a] *= pilot % 2 && isfinite(w->chart.axes[a].high - w->chart.axes[a].low) ? 3 : 1;
        mrf_chart_from(&w->chart, z, drawn);
        if (mrf_chart_log_prior(&w->chart, drawn) > -INFINITY) {
            memcpy(theta, drawn, w->chart.model->dimension * sizeof *theta);
            return;
        }
    }
}

static void start_pilots(mrf_warmup *w, mrf_rng *rng) {
    size_t d = w->chart.model->dimension;
    w->pilot_count = w->exploring ? MRF_MAX_PILOTS : w->rough ? SOME_PILOTS : MRF_FEW_PILOTS;
    for (size_t pilot = 0; pilot < w->pilot_count; pilot++) {
        mrf_draw_start(w, 1, rng, w->pilots[pilot].theta);
        if (w->exploring && pilot >= MRF_FEW_PILOTS)
            start_explorer(w, pilot, rng, w->pilots[pilot].theta);
        if (w->exploring)
            memcpy(w->draws + pilot * d, w->pilots[pilot].theta, d * sizeof(double));
    }
    w->draw_count = w->exploring ? w->pilot_count : w->draw_count;
}

static void share_moves(mrf_warmup *w, size_t round) {
    mrf_proposal *p = &w->scheme.proposal;
    bool early = round < 2;
    p->walk = w->rough && early ? 0.4 : w->exploring ? 0.1 : 0.05;
    p->refresh = w->exploring ? (early ? 0.2 : 0.05) : 0;
    p->wide = w->exploring || (w->rough && early) ? 0.25 : 0.12;
    p->prior = w->exploring ? (early ? 0.2 : 0.05) : 0;
}

static size_t round_length(const mrf_warmup *w) {
    static const double shares[MRF_ROUNDS] = {0.1, 0.1, 0.1, 0.15, 0.2, 0.35};
    if (!w->rough)
        return (size_t)FIRST_LENGTH << w->round;
    double sites = (double)mrf_sites(w->chart.model->space); /* few leave the posterior smooth */
    double all = w->exploring ? mrf_clamp(fmin(2e9 / w->cost, 100 * sites), 2400, 10000)
                              : mrf_clamp(fmin(2e8 / w->cost, 100 * sites), 800, 4000);
    return (size_t)(shares[w->round] * all) / w->pilot_count;
}

/* Points from each component alike. A light mode has few draws in any one round, and would be lost.
 */
static void recall(const mrf_mixture *m, double *points, size_t count, mrf_rng *rng) {
    for (size_t i = 0, n = m->dimension; i < count; i++) {
        memcpy(points + i * n, m->means + i % m->count * n, n * sizeof *points);
        mrf_mixture_step(m, i % m->count, 0.7, rng, points + i * n);
    }
}

static mrf_status refit(mrf_context *cx, mrf_warmup *w, double accepted, mrf_rng *rng) {
    size_t n = w->chart.count, d = w->chart.model->dimension;
    size_t recalled = w->exploring && w->round > 1 ? w->draw_count / 10 : 0;
    double *points = MRF_NEW(cx->arena, double, (w->draw_count + recalled) * n);
    MRF_TRY(mrf_check_memory(cx));
    for (size_t i = 0; i < w->draw_count; i++)
        mrf_chart_to(&w->chart, w->draws + i * d, points + i * n);
    recall(&w->scheme.proposal.mixture, points + w->draw_count * n, recalled, rng);
    double effective = 0.6 * accepted + (double)w->pilot_count;
    double components = effective / (w->exploring ? 3 : 12) / (double)(n + 1) / sqrt((double)n + 1);
    double former = w->rough ? (double)n + 2 : (w->round ? 10 : 30) * (double)n;
    mrf_mixture_fit(cx->arena, &w->scheme.proposal.mixture, points, w->draw_count + recalled,
                    effective, former,
                    (size_t)mrf_clamp(components, 1,
                                      w->exploring                   ? MRF_MAX_COMPONENTS
                                      : w->scheme.proposal.drawn < n ? 1
                                                                     : 3),
                    rng);
    mrf_release(points);
    return mrf_check_memory(cx);
}

mrf_status mrf_run_round(mrf_context *cx, mrf_warmup *w, uint64_t key, bool *enough) {
    mrf_rng rng = mrf_rng_from(key);
    if (w->round == 0)
        start_pilots(w, &rng);
    if (w->rough && (w->round == 0 || w->round == 4 || (w->exploring && w->round == 2)))
        MRF_TRY(mrf_tune_kernels_widely(cx, w, mrf_key(key, 0)));
    share_moves(w, w->round);
    mrf_tune_bridges(w);

    round_of_pilots r = {
        .cx = cx, .arena = mrf_arena_new(cx->arena), .w = w, .key = mrf_key(key, 1)};
    r.steppers = MRF_NEW(r.arena, mrf_stepper *, mrf_pool_threads(cx->pool));
    r.length = round_length(w);
    r.kept = mrf_min(r.length, MRF_PILOT_DRAWS / (w->exploring ? 1U : 2U) / w->pilot_count);
    MRF_TRY(mrf_check_memory(cx));
    mrf_parallel(cx->pool, w->pilot_count, run_pilot, &r);
    mrf_arena_free(r.arena);
    MRF_TRY(mrf_check_run(cx));

    double accepted = 0;
    for (size_t pilot = 0; pilot < w->pilot_count; pilot++)
        accepted += (double)r.accepted[pilot];
    w->draw_count = r.kept * w->pilot_count;
    w->pilot_iterations += r.length * w->pilot_count;
    if (drops_strays(w))
        mrf_replace_strays(w, r.bounds, &rng);
    MRF_TRY(refit(cx, w, accepted, &rng));
    double rate = accepted / (double)(r.length * w->pilot_count);
    w->round++;
    /* Acceptance says little of the tails, so another round is run anyway while it costs little. */
    bool cheap = 2 * (double)(r.length * w->pilot_count) * w->cost < 6e7;
    *enough =
        w->round == MRF_ROUNDS || (!w->rough && !cheap && rate > 0.2 / sqrt((double)w->round));
    if (*enough)
        share_moves(w, MRF_ROUNDS);
    return MRF_OK;
}
