#include "fit/version1.h"

#include "base/numeric.h"
#include "fit/archive.h"

enum { FINISHED = 4, ROUNDS = 6, STARTS = 32 };

/* The rules of that version, by which its rows were counted. */
static size_t chain_length(const mrf_fit_settings *settings, double cost) {
    static const struct {
        double cost;
        size_t draws;
    } defaults[] = {{1e4, 20000}, {1e5, 10000}, {3e5, 4000}, {3e6, 2000}};
    double ess = (double)settings->ess;
    if (settings->ess && !settings->max_draws)
        return (size_t)fmax(10 * ess, fmin(1e11 / cost, 100 * ess + 1e4));
    if (settings->ess || settings->draws)
        return settings->ess ? settings->max_draws : settings->draws;
    for (size_t i = 0; i < MRF_COUNT(defaults); i++)
        if (cost < defaults[i].cost)
            return defaults[i].draws;
    return 1000;
}

static size_t burn_in_length(const mrf_fit_settings *settings, bool rough) {
    if (settings->warmup.given)
        return settings->warmup.value;
    if (mrf_is_untuned(settings))
        return 500;
    return rough ? 100 : 15;
}

/* Each pilot had room for starts, and only the first had any. */
static void load_pilots(mrf_warmup *w, mrf_archive *archive) {
    mrf_tuned *s = &w->tuned;
    mrf_pilot *pilots[] = {w->drawn, w->outer, w->inner, w->tempered, w->hidden};
    for (size_t i = 0; i < MRF_COUNT(pilots); i++) {
        size_t starts = 0;
        mrf_archive_size(archive, &starts, i == 0 ? STARTS : 0);
        if (starts)
            mrf_starts_load_fields(s->machine->cx->arena, s->unconditional, starts, &w->starts,
                                   archive);
        mrf_pilot_archive(pilots[i], archive);
    }
    if (s->auxiliary.pilot && w->starts.count)
        s->auxiliary.starts = &w->starts;
}

bool mrf_load_version1(mrf_warmup *w, const mrf_fit_settings *settings, mrf_archive *archive,
                       size_t *burn_in, size_t *length) {
    size_t d = w->transform.model->dimension, stage = 0;
    bool rough = false, exploring = false;
    mrf_archive_size(archive, &stage, FINISHED);
    if (stage < FINISHED) {
        archive->next = archive->count;
        return false;
    }
    mrf_archive_size(archive, &(size_t){0}, ROUNDS);
    mrf_archive_flag(archive, &rough);
    mrf_archive_flag(archive, &exploring);
    mrf_exchange_archive(w, archive);
    load_pilots(w, archive);
    mrf_archive_doubles(archive, w->centre, d);
    mrf_archive_size(archive, &w->draw_count, MRF_WARMUP_DRAWS);
    mrf_archive_doubles(archive, w->draws, w->draw_count * d);
    mrf_archive_size(archive, &(size_t){0}, MRF_MAX_WARMUP_CHAINS);
    mrf_archive_size(archive, &w->pilot_iterations, SIZE_MAX);
    mrf_archive_doubles(archive, &w->cost, 1);
    mrf_archive_doubles(archive, &w->log_phi_variance, 1);
    w->done = true;
    if (rough)
        w->tuned.design.reach = exploring ? MRF_ALL_FIELDS : MRF_PHASES;
    archive->damaged |= !mrf_is_runnable(w);
    *burn_in = burn_in_length(settings, rough);
    *length = chain_length(settings, w->cost);
    return true;
}
