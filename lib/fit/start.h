/* Where the chains of a fit start, and how long they run. */
#pragma once

#include "adapt/state.h"
#include "fit/settings.h"

/* The iterations that a chain discards, and the draws that it keeps, or under an ESS its most. */
size_t mrf_burn_in(const mrf_warmup *warmup, const mrf_fit_settings *settings);
size_t mrf_chain_length(const mrf_warmup *warmup, const mrf_fit_settings *settings);
/* Gives a chain its first theta and field. They lie wider than the posterior, so that R-hat can
 * tell if chains fail to meet. */
void mrf_start_chain(const mrf_warmup *warmup, const mrf_fit_settings *settings, size_t chain,
                     mrf_rng *rng, mrf_state *state);
/* A field that suits the state's theta. */
void mrf_place_field(const mrf_warmup *warmup, mrf_state *state);
