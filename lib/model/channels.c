#include "model/channels.h"

static mrf_channel measure(const mrf_space *space, const mrf_data *data, size_t copies,
                           size_t channel) {
    mrf_channel c = {.lowest = INFINITY, .highest = -INFINITY};
    double count = 0, squares = 0;
    size_t sites = mrf_sites(space);
    for (size_t copy = 0; copy < copies; copy++)
        for (size_t i = 0; i < sites; i++) {
            double value = data[copy].values[channel * sites + i], step = value - c.centre;
            if (isnan(value) || mrf_is_outside(space, i))
                continue;
            c.centre += step / ++count;
            squares += step * (value - c.centre);
            c.lowest = fmin(c.lowest, value);
            c.highest = fmax(c.highest, value);
        }
    c.spread = sqrt(squares / count);
    return squares > 0 ? c : (mrf_channel){c.centre, 1, c.centre - 1, c.centre + 1};
}

mrf_status mrf_measure_channels(mrf_context *cx, mrf_model *model, const mrf_data *data,
                                size_t count) {
    mrf_channel *channels = MRF_NEW(cx->arena, mrf_channel, mrf_channel_count(model));
    if (!(model->channels = channels))
        return MRF_NO_MEMORY(cx);
    for (size_t c = 0; c < mrf_channel_count(model); c++)
        channels[c] = measure(model->space, data, count, c);
    model->centre = channels->centre;
    model->spread = channels->spread;
    model->lowest = channels->lowest;
    model->highest = channels->highest;
    return MRF_OK;
}

mrf_parameter mrf_label_mean(const mrf_channel *channel, double share) {
    double range = channel->highest - channel->lowest;
    return (mrf_parameter){.prior = {MRF_NORMAL, channel->lowest + range / 2, range / 2},
                           .least = -INFINITY,
                           .most = INFINITY,
                           .guess = channel->centre + 3 * (share - 0.5) * channel->spread};
}
