/* What mrf-exchange, mrf-pmcmc and mrf-abcsmc share: from the data to a stream of draws. */
#pragma once

#include "checkpoint.h"
#include "fit/fit.h"
#include "sampling.h"

#define FIT_OPTIONS                                                                                \
    OPT_SAMPLER, OPT_AUX_SWEEPS, OPT_PROPOSAL_VARIANCE, OPT_CHECKPOINT, OPT_CHECKPOINT_INTERVAL,   \
        OPT_MAX_TIME, OPT_SEED, SPACE_OPTIONS, INPUT_OPTIONS, OUTPUT_OPTIONS
#define CHAIN_OPTIONS                                                                              \
    LENGTH_OPTIONS, OPT_EVIDENCE, OPT_LATENT, OPT_LATENT_EVERY, OPT_START, OPT_BRIDGES, OPT_SPACING

typedef struct {
    tool *t;
    mrf_problem problem;
    checkpoint checkpoint;
    mrf_output output;
    mrf_notes closing;

    mrf_header header;
    mrf_writer *writer;
    field_output latent;
} fitting;

/* Reads the problem, reviews it, and opens the checkpoint. `noise` is the tool's default. */
mrf_status fitting_open(tool *t, const char *noise, fitting *f);
/* Finishes the streams if `status` is MRF_OK, and abandons them otherwise. */
mrf_status fitting_close(fitting *f, mrf_status status);

/* The whole of a tool that runs Markov chains. */
mrf_status run_chains(tool *t, const char *noise);
