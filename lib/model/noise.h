/* How a hidden label gives rise to a report.
 *
 * Every noise is linear in a few features of a site's reports: log g(reports | label) is
 * eta[label] . features, with g normalised. For a discrete noise the features count the reports of
 * each label; for a continuous one they are the sums of z^0, z^1 and z^2, with z the report less
 * the model's centre. Gaps and repeated reports then need no further care. */
#pragma once

#include "base/rng.h"
#include "field/survey.h"
#include "model/parameter.h"

typedef struct mrf_model mrf_model;

typedef struct {
    const char *name;
    bool continuous;
    mrf_survey_form survey; /* that its data have; or 0 */
    unsigned max_labels;
    /* Fills in the parameters, at most two for each label, and returns their number. */
    size_t (*describe)(mrf_arena *arena, const mrf_model *model, mrf_parameter *parameters);

    /* In each of these, `theta` starts at the noise's first parameter. */

    /* labels x features. NULL for the noise that changes nothing: a report then fixes its site. */
    void (*natural)(const mrf_model *model, const double *theta, double *eta);
    /* A report of each label: another label, or a measurement. */
    void (*emit)(const mrf_model *model, const double *theta, const uint8_t *labels, size_t count,
                 mrf_rng *rng, double *reports);
    /* Whether theta keeps a constraint that joins parameters. May be NULL. */
    bool (*admits)(const mrf_model *model, const double *theta);
} mrf_noise;

/* Stands for log 0 in eta, where a count of zero times -infinity would be NaN. */
#define MRF_LOG_NEVER (-700.0)
