/* The start of warm-up: its memory, and a first estimate. */
#pragma once

#include "adapt/state.h"

/* Whoever sets a part of the exchange algorithm means to use it. */
bool mrf_leaves_method_open(const mrf_settings *settings);
bool mrf_may_estimate(const mrf_warmup *w);
/* Refuses settings that do not suit the problem. */
mrf_status mrf_warmup_new(mrf_context *cx, const mrf_target *conditional,
                          const mrf_settings *settings, mrf_warmup **warmup);
/* Makes theta the one draw, and the centre of the proposal. */
void mrf_centre_on(mrf_warmup *w, const double *theta);
/* Puts the draws and the chains at a first estimate. */
mrf_status mrf_locate(mrf_context *cx, mrf_warmup *w, uint64_t key);
/* Puts them back there. A bank that was too narrow may have led them anywhere. */
void mrf_start_again(mrf_warmup *w);
