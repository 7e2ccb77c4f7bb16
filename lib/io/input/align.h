/* From one list of nodes to another. */
#pragma once

#include "base/context.h"
#include "field/space.h"

/* Finds each node of `from` in `to` by name; or by position, where `from` has no names and as many
 * nodes. `what` says which file `from` is, for the message. */
mrf_status mrf_match_nodes(mrf_context *cx, const char *what, const mrf_space *from,
                           const mrf_space *to, bool by_position, uint32_t **place);
/* Renumbers a list, which stays sorted. NULL leaves the numbers as they are. */
void mrf_move_ties(mrf_ties *ties, const uint32_t *place, bool directed, bool both_ways);
/* Likewise. `reporters` renumbers those, and one with no new number loses its tallies. */
void mrf_move_tallies(mrf_tallies *tallies, const uint32_t *place, const uint32_t *reporters,
                      bool directed, bool both_ways);

/* Moves a space's attributes, covariates and barred dyads onto these nodes, by `place`. What the
 * space already has under the same name stays. */
mrf_status mrf_carry_over(mrf_context *cx, const mrf_space *from, const uint32_t *place,
                          mrf_space *to);
