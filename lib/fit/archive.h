/* Warm-up in a checkpoint. */
#pragma once

#include "adapt/state.h"

void mrf_warmup_archive(mrf_warmup *warmup, mrf_archive *archive);

/* The part of a scheme that every version has: all that the exchange algorithm needs but atlases.
 */
void mrf_exchange_archive(mrf_warmup *warmup, mrf_archive *archive);
/* Whether a scheme that was loaded has the kernels and the starts that its method needs. */
bool mrf_is_runnable(const mrf_warmup *warmup);
/* `atlas` is the one that the recipe has, if it has any. */
void mrf_recipe_archive(mrf_recipe *recipe, const mrf_atlas *atlas, mrf_archive *archive);
