/* Importance sampling of theta over the whole prior, with phi from SMC. It finds modes that chains
 * would seldom enter or leave, and gives each its weight. */
#pragma once

#include "adapt/state.h"

/* The work that a round's samples may have. */
double mrf_weighing_work(const mrf_target *conditional);

/* From the proposal, or from a stretched prior. `theta` has the fixed parameters. */
void mrf_draw_explorer(const mrf_warmup *w, mrf_rng *rng, double *theta);

/* If the samples are worth `enough`, they become the draws and every chain moves to one of them.
 * Otherwise half of the chains do. */
mrf_status mrf_explore(mrf_context *cx, mrf_warmup *w, const mrf_log_z *log_z, uint64_t key,
                       bool *enough);
