/* A whole fit by MCMC: warm-up, the chains, and the checks that follow them. */
#pragma once

#include "fit/checkpointer.h"
#include "fit/settings.h"

/* Rows come by iteration, then by chain. A chain's rows depend on the seed and its number alone.
 * The checkpointer may be NULL. What was found along the way is added to `closing`. */
mrf_status mrf_fit(mrf_context *cx, const mrf_target *conditional, const mrf_fit_settings *settings,
                   const mrf_output *output, mrf_checkpointer *checkpointer, mrf_notes *closing);
