/* The data, the model and the target that the options describe. */
#pragma once

#include "api/options.h"
#include "io/input/reports.h"

typedef struct {
    mrf_reports reports; /* there may be none, and only their space */
    mrf_model *model;
    mrf_target *target;
} mrf_problem;

/* Makes the model and the target of the reports. The formula and the noise are inherited from their
 * notes where the options give none. `noise` is the caller's default. */
mrf_status mrf_pose_problem(mrf_context *cx, const mrf_model_options *options, const char *noise,
                            mrf_problem *problem);
/* The same, on the space that the options describe, with no data. */
mrf_status mrf_bare_problem(mrf_context *cx, const mrf_options *options, mrf_problem *problem);

/* Completes the settings of a fit with the kernel and the start, which need the problem. */
mrf_status mrf_settle_fit(mrf_context *cx, mrf_options *options, const mrf_problem *problem);
