/* Whatever is reported is so. */
#include "model/model.h"

static size_t describe(mrf_arena *arena, const mrf_model *model, mrf_parameter *parameters) {
    (void)arena, (void)model, (void)parameters;
    return 0;
}

static double emit(const mrf_model *model, const double *theta, unsigned label, mrf_rng *rng) {
    (void)model, (void)theta, (void)rng;
    return label;
}

const mrf_noise mrf_no_noise = {
    .name = "none", .max_labels = MRF_MAX_LABELS, .describe = describe, .emit = emit};
