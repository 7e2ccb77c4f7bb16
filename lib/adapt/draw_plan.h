/* Choosing how to draw from a target. */
#pragma once

#include "infer/simulate.h"

/* What the user fixed; NULL and zero are left to be chosen. */
typedef struct {
    const mrf_kernel *kernel;
    size_t sweeps;
    bool clustered; /* every run that follows will begin with clusters, as those of a bank do */
} mrf_draw_request;

/* Runs the pilot's points from far-apart starts, with each kernel worth trying, and keeps the
 * first kernel whose chains agree. Its runs last until the start is forgotten. They begin at the
 * pilot points' fields; but with the plain Gibbs sampler or a given length, at the data. */
mrf_status mrf_choose_draw_plan(mrf_context *cx, const mrf_machine *machine, mrf_pilot *pilot,
                                mrf_draw_request request, uint64_t key, mrf_draw_plan *draw_plan);

size_t mrf_sweeps_to_forget(const mrf_pilot *pilot);
/* Whether annealing between a network's phases is cheap enough to be tried unasked. */
bool mrf_can_afford_crossing(const mrf_target *target);
void mrf_describe_draw_plan(mrf_arena *arena, const mrf_draw_plan *draw_plan, mrf_notes *notes);

/* Refuses coupling from the past where the coupling is below zero: in `theta`, or if that is NULL,
 * anywhere in its prior. */
mrf_status mrf_check_kernel(mrf_context *cx, const mrf_kernel *kernel, const mrf_model *model,
                            const double *theta);
