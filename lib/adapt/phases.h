/* Looking for phases that the bank has missed. Probes start from empty, dense, random and split
 * fields, at the values of theta that favour them. One that never joins the bank's fields is in a
 * phase of its own. */
#pragma once

#include "adapt/state.h"

/* If the bank must reach further, widens it, and the round is then of no use. Fails where the model
 * is degenerate: a phase far from the data provably outweighs the data's at the best fit, and
 * windows cannot join the two. */
mrf_status mrf_look_for_phases(mrf_context *cx, mrf_warmup *w, const mrf_log_z_fit *fit,
                               uint64_t key, bool *widened);

/* After a run, at its own draws. Sets `fault` to NULL, or to what was missed, in words. */
mrf_status mrf_check_phases(mrf_context *cx, const mrf_warmup *w, const double *thetas,
                            size_t count, uint64_t key, const char **fault);
