/* What a user may ask of ABC-SMC. */
#pragma once

#include "adapt/draw_plan.h"

/* Zero leaves a thing to be chosen. */
typedef struct {
    uint64_t seed;
    const char *summaries; /* a formula */
    size_t particles, moves, budget;
    double tolerance, first_tolerance; /* the first is NaN unless it is given */
    double alive, proposal_variance;
    bool walk; /* renew by a random walk, which alone has moves and a variance */
    mrf_draw_request simulation;
} mrf_abc_settings;
