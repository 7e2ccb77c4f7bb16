/* Settling the exchange algorithm, SAVM or particle MCMC, from the draws and the bank's starts. */
#pragma once

#include "adapt/warmup.h"

mrf_status mrf_tune_exchange(mrf_context *cx, mrf_warmup *w, uint64_t key);
/* Its last part: the SMC sampler's plan, the bridges, and whatever the user fixed. */
mrf_status mrf_apply_settings(mrf_context *cx, mrf_warmup *w, uint64_t key);
/* Early, so that no time is spent first. It fails only where no part of the plan was given. */
mrf_status mrf_refuse_hopeless_particles(mrf_context *cx, mrf_warmup *w, uint64_t key);
