/* What a user may fix of the samplers, in warm-up's place. Zero leaves a thing to be chosen. */
#pragma once

#include "adapt/draw_plan.h"
#include "infer/chain/chain.h"

/* For a count that may be fixed at zero. */
typedef struct {
    bool given;
    size_t value;
} mrf_maybe;

typedef struct {
    mrf_method method;
    uint64_t seed;
    const double *start; /* a theta, with NaN for what is left open */
    double proposal_variance;
    mrf_draw_request auxiliary;
    mrf_maybe bridges;
    bool even, hidden_unbridged;
    size_t latent_sweeps;
    mrf_smc_plan smc;
    bool evidence; /* will be estimated, which needs a proposal that was fitted */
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
