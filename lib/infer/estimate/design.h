/* Where a bank's runs go, and the estimates that serve the blocks of a chain.
 *
 * Each block of draws has an estimate of its own, from fields that nothing else has seen. The
 * estimates' errors are then independent, so they average out over a run as its draws' own do, and
 * R-hat and the effective sample size see them. */
#pragma once

#include "infer/estimate/error.h"
#include "infer/estimate/starts.h"

enum { MRF_CENTRES = 32 };

typedef struct {
    mrf_run_settings run;
    mrf_reach reach;
    size_t runs;
    const mrf_starts *starts;
    /* Where runs begin until there are starts; NULL for the data. That would not do for a grid,
     * whose walls between regions can outlast any run. */
    const mrf_field *first;
    const double *thetas; /* draws from the posterior, as far as it is known */
    size_t theta_count;
    double order;                /* the order parameter in the data's phase */
    double low, high;            /* the range of it that windows must cover */
    size_t covering;             /* the runs that do so; the rest have their windows near */
    double centres[MRF_CENTRES]; /* these, where the error comes from */
    double most;                 /* that a block's runs may grow to, in the sum of their spacings */
} mrf_design;

/* One of the draws, pushed away from another so that their spread grows by about that factor. */
void mrf_draw_widened(const mrf_design *design, double factor, mrf_rng *rng, double *theta);
/* With windows, every other covering run has its window in the range, and the rest where the model
 * would put the field. The plan's theta is put in `theta`. */
mrf_run_plan mrf_plan_run(const mrf_design *design, size_t run, uint64_t key, double *theta);

/* Sets the centres from the squared error that each of a bank's runs brought. */
void mrf_place_centres(mrf_design *design, const mrf_bank *bank, const double *by_run);

typedef struct {
    mrf_arena *arena; /* holds all of it */
    mrf_log_z log_z;
    mrf_log_z_error error;
} mrf_block;

/* Adds runs until the noise is within `tolerance`, or they are at the design's most.
 * Safe in threads. The block is of no use if the work must stop, or if memory runs out. */
mrf_block mrf_block_new(mrf_arena *arena, const mrf_design *design, double tolerance, uint64_t key);
