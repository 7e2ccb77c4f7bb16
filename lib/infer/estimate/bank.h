/* A bank of simulated fields: runs of a kernel under the model, each at an eta of its own, with the
 * statistics that they met and some of their fields.
 *
 * A window holds a run near one value of the model's order parameter.
 * Inside a window there is one phase, and a run cannot run away. */
#pragma once

#include "infer/estimate/reweight.h"
#include "kernel/kernel.h"

/* What the runs of one batch share. */
typedef struct {
    const mrf_machine *machine;
    const mrf_target *target;
    const mrf_kernel *kernel;
    size_t length, spacing; /* the rows of a run, and the sweeps between them */
    size_t most_fields;     /* to keep from a run */
    double stride;          /* how far a sweep moves the order parameter of independent sites */
    double ceiling;         /* a run with no window is given up where it passes this */
} mrf_run_settings;

typedef struct {
    const double *theta;
    const mrf_field *start;
    double centre; /* the window's centre; NaN for no window */
    uint64_t key;
    /* An annealed run goes from near zero as far towards eta as it can without freezing, and then
     * back by the share `warmth`. */
    bool annealed;
    double warmth;
} mrf_run_plan;

typedef struct {
    mrf_arena *arena; /* holds all of it */
    double *eta, *rows;
    mrf_window window;
    size_t spacing;
    double time;  /* of autocorrelation, in rows */
    double moves; /* the share of its rows that differ from the one before */
    size_t field_count;
    mrf_field *fields;
    size_t *field_of_row; /* the row's own, or the last that was kept before it */
} mrf_run;

/* Safe in threads. It ends early if the work must stop; running out of memory marks the arena. */
mrf_run mrf_simulate_run(mrf_arena *arena, const mrf_run_settings *settings,
                         const mrf_run_plan *plan);

enum { MRF_MAX_RUNS = 384 };

/* Start with the target and the length set, and the rest zero. */
typedef struct {
    const mrf_target *target;
    size_t length, count;
    double log_fields; /* the log of the number of fields, if the runs are to cover them all */
    mrf_run runs[MRF_MAX_RUNS];
} mrf_bank;

/* Drops the oldest runs until at most so many are left. */
void mrf_bank_keep(mrf_bank *bank, size_t count);
/* The median autocorrelation time of the runs from `first` on, in rows. */
double mrf_bank_time(const mrf_bank *bank, size_t first);
/* The mean and the variance of a statistic in a run. */
double mrf_run_mean(const mrf_bank *bank, size_t run, size_t statistic);
double mrf_run_variance(const mrf_bank *bank, size_t run, size_t statistic);
void mrf_bank_archive(mrf_arena *arena, mrf_bank *bank, mrf_archive *archive);
