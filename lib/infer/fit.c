#include "infer/fit.h"

#include "base/clock.h"
#include "base/numeric.h"
#include "base/text.h"
#include "infer/chain/team.h"
#include "infer/chain/verify.h"
#include "infer/evidence.h"
#include "summary/diagnostics.h"

#include <string.h>

enum { DEFAULT_CHAINS = 4, CHECKED_THETAS = 1024, LONGEST_STRETCH = 4096 };

typedef struct {
    mrf_context *cx;
    const mrf_settings *settings;
    const mrf_outlet *outlet;
    mrf_warmup *warmup;
    mrf_team team;
    size_t limit, goal; /* in draws from each chain: the most, and the next place to stop */
    bool ended;

    /* Values of theta by iteration, then by chain. They are all kept under --ess; otherwise every
     * other iteration is dropped whenever there are enough. */
    double *thetas;
    size_t count, capacity, stride;
    mrf_estimate estimates[MRF_MAX_PARAMETERS];
} fit;

static void archive_fit(void *state, mrf_archive *archive) {
    fit *f = state;
    mrf_warmup_archive(f->warmup, archive);
    mrf_team_archive(&f->team, archive);
    mrf_archive_size(archive, &f->goal, SIZE_MAX);
    mrf_archive_flag(archive, &f->ended);
    mrf_team_archive_leaps(&f->team, archive);
}

static size_t default_draws(double cost) {
    return cost < 1e4 ? 20000 : cost < 1e5 ? 10000 : cost < 3e5 ? 4000 : cost < 3e6 ? 2000 : 1000;
}

/* The lengths depend on the scheme, and so on the seed, but not on which chains are run. */
static void choose_lengths(fit *f) {
    const mrf_settings *settings = f->settings;
    const mrf_warmup *w = f->warmup;
    const mrf_target *given = w->scheme.given;
    bool slow = settings->proposal_variance > 0 || settings->uncarried || settings->start ||
                settings->start_field.given;
    f->team.burn_in = settings->warmup.given ? settings->warmup.value
                      : slow                 ? 500
                      : w->rough             ? 100
                                             : 15;
    size_t size = given->site_view ? mrf_sites(given->model->space) : 8 * given->typical_ties;
    if (settings->latent)
        f->team.latent_every = settings->latent_every ? settings->latent_every : 1 + size / 30000;
    f->limit = settings->draws ? settings->draws : default_draws(w->cost);
    if (settings->ess)
        f->limit = settings->max_draws
                       ? settings->max_draws
                       : (size_t)fmax(10 * (double)settings->ess,
                                      fmin(1e11 / w->cost, 100 * (double)settings->ess + 1e4));
    if (!f->goal)
        f->goal =
            settings->ess ? mrf_min(f->limit, 50 + 2 * settings->ess / f->team.chains) : f->limit;
}

static mrf_status begin_output(fit *f) {
    mrf_arena *arena = f->cx->arena;
    const mrf_settings *settings = f->settings;
    mrf_notes notes = {0};
    mrf_notes_set(arena, &notes, "chains", "%zu", f->team.chains);
    mrf_notes_set(arena, &notes, "first_chain", "%zu", f->team.first_chain);
    if (settings->ess)
        mrf_notes_set(arena, &notes, "ess", "%zu", settings->ess);
    mrf_notes_set(arena, &notes, settings->ess ? "max_draws" : "draws", "%zu", f->limit);
    mrf_notes_set(arena, &notes, "warmup", "%zu", f->team.burn_in);
    mrf_describe_scheme(arena, f->warmup, &notes);
    MRF_TRY(mrf_check_memory(f->cx));
    return f->outlet->begin(f->outlet->context, &notes, f->team.columns, f->team.width);
}

static void thin(fit *f) {
    size_t each = f->team.chains * f->warmup->chart.model->dimension, kept = 0;
    for (size_t i = 0; i < f->count / f->team.chains; i += 2)
        memmove(f->thetas + kept++ * each, f->thetas + i * each, each * sizeof(double));
    f->count = kept * f->team.chains;
    f->stride *= 2;
}

static mrf_status take_row(void *context, const double *row) {
    fit *f = context;
    size_t d = f->warmup->chart.model->dimension;
    if (!f->settings->ess && f->count >= 2 * CHECKED_THETAS && f->count % (2 * f->team.chains) == 0)
        thin(f);
    if (f->team.given_out % f->stride == 0) {
        if (!mrf_reserve(f->cx->arena, &f->thetas, &f->capacity, f->count + 1, d * sizeof *row))
            return MRF_NO_MEMORY(f->cx);
        memcpy(f->thetas + f->count++ * d, row + 2, d * sizeof *row);
    }
    return f->outlet->row(f->outlet->context, row);
}

static mrf_status take_field(void *context, const double *row, const mrf_field *field) {
    const mrf_outlet *outlet = ((fit *)context)->outlet;
    return outlet->field(outlet->context, row, field);
}

static void estimate_axis(void *argument, size_t axis, unsigned thread) {
    fit *f = argument;
    const mrf_chart *chart = &f->warmup->chart;
    size_t chains = f->team.chains, length = f->count / chains;
    double *draws = MRF_NEW(f->cx->arena, double, f->count);
    (void)thread;
    if (!draws)
        return;
    for (size_t i = 0; i < f->count; i++)
        draws[i % chains * length + i / chains] =
            f->thetas[i * chart->model->dimension + chart->axes[axis].parameter];
    f->estimates[axis] = mrf_estimate_chains(f->cx->arena, draws, chains, length);
    mrf_release(draws);
}

