/* Estimates from Markov chains, and how far to trust them: rank-normalised split R-hat, and bulk
 * and tail ESS (Vehtari, Gelman, Simpson, Carpenter and Buerkner 2021). */
#pragma once

#include "base/arena.h"

/* NaN where a figure is undefined: the diagnostics of a constant, or of too few draws, and the ESS
 * of chains that never move. */
typedef struct {
    double mean, sd, q5, median, q95, mcse_mean, ess_bulk, ess_tail, rhat;
} mrf_estimate;

mrf_estimate mrf_estimate_unknown(void);

/* The draws lie chain after chain. Safe in threads, and frees its scratch space. All is NaN where
 * a draw is not finite, or where memory runs out, which marks the arena. */
mrf_estimate mrf_estimate_chains(mrf_arena *arena, const double *draws, size_t chains,
                                 size_t length);
