/* The marginal likelihood, by importance sampling over theta from the fitted proposal.
 *
 * The likelihood at each theta is the one at the posterior's centre, times unbiased estimates of
 * the ratios of phi and of 1 / Z between the two, which bridges give. At the centre, SMC estimates
 * phi and Z themselves. The three means are independent, so their variances add. Where the
 * posterior may have several modes, SMC estimates phi afresh at each theta. */
#pragma once

#include "adapt/state.h"

/* Records the notes "log_evidence" and "log_evidence_se". */
mrf_status mrf_estimate_evidence(mrf_context *cx, const mrf_warmup *warmup, uint64_t key,
                                 mrf_notes *notes);
