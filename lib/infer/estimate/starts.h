/* Fields from a bank, for other runs to start from. Where the bank has joint statistics, a start is
 * chosen by its weight at the run's eta, and so lies in each phase with that phase's probability.
 */
#pragma once

#include "infer/estimate/log_z.h"

typedef struct {
    mrf_arena *arena; /* holds all of it */
    mrf_log_z log_z;  /* thinned, with a state for each start; or with none, and they weigh alike */
    size_t count;
    double *statistics; /* by start: the model's, and then their sds in its run */
    size_t *field_of;   /* by start: starts may share a field */
    size_t field_count;
    mrf_field *fields;
} mrf_starts;

/* About `most` of them, which keep the weights right near these values of theta. Running out of
 * memory marks the arena. */
mrf_starts mrf_starts_new(mrf_arena *arena, const mrf_log_z_fit *fit, const double *thetas,
                          size_t count, size_t most, mrf_rng *rng);

size_t mrf_starts_choose(const mrf_starts *starts, const double *eta, mrf_rng *rng);

static inline const mrf_field *mrf_starts_field(const mrf_starts *starts, size_t start) {
    return &starts->fields[starts->field_of[start]];
}

static inline const double *mrf_starts_statistics(const mrf_starts *starts, size_t start) {
    return starts->statistics + 2 * start * starts->log_z.target->size;
}

/* A count of zero is saved too. */
void mrf_starts_archive(mrf_arena *arena, const mrf_target *target, mrf_starts *starts,
                        mrf_archive *archive);
/* Loads bare fields that weigh alike. */
void mrf_starts_load_fields(mrf_arena *arena, const mrf_target *target, size_t count,
                            mrf_starts *starts, mrf_archive *archive);
