/* How far a simulated field, seen as the data was, lies from the data.
 *
 * The summaries are the statistics of a formula, averaged over the reports. A gap counts as the
 * lowest label on both sides. Measurements are first cut into as many classes as there are labels,
 * at the data's quantiles. With noise on more than two labels, each label's count is added. */
#pragma once

#include "model/model.h"

typedef struct mrf_summaries mrf_summaries;

/* A NULL formula is the model's, with `field` added for a noisy grid of two labels. */
mrf_status mrf_summaries_new(mrf_context *cx, const mrf_model *model, const char *formula,
                             const mrf_data *data, size_t count, mrf_summaries **summaries);
const char *mrf_summaries_formula(const mrf_summaries *summaries);
/* Of a distance, as kernels count it. */
double mrf_summaries_work(const mrf_summaries *summaries);

/* Each of the context's threads may call it at once. */
double mrf_summaries_distance(mrf_summaries *summaries, const double *theta, const mrf_field *field,
                              mrf_rng *rng, unsigned thread);
