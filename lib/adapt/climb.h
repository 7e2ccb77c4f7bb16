/* EM for the labels of measurements, with belief propagation for its expectations, at one theta. */
#pragma once

#include "infer/chain/chain.h"

/* One thread's. */
typedef struct mrf_climber mrf_climber;

/* A climb has ended where a step gains under this. With no unconditional target the heights only
 * rank the tops, and are rough. */
double mrf_climb_level(const mrf_tuned *tuned);
/* NULL when memory runs out. */
mrf_climber *mrf_climber_new(mrf_arena *arena, const mrf_tuned *tuned, const double *theta);
void mrf_climber_load(mrf_climber *self, const mrf_field *field);

/* Each changes the labels that were loaded. */
void mrf_merge_and_split(mrf_climber *self, mrf_rng *rng);
void mrf_split_afresh(mrf_climber *self, mrf_rng *rng);

/* Gives the likeliest labels at the top, and returns about the log probability of the data and that
 * mode. It stops early where it will not reach the floor. */
double mrf_climb(mrf_climber *self, double floor, mrf_field *top);
/* Of one of its steps. */
double mrf_climb_work(const mrf_target *conditional);
