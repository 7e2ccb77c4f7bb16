/* The stages of warm-up, and what they share. */
#pragma once

#include "infer/tune/warmup.h"

/* A field this small is cheap to pilot, and says too little for a normal approximation. Up to the
 * second size, pilots still explore where that approximation looks doubtful. */
enum { MRF_SMALL_FIELD = 500, MRF_MODEST_FIELD = 5000 };

/* Finds the mode and a first proposal; for a field that is not small, the kernels too. */
mrf_status mrf_locate(mrf_context *cx, mrf_warmup *w, uint64_t key);
/* Returns in `enough` whether the proposal needs no more rounds. */
mrf_status mrf_run_round(mrf_context *cx, mrf_warmup *w, uint64_t key, bool *enough);

/* Chooses the kernels and their sweeps at these anchors, and measures the metrics. */
mrf_status mrf_tune_kernels(mrf_context *cx, mrf_warmup *w, const double *thetas, size_t count,
                            double effort, uint64_t key);
/* The same at anchors among the draws and between them. */
mrf_status mrf_tune_kernels_widely(mrf_context *cx, mrf_warmup *w, uint64_t key);
/* Fits the bridges to the draws, and sets the cost. */
void mrf_tune_bridges(mrf_warmup *w);
/* Lengthens the auxiliary runs, or changes their kernel, while they fail their check. */
mrf_status mrf_tune_by_check(mrf_context *cx, mrf_warmup *w, uint64_t key);
