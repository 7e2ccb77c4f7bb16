#include "adapt/search.h"

#include "adapt/pseudo.h"
#include "adapt/schedule.h"
#include "base/matrix.h"
#include "base/numeric.h"

#include <string.h>

typedef struct {
    const mrf_tuned *tuned;
    const mrf_transform *transform;
    mrf_sampler *simulated, *hidden;
    mrf_sampler *clusters; /* NULL for a network */
    mrf_field field;       /* room for the simulated one */
    mrf_curvature curvature;
    double theta[MRF_MAX_PARAMETERS], statistics[MRF_MAX_ETA];
    double order, square_jumps; /* of the simulated field's order parameter */
    /* The share of the pull and the drift that is used, and sums of the products of each gap with
     * itself and with the last. */
    double gain, last_gap[MRF_MAX_PARAMETERS], alike, successive;
    int sweeps; /* in an epoch */
    mrf_rng rng;
} searcher;

static mrf_status guess_theta(mrf_context *cx, searcher *s, const double *guess) {
    const mrf_model *model = s->transform->model;
    for (size_t i = 0; i < model->dimension; i++) {
        const mrf_parameter *p = &model->parameters[i];
        s->theta[i] = mrf_clamp(guess ? guess[i] : p->guess, mrf_parameter_quantile(p, 1e-5),
                                mrf_parameter_quantile(p, 1 - 1e-5));
    }
    if (mrf_inner_log_prior(s->transform, s->theta) > -INFINITY)
        return MRF_OK;
    MRF_TRY(mrf_draw_admitted(cx, model, &s->rng, s->theta));
    for (const mrf_axis *a = s->transform->axes; a < s->transform->axes + s->transform->count; a++)
        s->theta[a->parameter] = mrf_axis_move(a, s->theta[a->parameter], 0);
    return MRF_OK;
}

/* A picture can be far smoother than any field of the model, with all its contrast in a few walls.
 * Its pseudo-likelihood then peaks where the model is frozen, and has next to no curvature. So on a
 * grid the steps are kept short, the simulated field gives the curvature, and clusters rid it of
 * the walls, which single sites cannot. */
static void shorten(const searcher *s, double *gap) {
    double change = 0;
    for (size_t a = 0; a < s->transform->structural; a++)
        change += fabs(gap[a]) * s->curvature.levers[a];
    for (size_t a = 0; a < s->transform->structural; a++)
        gap[a] /= fmax(1, change / LONGEST_PULL);
}

static mrf_status renew_curvature(mrf_context *cx, searcher *s) {
    s->simulated->save(s->simulated, &s->field);
    return mrf_pseudo_likelihood(cx, s->transform, &s->field, false, &s->rng, s->theta,
                                 &s->curvature);
}

static void remove_walls(searcher *s) {
    double eta[MRF_MAX_ETA];
    mrf_model_eta(s->transform->model, s->theta, eta);
    s->simulated->save(s->simulated, &s->field);
    s->clusters->load(s->clusters, &s->field);
    s->clusters->set_eta(s->clusters, eta);
    s->clusters->sweep(s->clusters, &s->rng, CLUSTER_SWEEPS, false);
    s->clusters->save(s->clusters, &s->field);
    s->simulated->load(s->simulated, &s->field);
}

/* Gives the theta at which the model's field was swept. */
static void step(searcher *s, double *pulled) {
    const mrf_transform *transform = s->transform;
    const mrf_target *conditional = s->tuned->conditional;
    double eta[MRF_MAX_ETA], simulated[MRF_MAX_PARAMETERS], gap[MRF_MAX_PARAMETERS];
    if (mrf_is_hidden(conditional)) {
        mrf_target_eta(conditional, s->theta, eta);
        s->hidden->set_eta(s->hidden, eta);
        s->hidden->sweep(s->hidden, &s->rng, 1, false);
        s->hidden->measure(s->hidden, s->statistics);
        mrf_update_noise(transform, conditional, s->statistics, &s->rng, s->theta);
    }
    memcpy(pulled, s->theta, transform->model->dimension * sizeof *pulled);
    if (!transform->structural)
        return;
    const mrf_closed_form *closed = s->tuned->closed.closed_form;
    mrf_model_eta(transform->model, s->theta, eta);
    if (closed)
        mrf_closed_log_z(closed, eta, simulated);
    else
        s->simulated->measure(s->simulated, simulated);
    double order = simulated[transform->model->order], score[MRF_MAX_PARAMETERS];
    s->square_jumps += (order - s->order) * (order - s->order);
    s->order = order;
    for (size_t k = 0; k < transform->model->statistic_count; k++)
        simulated[k] = s->statistics[k] - simulated[k];
    mrf_model_gradient(transform->model, s->theta, simulated, score);
    for (size_t a = 0; a < transform->structural; a++) {
        size_t i = transform->axes[a].parameter;
        gap[a] = score[i] + mrf_axis_prior_slope(transform, &transform->axes[a], s->theta[i]);
    }
    mrf_cholesky_solve(s->curvature.factor, transform->structural, gap);
    if (s->clusters || conditional->nuisance)
        shorten(s, gap);
    for (size_t a = 0; a < transform->structural; a++) {
        size_t i = transform->axes[a].parameter;
        s->alike += score[i] * gap[a];
        s->successive += score[i] * s->last_gap[a];
        s->last_gap[a] = gap[a];
        pulled[i] = mrf_axis_move(&transform->axes[a], s->theta[i], s->gain * PULL * gap[a]);
        s->theta[i] = mrf_axis_move(&transform->axes[a], s->theta[i], s->gain * DRIFT * gap[a]);
    }
    if (closed)
        return;
    mrf_model_eta(transform->model, pulled, eta);
    s->simulated->set_eta(s->simulated, eta);
    s->simulated->sweep(s->simulated, &s->rng, 1, false);
}

