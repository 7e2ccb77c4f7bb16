/* Whether the chains use an estimate of log Z. */
#pragma once

#include "adapt/state.h"

/* If they do, settles the tuned settings for it. */
bool mrf_choose_estimate(mrf_warmup *w);
/* A block's draws, where they cost little beside its estimate; otherwise 0. */
size_t mrf_draws_paid_for(const mrf_warmup *w);
