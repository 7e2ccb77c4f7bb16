/* Choosing the kernels that move fields. */
#pragma once

#include "adapt/state.h"

/* For the bank and for the hidden field, at the centre. */
mrf_status mrf_choose_kernels(mrf_context *cx, mrf_warmup *w, uint64_t key);
/* The hidden field's kernel, sweeps and starts, from pilots at these values of theta. */
mrf_status mrf_tune_hidden(mrf_context *cx, mrf_warmup *w, const double *thetas, size_t count,
                           uint64_t key);

/* Over the whole prior, a network's kernel for paths between these values of theta: one that jumps
 * to the complement, if they have both sparse and dense phases. Otherwise the target's local
 * kernel. */
const mrf_kernel *mrf_path_kernel(const mrf_warmup *w, const mrf_target *target,
                                  const double *thetas, size_t count);
