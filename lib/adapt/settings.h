/* What a user may fix of a fit by MCMC. Zero leaves a thing to be chosen. */
#pragma once

#include "adapt/recipe.h"
#include "infer/chain/chain.h"

/* For a count that may be fixed at zero. */
typedef struct {
    bool given;
    size_t value;
} mrf_maybe;

typedef struct {
    mrf_method method;
    uint64_t seed;
    size_t chains, first_chain;
    size_t draws, ess, max_draws;
    mrf_maybe warmup;
    const double *start;   /* a theta, with NaN for what is left open */
    mrf_maybe start_field; /* an mrf_start */

    double proposal_variance;
    mrf_wish auxiliary;
    mrf_maybe bridges;
    bool even, uncarried;
    size_t latent_sweeps;
    mrf_smc_plan smc;

    bool latent, recycle; /* give the hidden fields; as all the particles, weighted */
    size_t latent_every;
    bool evidence;
} mrf_settings;

/* The parts of a seed. */
enum {
    MRF_KEY_WARMUP,
    MRF_KEY_CHAINS,
    MRF_KEY_CHECK,
    MRF_KEY_EVIDENCE,
    MRF_KEY_BLOCKS,
    MRF_KEY_PHASES
};
