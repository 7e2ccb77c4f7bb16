/* Adaptive ABC-SMC (Del Moral, Doucet and Jasra 2012; Toni et al. 2009), with a uniform kernel on
 * the Euclidean distance between summaries. */
#pragma once

#include "adapt/recipe.h"
#include "fit/keeper.h"

/* Zero leaves a thing to be chosen. */
typedef struct {
    uint64_t seed;
    const char *summaries; /* a formula */
    size_t particles, moves, budget;
    double tolerance, first_tolerance; /* the first is NaN unless it is given */
    double alive, proposal_variance;
    bool walk; /* renew by a random walk, which alone has moves and a variance */
    mrf_wish simulation;
} mrf_abc_settings;

/* `given` is the target that these reports make. The rows are the last population's. */
mrf_status mrf_abc(mrf_context *cx, const mrf_target *given, const mrf_data *data, size_t count,
                   const mrf_abc_settings *settings, const mrf_outlet *outlet, mrf_keeper *keeper,
                   mrf_notes *closing);
