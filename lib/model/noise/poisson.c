/* A dyad's count is Poisson, at one rate for a gap and a greater for a tie. Its trials, if it has
 * any, multiply that. */
#include "model/surveyed.h"

#include "base/numeric.h"

#include <gsl/gsl_randist.h>
#include <gsl/gsl_sf_gamma.h>

static double square(double root) {
    return root * root;
}

static size_t describe(mrf_arena *arena, const mrf_model *model, mrf_parameter *parameters) {
    static const mrf_scale root = {sqrt, square};
    static const char *const names[] = {"rate.absent", "rate.present"};
    (void)arena;
    for (size_t label = 0; label < 2; label++)
        parameters[label] = (mrf_parameter){.name = names[label],
                                            .prior = {MRF_GAMMA, 1, 0.01},
                                            .most = INFINITY,
                                            .guess = label ? model->highest : model->centre / 4,
                                            .scale = &root};
    parameters[0].ceiling = (mrf_ceiling){1, 1, 0};
    return 2;
}

static void features(double count, double trials, double *features) {
    features[0] += trials;
    features[1] += count;
    features[2] += count > 0 ? count * log(trials) - gsl_sf_lngamma(count + 1) : 0;
}

static void natural(const mrf_model *model, const double *theta, double *eta) {
    (void)model;
    for (size_t label = 0; label < 2; label++) {
        *eta++ = -theta[label];
        *eta++ = fmax(log(theta[label]), MRF_LOG_NEVER);
        *eta++ = 1;
    }
}

/* GSL's counts have 32 bits, and long before that they are normal. */
static double count_events(const double *theta, bool tied, double trials, mrf_rng *rng) {
    gsl_rng gsl = mrf_as_gsl(rng);
    double mean = theta[tied] * trials;
    return mean < 1e9 ? gsl_ran_poisson(&gsl, mean) : round(mean + sqrt(mean) * mrf_normal(rng));
}

/* Most gaps have no event. One that has any has a first, and the rest in the time that is left. */
static void tally(const mrf_model *model, const double *theta, const mrf_ties *ties,
                  const mrf_data *like, mrf_rng *rng, mrf_tallies *tallies) {
    if (model->space->survey->form == MRF_TRIALS) {
        mrf_run_trials(model, theta, count_events, ties, like, rng, tallies);
        return;
    }
    for (size_t i = 0; i < ties->count; i++) {
        double count = count_events(theta, true, 1, rng);
        if (count > 0)
            mrf_tallies_add(tallies, (mrf_tally){ties->dyads[i], 0, count, 1});
    }
    for (mrf_dyad dyad = 0; (dyad = mrf_skip_dyads(&model->support, dyad, -theta[0], rng));) {
        double left = 1 + log1p(mrf_uniform(rng) * expm1(-theta[0])) / theta[0];
        if (!mrf_ties_has(ties, dyad))
            mrf_tallies_add(tallies,
                            (mrf_tally){dyad, 0, 1 + count_events(theta, false, left, rng), 1});
    }
}

const mrf_noise mrf_poisson_noise = {.name = "poisson",
                                     .survey = MRF_COUNTS,
                                     .max_labels = 2,
                                     .describe = describe,
                                     .natural = natural,
                                     .tally = tally,
                                     .features = features};
