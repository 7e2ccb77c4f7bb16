#include "adapt/setup.h"

#include "adapt/modes.h"
#include "adapt/particles.h"
#include "adapt/schedule.h"
#include "adapt/search.h"
#include "base/numeric.h"
#include "model/nuisance.h"

#include <string.h>

bool mrf_leaves_method_open(const mrf_settings *asked) {
    return asked->method == MRF_AUTO && !asked->auxiliary.kernel && !asked->auxiliary.sweeps &&
           !asked->bridges.given && !asked->even && !asked->hidden_unbridged &&
           asked->proposal_variance == 0;
}

/* The data are a survey, the pairs are independent, and nothing that the user asked for needs
 * simulated fields. */
static bool may_sum_out(const mrf_warmup *w) {
    const mrf_model *model = w->transform.model;
    return model->space->survey && mrf_has_independent_pairs(model) &&
           mrf_is_hidden(w->tuned.conditional) && mrf_leaves_method_open(w->settings) &&
           !w->settings->evidence;
}

/* With no free theta, there is nothing for the exchange algorithm to propose. */
bool mrf_may_estimate(const mrf_warmup *w) {
    return !w->transform.count || (w->transform.structural && mrf_leaves_method_open(w->settings));
}

static mrf_status check_settings(mrf_context *cx, const mrf_warmup *w) {
    const mrf_settings *settings = w->settings;
    const mrf_model *model = w->transform.model;
    for (size_t i = 0; i < model->dimension; i++) {
        const mrf_parameter *p = &model->parameters[i];
        double start = settings->start ? settings->start[i] : NAN, low, high;
        mrf_parameter_range(p, &low, &high);
        if (!isnan(start) && (mrf_is_fixed(p) ? start != high : start <= low || start >= high))
            return MRF_REFUSE(cx, "{start} has %s = %g, which is not inside its prior, %s", p->name,
                              start, mrf_prior_text(cx->arena, &p->prior));
    }
    if (settings->method == MRF_PMCMC || settings->evidence)
        MRF_TRY(mrf_refuse_nuisance(
            cx, model, settings->evidence ? mrf_spell(cx, "{evidence}") : "particle MCMC"));
    MRF_TRY(mrf_check_kernel(cx, settings->auxiliary.kernel, model, NULL));
    return mrf_check_smc(cx, w->tuned.conditional, &settings->smc);
}

static void allocate(mrf_arena *arena, mrf_warmup *w) {
    mrf_tuned *s = &w->tuned;
    size_t d = w->transform.model->dimension;
    w->drawn = mrf_pilot_new(arena, s->unconditional, 0);
    w->outer = mrf_pilot_new(arena, s->unconditional, 0);
    w->hidden = mrf_pilot_new(arena, s->conditional, 0);
    w->inner = mrf_pilot_new(arena, s->conditional, 0);
    w->tempered = mrf_pilot_new(arena, s->conditional, 0);
    w->centre = s->reference = MRF_NEW(arena, double, d);
    w->draws = MRF_NEW(arena, double, MRF_WARMUP_DRAWS *d);
    w->first = mrf_state_new(arena, s->conditional);
    w->bank.target = s->unconditional;
    s->proposal = (mrf_proposal){&w->transform, .drawn = w->transform.count,
                                 .mixture = mrf_mixture_new(arena, w->transform.count)};
    s->slice = mrf_slice_sampler_new(arena, &w->transform, mrf_is_hidden(s->conditional));
    s->latent_kernel = mrf_local_kernel(s->conditional);
    s->auxiliary.kernel = mrf_local_kernel(s->unconditional);
    s->of_auxiliary = (mrf_bridging){
        .target = s->unconditional, .kernel = s->auxiliary.kernel, .pilot = w->outer};
    s->of_hidden =
        (mrf_bridging){.target = s->conditional, .kernel = s->latent_kernel, .pilot = w->inner};
    s->design = (mrf_design){.run = {s->machine, s->unconditional, .kernel = s->auxiliary.kernel},
                             .starts = &w->starts,

                             .thetas = w->draws};
}

