#include "fit/fit.h"

#include "adapt/exchange.h"
#include "adapt/method.h"
#include "adapt/setup.h"
#include "adapt/warmup.h"
#include "base/clock.h"
#include "base/numeric.h"
#include "base/text.h"
#include "fit/archive.h"
#include "fit/chain_set.h"
#include "fit/checks.h"
#include "fit/describe.h"
#include "fit/evidence.h"
#include "fit/modes.h"
#include "fit/sensitivity.h"
#include "fit/version1.h"
#include "summary/diagnostics.h"
#include "summary/families.h"

#include <string.h>

enum { DEFAULT_CHAINS = 4, CHECKED_THETAS = 1024, LONGEST_STRETCH = 4096 };

/* Seconds for a stretch of the chains, between which they are written and may be saved. */
static const double STRETCH_SECONDS = 0.15;
/* Under a deadline, the fewest stretches that the time is cut into. */
static const double FEWEST_STRETCHES = 40;

typedef struct {
    mrf_context *cx;
    const mrf_fit_settings *settings;
    const mrf_output *output;
    mrf_warmup *warmup;
    mrf_chain_set set;
    size_t limit, goal; /* in draws from each chain: the most, and the next place to stop */
    bool ended;
    bool cut_short; /* by the deadline */
    const mrf_checkpointer *checkpointer;

    /* The parameters' values by iteration, then by chain. They are all kept for an ESS; otherwise
     * every other iteration is dropped whenever there are enough. */
    double *thetas;
    size_t count, capacity, stride;
    size_t width;
    mrf_estimate *estimates; /* by parameter */
} fit;

static void archive_fit(void *state, mrf_archive *archive) {
    fit *f = state;
    bool first_version = archive->loading && f->checkpointer->version == 1;
    if (first_version &&
        !mrf_load_version1(f->warmup, f->settings, archive, &f->set.burn_in, &f->limit))
        return;
    if (!first_version) {
        mrf_warmup_archive(f->warmup, archive);
        mrf_archive_size(archive, &f->set.burn_in, SIZE_MAX);
        mrf_archive_size(archive, &f->limit, SIZE_MAX);
    }
    mrf_chain_set_archive(&f->set, archive);
    mrf_archive_size(archive, &f->goal, SIZE_MAX);
    mrf_archive_flag(archive, &f->ended);
    mrf_chain_set_archive_leaps(&f->set, archive);
    if (!first_version)
        mrf_chain_set_archive_errors(&f->set, archive);
}

/* The lengths depend on the tuned settings, and so on the seed, but not on which chains are run. */
static void choose_lengths(fit *f) {
    const mrf_fit_settings *settings = f->settings;
    const mrf_target *conditional = f->warmup->tuned.conditional;
    size_t size = conditional->site_pattern ? conditional->model->lattice->inside
                                            : 8 * conditional->typical_ties;
    if (settings->latent)
        f->set.latent_every = settings->latent_every ? settings->latent_every : 1 + size / 30000;
    if (!f->limit) {
        f->set.burn_in = mrf_burn_in(f->warmup, settings);
        f->limit = mrf_chain_length(f->warmup, settings);
    }
    /* No draws are worth more than independent ones, which those under an estimate nearly are. */
    double first = (f->warmup->tuned.method >= MRF_ESTIMATED ? 1.25 : 2) * (double)settings->ess;
    size_t draws = mrf_max(50 + (size_t)first / f->set.chains, mrf_draws_paid_for(f->warmup));
    if (!f->goal)
        f->goal = settings->ess ? mrf_min(f->limit, draws) : f->limit;
}

