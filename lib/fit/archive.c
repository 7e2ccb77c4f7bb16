#include "fit/archive.h"

enum { LONGEST_RUN = 1024 };

/* The kernel, or NULL, by its place in the registry. */
static void archive_kernel(const mrf_kernel **kernel, mrf_archive *archive) {
    size_t count = 0, place = 0;
    for (; mrf_kernels[count]; count++)
        if (mrf_kernels[count] == *kernel)
            place = count + 1;
    mrf_archive_size(archive, &place, count);
    *kernel = place ? mrf_kernels[place - 1] : NULL;
}

void mrf_recipe_archive(mrf_recipe *recipe, const mrf_atlas *atlas, mrf_archive *archive) {
    bool anchored = recipe->atlas;
    archive_kernel(&recipe->kernel, archive);
    mrf_archive_size(archive, &recipe->sweeps, SIZE_MAX);
    mrf_archive_size(archive, &recipe->settling, SIZE_MAX);
    mrf_archive_flag(archive, &recipe->unsettled);
    mrf_archive_flag(archive, &anchored);
    recipe->atlas = anchored ? atlas : NULL;
}

static void archive_bridging(mrf_bridging *b, mrf_archive *archive) {
    archive_kernel(&b->kernel, archive);
    mrf_archive_flag(archive, &b->even);
    mrf_archive_flag(archive, &b->fixed);
    mrf_archive_size(archive, &b->most, SIZE_MAX);
    mrf_archive_size(archive, &b->sweeps, SIZE_MAX);
    mrf_archive_doubles(archive, &b->variance, 1);
    mrf_archive_doubles(archive, &b->overhead, 1);
}

void mrf_exchange_archive(mrf_warmup *w, mrf_archive *archive) {
    mrf_scheme *s = &w->scheme;
    size_t method = s->method, path = s->smc.path;
    bool spaced = s->smc.atlas;
    mrf_archive_size(archive, &method, MRF_ESTIMATED);
    mrf_proposal_archive(&s->proposal, archive);
    mrf_recipe_archive(&s->auxiliary, w->drawn, archive);
    archive_bridging(&s->of_auxiliary, archive);
    archive_bridging(&s->of_hidden, archive);
    archive_kernel(&s->latent_kernel, archive);
    mrf_archive_size(archive, &s->latent_sweeps, SIZE_MAX);
    mrf_archive_size(archive, &path, MRF_IMPORTANCE);
    mrf_archive_size(archive, &s->smc.particles, UINT32_MAX);
    mrf_archive_size(archive, &s->smc.targets, SIZE_MAX);
    archive_kernel(&s->smc.kernel, archive);
    mrf_archive_flag(archive, &s->smc.uniform_start);
    mrf_archive_flag(archive, &spaced);
    s->method = (mrf_method)method;
    s->smc.path = (mrf_path)path;
    s->smc.atlas = spaced ? w->tempered : NULL;
}

static bool suits(const mrf_kernel *kernel, const mrf_target *target) {
    return kernel && !kernel->lacks(target);
}

bool mrf_is_runnable(const mrf_warmup *w) {
    const mrf_scheme *s = &w->scheme;
    if (!suits(s->auxiliary.kernel, s->alone) || !suits(s->of_auxiliary.kernel, s->alone) ||
        !suits(s->design.run.kernel, s->alone) || !suits(s->latent_kernel, s->given) ||
        !suits(s->of_hidden.kernel, s->given))
        return false;
    if (s->auxiliary.starts && !w->starts.count)
        return false;
    if (!w->done)
        return w->stage == 0 || (w->pilot_count && w->draw_count && w->spacing && w->bank.length);
    if (s->method == MRF_ESTIMATED)
        return s->block && s->design.runs && w->bank.length && w->draw_count;
    return !mrf_uses_particles(s) || suits(s->smc.kernel, s->given);
}

