/* How a hidden label gives rise to a report.
 *
 * Most noises are linear in a few features of a site's reports: log g(reports | label) is
 * eta[label] . features, with g normalised. For a discrete noise the features count the reports of
 * each label; for a continuous one they are the sums of z^0, z^1 and z^2, with z the report less
 * the model's centre. Gaps and repeated reports then need no further care.
 *
 * A noise with parameters by the hundred keeps them out of theta. They are nuisance parameters,
 * which a hidden field carries, and which its kernel draws along with it. */
#pragma once

#include "base/rng.h"
#include "field/field.h"
#include "model/parameter.h"

typedef struct mrf_model mrf_model;
typedef struct mrf_target mrf_target;

/* In each of these, `values` are the nuisance parameters', and `scratch` has the target's number of
 * doubles for it. Potentials and counts are laid out as target.h says. */
typedef struct {
    size_t (*most)(const mrf_model *model); /* parameters that `describe` may give */
    /* Sets the target's `reports`, `scratch` and `noise_work`. It may better the guesses. */
    mrf_status (*prepare)(mrf_context *cx, mrf_target *target, const mrf_data *data, size_t count,
                          double *values);
    /* Returns what log g has besides the potentials. */
    double (*potentials)(const mrf_target *target, const double *values, double *scratch,
                         double *potentials);
    /* Draws them given the field. Backwards is the time reversal of forwards. */
    void (*update)(const mrf_target *target, const mrf_field *field, mrf_rng *rng, bool backwards,
                   double *scratch, double *values);
    /* For networks: the gradient of log g at these counts, which may be means. */
    void (*score)(const mrf_target *target, const double *values, const double *counts,
                  double *scratch, double *gradient);
    /* Completes a draw from the prior, where some parameters have a joint one; or NULL. */
    mrf_status (*draw_jointly)(mrf_context *cx, const mrf_model *model, mrf_rng *rng,
                               double *values);
} mrf_nuisance;

typedef struct mrf_noise {
    const char *name;
    bool continuous;
    mrf_survey_form survey; /* that its data have; or 0 */
    unsigned max_labels;
    /* Fills in the parameters, and returns their number: in theta, at most two for each label. */
    size_t (*describe)(mrf_arena *arena, const mrf_model *model, mrf_parameter *parameters);

    /* In each of these, `theta` starts at the noise's first parameter. */

    /* labels x features. NULL for the noise that changes nothing, under which a report fixes its
     * site; and for one with nuisance parameters. */
    void (*natural)(const mrf_model *model, const double *theta, double *eta);
    /* A report of each label: another label, or a measurement. A further channel's lie the space's
     * sites further on. */
    void (*emit)(const mrf_model *model, const double *theta, const uint8_t *labels, size_t count,
                 mrf_rng *rng, double *reports);

    /* For a noise with a survey, in place of `emit`: adds tallies in any order, given the sorted
     * ties. Those of dyads that cannot be seen are dropped later. `like` may be NULL. */
    void (*tally)(const mrf_model *model, const double *theta, const mrf_ties *ties,
                  const mrf_data *like, mrf_rng *rng, mrf_tallies *tallies);
    /* The three features of a count. */
    void (*features)(double count, double trials, double *features);

    const mrf_nuisance *nuisance;          /* or NULL */
    const struct mrf_noise *with_channels; /* stands for it where there are several, or a covariance
                                              is chosen; or NULL */
} mrf_noise;

static inline bool mrf_is_noisy(const mrf_noise *noise) {
    return noise->natural || noise->nuisance;
}

/* Stands for log 0 in eta, where a count of zero times -infinity would be NaN. */
#define MRF_LOG_NEVER (-700.0)
