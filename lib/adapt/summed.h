/* Warm-up where the hidden network is summed out. */
#pragma once

#include "adapt/state.h"

/* From the first estimate: finds the metric and the step, and leaves chains in the posterior. */
mrf_status mrf_tune_summed(mrf_context *cx, mrf_warmup *w, uint64_t key);
