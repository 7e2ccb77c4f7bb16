/* The modes of the labels in which a run's chains ended, as the notes of its fields give them. */
#pragma once

#include "base/context.h"
#include "io/content/header.h"

#define NO_MODE SIZE_MAX

typedef struct {
    size_t count;       /* of those that are kept, the best first; at least 1 */
    size_t found;       /* with the others */
    const char *listed; /* the note */
    size_t *by_chain, chains;
    size_t column; /* of .chain */
} chain_modes;

mrf_status chain_modes_read(mrf_context *cx, const char *name, const mrf_header *header,
                            chain_modes *modes);
/* That of a record, from 0; NO_MODE where it is not kept. */
size_t chain_mode_of(const chain_modes *modes, const double *row);
