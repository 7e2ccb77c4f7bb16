/* All that warm-up knows, between any two of its stages. */
#pragma once

#include "adapt/settings.h"

enum { MRF_MAX_PILOTS = 32, MRF_PILOT_DRAWS = 2048 };

/* What warm-up could not put right. */
typedef enum {
    MRF_NO_DOUBT,
    MRF_UNSETTLED, /* the posterior was still moving, or its fields would not mix */
    MRF_UNWEIGHED, /* there is a phase that the bank is not joined to */
} mrf_doubt;

typedef struct {
    const mrf_settings *settings;
    mrf_chart chart;
    mrf_scheme scheme;
    size_t stage;  /* those that have been run */
    size_t rounds; /* since the reach last grew */
    bool settled, done;
    mrf_doubt doubt;

    /* Fields of the model. The scheme's design says where the next runs go. */
    mrf_bank bank;
    mrf_starts starts;
    size_t spacing; /* the sweeps between rows that the kernel's mixing asks for */
    double time;    /* of autocorrelation in the last runs, in sweeps */
    double effort;  /* of a round, in runs at that spacing */
    double banked;  /* the same, of the whole bank */
    mrf_log_z_error error;

    /* Draws of theta, as good as there are so far, and the chains that made them. */
    mrf_state first; /* the first estimate, and a hidden field there */
    double *centre, *draws;
    size_t draw_count;
    double effective; /* their number */
    mrf_state pilots[MRF_MAX_PILOTS];
    size_t pilot_count, pilot_iterations;
    double pilot_time; /* of autocorrelation, in turns of data augmentation */

    /* Pilots of the model's kernel; the metrics of its bridges, of the hidden field's and of
     * tempering; and the hidden field's starts. */
    mrf_atlas *drawn, *outer, *inner, *tempered, *hidden;
    double cost;             /* the work of an iteration */
    double log_phi_variance; /* under particle MCMC */
} mrf_warmup;
