/* The start of warm-up: a first estimate, and the kernels. */
#pragma once

#include "adapt/warmup.h"

/* With a random walk, its start and every length given, there is nothing for pilots to find. */
bool mrf_is_all_given(const mrf_warmup *w);
mrf_status mrf_take_as_given(mrf_context *cx, mrf_warmup *w, uint64_t key);

/* Puts the draws and the pilots at a first estimate. */
mrf_status mrf_locate(mrf_context *cx, mrf_warmup *w, uint64_t key);
/* Puts them back there. A bank that was too narrow may have led them anywhere. */
void mrf_start_again(mrf_warmup *w);
/* For the bank and for the hidden field, at the centre. */
mrf_status mrf_choose_kernels(mrf_context *cx, mrf_warmup *w, uint64_t key);
/* The hidden field's kernel, sweeps and starts, from pilots at these values of theta. */
mrf_status mrf_tune_hidden(mrf_context *cx, mrf_warmup *w, const double *thetas, size_t count,
                           uint64_t key);
