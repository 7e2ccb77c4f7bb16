#include "adapt/method.h"

#include "adapt/fields.h"
#include "adapt/pilots.h"
#include "adapt/schedule.h"
#include "base/numeric.h"

#include <string.h>

bool mrf_may_estimate(const mrf_warmup *w) {
    const mrf_settings *given = w->settings;
    return given->method == MRF_AUTO && w->chart.structural && !given->auxiliary.kernel &&
           !given->auxiliary.sweeps && !given->bridges.given && !given->even && !given->uncarried &&
           given->proposal_variance == 0;
}

/* A hidden field's posterior has long tails, and only the whole bank was seen to reach them. */
static double block_effort(const mrf_warmup *w) {
    double excess = w->error.noise / (BLOCK_SAFETY * mrf_tolerance());
    excess = fmax(excess, mrf_is_hidden(w->scheme.given) && w->scheme.design.reach == MRF_PHASES);
    return w->banked * excess * excess;
}

/* The squared thermodynamic length between two draws. A direction in which the data fix the field
 * adds 2, and the one in which they do so least adds about the time of data augmentation. */
static double route_length(const mrf_warmup *w) {
    double parameters = (double)w->chart.structural;
    return 2 * (parameters - 1 + fmax(1, w->pilot_time / 2 * mrf_is_hidden(w->scheme.given)));
}

static double exchange_work(const mrf_warmup *w) {
    double time = w->time * w->scheme.design.run.kernel->cost(w->scheme.alone);
    double fields = time * (AUXILIARY_TIMES + route_length(w) / HIDDEN_VARIANCE);
    return EXCHANGE_TIME * (fields + w->pilot_time * mrf_turn_work(w, 0));
}

/* Where turns cost little beside the fields, a draw has more of them, and a block fewer draws. */
static void size_draws(mrf_warmup *w) {
    mrf_scheme *s = &w->scheme;
    const mrf_design *design = &s->design;
    double fields = (double)design->runs * mrf_run_work(design, design->run.spacing, design->order);
    double turn = mrf_turn_work(w, w->starts.log_z.joint ? design->runs * RUN_LENGTH : 0);
    double spare = SPARE_TURNS * fields / BLOCK_ESS / turn;
    double turns = mrf_clamp(spare, w->pilot_time / DRAW_TIME, w->pilot_time * DRAW_TIME);
    s->turns = (size_t)fmin(ceil(turns), MOST_TURNS);
    s->block = (size_t)(BLOCK_ESS * fmax(1, w->pilot_time / (double)s->turns));
    w->cost = fields / (double)s->block + (double)s->turns * turn;
}

/* In doubt the draws will fail their check, so their blocks get no more than the patience. */
bool mrf_choose_estimate(mrf_warmup *w) {
    mrf_scheme *s = &w->scheme;
    mrf_log_z_error error = w->doubt ? (mrf_log_z_error){0} : w->error;
    if (!mrf_may_estimate(w) || !mrf_prefers_estimate(exchange_work(w), s->design.reach, error))
        return false;
    if (s->design.reach == MRF_PHASES) {
        double low, high;
        mrf_predicted_range(w, &low, &high);
        s->design.low = low;
        s->design.high = high;
    }
    double run = mrf_run_work(&s->design, w->spacing, s->design.order);
    double most = w->doubt ? PATIENCE / run : fmax(BLOCK_WORK / run, MOST_BLOCK_RUNS);
    mrf_size_design(w, fmin(block_effort(w), most));
    s->design.most = most * (double)w->spacing;
    s->tolerance = mrf_tolerance();
    s->latent_sweeps = w->settings->latent_sweeps ? w->settings->latent_sweeps : s->latent_sweeps;
    size_draws(w);
    return true;
}

size_t mrf_burn_in(const mrf_warmup *w) {
    const mrf_settings *given = w->settings;
    if (given->warmup.given)
        return given->warmup.value;
    if (given->proposal_variance > 0 || given->uncarried || given->start ||
        given->start_field.given)
        return UNTUNED_BURN_IN;
    bool wide = w->scheme.design.reach != MRF_ONE_PHASE && w->scheme.method != MRF_ESTIMATED;
    return wide ? WIDE_BURN_IN : BURN_IN;
}

size_t mrf_chain_length(const mrf_warmup *w) {
    const mrf_settings *given = w->settings;
    double ess = (double)given->ess;
    if (given->max_draws || given->draws)
        return given->ess ? given->max_draws : given->draws;
    if (given->ess && w->doubt)
        return FEWEST_DRAWS;
    if (given->ess)
        return (size_t)mrf_clamp(GIVING_UP / w->cost, 10 * ess, 100 * ess + MOST_DRAWS);
    double draws = mrf_clamp(DEFAULT_WORK / w->cost, FEWEST_DRAWS, MOST_DRAWS);
    if (w->scheme.method == MRF_ESTIMATED && w->scheme.block < MOST_DRAWS) /* whole blocks */
        return w->scheme.block * (size_t)ceil(draws / (double)w->scheme.block);
    return FEWEST_DRAWS * (size_t)round(draws / FEWEST_DRAWS);
}

void mrf_place_field(const mrf_warmup *w, mrf_state *state) {
    const mrf_target *given = w->scheme.given;
    mrf_field_copy(given->model->space, &state->field,
                   w->hidden->count ? &mrf_atlas_near_theta(w->hidden, state->theta)->field
                                    : &given->guess);
}

void mrf_start_chain(const mrf_warmup *w, mrf_rng *rng, mrf_state *state) {
    const mrf_settings *given = w->settings;
    const mrf_proposal *proposal = &w->scheme.proposal;
    size_t d = w->chart.model->dimension;
    double z[MRF_MAX_PARAMETERS];
    memcpy(state->theta, w->centre, d * sizeof(double));
    mrf_mixture_draw(&proposal->mixture, mrf_proposal_widening(proposal), rng, z);
    mrf_chart_from(&w->chart, z, state->theta);
    /* An estimate says nothing of starts that are far out. */
    if (w->scheme.method == MRF_ESTIMATED ||
        mrf_chart_log_prior(&w->chart, state->theta) == -INFINITY)
        memcpy(state->theta, w->draws + mrf_below(rng, w->draw_count) * d, d * sizeof(double));
    for (size_t i = 0; given->start && i < d; i++)
        state->theta[i] = isnan(given->start[i]) ? state->theta[i] : given->start[i];
    if (given->start_field.given)
        mrf_start_field(w->scheme.given, (mrf_start)given->start_field.value, rng, &state->field);
    else
        mrf_place_field(w, state);
}
