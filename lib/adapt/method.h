/* Whether the chains use an estimate of log Z. */
#pragma once

#include "adapt/state.h"

/* Whoever sets a part of the exchange algorithm means to use it. */
bool mrf_may_estimate(const mrf_warmup *w);
/* If they do, settles the tuned settings for it. */
bool mrf_choose_estimate(mrf_warmup *w);
