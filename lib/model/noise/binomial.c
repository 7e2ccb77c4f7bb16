/* Each trial of a dyad errs as under the asymmetric noise, and the count is of those that saw a
 * tie.
 */

#include "model/surveyed.h"

#include "base/numeric.h"

#include <gsl/gsl_randist.h>
#include <gsl/gsl_sf_gamma.h>

extern const mrf_noise mrf_asymmetric_noise;

/* A tie may well be missed in most trials, but it is seen in more of them than a gap is. */
static size_t describe(mrf_arena *arena, const mrf_model *model, mrf_parameter *parameters) {
    mrf_asymmetric_noise.describe(arena, model, parameters);
    parameters[0].prior.b = parameters[1].prior.b = 1;
    parameters[0].guess = model->centre / 4;
    parameters[1].guess = mrf_clamp(1 - model->highest, 0.05, 1 - model->centre / 2);
    parameters[1].ceiling = (mrf_ceiling){-1, -1, 1};
    return 2;
}

static void features(double count, double trials, double *features) {
    features[0] += trials - count;
    features[1] += count;
    features[2] += gsl_sf_lnchoose((unsigned)trials, (unsigned)count);
}

static void natural(const mrf_model *model, const double *theta, double *eta) {
    double each[4];
    mrf_asymmetric_noise.natural(model, theta, each);
    for (size_t label = 0; label < 2; label++) {
        *eta++ = each[2 * label];
        *eta++ = each[2 * label + 1];
        *eta++ = 1;
    }
}

static double count_sightings(const double *theta, bool tied, double trials, mrf_rng *rng) {
    gsl_rng gsl = mrf_as_gsl(rng);
    return gsl_ran_binomial(&gsl, tied ? 1 - theta[1] : theta[0], (unsigned)trials);
}

static void tally(const mrf_model *model, const double *theta, const mrf_ties *ties,
                  const mrf_data *like, mrf_rng *rng, mrf_tallies *tallies) {
    mrf_run_trials(model, theta, count_sightings, ties, like, rng, tallies);
}

const mrf_noise mrf_binomial_noise = {.name = "binomial",
                                      .survey = MRF_TRIALS,
                                      .max_labels = 2,
                                      .describe = describe,
                                      .natural = natural,
                                      .tally = tally,
                                      .features = features};
