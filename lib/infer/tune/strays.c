#include "infer/tune/strays.h"

#include "base/numeric.h"

#include <string.h>

enum { NOISE_TURNS = 8, TRIED_STARTS = 4 };

/* Leaves a field of the model in the drawer's scratch, fits the noise to the data as a report of
 * it, and returns log g(y | x). */
static double blame_noise(mrf_stepper *stepper, double *theta, mrf_rng *rng) {
    const mrf_scheme *s = stepper->scheme;
    mrf_drawer *drawer = &stepper->drawer;
    double statistics[MRF_MAX_ETA];
    mrf_drawer_draw(drawer, theta, rng);
    drawer->walker->save(drawer->walker, &drawer->scratch);
    stepper->latent->load(stepper->latent, &drawer->scratch);
    stepper->latent->measure(stepper->latent, statistics);
    for (int turn = 0; turn < NOISE_TURNS; turn++)
        mrf_update_noise(s->proposal.chart, s->given, statistics, rng, theta);
    return mrf_log_noise(s->given, theta, statistics);
}

void mrf_start_in_noise(mrf_stepper *stepper, mrf_state *state, uint64_t key) {
    const mrf_chart *chart = stepper->scheme->proposal.chart;
    mrf_rng rng = mrf_rng_from(key);
    double theta[MRF_MAX_PARAMETERS], best = -INFINITY;
    for (int start = 0; start < TRIED_STARTS; start++) {
        mrf_draw_prior(chart->model, &rng, theta);
        double fit = mrf_chart_log_prior(chart, theta) > -INFINITY
                         ? blame_noise(stepper, theta, &rng)
                         : best;
        if (!(fit > best))
            continue;
        best = fit;
        memcpy(state->theta, theta, chart->model->dimension * sizeof *theta);
        mrf_field_copy(chart->model->space, &state->field, &stepper->drawer.scratch);
    }
}

/* The likelihood is the mean of g(y | x) over the model's fields, and its inverse is the mean of
 * 1 / g(y | x) over the hidden ones. */
mrf_bounds mrf_bound_likelihood(mrf_stepper *stepper, const mrf_state *state, uint64_t key) {
    const mrf_target *given = stepper->scheme->given;
    mrf_rng rng = mrf_rng_from(key);
    double theta[MRF_MAX_PARAMETERS];
    memcpy(theta, state->theta, given->model->dimension * sizeof *theta);
    return (mrf_bounds){mrf_log_noise(given, state->theta, state->statistics),
                        blame_noise(stepper, theta, &rng)};
}

static void replace(mrf_warmup *w, size_t stray, size_t other) {
    const mrf_target *given = w->scheme.given;
    size_t d = given->model->dimension;
    mrf_state *to = &w->pilots[stray];
    const mrf_state *from = &w->pilots[other];
    memcpy(to->theta, from->theta, d * sizeof(double));
    memcpy(to->statistics, from->statistics, given->size * sizeof(double));
    mrf_field_copy(given->model->space, &to->field, &from->field);
    for (size_t row = 0; row < w->draw_count; row += w->pilot_count)
        memcpy(w->draws + (row + stray) * d, w->draws + (row + other) * d, d * sizeof(double));
}

/* The margin allows for the better mode to fill a fiftieth of the prior along each axis. */
void mrf_replace_strays(mrf_warmup *w, const mrf_bounds *bounds, mrf_rng *rng) {
    size_t sound[MRF_MAX_PILOTS], count = 0;
    double least = -INFINITY;
    for (size_t i = 0; i < w->pilot_count; i++)
        least = fmax(least, bounds[i].below - 10 - 4 * (double)w->chart.count);
    for (size_t i = 0; i < w->pilot_count; i++)
        if (bounds[i].above >= least)
            sound[count++] = i;
    for (size_t i = 0; count > 0 && i < w->pilot_count; i++)
        if (bounds[i].above < least)
            replace(w, i, sound[mrf_below(rng, count)]);
}