static void archive_design(mrf_warmup *w, mrf_archive *archive) {
    mrf_design *design = &w->scheme.design;
    size_t reach = design->reach;
    double *numbers[] = {&design->run.stride, &design->run.ceiling, &design->order,
                         &design->low,        &design->high,        &design->most};
    archive_kernel(&design->run.kernel, archive);
    mrf_archive_size(archive, &reach, MRF_ALL_FIELDS);
    mrf_archive_size(archive, &design->runs, MRF_MAX_RUNS);
    mrf_archive_size(archive, &design->run.length, LONGEST_RUN);
    mrf_archive_size(archive, &design->run.spacing, SIZE_MAX);
    for (size_t i = 0; i < MRF_COUNT(numbers); i++)
        mrf_archive_doubles(archive, numbers[i], 1);
    mrf_archive_size(archive, &design->covering, MRF_MAX_RUNS);
    mrf_archive_doubles(archive, design->aims, MRF_AIMS);
    design->reach = (mrf_reach)reach;
    design->theta_count = w->draw_count;
    w->bank.length = design->run.length;
}

static void archive_progress(mrf_warmup *w, mrf_archive *archive) {
    mrf_scheme *s = &w->scheme;
    size_t doubt = w->doubt;
    size_t *counts[] = {&w->stage, &w->rounds, &w->spacing, &w->pilot_iterations,
                        &s->turns, &s->block};
    double *numbers[] = {&w->effort,           &w->time,      &w->banked,      &w->error.noise,
                         &w->error.misfit,     &w->effective, &w->pilot_time,  &w->cost,
                         &w->log_phi_variance, &s->tolerance, &s->smc.friction};
    for (size_t i = 0; i < MRF_COUNT(counts); i++)
        mrf_archive_size(archive, counts[i], SIZE_MAX);
    for (size_t i = 0; i < MRF_COUNT(numbers); i++)
        mrf_archive_doubles(archive, numbers[i], 1);
    mrf_archive_flag(archive, &w->settled);
    mrf_archive_flag(archive, &w->done);
    mrf_archive_size(archive, &doubt, MRF_UNWEIGHED);
    w->doubt = (mrf_doubt)doubt;
}

static void archive_draws(mrf_arena *arena, mrf_warmup *w, mrf_archive *archive) {
    size_t d = w->chart.model->dimension;
    mrf_archive_doubles(archive, w->centre, d);
    mrf_archive_size(archive, &w->draw_count, MRF_PILOT_DRAWS);
    mrf_archive_doubles(archive, w->draws, w->draw_count * d);
    mrf_state_archive(&w->first, w->scheme.given, archive);
    mrf_archive_size(archive, &w->pilot_count, MRF_MAX_PILOTS);
    for (size_t i = 0; i < w->pilot_count; i++) {
        if (archive->loading)
            w->pilots[i] = mrf_state_new(arena, w->scheme.given);
        if (!mrf_arena_failed(arena))
            mrf_state_archive(&w->pilots[i], w->scheme.given, archive);
    }
}

void mrf_warmup_archive(mrf_warmup *w, mrf_archive *archive) {
    mrf_scheme *s = &w->scheme;
    mrf_arena *arena = s->machine->cx->arena;
    mrf_atlas *atlases[] = {w->drawn, w->outer, w->inner, w->tempered, w->hidden};
    bool banked = s->auxiliary.starts;
    archive_progress(w, archive);
    archive_draws(arena, w, archive);
    mrf_exchange_archive(w, archive);
    mrf_archive_flag(archive, &banked);
    s->auxiliary.starts = banked ? &w->starts : NULL;
    mrf_conditional_archive(&s->conditional, archive);
    archive_design(w, archive);
    for (size_t i = 0; i < MRF_COUNT(atlases); i++)
        mrf_atlas_archive(atlases[i], archive);
    mrf_starts_archive(arena, s->alone, &w->starts, archive);
    mrf_bank_archive(arena, &w->bank, archive);
    archive->damaged |= archive->loading && !mrf_is_runnable(w);
}
