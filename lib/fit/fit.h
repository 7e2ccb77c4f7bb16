/* A whole fit by MCMC: warm-up, the chains, and the checks that follow them. */
#pragma once

#include "fit/keeper.h"
#include "fit/settings.h"

/* Rows come by iteration, then by chain. A chain's rows depend on the seed and its number alone.
 * The keeper may be NULL. What was found along the way is added to `closing`. */
mrf_status mrf_fit(mrf_context *cx, const mrf_target *given, const mrf_fit_settings *settings,
                   const mrf_outlet *outlet, mrf_keeper *keeper, mrf_notes *closing);