static mrf_status begin_output(fit *f) {
    mrf_arena *arena = f->cx->arena;
    const mrf_fit_settings *settings = f->settings;
    mrf_notes notes = {0};
    mrf_notes_set(arena, &notes, "chains", "%zu", f->set.chains);
    mrf_notes_set(arena, &notes, "first_chain", "%zu", f->set.first_chain);
    if (settings->ess)
        mrf_notes_set(arena, &notes, "ess", "%zu", settings->ess);
    mrf_notes_set(arena, &notes, settings->ess ? "max_draws" : "draws", "%zu", f->limit);
    mrf_notes_set(arena, &notes, "warmup", "%zu", f->set.burn_in);
    mrf_describe_tuned(arena, f->warmup, &notes);
    mrf_note_first_modes(arena, &f->set, &notes);
    MRF_TRY(mrf_check_memory(f->cx));
    return f->output->begin(f->output->context, &notes, f->set.columns, f->set.width);
}

static void thin(fit *f) {
    size_t each = f->set.chains * f->width, kept = 0;
    for (size_t i = 0; i < f->count / f->set.chains; i += 2)
        memmove(f->thetas + kept++ * each, f->thetas + i * each, each * sizeof(double));
    f->count = kept * f->set.chains;
    f->stride *= 2;
}

static mrf_status take_row(void *context, const double *row) {
    fit *f = context;
    size_t d = f->width;
    if (!f->settings->ess && f->count >= 2 * CHECKED_THETAS && f->count % (2 * f->set.chains) == 0)
        thin(f);
    if (f->set.given_out % f->stride == 0) {
        if (!mrf_reserve(f->cx->arena, &f->thetas, &f->capacity, f->count + 1, d * sizeof *row))
            return MRF_NO_MEMORY(f->cx);
        memcpy(f->thetas + f->count++ * d, row + 2, d * sizeof *row);
    }
    return f->output->row(f->output->context, row);
}

static mrf_status take_field(void *context, const double *row, const mrf_field *field) {
    const mrf_output *output = ((fit *)context)->output;
    return output->field(output->context, row, field);
}

static void estimate_parameter(void *argument, size_t parameter, unsigned thread) {
    fit *f = argument;
    size_t length = f->count / f->set.chains, modes = mrf_max(f->warmup->mode_count, 1);
    size_t chains = (f->set.chains + modes - 1) / modes; /* those in the first one's mode */
    double *draws = MRF_NEW(f->cx->arena, double, chains *length);
    (void)thread;
    if (!draws)
        return;
    for (size_t c = 0; c < chains; c++)
        for (size_t i = 0; i < length; i++)
            draws[c * length + i] =
                f->thetas[(i * f->set.chains + c * modes) * f->width + parameter];
    f->estimates[parameter] = mrf_estimate_chains(f->cx->arena, draws, chains, length);
    mrf_release(draws);
}

/* How many times as long the chains look as if they need to be; 1 or less if they are done. */
static double shortfall(fit *f) {
    double worst = 0;
    size_t families[MRF_FAMILIES] = {0};
    mrf_count_families(f->set.columns + 2, f->width, families);
    mrf_parallel(f->cx->pool, f->width, estimate_parameter, f);
    for (size_t i = 0; i < f->width; i++) {
        const mrf_estimate *e = f->estimates + i;
        if (mrf_is_fixed(&f->warmup->transform.model->parameters[i]))
            continue;
        if (isnan(e->ess_bulk) || isnan(e->ess_tail) || isnan(e->rhat))
            return 2;
        worst = fmax(worst, (double)f->settings->ess / fmin(e->ess_bulk, e->ess_tail));
        worst = fmax(worst, e->rhat < mrf_most_rhat(families, f->set.columns[2 + i]) ? 0 : 1.1);
    }
    return worst;
}

/* Draws are cheap beside the estimate that they use, so a block is used up before another is made;
 * and none is made after those that have failed the check.
 */
static void move_goal(fit *f) {
    double more = f->settings->ess && f->goal < f->limit ? shortfall(f) : 0;
    size_t block = f->warmup->tuned.method == MRF_ESTIMATED ? f->warmup->tuned.block : 0;
    size_t further = (size_t)((double)f->goal * mrf_clamp(more, 1.08, 2.5)) + 1;
    if (block && f->goal % block)
        further = mrf_min(further, (f->goal / block + 1) * block);
    f->ended = more <= 1 || (block && f->goal % block == 0 && mrf_estimate_has_failed(&f->set));
    if (!f->ended)
        f->goal = mrf_min(f->limit, further);
}

