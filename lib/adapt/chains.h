/* The half of a round that draws theta, under the round's estimate of log Z. */
#pragma once

#include "adapt/rules.h"
#include "adapt/state.h"

/* Replaces the draws, refits the proposal to them, and says how far they moved. */
mrf_status mrf_move_chains(mrf_context *cx, mrf_warmup *w, const mrf_log_z_fit *fit, uint64_t key,
                           mrf_findings *found);
/* The work of one turn of data augmentation under an estimate with so many joint states. */
double mrf_turn_work(const mrf_warmup *w, size_t states);
