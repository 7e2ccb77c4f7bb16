/* The modes of the labels in which a run's chains ended. Only a stream's closing notes settle
 * those, so each chain's fields have a mean of their own until then. */
#pragma once

#include "base/context.h"
#include "io/content/header.h"
#include "summary/average.h"
#include "summary/draws.h"

typedef struct {
    size_t count;       /* of the means: at first the chains, and then the modes; at least 1 */
    const char *listed; /* the note chain_modes, once they are modes; or NULL */
    size_t first_chain, column;
} chain_modes;

chain_modes chain_modes_of(const mrf_header *header);
/* The mean that a record belongs to, from 0; the first, if the notes lack its chain. */
size_t chain_mode_of(const chain_modes *modes, const double *row);
/* After the last record: pools the means of the chains into those of the modes, the best first. */
mrf_status chain_modes_pool(mrf_context *cx, const char *name, const mrf_header *header,
                            chain_modes *modes, mrf_average **means);
/* Makes the draws a table for each mode. That of a later mode has no rows if no chain is in it. */
mrf_status chain_modes_split(mrf_context *cx, const char *name, const mrf_header *header,
                             mrf_draws **draws, size_t *count);