/* A stretch's length changes no result. One that the deadline cuts is dropped, so the checkpoint is
 * made while there is time for another. */
static mrf_status run_stretches(fit *f, mrf_checkpointer *checkpointer, const mrf_output *output) {
    mrf_context *cx = f->cx;
    mrf_chain_set *set = &f->set;
    double longest = fmin(STRETCH_SECONDS, checkpointer->save ? checkpointer->interval : INFINITY);
    if (cx->deadline > 0)
        longest = fmin(longest, (cx->deadline - mrf_seconds()) / FEWEST_STRETCHES);
    for (size_t stretch = 1; !f->ended && !f->cut_short;) {
        size_t end = set->burn_in + f->goal;
        double began = mrf_seconds();
        mrf_progress(cx, "sampling", (double)set->steps / (double)end);
        mrf_status status = mrf_chain_set_run(set, mrf_min(set->steps + stretch, end));
        if (status != MRF_OK && cx->interrupted && !mrf_out_of_time(cx))
            return mrf_checkpointer_save(cx, checkpointer, true, archive_fit, f);
        f->cut_short = mrf_timed_out(cx, status);
        if (status != MRF_OK)
            return f->cut_short ? MRF_OK : status;
        MRF_TRY(mrf_chain_set_give(set, output));
        double now = mrf_seconds();
        if (now - began < longest && stretch < LONGEST_STRETCH)
            stretch *= 2;
        if (set->steps == end)
            move_goal(f);
        f->cut_short = !f->ended && cx->deadline > 0 && now + 4 * longest > cx->deadline;
        MRF_TRY(mrf_checkpointer_save(cx, checkpointer, f->ended || f->cut_short, archive_fit, f));
    }
    return MRF_OK;
}

static mrf_status sample(fit *f, mrf_checkpointer *checkpointer) {
    mrf_context *cx = f->cx;
    const mrf_output output = {f, NULL, take_row, take_field};
    MRF_TRY(mrf_chain_set_give(&f->set, &output));
    double deadline = mrf_save_time(cx);
    mrf_status status = run_stretches(f, checkpointer, &output);
    cx->deadline = deadline;
    MRF_TRY(status);
    if (f->cut_short && !f->set.given_out)
        return MRF_FAIL(cx, "the time ran out after warm-up and before the first draw, with all of "
                            "the sampling still to do; allow more time");
    if (f->cut_short)
        mrf_warn(cx,
                 "the time ran out after %zu of %s%zu draws from each chain; allow more time, or "
                 "see what mrf-summarize says of these",
                 f->set.given_out, f->settings->ess ? "at least " : "", f->goal);
    else if (f->settings->ess && f->goal == f->limit && shortfall(f) > 1)
        mrf_warn(cx,
                 "{ess %zu} was not reached in %zu draws from each chain; raise {max-draws}, and "
                 "see what mrf-summarize says",
                 f->settings->ess, f->limit);
    return MRF_OK;
}

/* Its bridges need the exchange algorithm's settings, whatever made the draws. */
static mrf_status find_evidence(fit *f, mrf_notes *closing) {
    mrf_context *cx = f->cx;
    uint64_t key = mrf_key(f->settings->tuning.seed, MRF_KEY_EVIDENCE);
    mrf_status status = MRF_OK;
    if (f->warmup->tuned.method == MRF_ESTIMATED)
        status = mrf_tune_exchange(cx, f->warmup, mrf_key(key, UINT32_MAX));
    if (status == MRF_OK)
        status = mrf_estimate_evidence(cx, f->warmup, key, closing);
    if (!mrf_timed_out(cx, status))
        return status;
    mrf_warn(cx, "the time ran out before the evidence was estimated; allow more time");
    return MRF_OK;
}

