/* Warm-up in a checkpoint. */
#pragma once

#include "adapt/state.h"

void mrf_warmup_archive(mrf_warmup *warmup, mrf_archive *archive);

/* The part of tuned settings that every version has: all that the exchange algorithm needs but
 * pilots.
 */
void mrf_exchange_archive(mrf_warmup *warmup, mrf_archive *archive);
/* Whether tuned settings that was loaded has the kernels and the starts that its method needs. */
bool mrf_is_runnable(const mrf_warmup *warmup);
/* `pilot` is the one that the draw plan has, if it has any. */
void mrf_draw_plan_archive(mrf_draw_plan *draw_plan, const mrf_pilot *pilot, mrf_archive *archive);
