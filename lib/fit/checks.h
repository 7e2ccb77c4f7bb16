/* The checks that follow a run. Each records the note "aux_check", and warns of a failure with what
 * to change. One that the deadline cuts short has failed. */
#pragma once

#include "fit/chain_set.h"
#include "infer/chain/verify.h"

/* `fault` is NULL, or one that is known already. */
mrf_status mrf_check_auxiliary(mrf_context *cx, const mrf_draw_check *check, const char *fault,
                               mrf_notes *notes);
/* Whether the chains' estimates have so far had more error or strain than the check allows. */
bool mrf_estimate_has_failed(const mrf_chain_set *set);
/* Of the chains, at some of their draws. Under an estimate it records its error too. */
mrf_status mrf_check_fit(mrf_context *cx, const mrf_chain_set *set, const double *thetas,
                         size_t count, double ess, mrf_notes *notes);
