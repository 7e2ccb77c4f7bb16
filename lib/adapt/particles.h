/* Choosing the path, the targets and the particles of an SMC sampler. */
#pragma once

#include "infer/smc.h"

typedef struct {
    const mrf_machine *machine;
    mrf_pilot *pilot; /* of the target; its points are moved onto the tempering paths */
    const double *thetas;
    size_t count;    /* of the values of theta at which the sampler will run */
    size_t tempered; /* the particles for tempering, unless the plan says */
    double variance; /* wanted of the log of the estimate */
    double budget;   /* the work of a run, past which the variance is left to grow */
    uint64_t key;
    double least; /* the work that a run may as well have, beside what else is done */
} mrf_smc_request;

/* Refuses a plan that does not suit the target. */
mrf_status mrf_check_smc(mrf_context *cx, const mrf_target *target, const mrf_smc_plan *plan);
/* Fills in what the plan leaves at zero. `variance` is what the path's length predicts, or 0. */
mrf_status mrf_plan_smc(mrf_context *cx, const mrf_smc_request *request, mrf_smc_plan *plan,
                        double *variance);
/* Measures the variance, and brings it to the request's by whichever of the targets and the
 * particles the user's plan left open. */
mrf_status mrf_refine_smc(mrf_context *cx, const mrf_smc_request *request,
                          const mrf_smc_plan *asked, mrf_smc_plan *plan, double *variance);

void mrf_describe_smc(mrf_arena *arena, const mrf_smc_plan *plan, mrf_notes *notes);
