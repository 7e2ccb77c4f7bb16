/* Whatever is reported is so. */
#include "model/model.h"

static size_t describe(mrf_arena *arena, const mrf_model *model, mrf_parameter *parameters) {
    (void)arena, (void)model, (void)parameters;
    return 0;
}

static void emit(const mrf_model *model, const double *theta, const uint8_t *labels, size_t count,
                 mrf_rng *rng, double *reports) {
    (void)model, (void)theta, (void)rng;
    for (size_t i = 0; i < count; i++)
        reports[i] = labels[i];
}

const mrf_noise mrf_no_noise = {
    .name = "none", .max_labels = MRF_MAX_LABELS, .describe = describe, .emit = emit};
