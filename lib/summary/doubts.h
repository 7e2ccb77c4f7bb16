/* Reasons not to trust a run, in plain words and each with its remedy. */
#pragma once

#include "summary/draws.h"

enum { MRF_MAX_DOUBTS = 16 };

/* Start with the context set and the rest zero. */
typedef struct {
    mrf_context *cx;
    const char *texts[MRF_MAX_DOUBTS];
    bool grave[MRF_MAX_DOUBTS]; /* the others are worth knowing, but the results stand */
    size_t count;
} mrf_doubts;

/* What the sampler said of itself: its auxiliary draws, and its estimate of phi. */
void mrf_doubt_notes(mrf_doubts *doubts, const mrf_notes *notes);
/* Weighted fields, of which `ess` are effective. */
void mrf_doubt_fields(mrf_doubts *doubts, double ess, size_t count);
/* `estimates` has an entry for each column. */
void mrf_doubt_draws(mrf_doubts *doubts, const mrf_draws *draws, const mrf_estimate *estimates);
