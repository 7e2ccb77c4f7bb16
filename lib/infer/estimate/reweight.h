/* Multistate reweighting (Vardi 1985; Geyer 1994; Shirts and Chodera 2008): one density of states
 * from runs that were made under several tilts.
 *
 * A run that stays in one phase would seem to say that the others have no weight. So where there
 * may be phases, a run speaks only for the region that it visited, with a margin. Phases are then
 * weighed against each other by chains of runs that overlap. */
#pragma once

#include "infer/estimate/states.h"

#include <math.h>

/* A penalty on the first coordinate, as in umbrella sampling (Torrie and Valleau 1977). An infinite
 * width makes it nothing. */
typedef struct {
    double centre, width;
} mrf_window;

static inline double mrf_penalty(mrf_window window, double value) {
    double gap = (value - window.centre) / window.width;
    return gap * gap / 2;
}

typedef struct {
    size_t runs, length, width;
    double *rows;        /* runs x length x width */
    double *tilts;       /* runs x width */
    double *worth;       /* by run: what each of its rows counts for */
    mrf_window *windows; /* by run; or NULL, and then there is one phase */
} mrf_tilted_runs;

/* The pooled density of runs with windows, whose inverse is the weight that a row would have. */
typedef struct {
    size_t runs, width;
    double *log_factors, *tilts;
    mrf_window *windows;
} mrf_pooled;

double mrf_log_pooled(const mrf_pooled *pooled, const double *point);
/* Running out of memory marks the arena. */
mrf_pooled mrf_pooled_copy(mrf_arena *arena, const mrf_pooled *pooled);

typedef struct {
    mrf_tilted_runs runs;
    mrf_pooled pooled;
    /* The distinct rows. One that no chain of runs joins to the rest has a weight of zero. */
    mrf_states states;
    uint32_t *point_of_row;
    bool *joined; /* by run */

    double *counts; /* by point: the worth of its rows */
    size_t *first;  /* by point: where its entries start in the next two */
    uint32_t *run;  /* a run that speaks for the point, and */
    double *chance; /* the chance that a row at that point came from it */
    double *factor; /* runs x runs: the Cholesky factor of the information in their constants */
} mrf_reweighting;

/* The states are left unpacked. False when memory runs out. */
bool mrf_reweight(mrf_arena *arena, mrf_tilted_runs runs, mrf_reweighting *result);

/* For a figure that changes by effects[i] for each unit in the log weight of point i, and whose
 * effects sum to zero: adds what each run's chance departures did to it. The squares of those sum
 * to the figure's variance, autocorrelation included. It overwrites the effects. */
void mrf_add_run_errors(const mrf_reweighting *r, double *effects, double *errors);
