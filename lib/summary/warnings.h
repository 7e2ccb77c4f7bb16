/* Reasons not to trust a run, in plain words and each with its remedy. */
#pragma once

#include "summary/draws.h"

enum { MRF_MAX_WARNINGS = 16 };

/* Start with the context set and the rest zero. */
typedef struct {
    mrf_context *cx;
    const char *texts[MRF_MAX_WARNINGS];
    bool grave[MRF_MAX_WARNINGS]; /* the others are worth knowing, but the results stand */
    size_t count;
} mrf_warnings;

/* What the sampler said of itself: its auxiliary draws, its estimate of phi, its chains' modes, and
 * what the data leave to the prior. */
void mrf_warn_of_notes(mrf_warnings *warnings, const mrf_notes *notes);
/* Weighted fields, of which `ess` are effective. */
void mrf_warn_of_fields(mrf_warnings *warnings, double ess, size_t count);
/* `estimates` has an entry for each column. */
void mrf_warn_of_draws(mrf_warnings *warnings, const mrf_draws *draws,
                       const mrf_estimate *estimates);
