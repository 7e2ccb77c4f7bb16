#include "adapt/method.h"

#include "adapt/chains.h"
#include "adapt/fields.h"
#include "adapt/schedule.h"
#include "adapt/setup.h"
#include "base/numeric.h"

/* A hidden field's posterior has long tails, and only the whole bank was seen to reach them. */
static double block_effort(const mrf_warmup *w) {
    double excess = w->error.noise / (BLOCK_SAFETY * mrf_tolerance());
    excess =
        fmax(excess, mrf_is_hidden(w->tuned.conditional) && w->tuned.design.reach == MRF_PHASES);
    return w->banked * excess * excess;
}

/* The squared thermodynamic length between two draws. A direction in which the data fix the field
 * adds 2, and the one in which they do so least adds about the time of data augmentation. */
static double path_length(const mrf_warmup *w) {
    double parameters = (double)w->transform.structural;
    return 2 * (parameters - 1 + fmax(1, w->chain_time / 2 * mrf_is_hidden(w->tuned.conditional)));
}

static double exchange_work(const mrf_warmup *w) {
    double time = w->time * w->tuned.design.run.kernel->cost(w->tuned.unconditional);
    double fields = time * (AUXILIARY_TIMES + path_length(w) / HIDDEN_VARIANCE);
    return EXCHANGE_TIME * (fields + w->chain_time * mrf_turn_work(w, 0));
}

/* The pilots' time is then only a lower bound. */
static bool may_be_slower(const mrf_warmup *w) {
    bool found = w->effective < ROUND_ESS;
    for (size_t a = 0; a < w->transform.structural; a++)
        found |= w->transform.model->parameters[w->transform.axes[a].parameter].is_shape;
    return found;
}

/* Where turns cost little beside the fields, a draw has more of them, and a block fewer draws. */
static void size_draws(mrf_warmup *w) {
    mrf_tuned *s = &w->tuned;
    const mrf_design *design = &s->design;
    double fields = (double)design->runs * mrf_run_work(design, design->run.spacing, design->order);
    double turn = mrf_turn_work(w, w->starts.log_z.joint ? design->runs * RUN_LENGTH : 0);
    double spare = (may_be_slower(w) ? AMPLE_TURNS : SPARE_TURNS) * fields / BLOCK_ESS / turn;
    double most = w->effective < ROUND_ESS ? MOST_TURNS : w->chain_time * DRAW_TIME;
    double turns = mrf_clamp(spare, w->chain_time / DRAW_TIME, most);
    s->turns = (size_t)fmin(ceil(turns), MOST_TURNS);
    s->block = (size_t)(BLOCK_ESS * fmax(1, w->chain_time / (double)s->turns));
    w->cost = fields / (double)s->block + (double)s->turns * turn;
}

/* Only a hidden field with several modes needs the exchange algorithm's proposals and bridges. A
 * block has no runs to pay for, but a checkpoint wants one. */
static bool choose_closed_form(mrf_warmup *w) {
    mrf_tuned *s = &w->tuned;
    if (s->design.reach == MRF_ALL_FIELDS)
        return false;
    if (w->settings->latent_sweeps)
        s->latent_sweeps = w->settings->latent_sweeps;
    s->turns = (size_t)fmin(ceil(w->chain_time / DRAW_TIME), MOST_TURNS);
    s->block = (size_t)BLOCK_ESS;
    s->design.runs = 1;
    w->cost = (double)s->turns * mrf_turn_work(w, 0);
    return true;
}

/* After a fault, the draws will fail their check, so their blocks get no more than the patience. */
bool mrf_choose_estimate(mrf_warmup *w) {
    mrf_tuned *s = &w->tuned;
    if (s->closed.closed_form || !w->transform.count)
        return choose_closed_form(w);
    mrf_log_z_error error = w->fault ? (mrf_log_z_error){0} : w->error;
    if (!mrf_may_estimate(w) || !mrf_prefers_estimate(exchange_work(w), s->design.reach, error))
        return false;
    if (s->design.reach == MRF_PHASES) {
        double low, high;
        mrf_predicted_range(w, &low, &high);
        s->design.low = low;
        s->design.high = high;
    }
    s->design.run.length = RUN_LENGTH;
    double run = mrf_run_work(&s->design, w->spacing, s->design.order);
    double most = w->fault ? PATIENCE / run : fmax(BLOCK_WORK / run, MOST_BLOCK_RUNS);
    mrf_size_design(w, fmin(block_effort(w), most));
    if (s->design.reach == MRF_ONE_PHASE && !w->fault) /* the fewest runs may be more than enough */
        s->design.run.length = (size_t)mrf_clamp(
            ceil(RUN_LENGTH * block_effort(w) / (double)s->design.runs),
            fmin(SHORTEST_RUN_TIMES * w->time / (double)s->design.run.spacing, RUN_LENGTH),
            RUN_LENGTH);
    s->design.most = most * (double)w->spacing;
    s->tolerance = mrf_tolerance();
    if (w->settings->latent_sweeps)
        s->latent_sweeps = w->settings->latent_sweeps;
    size_draws(w);
    return true;
}

size_t mrf_draws_paid_for(const mrf_warmup *w) {
    const mrf_tuned *s = &w->tuned;
    bool cheap = (double)s->turns * mrf_turn_work(w, 0) <= 2 * SPARE_TURNS * w->cost;
    return s->method == MRF_ESTIMATED && cheap ? s->block : 0;
}
