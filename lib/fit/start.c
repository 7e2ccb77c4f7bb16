#include "fit/start.h"

#include "base/numeric.h"

#include <string.h>

enum {
    BURN_IN = 15,
    WIDE_BURN_IN = 50,
    UNTUNED_BURN_IN = 500, /* where the user chose the start or the proposal */
    FEWEST_DRAWS = 1000,   /* by default, from each chain */
    MOST_DRAWS = 20000,
};

/* A chain's default draws have this much work; with an ESS to reach it gives up at the second. */
static const double DEFAULT_WORK = 3e8, GIVING_UP = 2.5e10;

size_t mrf_burn_in(const mrf_warmup *w, const mrf_fit_settings *settings) {
    if (settings->warmup.given)
        return settings->warmup.value;
    if (mrf_is_untuned(settings))
        return UNTUNED_BURN_IN;
    bool wide = w->tuned.design.reach != MRF_ONE_PHASE && w->tuned.method != MRF_ESTIMATED;
    return wide ? WIDE_BURN_IN : BURN_IN;
}

size_t mrf_chain_length(const mrf_warmup *w, const mrf_fit_settings *settings) {
    double ess = (double)settings->ess;
    if (settings->max_draws || settings->draws)
        return settings->ess ? settings->max_draws : settings->draws;
    if (settings->ess && w->fault)
        return FEWEST_DRAWS;
    if (settings->ess)
        return (size_t)mrf_clamp(GIVING_UP / w->cost, 10 * ess, 100 * ess + MOST_DRAWS);
    double draws = mrf_clamp(DEFAULT_WORK / w->cost, FEWEST_DRAWS, MOST_DRAWS);
    if (w->tuned.method == MRF_ESTIMATED && w->tuned.block < MOST_DRAWS) /* whole blocks */
        return w->tuned.block * (size_t)ceil(draws / (double)w->tuned.block);
    return FEWEST_DRAWS * (size_t)round(draws / FEWEST_DRAWS);
}

void mrf_place_field(const mrf_warmup *w, mrf_state *state) {
    const mrf_target *conditional = w->tuned.conditional;
    mrf_field_copy(conditional->model->space, &state->field,
                   w->hidden->count ? &mrf_pilot_near_theta(w->hidden, state->theta)->field
                                    : &conditional->guess);
}

void mrf_start_chain(const mrf_warmup *w, const mrf_fit_settings *settings, size_t chain,
                     mrf_rng *rng, mrf_state *state) {
    const double *start = settings->tuning.start;
    const mrf_proposal *proposal = &w->tuned.proposal;
    size_t d = w->transform.model->dimension;
    double z[MRF_MAX_PARAMETERS];
    memcpy(state->theta, w->centre, d * sizeof(double));
    mrf_mixture_draw(&proposal->mixture, mrf_proposal_widening(proposal), rng, z);
    mrf_constrain(&w->transform, z, state->theta);
    /* An estimate says nothing of starts that are far out. */
    if (w->tuned.method == MRF_ESTIMATED ||
        mrf_inner_log_prior(&w->transform, state->theta) == -INFINITY)
        memcpy(state->theta, w->draws + mrf_below(rng, w->draw_count) * d, d * sizeof(double));
    size_t usable =
        w->chain_count - w->chain_count % mrf_max(w->mode_count, 1); /* by turns of mode */
    const mrf_state *pilot = usable ? &w->chains[(chain - 1) % usable] : NULL;
    if (pilot)
        memcpy(state->theta, pilot->theta, d * sizeof(double));
    for (size_t i = 0; start && i < d; i++)
        if (!isnan(start[i]))
            state->theta[i] = start[i];
    if (settings->start_field.given)
        mrf_start_field(w->tuned.conditional, (mrf_start)settings->start_field.value, rng,
                        &state->field);
    else if (pilot)
        mrf_field_copy(w->transform.model->space, &state->field, &pilot->field);
    else
        mrf_place_field(w, state);
}