/* Of the terms' parameters; NaN where it is not known. */
static double least_ess(fit *f) {
    const mrf_transform *transform = &f->warmup->transform;
    double least = NAN;
    for (size_t a = 0; f->warmup->tuned.method == MRF_ESTIMATED && a < transform->structural; a++) {
        estimate_parameter(f, transform->axes[a].parameter, 0);
        least = fmin(least, f->estimates[transform->axes[a].parameter].ess_bulk);
    }
    return f->stride == 1 || least < (double)f->count / 2 ? least : NAN; /* thinning hides more */
}

static mrf_status conclude(fit *f, mrf_notes *closing) {
    mrf_context *cx = f->cx;
    const mrf_warmup *w = f->warmup;
    mrf_progress(cx, "checking", 0);
    size_t d = w->transform.model->dimension;
    MRF_TRY(mrf_note_last_modes(cx, &f->set, f->thetas, f->count, closing));
    double ess = least_ess(f);
    mrf_note_prior_decides(cx, w->transform.model, f->thetas, f->count, closing);
    for (size_t i = 0; i < f->count; i++) /* the rest needs theta alone */
        memmove(f->thetas + i * d, f->thetas + i * f->width, d * sizeof(double));
    MRF_TRY(mrf_check_fit(cx, &f->set, f->thetas, f->count, ess, closing));
    if (mrf_uses_particles(&w->tuned))
        mrf_notes_set(cx->arena, closing, "log_phi_variance", "%.3g", w->log_phi_variance);
    if (f->settings->tuning.evidence)
        MRF_TRY(find_evidence(f, closing));
    mrf_progress(cx, NULL, 1);
    return mrf_check_memory(cx);
}

/* A stage that is cut off is dropped, so each is saved before it starts. */
static mrf_status warm_up(fit *f, mrf_checkpointer *checkpointer) {
    mrf_context *cx = f->cx;
    while (!f->warmup->done) {
        MRF_TRY(mrf_checkpointer_save(cx, checkpointer, true, archive_fit, f));
        mrf_status status = mrf_warm_up(cx, f->warmup);
        if (mrf_timed_out(cx, status))
            return MRF_FAIL(cx,
                            "the time ran out in stage %zu of warm-up, with the rest of it and all "
                            "of the sampling still to do; allow more time",
                            f->warmup->stage);
        MRF_TRY(status);
    }
    choose_lengths(f);
    return mrf_checkpointer_save(cx, checkpointer, !f->set.steps, archive_fit, f);
}

mrf_status mrf_fit(mrf_context *cx, const mrf_target *conditional, const mrf_fit_settings *settings,
                   const mrf_output *output, mrf_checkpointer *checkpointer, mrf_notes *closing) {
    mrf_checkpointer none = {0};
    if (!checkpointer)
        checkpointer = &none;
    fit f = {.cx = cx,
             .settings = settings,
             .output = output,
             .checkpointer = checkpointer,
             .stride = 1,
             .width = mrf_parameter_count(conditional->model)};
    f.estimates = MRF_NEW(cx->arena, mrf_estimate, f.width);
    MRF_TRY(mrf_warmup_new(cx, conditional, &settings->tuning, &f.warmup));
    f.set = (mrf_chain_set){.cx = cx,
                            .warmup = f.warmup,
                            .settings = settings,
                            .chains = settings->chains ? settings->chains : DEFAULT_CHAINS,
                            .first_chain = mrf_max(settings->first_chain, 1),
                            .remembers = checkpointer->save,
                            .spool = checkpointer->spool};
    MRF_TRY(mrf_chain_set_init(&f.set));
    MRF_TRY(mrf_checkpointer_load(cx, checkpointer, archive_fit, &f));
    MRF_TRY(warm_up(&f, checkpointer));
    MRF_TRY(begin_output(&f));
    MRF_TRY(sample(&f, checkpointer));
    return conclude(&f, closing);
}
