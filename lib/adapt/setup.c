#include "adapt/setup.h"

#include "adapt/particles.h"
#include "adapt/schedule.h"
#include "adapt/search.h"
#include "base/numeric.h"

#include <string.h>

static mrf_status check_settings(mrf_context *cx, const mrf_warmup *w) {
    const mrf_settings *settings = w->settings;
    const mrf_model *model = w->chart.model;
    for (size_t i = 0; i < model->dimension; i++) {
        const mrf_parameter *p = &model->parameters[i];
        double start = settings->start ? settings->start[i] : NAN, low, high;
        mrf_parameter_range(p, &low, &high);
        if (!isnan(start) && (mrf_is_fixed(p) ? start != high : start <= low || start >= high))
            return MRF_REFUSE(cx, "{start} has %s = %g, which is not inside its prior, %s", p->name,
                              start, mrf_prior_text(cx->arena, &p->prior));
    }
    MRF_TRY(mrf_check_kernel(cx, settings->auxiliary.kernel, model, NULL));
    return mrf_check_smc(cx, w->scheme.given, &settings->smc);
}

static void allocate(mrf_arena *arena, mrf_warmup *w) {
    mrf_scheme *s = &w->scheme;
    size_t d = w->chart.model->dimension;
    w->drawn = mrf_atlas_new(arena, s->alone, 0);
    w->outer = mrf_atlas_new(arena, s->alone, 0);
    w->hidden = mrf_atlas_new(arena, s->given, 0);
    w->inner = mrf_atlas_new(arena, s->given, 0);
    w->tempered = mrf_atlas_new(arena, s->given, 0);
    w->centre = s->reference = MRF_NEW(arena, double, d);
    w->draws = MRF_NEW(arena, double, MRF_PILOT_DRAWS *d);
    w->first = mrf_state_new(arena, s->given);
    w->bank.target = s->alone;
    s->proposal = (mrf_proposal){&w->chart, .drawn = w->chart.count,
                                 .mixture = mrf_mixture_new(arena, w->chart.count)};
    s->conditional = mrf_conditional_new(arena, &w->chart, mrf_is_hidden(s->given));
    s->latent_kernel = mrf_local_kernel(s->given);
    s->auxiliary.kernel = mrf_local_kernel(s->alone);
    s->of_auxiliary =
        (mrf_bridging){.target = s->alone, .kernel = s->auxiliary.kernel, .atlas = w->outer};
    s->of_hidden =
        (mrf_bridging){.target = s->given, .kernel = s->latent_kernel, .atlas = w->inner};
    s->design = (mrf_design){.run = {s->machine, s->alone, s->auxiliary.kernel},
                             .starts = &w->starts,
                             .thetas = w->draws};
}

mrf_status mrf_warmup_new(mrf_context *cx, const mrf_target *given, const mrf_settings *settings,
                          mrf_warmup **made) {
    mrf_warmup *w = *made = MRF_NEW(cx->arena, mrf_warmup, 1);
    mrf_target *alone;
    if (!w)
        return MRF_NO_MEMORY(cx);
    MRF_TRY(mrf_chart_init(cx, given->model, &w->chart));
    MRF_TRY(mrf_target_alone(cx, given, &alone));
    w->settings = settings;
    w->scheme = (mrf_scheme){
        .machine = mrf_machine_new(cx), .given = given, .alone = alone, .method = MRF_ESTIMATED};
    MRF_TRY(check_settings(cx, w));
    allocate(cx->arena, w);
    return mrf_check_memory(cx);
}

void mrf_centre_on(mrf_warmup *w, const double *theta) {
    size_t size = w->chart.model->dimension * sizeof *theta;
    memcpy(w->centre, theta, size);
    memcpy(w->draws, theta, size);
    w->draw_count = w->scheme.design.theta_count = 1;
    mrf_chart_to(&w->chart, theta, w->scheme.proposal.mixture.mean);
    mrf_mixture_unite(&w->scheme.proposal.mixture);
}

void mrf_start_again(mrf_warmup *w) {
    const mrf_model *model = w->chart.model;
    mrf_centre_on(w, w->first.theta);
    for (mrf_state *pilot = w->pilots; pilot < w->pilots + w->pilot_count; pilot++) {
        memcpy(pilot->theta, w->first.theta, model->dimension * sizeof(double));
        mrf_field_copy(model->space, &pilot->field, &w->first.field);
    }
    w->scheme.design.order = w->first.statistics[mrf_order_position(model)];
    mrf_arena_free(w->starts.arena);
    w->starts = (mrf_starts){0};
    w->pilot_time = 0;
}

mrf_status mrf_locate(mrf_context *cx, mrf_warmup *w, uint64_t key) {
    mrf_scheme *s = &w->scheme;
    size_t n = w->chart.structural;
    w->pilots[0] = mrf_state_new(cx->arena, s->given);
    w->pilot_count = 1;
    mrf_first_estimate first = {.state = &w->first, .factor = MRF_NEW(cx->arena, double, n *n)};
    MRF_TRY(mrf_check_memory(cx));
    MRF_TRY(mrf_find_mode(cx, s, key, &first));
    mrf_start_again(w);
    mrf_conditional_guess(&s->conditional, w->first.theta, first.factor);
    /* A field that is frozen at the first estimate is given a count's usual scatter. */
    s->design.run.stride = fmax(first.stride, fmax(1, sqrt(fabs(s->design.order)) / 2));
    w->spacing = 1;
    return MRF_OK;
}
