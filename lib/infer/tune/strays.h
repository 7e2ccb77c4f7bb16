/* Modes in which the data is all noise. Some have much of the weight and fill so little of the
 * prior that pilots must be sent there. Others have none, and pilots that stay in them would spoil
 * the proposal and every length that is tuned to the draws. All of this is for a target with a
 * noise. */
#pragma once

#include "infer/tune/warmup.h"

/* Bounds on a log likelihood, which hold but for a few units by Markov's inequality. */
typedef struct {
    double above; /* at the state's theta */
    double below; /* at some theta of the same model and another noise */
} mrf_bounds;

/* Gives the state a field of the model that owes nothing to the data, and a noise to explain it. */
void mrf_start_in_noise(mrf_stepper *stepper, mrf_state *state, uint64_t key);
mrf_bounds mrf_bound_likelihood(mrf_stepper *stepper, const mrf_state *state, uint64_t key);
/* Gives each pilot that lies far below another the state and the draws of one that does not. */
void mrf_replace_strays(mrf_warmup *w, const mrf_bounds *bounds, mrf_rng *rng);
