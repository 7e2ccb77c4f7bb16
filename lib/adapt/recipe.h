/* Choosing how to draw from a target. */
#pragma once

#include "infer/simulate.h"

/* What the user fixed; NULL and zero are left to be chosen. */
typedef struct {
    const mrf_kernel *kernel;
    size_t sweeps;
} mrf_wish;

/* Surveys the atlas's anchors from far-apart starts, with each kernel worth trying, and keeps the
 * first kernel whose chains agree. Its runs last until the start is forgotten. They begin at the
 * anchors' fields; but with the plain Gibbs sampler or a given length, at the data. */
mrf_status mrf_choose_recipe(mrf_context *cx, const mrf_machine *machine, mrf_atlas *atlas,
                             mrf_wish wish, uint64_t key, mrf_recipe *recipe);

size_t mrf_sweeps_to_forget(const mrf_atlas *atlas);
/* Whether annealing between a network's phases is cheap enough to be tried unasked. */
bool mrf_can_afford_crossing(const mrf_target *target);
void mrf_describe_recipe(mrf_arena *arena, const mrf_recipe *recipe, mrf_notes *notes);

/* Refuses coupling from the past where the coupling is below zero: in `theta`, or if that is NULL,
 * anywhere in its prior. */
mrf_status mrf_check_kernel(mrf_context *cx, const mrf_kernel *kernel, const mrf_model *model,
                            const double *theta);
