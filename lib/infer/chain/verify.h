/* The check of inexact draws from the model, against far longer chains. */
#pragma once

#include "infer/simulate.h"

typedef struct {
    const mrf_machine *machine;
    const mrf_target *unconditional;
    const mrf_draw_plan *draw_plan;
    const double *thetas;
    size_t count;
    double budget; /* of work; a few dozen values of theta are tried whatever it is */
    uint64_t key;
    const mrf_starts *starts; /* for the long chains; or NULL, and then they start far apart */
} mrf_draw_check;

/* Sets `fault` to NULL, or to what is wrong, in words. */
mrf_status mrf_verify(mrf_context *cx, const mrf_draw_check *check, const char **fault);
