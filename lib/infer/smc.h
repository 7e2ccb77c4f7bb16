/* An SMC sampler (Del Moral, Doucet and Jasra 2006) for one member of a target's family. It starts
 * from a distribution that can be summed and drawn exactly, and gives an unbiased estimate of the
 * member's sum: phi given data, and Z for the unconditional model. */
#pragma once

#include "infer/origin.h"
#include "infer/path.h"

typedef enum { MRF_ANY_PATH, MRF_HOT, MRF_TEMPER, MRF_IMPORTANCE } mrf_smc_path;

typedef struct {
    size_t particles, targets; /* the first and the last are among the targets */
    const mrf_kernel *kernel;  /* for tempering; hot coupling uses Gibbs */
    const mrf_pilot *pilot;    /* spaces the tempering; or NULL */
    mrf_smc_path path;
    bool uniform_start; /* temper all of eta, the noise too, from zero in even steps */
    /* If positive, the friction of a path that has those targets. A run on another has more or
     * fewer, by theta alone, so that its estimate is about as good. */
    double friction;
} mrf_smc_plan;

typedef struct mrf_smc mrf_smc;

/* The work of a run. */
double mrf_smc_cost(const mrf_target *target, const mrf_smc_plan *plan);

/* NULL when memory runs out. */
mrf_smc *mrf_smc_new(mrf_arena *arena, const mrf_machine *machine, const mrf_target *target,
                     const mrf_smc_plan *plan);
/* Returns the log of the estimate. It uses the pool's threads if they are free. */
double mrf_smc_run(mrf_smc *smc, const double *theta, uint64_t key);

/* Of the last run: the particles' weights, which sum to one; a particle; its resamplings. */
const double *mrf_smc_weights(const mrf_smc *smc);
void mrf_smc_particle(mrf_smc *smc, size_t index, mrf_field *field);
size_t mrf_smc_resamplings(const mrf_smc *smc);

/* The log of the number of fields that a target with no data allows: exact, unless it has walls. */
double mrf_log_field_count(mrf_arena *arena, const mrf_machine *machine, const mrf_target *target);

/* Stratified resampling: one ancestor from each of `drawn` equal slices of the weights' sum. */
void mrf_stratify(const double *weights, size_t count, size_t drawn, mrf_rng *rng,
                  uint32_t *ancestors);
