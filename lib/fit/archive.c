#include "fit/archive.h"

#include "adapt/modes.h"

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

void mrf_draw_plan_archive(mrf_draw_plan *draw_plan, const mrf_pilot *pilot, mrf_archive *archive) {
    bool piloted = draw_plan->pilot;
    archive_kernel(&draw_plan->kernel, archive);
    mrf_archive_size(archive, &draw_plan->sweeps, SIZE_MAX);
    mrf_archive_size(archive, &draw_plan->settling, SIZE_MAX);
    mrf_archive_flag(archive, &draw_plan->unsettled);
    mrf_archive_flag(archive, &piloted);
    draw_plan->pilot = piloted ? pilot : NULL;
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
    mrf_tuned *s = &w->tuned;
    size_t method = s->method, path = s->smc.path;
    bool spaced = s->smc.pilot;
    mrf_archive_size(archive, &method, s->summing.pairs ? MRF_SUMMED : MRF_ESTIMATED);
    mrf_proposal_archive(&s->proposal, archive);
    mrf_draw_plan_archive(&s->auxiliary, w->drawn, archive);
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
    s->smc.path = (mrf_smc_path)path;
    s->smc.pilot = spaced ? w->tempered : NULL;
}

static bool suits(const mrf_kernel *kernel, const mrf_target *target) {
    return kernel && !kernel->lacks(target);
}

bool mrf_is_runnable(const mrf_warmup *w) {
    const mrf_tuned *s = &w->tuned;
    if (!suits(s->auxiliary.kernel, s->unconditional) ||
        !suits(s->of_auxiliary.kernel, s->unconditional) ||
        !suits(s->design.run.kernel, s->unconditional) ||
        !suits(s->latent_kernel, s->conditional) || !suits(s->of_hidden.kernel, s->conditional))
        return false;
    if (s->auxiliary.starts && !w->starts.count)
        return false;
    if (!w->done)
        return w->stage == 0 || (w->chain_count && w->draw_count && w->spacing && w->bank.length);
    if (s->method == MRF_SUMMED)
        return w->chain_count && s->summing.metric.step > 0;
    if (s->method == MRF_ESTIMATED)
        return s->block && s->design.runs && w->bank.length && w->draw_count;
    return !mrf_uses_particles(s) || suits(s->smc.kernel, s->conditional);
}

static void archive_design(mrf_warmup *w, mrf_archive *archive) {
    mrf_design *design = &w->tuned.design;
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
    mrf_archive_doubles(archive, design->centres, MRF_CENTRES);
    design->reach = (mrf_reach)reach;
    design->theta_count = w->draw_count;
    w->bank.length = design->run.length;
}

static void archive_progress(mrf_warmup *w, mrf_archive *archive) {
    mrf_tuned *s = &w->tuned;
    size_t fault = w->fault;
    size_t *counts[] = {&w->stage, &w->rounds, &w->spacing, &w->pilot_iterations,
                        &s->turns, &s->block};
    double *numbers[] = {&w->effort,           &w->time,      &w->banked,      &w->error.noise,
                         &w->error.misfit,     &w->effective, &w->chain_time,  &w->cost,
                         &w->log_phi_variance, &s->tolerance, &s->smc.friction};
    for (size_t i = 0; i < MRF_COUNT(counts); i++)
        mrf_archive_size(archive, counts[i], SIZE_MAX);
    for (size_t i = 0; i < MRF_COUNT(numbers); i++)
        mrf_archive_doubles(archive, numbers[i], 1);
    mrf_archive_flag(archive, &w->settled);
    mrf_archive_flag(archive, &w->done);
    mrf_archive_size(archive, &fault, MRF_UNWEIGHED);
    w->fault = (mrf_warmup_fault)fault;
}

static void archive_draws(mrf_arena *arena, mrf_warmup *w, mrf_archive *archive) {
    size_t d = w->transform.model->dimension;
    mrf_archive_doubles(archive, w->centre, d);
    mrf_archive_size(archive, &w->draw_count, MRF_WARMUP_DRAWS);
    mrf_archive_doubles(archive, w->draws, w->draw_count * d);
    mrf_state_archive(&w->first, w->tuned.conditional, archive);
    mrf_archive_size(archive, &w->chain_count, MRF_MAX_WARMUP_CHAINS);
    for (size_t i = 0; i < w->chain_count; i++) {
        if (archive->loading)
            w->chains[i] = mrf_state_new(arena, w->tuned.conditional);
        if (!mrf_arena_failed(arena))
            mrf_state_archive(&w->chains[i], w->tuned.conditional, archive);
    }
}

static void archive_modes(mrf_arena *arena, mrf_warmup *w, mrf_archive *archive) {
    mrf_archive_size(archive, &w->mode_count, MRF_MAX_MODES);
    for (mrf_mode *mode = w->modes; mode < w->modes + w->mode_count; mode++) {
        if (archive->loading)
            mode->field = mrf_field_new(arena, w->transform.model->space);
        if (!mrf_arena_failed(arena))
            mrf_target_field_archive(w->tuned.conditional, &mode->field, archive);
        mrf_archive_doubles(archive, &mode->log_probability, 1);
    }
}

void mrf_warmup_archive(mrf_warmup *w, mrf_archive *archive) {
    mrf_tuned *s = &w->tuned;
    mrf_arena *arena = s->machine->cx->arena;
    mrf_pilot *pilots[] = {w->drawn, w->outer, w->inner, w->tempered, w->hidden};
    bool banked = s->auxiliary.starts;
    archive_progress(w, archive);
    archive_draws(arena, w, archive);
    mrf_exchange_archive(w, archive);
    mrf_archive_flag(archive, &banked);
    s->auxiliary.starts = banked ? &w->starts : NULL;
    mrf_slice_sampler_archive(&s->slice, archive);
    archive_design(w, archive);
    for (size_t i = 0; i < MRF_COUNT(pilots); i++)
        mrf_pilot_archive(pilots[i], archive);
    mrf_starts_archive(arena, s->unconditional, &w->starts, archive);
    mrf_bank_archive(arena, &w->bank, archive);
    if (mrf_may_have_modes(s->conditional))
        archive_modes(arena, w, archive);
    if (s->summing.pairs) {
        mrf_archive_doubles(archive, s->summing.metric.factor, mrf_metric_size(&s->summing.metric));
        mrf_archive_doubles(archive, &s->summing.metric.step, 1);
    }
    archive->damaged |= archive->loading && !mrf_is_runnable(w);
}
