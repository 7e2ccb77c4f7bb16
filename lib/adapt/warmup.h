/* Warm-up goes from a problem to tuned settings, by the seed alone, so every chain in every process
 * gets the same one. warmup.c has its schedule, and schedule.h its numbers. */
#pragma once

#include "adapt/state.h"

/* Runs the next stage. It can be saved between any two. */
mrf_status mrf_warm_up(mrf_context *cx, mrf_warmup *warmup);
