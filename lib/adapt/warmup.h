/* Warm-up goes from a problem to a scheme, by the seed alone, so every chain in every process gets
 * the same one. warmup.c has its schedule, and schedule.h its numbers. */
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

/* Refuses settings that do not suit the problem. */
mrf_status mrf_warmup_new(mrf_context *cx, const mrf_target *given, const mrf_settings *settings,
                          mrf_warmup **warmup);
/* Runs the next stage. It can be saved between any two. */
mrf_status mrf_warm_up(mrf_context *cx, mrf_warmup *warmup);

/* The iterations that a chain discards, and the draws that it keeps, or under an ESS its most. */
size_t mrf_burn_in(const mrf_warmup *warmup);
size_t mrf_chain_length(const mrf_warmup *warmup);
/* Gives a chain its first theta and field. They lie wider than the posterior, so that R-hat can
 * tell if chains fail to meet. */
void mrf_start_chain(const mrf_warmup *warmup, mrf_rng *rng, mrf_state *state);
/* A field that suits the state's theta. */
void mrf_place_field(const mrf_warmup *warmup, mrf_state *state);
