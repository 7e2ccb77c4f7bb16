/* The notes that record what warm-up settled on. */
#pragma once

#include "adapt/state.h"

void mrf_describe_tuned(mrf_arena *arena, const mrf_warmup *warmup, mrf_notes *notes);
