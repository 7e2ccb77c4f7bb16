/* What stands behind the public header. */
#pragma once

#include "api/mrf.h"
#include "fit/fit.h"
#include "io/read_options.h"

typedef struct {
    const char **items;
    size_t count, capacity;
} mrf_texts;

bool mrf_texts_add(mrf_arena *arena, mrf_texts *texts, const char *text);

struct mrf_analysis {
    mrf_context own; /* holds the options and the last error, and has no threads */
    mrf_texts data, priors;
    const char *model, *noise;
    mrf_read_options reading;
    mrf_settings settings;
    bool seeded;
    unsigned threads;
    double seconds; /* that a run may take; 0 for any */

    /* Of the last run. */
    mrf_arena *found;
    mrf_texts warnings;
    mrf_notes notes;
};
