/* A normal measurement, with a mean and an sd for each label: all the means, then all the sds. */
#include "model/channels.h"

#include "base/text.h"

#include <math.h>

/* Labels are ordered by their means. The prior of an sd has shape 2, so it vanishes at zero and a
 * label cannot shrink onto one pixel.
 */
static size_t describe(mrf_arena *arena, const mrf_model *model, mrf_parameter *parameters) {
    static const mrf_scale logarithm = {log, exp};
    unsigned labels = model->labels;
    for (unsigned label = 0; label < labels; label++) {
        parameters[label] = mrf_label_mean(model->channels, (label + 0.5) / labels);
        parameters[label].name = mrf_format(arena, "mean.%u", label + 1);
        parameters[label].ceiling = (mrf_ceiling){label + 1 < labels, 1, 0};
        parameters[labels + label] = (mrf_parameter){.name = mrf_format(arena, "sd.%u", label + 1),
                                                     .prior = {MRF_GAMMA, 2, 2 / model->spread},
                                                     .least = 1e-4 * model->spread,
                                                     .most = INFINITY,
                                                     .guess = model->spread / labels,
                                                     .scale = &logarithm};
    }
    return 2 * labels;
}

static void natural(const mrf_model *model, const double *theta, double *eta) {
    for (unsigned label = 0; label < model->labels; label++) {
        double mean = theta[label] - model->centre, sd = theta[model->labels + label];
        double precision = 1 / (sd * sd);
        *eta++ = -log(sd * sqrt(2 * M_PI)) - mean * mean * precision / 2;
        *eta++ = mean * precision;
        *eta++ = -precision / 2;
    }
}

static void emit(const mrf_model *model, const double *theta, const uint8_t *labels, size_t count,
                 mrf_rng *rng, double *reports) {
    for (size_t i = 0; i < count; i++)
        reports[i] = theta[labels[i]] + theta[model->labels + labels[i]] * mrf_normal(rng);
}

extern const mrf_noise mrf_gaussian_vectors;

const mrf_noise mrf_gaussian_noise = {.name = "gaussian",
                                      .continuous = true,
                                      .max_labels = MRF_MAX_LABELS,
                                      .describe = describe,
                                      .natural = natural,
                                      .emit = emit,
                                      .with_channels = &mrf_gaussian_vectors};
