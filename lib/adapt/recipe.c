#include "adapt/recipe.h"

#include "adapt/schedule.h"
#include "adapt/survey.h"
#include "base/numeric.h"
#include "model/theta.h"

bool mrf_can_afford_crossing(const mrf_target *target) {
    return !mrf_anneal_kernel.lacks(target) && mrf_anneal_kernel.cost(target) < AFFORDABLE_JUMP;
}

void mrf_describe_recipe(mrf_arena *arena, const mrf_recipe *recipe, mrf_notes *notes) {
    mrf_notes_set(arena, notes, "sampler", "%s", recipe->kernel->name);
    mrf_notes_set(arena, notes, "aux_sweeps", "%zu", recipe->sweeps);
    mrf_notes_set(arena, notes, "aux_start", recipe->starts || recipe->atlas ? "pilot" : "data");
}

size_t mrf_sweeps_to_forget(const mrf_atlas *atlas) {
    double memory = mrf_atlas_memory(atlas);
    if (atlas->count > 1)
        return (size_t)ceil(fmax(SCATTERED_SLACK * memory, FEWEST_SCATTERED_SWEEPS));
    return (size_t)ceil(fmax(memory, FEWEST_LONE_SWEEPS));
}

static double draw_cost(const mrf_atlas *atlas, const mrf_kernel *kernel) {
    return mrf_atlas_memory(atlas) * kernel->cost(atlas->target);
}

static size_t faults(const mrf_atlas *atlas) {
    size_t count = mrf_atlas_unsettled(atlas);
    return count > atlas->count / SLOW_ANCHORS ? count : 0;
}

static bool is_worth_trying(const mrf_atlas *atlas, const mrf_kernel *best,
                            const mrf_kernel *next) {
    const mrf_target *target = atlas->target;
    if (target->site_view)
        return faults(atlas) || draw_cost(atlas, best) > WORTH_TRYING * next->cost(target);
    return faults(atlas) && mrf_can_afford_crossing(target);
}

static mrf_status try_kernel(mrf_context *cx, const mrf_machine *machine, mrf_atlas *atlas,
                             mrf_survey_plan plan, const mrf_kernel **best) {
    mrf_arena *arena = mrf_arena_new(cx->arena);
    mrf_atlas *trial = mrf_atlas_new(arena, atlas->target, atlas->count);
    MRF_TRY(mrf_check_memory(cx));
    mrf_atlas_copy(trial, atlas);
    MRF_TRY(mrf_survey(cx, machine, trial, plan));
    if (faults(atlas) ? 2 * faults(trial) <= faults(atlas)
                      : !faults(trial) && draw_cost(trial, plan.kernel) < draw_cost(atlas, *best)) {
        mrf_atlas_copy(atlas, trial);
        *best = plan.kernel;
    }
    mrf_arena_free(arena);
    return MRF_OK;
}

mrf_status mrf_choose_recipe(mrf_context *cx, const mrf_machine *machine, mrf_atlas *atlas,
                             mrf_wish wish, uint64_t key, mrf_recipe *recipe) {
    bool exact = wish.kernel && wish.kernel->exact;
    const mrf_kernel *kernels[MRF_MAX_CANDIDATES] = {wish.kernel};
    size_t count = wish.kernel && !exact ? 1 : mrf_candidate_kernels(atlas->target, kernels);
    const mrf_kernel *best = kernels[0];
    MRF_TRY(mrf_survey(cx, machine, atlas, (mrf_survey_plan){best, true, key}));
    for (size_t i = 1; i < count && !exact; i++)
        if (is_worth_trying(atlas, best, kernels[i]))
            MRF_TRY(
                try_kernel(cx, machine, atlas, (mrf_survey_plan){kernels[i], true, key}, &best));
    *recipe = (mrf_recipe){.kernel = exact ? wish.kernel : best,
                           .sweeps = exact ? 1 : mrf_sweeps_to_forget(atlas),
                           .atlas = atlas,
                           .settling = (size_t)mrf_atlas_settling(atlas),
                           .unsettled = !exact && faults(atlas)};
    if (best == &mrf_anneal_kernel)
        recipe->sweeps = (size_t)fmax(ceil(mrf_atlas_memory(atlas)), FEWEST_ANNEALINGS);
    if (wish.sweeps || wish.kernel == &mrf_gibbs_kernel) {
        recipe->atlas = NULL;
        recipe->sweeps = wish.sweeps ? wish.sweeps : 2 * recipe->sweeps;
    }
    return MRF_OK;
}

mrf_status mrf_check_kernel(mrf_context *cx, const mrf_kernel *kernel, const mrf_model *model,
                            const double *theta) {
    for (size_t s = 0; kernel == &mrf_cftp_kernel && s < model->statistic_count; s++) {
        double low, high;
        mrf_parameter_range(mrf_parameter_of(model, s), &low, &high);
        if (theta)
            low = theta[model->statistics[s].parameter];
        if (model->statistics[s].part->census == &mrf_link_census && low < 0)
            return MRF_REFUSE(
                cx, "{sampler cftp} needs a coupling that is never below 0; use {sampler auto}");
    }
    return MRF_OK;
}
