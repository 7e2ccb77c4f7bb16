/* Whether the chains use an estimate of log Z. */
#pragma once

#include "adapt/state.h"

/* If they do, settles the tuned settings for it. */
bool mrf_choose_estimate(mrf_warmup *w);
