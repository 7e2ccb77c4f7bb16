/* The check of inexact draws from the model, against far longer chains from dispersed starts. */
#pragma once

#include "infer/simulate.h"

typedef struct {
    const mrf_machine *machine;
    const mrf_target *alone;
    const mrf_recipe *recipe;
    const double *thetas;
    size_t count;
    double budget; /* nanoseconds; a few dozen values of theta are tried whatever it is */
    uint64_t key;
} mrf_audit;

/* Sets `fault` to NULL, or to what is wrong, in words. */
mrf_status mrf_verify(mrf_context *cx, const mrf_audit *audit, const char **fault);
/* Verifies, records the note "aux_check", and warns of a failure with what to change. Any of
 * the chains' `leaps` is a failure too. */
mrf_status mrf_record_verdict(mrf_context *cx, const mrf_audit *audit, size_t leaps,
                              mrf_notes *notes);
