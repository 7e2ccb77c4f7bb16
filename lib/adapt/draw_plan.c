#include "adapt/draw_plan.h"

#include "adapt/pilot_run.h"
#include "adapt/schedule.h"
#include "base/numeric.h"
#include "model/theta.h"

bool mrf_can_afford_crossing(const mrf_target *target) {
    return !mrf_anneal_kernel.lacks(target) && mrf_anneal_kernel.cost(target) < AFFORDABLE_JUMP;
}

void mrf_describe_draw_plan(mrf_arena *arena, const mrf_draw_plan *draw_plan, mrf_notes *notes) {
    mrf_notes_set(arena, notes, "sampler", "%s", draw_plan->kernel->name);
    mrf_notes_set(arena, notes, "aux_sweeps", "%zu", draw_plan->sweeps);
    mrf_notes_set(arena, notes, "aux_start",
                  draw_plan->starts || draw_plan->pilot ? "pilot" : "data");
}

size_t mrf_sweeps_to_forget(const mrf_pilot *pilot) {
    double memory = mrf_pilot_memory(pilot);
    if (pilot->count > 1)
        return (size_t)ceil(fmax(SCATTERED_SLACK * memory, FEWEST_SCATTERED_SWEEPS));
    return (size_t)ceil(fmax(memory, FEWEST_LONE_SWEEPS));
}

static double draw_cost(const mrf_pilot *pilot, const mrf_kernel *kernel) {
    return mrf_pilot_memory(pilot) * kernel->cost(pilot->target);
}

static size_t faults(const mrf_pilot *pilot) {
    size_t count = mrf_pilot_unsettled(pilot);
    return count > pilot->count / SLOW_POINTS ? count : 0;
}

static bool is_worth_trying(const mrf_pilot *pilot, const mrf_kernel *best,
                            const mrf_kernel *next) {
    const mrf_target *target = pilot->target;
    if (target->site_pattern)
        return faults(pilot) || draw_cost(pilot, best) > WORTH_TRYING * next->cost(target);
    return faults(pilot) && mrf_can_afford_crossing(target);
}

static mrf_status try_kernel(mrf_context *cx, const mrf_machine *machine, mrf_pilot *pilot,
                             mrf_pilot_plan plan, const mrf_kernel **best) {
    mrf_arena *arena = mrf_arena_new(cx->arena);
    mrf_pilot *trial = mrf_pilot_new(arena, pilot->target, pilot->count);
    MRF_TRY(mrf_check_memory(cx));
    mrf_pilot_copy(trial, pilot);
    MRF_TRY(mrf_run_pilot(cx, machine, trial, plan));
    if (faults(pilot) ? 2 * faults(trial) <= faults(pilot)
                      : !faults(trial) && draw_cost(trial, plan.kernel) < draw_cost(pilot, *best)) {
        mrf_pilot_copy(pilot, trial);
        *best = plan.kernel;
    }
    mrf_arena_free(arena);
    return MRF_OK;
}

mrf_status mrf_choose_draw_plan(mrf_context *cx, const mrf_machine *machine, mrf_pilot *pilot,
                                mrf_draw_request request, uint64_t key, mrf_draw_plan *draw_plan) {
    bool exact = request.kernel && request.kernel->exact;
    const mrf_kernel *kernels[MRF_MAX_CANDIDATES] = {request.kernel};
    size_t count = request.kernel && !exact ? 1 : mrf_candidate_kernels(pilot->target, kernels);
    const mrf_kernel *best = kernels[0];
    MRF_TRY(
        mrf_run_pilot(cx, machine, pilot, (mrf_pilot_plan){best, true, key, request.clustered}));
    for (size_t i = 1; i < count && !exact; i++)
        if (is_worth_trying(pilot, best, kernels[i]))
            MRF_TRY(try_kernel(cx, machine, pilot, (mrf_pilot_plan){kernels[i], true, key, false},
                               &best));
    *draw_plan = (mrf_draw_plan){.kernel = exact ? request.kernel : best,
                                 .sweeps = exact ? 1 : mrf_sweeps_to_forget(pilot),
                                 .pilot = pilot,
                                 .settling = (size_t)mrf_pilot_settling(pilot),
                                 .unsettled = !exact && faults(pilot)};
    if (best == &mrf_anneal_kernel)
        draw_plan->sweeps = (size_t)fmax(ceil(mrf_pilot_memory(pilot)), FEWEST_ANNEALINGS);
    if (request.sweeps || request.kernel == &mrf_gibbs_kernel) {
        draw_plan->pilot = NULL;
        draw_plan->sweeps = request.sweeps ? request.sweeps : 2 * draw_plan->sweeps;
    }
    return MRF_OK;
}

mrf_status mrf_check_kernel(mrf_context *cx, const mrf_kernel *kernel, const mrf_model *model,
                            const double *theta) {
    for (size_t s = 0; kernel == &mrf_cftp_kernel && s < model->statistic_count; s++) {
        double low, high;
        mrf_parameter_range(mrf_parameter_of(model, s), &low, &high);
        if (theta && !model->statistics[s].is_pinned)
            low = theta[model->statistics[s].parameter];
        if (model->statistics[s].part->binning == &mrf_link_bins && low < 0)
            return MRF_REFUSE(
                cx, "{sampler cftp} needs a coupling that is never below 0; use {sampler auto}");
    }
    return MRF_OK;
}
