/* What a fit says of the modes that its chains are in. */
#pragma once

#include "fit/chain_set.h"

/* Of where they start. */
void mrf_note_first_modes(mrf_arena *arena, const mrf_chain_set *set, mrf_notes *notes);
/* Of where they end, with a warning if that is in several. The draws lie by iteration and then by
 * chain, each with every parameter. */
mrf_status mrf_note_last_modes(mrf_context *cx, const mrf_chain_set *set, const double *draws,
                               size_t count, mrf_notes *notes);