/* How many times as long the chains look as if they need to be; 1 or less if they are done. */
static double shortfall(fit *f) {
    double worst = 0;
    mrf_parallel(f->cx->pool, f->warmup->chart.count, estimate_axis, f);
    for (const mrf_estimate *e = f->estimates; e < f->estimates + f->warmup->chart.count; e++) {
        if (isnan(e->ess_bulk) || isnan(e->ess_tail) || isnan(e->rhat))
            return 2;
        worst = fmax(worst, (double)f->settings->ess / fmin(e->ess_bulk, e->ess_tail));
        worst = fmax(worst, e->rhat < 1.01 ? 0 : 1.1);
    }
    return worst;
}

static void move_goal(fit *f) {
    double more = f->settings->ess && f->goal < f->limit ? shortfall(f) : 0;
    f->ended = more <= 1;
    if (!f->ended)
        f->goal = mrf_min(f->limit, (size_t)((double)f->goal * mrf_clamp(more, 1.08, 2.5)) + 1);
}

/* A stretch lasts about a fifth of a second. Its length changes no result. */
static mrf_status sample(fit *f, mrf_keeper *keeper) {
    const mrf_outlet outlet = {f, NULL, take_row, take_field};
    mrf_team *team = &f->team;
    MRF_TRY(mrf_team_give(team, &outlet));
    for (size_t stretch = 1; !f->ended;) {
        size_t end = team->burn_in + f->goal;
        double began = mrf_seconds();
        mrf_progress(f->cx, "sampling", (double)team->steps / (double)end);
        MRF_TRY(mrf_team_run(team, mrf_min(team->steps + stretch, end)));
        MRF_TRY(mrf_team_give(team, &outlet));
        if (mrf_seconds() - began < fmin(0.15, keeper->save ? keeper->interval : 1) &&
            stretch < LONGEST_STRETCH)
            stretch *= 2;
        if (team->steps == end)
            move_goal(f);
        MRF_TRY(mrf_keeper_save(f->cx, keeper, f->ended, archive_fit, f));
    }
    return MRF_OK;
}

static mrf_status conclude(fit *f, mrf_notes *closing) {
    mrf_context *cx = f->cx;
    const mrf_warmup *w = f->warmup;
    uint64_t seed = f->settings->seed;
    if (f->settings->ess && f->goal == f->limit && shortfall(f) > 1)
        mrf_warn(cx,
                 "--ess %zu was not reached in %zu draws from each chain; raise --max-draws, "
                 "and see what mrf-summarize says",
                 f->settings->ess, f->limit);
    mrf_progress(cx, "checking", 0);
    /* A length or a kernel that the user picked has had no check yet, and gets a closer one. */
    double spent = w->cost * (double)(f->team.steps * f->team.chains);
    double least = w->scheme.auxiliary.atlas ? 1.5e7 : mrf_clamp(spent, 5e7, 5e8);
    mrf_audit audit = {
        w->scheme.machine, w->scheme.alone,           &w->scheme.auxiliary,        f->thetas,
        f->count,          fmax(0.03 * spent, least), mrf_key(seed, MRF_KEY_CHECK)};
    /* A chain whose burn-in or start was picked by hand may still be climbing. */
    bool settled =
        !f->settings->warmup.given && !f->settings->start && !f->settings->start_field.given;
    if (w->chart.structural)
        MRF_TRY(mrf_record_verdict(cx, &audit, settled ? mrf_team_leaps(&f->team) : 0, closing));
    if (mrf_uses_particles(&w->scheme))
        mrf_notes_set(cx->arena, closing, "log_phi_variance", "%.3g", w->log_phi_variance);
    if (f->settings->evidence)
        MRF_TRY(mrf_estimate_evidence(cx, w, mrf_key(seed, MRF_KEY_EVIDENCE), closing));
    mrf_progress(cx, NULL, 1);
    return mrf_check_memory(cx);
}

mrf_status mrf_fit(mrf_context *cx, const mrf_target *given, const mrf_settings *settings,
                   const mrf_outlet *outlet, mrf_keeper *keeper, mrf_notes *closing) {
    mrf_keeper none = {0};
    keeper = keeper ? keeper : &none;
    fit f = {.cx = cx, .settings = settings, .outlet = outlet, .stride = 1};
    MRF_TRY(mrf_warmup_new(cx, given, settings, &f.warmup));
    f.team = (mrf_team){.cx = cx,
                        .warmup = f.warmup,
                        .chains = settings->chains ? settings->chains : DEFAULT_CHAINS,
                        .first_chain = mrf_max(settings->first_chain, 1),
                        .remembers = keeper->save};
    MRF_TRY(mrf_team_init(&f.team));
    MRF_TRY(mrf_keeper_load(cx, keeper, archive_fit, &f));
    /* A stage that is interrupted is dropped, so each is saved before it starts. */
    while (!f.warmup->done) {
        MRF_TRY(mrf_keeper_save(cx, keeper, true, archive_fit, &f));
        MRF_TRY(mrf_warm_up(cx, f.warmup));
    }
    choose_lengths(&f);
    MRF_TRY(begin_output(&f));
    MRF_TRY(sample(&f, keeper));
    return conclude(&f, closing);
}