mrf_status mrf_warmup_new(mrf_context *cx, const mrf_target *conditional,
                          const mrf_settings *settings, mrf_warmup **made) {
    mrf_warmup *w = *made = MRF_NEW(cx->arena, mrf_warmup, 1);
    mrf_target *unconditional;
    if (!w)
        return MRF_NO_MEMORY(cx);
    MRF_TRY(mrf_transform_init(cx, conditional->model, &w->transform));
    MRF_TRY(mrf_target_unconditional(cx, conditional, &unconditional));
    w->settings = settings;
    w->tuned = (mrf_tuned){.machine = mrf_machine_new(cx),
                           .conditional = conditional,
                           .unconditional = unconditional,
                           .method = MRF_ESTIMATED};
    MRF_TRY(check_settings(cx, w));
    if (may_sum_out(w))
        w->tuned.summing = mrf_summing_new(cx->arena, conditional);
    if (mrf_may_estimate(w))
        w->tuned.closed = (mrf_log_z){unconditional,
                                      .closed_form = mrf_closed_form_new(cx->arena, unconditional)};
    allocate(cx->arena, w);
    return mrf_check_memory(cx);
}

void mrf_centre_on(mrf_warmup *w, const double *theta) {
    size_t size = w->transform.model->dimension * sizeof *theta;
    memcpy(w->centre, theta, size);
    memcpy(w->draws, theta, size);
    w->draw_count = w->tuned.design.theta_count = 1;
    mrf_unconstrain(&w->transform, theta, w->tuned.proposal.mixture.mean);
    mrf_mixture_unite(&w->tuned.proposal.mixture);
}

void mrf_start_again(mrf_warmup *w) {
    const mrf_model *model = w->transform.model;
    mrf_centre_on(w, w->first.theta);
    for (mrf_state *chain = w->chains; chain < w->chains + w->chain_count; chain++) {
        memcpy(chain->theta, w->first.theta, model->dimension * sizeof(double));
        const mrf_mode *mode = mrf_mode_of_chain(w, (size_t)(chain - w->chains));
        mrf_field_copy(model->space, &chain->field, mode ? &mode->field : &w->first.field);
    }
    w->tuned.design.order = w->first.statistics[model->order];
    mrf_arena_free(w->starts.arena);
    w->starts = (mrf_starts){0};
    w->chain_time = 0;
}

mrf_status mrf_locate(mrf_context *cx, mrf_warmup *w, uint64_t key) {
    mrf_tuned *s = &w->tuned;
    size_t n = w->transform.structural;
    w->chains[0] = mrf_state_new(cx->arena, s->conditional);
    w->chain_count = 1;
    mrf_first_estimate first = {.state = &w->first, .factor = MRF_NEW(cx->arena, double, n *n)};
    MRF_TRY(mrf_check_memory(cx));
    MRF_TRY(mrf_find_mode(cx, s, &s->conditional->guess, key, &first));
    if (mrf_may_have_modes(s->conditional))
        MRF_TRY(mrf_search_modes(cx, w, mrf_key(key, 0)));
    if (w->mode_count)
        MRF_TRY(mrf_find_mode(cx, s, &w->modes->field, mrf_key(key, 1), &first));
    if (mrf_may_start_in_a_mode(s->conditional)) {
        mrf_state *best = w->chains;
        MRF_TRY(mrf_start_in_a_mode(cx, w, mrf_key(key, 0), best->theta, &best->field));
        first.guess = best->theta;
        MRF_TRY(mrf_find_mode(cx, s, &best->field, mrf_key(key, 1), &first));
    }
    mrf_start_again(w);
    mrf_slice_sampler_guess(&s->slice, w->first.theta, first.factor);
    /* A field that is frozen at the first estimate is given a count's usual scatter. */
    s->design.run.stride = fmax(first.stride, fmax(1, sqrt(fabs(s->design.order)) / 2));
    w->spacing = 1;
    return MRF_OK;
}
