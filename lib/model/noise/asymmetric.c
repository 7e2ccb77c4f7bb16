/* Two labels, each misreported at a rate of its own. */
#include "model/model.h"

#include "base/numeric.h"

static double to_angle(double rate) {
    return asin(sqrt(rate));
}

static double from_angle(double angle) {
    return sin(angle) * sin(angle);
}

/* Rates above a half would let the two labels change places. */
static size_t describe(mrf_arena *arena, const mrf_model *model, mrf_parameter *parameters) {
    static const mrf_scale angle = {to_angle, from_angle};
    static const char *const names[] = {"false_positive", "false_negative"};
    (void)arena;
    /* A network has far more dyads to report falsely than ties to miss. */
    double rare = model->space->kind == MRF_NETWORK ? 0.1 / model->space->nodes : 0.05;
    for (size_t label = 0; label < 2; label++)
        parameters[label] = (mrf_parameter){.name = names[label],
                                            .prior = {MRF_UNIFORM, 0, 0.5},
                                            .most = 1,
                                            .guess = label ? 0.05 : rare,
                                            .scale = &angle};
    return 2;
}

static void natural(const mrf_model *model, const double *theta, double *eta) {
    (void)model;
    for (size_t label = 0; label < 2; label++) {
        eta[2 * label + label] = fmax(log1p(-theta[label]), MRF_LOG_NEVER);
        eta[2 * label + 1 - label] = fmax(log(theta[label]), MRF_LOG_NEVER);
    }
}

static void emit(const mrf_model *model, const double *theta, const uint8_t *labels, size_t count,
                 mrf_rng *rng, double *reports) {
    (void)model;
    for (size_t i = 0; i < count; i++)
        reports[i] = mrf_uniform(rng) < theta[labels[i]] ? 1 - labels[i] : labels[i];
}

const mrf_noise mrf_asymmetric_noise = {
    .name = "asymmetric", .max_labels = 2, .describe = describe, .natural = natural, .emit = emit};
