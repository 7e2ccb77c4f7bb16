/* What a user may ask of a fit by MCMC. Zero leaves a thing to be chosen. */
#pragma once

#include "adapt/settings.h"

typedef struct {
    mrf_settings tuning;
    size_t chains, first_chain;
    size_t draws, ess, max_draws;
    mrf_maybe warmup;
    mrf_maybe start_field; /* an mrf_start */
    bool latent, recycle;  /* give the hidden fields; as all the particles, weighted */
    size_t latent_every;
} mrf_fit_settings;

/* Chains that were started or moved by hand need a long burn-in. */
static inline bool mrf_is_untuned(const mrf_fit_settings *settings) {
    const mrf_settings *tuning = &settings->tuning;
    return tuning->proposal_variance > 0 || tuning->hidden_unbridged || tuning->start ||
           settings->start_field.given;
}
