/* The true label is exp(2 fidelity) times as likely to be reported as any one other. With two
 * labels that is exp(fidelity x y) / (2 cosh fidelity), the paper's noise with its constant. */
#include "model/model.h"

#include "base/numeric.h"

/* The arcsine of the root of the flip probability, which steadies a binomial's variance. */
static double to_angle(double fidelity) {
    return atan(exp(-fmin(fidelity, 300)));
}

static double from_angle(double angle) {
    return -log(tan(angle));
}

static size_t describe(mrf_arena *arena, const mrf_model *model, mrf_parameter *parameters) {
    static const mrf_scale angle = {to_angle, from_angle};
    (void)arena, (void)model;
    parameters[0] = (mrf_parameter){.name = "fidelity",
                                    .prior = {MRF_UNIFORM, 0, 3},
                                    .least = -INFINITY,
                                    .most = INFINITY,
                                    .guess = 1.5,
                                    .scale = &angle};
    return 1;
}

static void natural(const mrf_model *model, const double *theta, double *eta) {
    unsigned labels = model->labels;
    double kept = -mrf_softplus((labels > 2 ? log(labels - 1) : 0) - 2 * theta[0]);
    for (unsigned label = 0; label < labels; label++)
        for (unsigned report = 0; report < labels; report++)
            *eta++ = report == label ? kept : kept - 2 * theta[0];
}

static void emit(const mrf_model *model, const double *theta, const uint8_t *labels, size_t count,
                 mrf_rng *rng, double *reports) {
    unsigned others = model->labels - 1;
    double total = 1 + others * exp(-2 * theta[0]);
    mrf_rng own = *rng; /* which can stay in registers */
    for (size_t i = 0; i < count; i++) {
        unsigned report = labels[i];
        if (!(mrf_uniform(&own) * total < 1))
            report += 1 + (unsigned)mrf_below(&own, others);
        reports[i] = report > others ? report - others - 1 : report;
    }
    *rng = own;
}

const mrf_noise mrf_flip_noise = {.name = "flip",
                                  .max_labels = MRF_MAX_LABELS,
                                  .describe = describe,
                                  .natural = natural,
                                  .emit = emit};
