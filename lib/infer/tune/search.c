#include "infer/tune/search.h"

#include "base/matrix.h"
#include "base/numeric.h"
#include "infer/tune/pseudo.h"

#include <string.h>

enum { STEPS = 200, HIDDEN_EPOCHS = 4, OBSERVED_EPOCHS = 2 };

/* As shares of the step that would close the gap in one sweep, were the sites independent. */
static const double PULL = 0.3, DRIFT = 0.04;

typedef struct {
    const mrf_scheme *scheme;
    const mrf_chart *chart;
    mrf_walker *simulated, *hidden;
    double theta[MRF_MAX_PARAMETERS], statistics[MRF_MAX_ETA];
    mrf_rng rng;
} searcher;

static mrf_status guess_theta(mrf_context *cx, searcher *s) {
    const mrf_model *model = s->chart->model;
    for (size_t i = 0; i < model->dimension; i++) {
        const mrf_parameter *p = &model->parameters[i];
        s->theta[i] = mrf_clamp(p->guess, mrf_parameter_quantile(p, 1e-5),
                                mrf_parameter_quantile(p, 1 - 1e-5));
    }
    if (mrf_chart_log_prior(s->chart, s->theta) > -INFINITY)
        return MRF_OK;
    MRF_TRY(mrf_draw_admitted(cx, model, &s->rng, s->theta));
    for (const mrf_axis *a = s->chart->axes; a < s->chart->axes + s->chart->count; a++)
        s->theta[a->parameter] = mrf_axis_move(a, s->theta[a->parameter], 0);
    return MRF_OK;
}

/* Gives the theta at which the model's field was swept. */
static void step(searcher *s, const double *factor, double *pulled) {
    const mrf_chart *chart = s->chart;
    const mrf_target *given = s->scheme->given;
    double eta[MRF_MAX_ETA], simulated[MRF_MAX_PARAMETERS], gap[MRF_MAX_PARAMETERS];
    if (mrf_is_hidden(given)) {
        mrf_target_eta(given, s->theta, eta);
        s->hidden->aim(s->hidden, eta);
        s->hidden->sweep(s->hidden, &s->rng, 1, false);
        s->hidden->measure(s->hidden, s->statistics);
        mrf_update_noise(chart, given, s->statistics, &s->rng, s->theta);
    }
    memcpy(pulled, s->theta, chart->model->dimension * sizeof *pulled);
    if (!chart->structural)
        return;
    s->simulated->measure(s->simulated, simulated);
    for (size_t a = 0; a < chart->structural; a++) {
        size_t i = chart->axes[a].parameter;
        gap[a] = s->statistics[i] - simulated[i] +
                 mrf_axis_prior_slope(chart, &chart->axes[a], s->theta[i]);
    }
    mrf_cholesky_solve(factor, chart->structural, gap);
    for (size_t a = 0; a < chart->structural; a++) {
        size_t i = chart->axes[a].parameter;
        pulled[i] = mrf_axis_move(&chart->axes[a], s->theta[i], PULL * gap[a]);
        s->theta[i] = mrf_axis_move(&chart->axes[a], s->theta[i], DRIFT * gap[a]);
    }
    s->simulated->aim(s->simulated, pulled);
    s->simulated->sweep(s->simulated, &s->rng, 1, false);
}

static void run_epoch(mrf_context *cx, searcher *s, mrf_first_estimate *found) {
    for (int k = 1; k <= STEPS && !cx->interrupted; k++) {
        double pulled[MRF_MAX_PARAMETERS] = {0};
        step(s, found->factor, pulled);
        for (size_t i = 0; i < s->chart->model->dimension; i++)
            found->theta[i] =
                k == 1 ? pulled[i] : found->theta[i] + (pulled[i] - found->theta[i]) / k;
        for (size_t i = 0; i < s->scheme->given->size; i++)
            found->statistics[i] += (s->statistics[i] - found->statistics[i]) / k;
    }
}

mrf_status mrf_find_mode(mrf_context *cx, const mrf_scheme *scheme, uint64_t key,
                         mrf_first_estimate *found) {
    const mrf_target *given = scheme->given, *alone = scheme->alone;
    mrf_arena *arena = mrf_arena_new(cx->arena);
    searcher s = {.scheme = scheme,
                  .chart = scheme->proposal.chart,
                  .simulated = mrf_local_kernel(alone)->create(arena, scheme->machine, alone),
                  .hidden = mrf_local_kernel(given)->create(arena, scheme->machine, given),
                  .rng = mrf_rng_from(key)};
    mrf_field field = mrf_field_new(arena, given->model->space);
    MRF_TRY(mrf_check_memory(cx));
    MRF_TRY(guess_theta(cx, &s));
    s.simulated->load(s.simulated, &given->guess);
    s.hidden->load(s.hidden, &given->guess);
    s.hidden->measure(s.hidden, s.statistics);
    for (int epoch = 0; epoch < (mrf_is_hidden(given) ? HIDDEN_EPOCHS : OBSERVED_EPOCHS); epoch++) {
        s.hidden->save(s.hidden, &field);
        if (epoch == 0 || mrf_is_hidden(given))
            MRF_TRY(mrf_pseudo_likelihood(cx, s.chart, &field, epoch == 0, &s.rng, s.theta,
                                          found->factor));
        run_epoch(cx, &s, found);
    }
    mrf_arena_free(arena);
    return mrf_check_run(cx);
}
