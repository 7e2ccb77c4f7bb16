/* What the parts of one fit must share, and how what they found is put together. */
#pragma once

#include "io/reader.h"

/* They may differ in the notes chains and first_chain, and in those that start with "chain.". */
mrf_status mrf_check_same_fit(mrf_context *cx, const mrf_reader *first, const mrf_reader *other);
bool mrf_same_ties(const mrf_ties *a, const mrf_ties *b);
bool mrf_same_space(const mrf_space *a, const mrf_space *b);
/* mrf-convert(1) gives the rules. */
void mrf_join_closings(mrf_arena *arena, const mrf_notes *const *closings, size_t count,
                       mrf_notes *joined);
