/* The parts of one fit, each with some of its chains, read as the stream of the whole. */
#pragma once

#include "io/reader.h"

typedef struct mrf_merger mrf_merger;

/* Refuses parts of different fits, and a chain that is repeated or missing. The whole has `chains`
 * chains from `first_chain`; with 0 chains, it ends with the highest. The readers stay the
 * caller's. */
mrf_status mrf_merger_new(mrf_context *cx, mrf_reader *const *parts, size_t count,
                          uint64_t first_chain, uint64_t chains, mrf_merger **merger);
const mrf_header *mrf_merger_header(const mrf_merger *merger);
/* As mrf_read: by iteration, and within an iteration by chain. */
mrf_status mrf_merger_read(mrf_merger *merger, const mrf_record **record);
/* Once that has given NULL. */
const mrf_notes *mrf_merger_closing(const mrf_merger *merger);
