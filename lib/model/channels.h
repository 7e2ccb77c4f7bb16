/* The scale of a grid's measurements, from which a continuous noise takes its priors. */
#pragma once

#include "model/model.h"

typedef struct mrf_channel {
    double centre, spread, lowest, highest;
} mrf_channel;

static inline unsigned mrf_channel_count(const mrf_model *model) {
    return model->space->channels ? model->space->channels : 1;
}

/* A label's mean in a channel, with no name. Its guess lies at that share of the way up the data.
 */
mrf_parameter mrf_label_mean(const mrf_channel *channel, double share);

/* Sets the model's `channels`, and its own scale to that of the first. */
mrf_status mrf_measure_channels(mrf_context *cx, mrf_model *model, const mrf_data *data,
                                size_t count);
