/* Warm-up settles a scheme from the seed alone, so every chain in every process gets the same one.
 * It goes in stages, between which it can be saved:
 *
 * 1. A search for the mode, and a normal approximation there.
 * 2. Rounds of pilot chains, which refit the proposal, the kernels and the bridges. They always use
 *    data augmentation, and of the user's settings only the auxiliary draw's.
 * 3. A check of the auxiliary draws, the SMC sampler's plan, and the user's settings. */
#pragma once

#include "infer/settings.h"

enum { MRF_ROUNDS = 6, MRF_FEW_PILOTS = 4, MRF_MAX_PILOTS = 24, MRF_PILOT_DRAWS = 2048 };

typedef struct {
    const mrf_settings *settings;
    mrf_chart chart;
    mrf_scheme scheme;

    size_t stage, round;
    bool done;
    bool rough;     /* the posterior may be far from normal, so pilots visit many anchors */
    bool exploring; /* it may have other modes too, so they start all over the prior */
    /* The auxiliary draws' starts; the metrics of their bridges, of the hidden field's and of
     * tempering; and the hidden field's starts. */
    mrf_atlas *drawn, *outer, *inner, *tempered, *hidden;
    double *centre; /* a theta in the thick of the posterior */
    double *draws;  /* of theta, as good as there are so far */
    size_t draw_count;
    mrf_state pilots[MRF_MAX_PILOTS];
    size_t pilot_count, pilot_iterations;
    double cost;             /* rough nanoseconds for an iteration */
    double log_phi_variance; /* under particle MCMC */
} mrf_warmup;

/* Refuses settings that do not suit the problem. */
mrf_status mrf_warmup_new(mrf_context *cx, const mrf_target *given, const mrf_settings *settings,
                          mrf_warmup **warmup);
/* Runs the next stage. */
mrf_status mrf_warm_up(mrf_context *cx, mrf_warmup *warmup);
void mrf_warmup_archive(mrf_warmup *warmup, mrf_archive *archive);
/* Records what was settled. */
void mrf_describe_scheme(mrf_arena *arena, const mrf_warmup *warmup, mrf_notes *notes);

/* A theta inside the prior from the proposal's mixture, `scale` times as wide. */
void mrf_draw_start(const mrf_warmup *warmup, double scale, mrf_rng *rng, double *theta);
/* A field that suits the state's theta. */
void mrf_place_field(const mrf_warmup *warmup, mrf_state *state);
