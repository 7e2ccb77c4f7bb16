/* Settling the exchange algorithm, SAVM or particle MCMC, from the draws and the bank's starts. */
#pragma once

#include "adapt/state.h"

mrf_status mrf_tune_exchange(mrf_context *cx, mrf_warmup *w, uint64_t key);
/* Early, so that no time is spent first. It fails only where no part of the plan was given. */
mrf_status mrf_refuse_hopeless_particles(mrf_context *cx, mrf_warmup *w, uint64_t key);

/* With a random walk, its start and every length given, there is nothing for pilots to find. */
bool mrf_is_all_given(const mrf_warmup *w);
mrf_status mrf_take_as_given(mrf_context *cx, mrf_warmup *w, uint64_t key);
