/* All that warm-up knows, between any two of its stages. */
#pragma once

#include "adapt/settings.h"

enum { MRF_MAX_WARMUP_CHAINS = 32, MRF_WARMUP_DRAWS = 2048, MRF_MAX_MODES = 4 };

typedef struct {
    mrf_field field;
    double log_probability;
} mrf_mode;

/* What warm-up could not put right. */
typedef enum {
    MRF_NO_FAULT,
    MRF_UNSETTLED, /* the posterior was still moving, or its fields would not mix */
    MRF_UNWEIGHED, /* there is a phase that the bank is not joined to */
} mrf_warmup_fault;

typedef struct {
    const mrf_settings *settings;
    mrf_transform transform;
    mrf_tuned tuned;
    size_t stage;  /* those that have been run */
    size_t rounds; /* since the reach last grew */
    bool settled, done;
    mrf_warmup_fault fault;

    /* Fields of the model. The tuned design says where the next runs go. */
    mrf_bank bank;
    mrf_starts starts;
    size_t spacing; /* the sweeps between rows that the kernel's mixing asks for */
    double time;    /* of autocorrelation in the last runs, in sweeps */
    double effort;  /* of a round, in runs at that spacing */
    double banked;  /* the same, of the whole bank */
    mrf_log_z_error error;

    /* Draws of theta, as good as there are so far, and the chains that made them. */
    mrf_state first;               /* the first estimate, and a hidden field there */
    mrf_mode modes[MRF_MAX_MODES]; /* of the labels, where they were searched for */
    size_t mode_count;
    double *centre, *draws;
    size_t draw_count;
    double effective; /* their number */
    mrf_state chains[MRF_MAX_WARMUP_CHAINS];
    size_t chain_count, pilot_iterations;
    double chain_time; /* of autocorrelation, in turns of data augmentation */

    /* Pilots of the model's kernel; the metrics of its bridges, of the hidden field's and of
     * tempering; and the hidden field's starts. */
    mrf_pilot *drawn, *outer, *inner, *tempered, *hidden;
    double cost;             /* the work of an iteration */
    double log_phi_variance; /* under particle MCMC */
} mrf_warmup;