/* A kernel that moves several sites at once answers a pull more strongly than single sites would.
 */
static void damp(searcher *s) {
    if (s->successive < -OVERSHOOT * s->alike)
        s->gain /= 2;
    s->alike = s->successive = 0;
}

static mrf_status run_epoch(mrf_context *cx, searcher *s, mrf_first_estimate *found) {
    if (s->clusters)
        remove_walls(s);
    s->square_jumps = 0;
    for (int k = 1; k <= s->sweeps && !mrf_must_stop(cx); k++) {
        double pulled[MRF_MAX_PARAMETERS] = {0};
        step(s, pulled);
        if (k % SEARCH_REVIEW == 0)
            damp(s);
        if (k % SEARCH_REVIEW == 0 && s->clusters)
            MRF_TRY(renew_curvature(cx, s));
        for (size_t i = 0; i < s->transform->model->dimension; i++)
            found->state->theta[i] =
                k == 1 || isinf(pulled[i])
                    ? pulled[i]
                    : found->state->theta[i] + (pulled[i] - found->state->theta[i]) / k;
        for (size_t i = 0; i < s->tuned->conditional->size; i++)
            found->state->statistics[i] += (s->statistics[i] - found->state->statistics[i]) / k;
    }
    return MRF_OK;
}

mrf_status mrf_find_mode(mrf_context *cx, const mrf_tuned *tuned, const mrf_field *start,
                         uint64_t key, mrf_first_estimate *found) {
    const mrf_target *conditional = tuned->conditional, *unconditional = tuned->unconditional;
    mrf_arena *arena = mrf_arena_new(cx->arena);
    searcher s = {
        .tuned = tuned,
        .transform = tuned->proposal.transform,
        .simulated = mrf_local_kernel(unconditional)->create(arena, tuned->machine, unconditional),
        .hidden = mrf_local_kernel(conditional)->create(arena, tuned->machine, conditional),
        .curvature.factor = found->factor,
        .gain = 1,
        .sweeps = (int)mrf_clamp(PATIENCE / mrf_local_kernel(unconditional)->cost(unconditional),
                                 FEWEST_SEARCH_SWEEPS, SEARCH_SWEEPS),
        .rng = mrf_rng_from(key)};
    if (unconditional->site_pattern && s.transform->structural) {
        s.clusters = mrf_swendsen_wang_kernel.create(arena, tuned->machine, unconditional);
        s.field = mrf_field_new(arena, unconditional->model->space);
    }
    MRF_TRY(mrf_check_memory(cx));
    MRF_TRY(guess_theta(cx, &s, found->guess));
    s.simulated->load(s.simulated, start);
    s.hidden->load(s.hidden, start);
    s.hidden->measure(s.hidden, s.statistics);
    int epochs = mrf_is_hidden(conditional) ? HIDDEN_EPOCHS : OBSERVED_EPOCHS;
    for (int epoch = 0; epoch < epochs; epoch++) {
        mrf_progress(cx, "warming up: first estimate", (double)epoch / epochs);
        s.hidden->save(s.hidden, &found->state->field);
        if (epoch == 0 || mrf_is_hidden(conditional))
            MRF_TRY(mrf_pseudo_likelihood(cx, s.transform, &found->state->field, epoch == 0, &s.rng,
                                          s.theta, &s.curvature));
        MRF_TRY(run_epoch(cx, &s, found));
    }
    s.hidden->save(s.hidden, &found->state->field);
    found->stride = sqrt(s.square_jumps / s.sweeps);
    mrf_arena_free(arena);
    return mrf_check_run(cx);
}
