/* What the error in an estimate of log Z does to the posterior. An error e(theta) moves the mean of
 * any function of theta by its covariance with -e. */
#pragma once

#include "infer/estimate/log_z.h"

/* Each is the worst over the structural parameters, in the posterior's sds. */
typedef struct {
    double noise;  /* the standard error of a mean or of a spread, from the runs' scatter */
    double misfit; /* the shift in an sd or a median, past chance, from dependent components */
} mrf_log_z_error;

/* `thetas` are draws from the posterior. `by_run` gets the squared error that each of the bank's
 * runs brought. Running out of memory marks the arena. */
mrf_log_z_error mrf_measure_error(mrf_arena *arena, const mrf_log_z_fit *fit, const double *thetas,
                                  size_t count, double *by_run);
