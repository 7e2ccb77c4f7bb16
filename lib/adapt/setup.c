#include "adapt/setup.h"

#include "adapt/exchange.h"
#include "adapt/particles.h"
#include "adapt/schedule.h"
#include "adapt/search.h"
#include "adapt/survey.h"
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
            return MRF_REFUSE(cx, "--start has %s = %g, which is not inside its prior, %s", p->name,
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

bool mrf_is_all_given(const mrf_warmup *w) {
    const mrf_settings *given = w->settings;
    bool all =
        given->start && given->proposal_variance > 0 && given->auxiliary.kernel &&
        given->auxiliary.sweeps && given->bridges.given && given->even && !given->evidence &&
        given->method != MRF_SAVM &&
        (given->latent_sweeps || given->method == MRF_PMCMC || !mrf_is_hidden(w->scheme.given));
    return all && mrf_chart_log_prior(&w->chart, given->start) > -INFINITY;
}

static void centre_on(mrf_warmup *w, const double *theta) {
    size_t size = w->chart.model->dimension * sizeof *theta;
    memcpy(w->centre, theta, size);
    memcpy(w->draws, theta, size);
    w->draw_count = w->scheme.design.theta_count = 1;
    mrf_chart_to(&w->chart, theta, w->scheme.proposal.mixture.mean);
    mrf_mixture_unite(&w->scheme.proposal.mixture);
}

mrf_status mrf_take_as_given(mrf_context *cx, mrf_warmup *w, uint64_t key) {
    mrf_scheme *s = &w->scheme;
    const mrf_kernel *kernel = w->settings->auxiliary.kernel;
    centre_on(w, w->settings->start);
    s->auxiliary = (mrf_recipe){.kernel = kernel, .sweeps = w->settings->auxiliary.sweeps};
    if (!kernel->exact)
        s->of_auxiliary.kernel = s->latent_kernel = s->of_hidden.kernel = kernel;
    s->design.reach = MRF_ALL_FIELDS;
    w->done = true;
    return mrf_apply_settings(cx, w, key);
}

void mrf_start_again(mrf_warmup *w) {
    const mrf_model *model = w->chart.model;
    centre_on(w, w->first.theta);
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

mrf_status mrf_tune_hidden(mrf_context *cx, mrf_warmup *w, const double *thetas, size_t count,
                           uint64_t key) {
    mrf_scheme *s = &w->scheme;
    const mrf_kernel *wanted = w->settings->auxiliary.kernel;
    mrf_wish wish = {.kernel = wanted && !wanted->exact ? wanted : NULL};
    if (!wish.kernel && !s->given->site_view) /* carrying takes a hidden network between phases */
        wish.kernel = mrf_local_kernel(s->given);
    if (!mrf_atlas_reserve(w->hidden, count))
        return MRF_NO_MEMORY(cx);
    mrf_recipe recipe;
    mrf_atlas_place(w->hidden, thetas, count);
    MRF_TRY(mrf_choose_recipe(cx, s->machine, w->hidden, wish, key, &recipe));
    bool wide = s->design.reach == MRF_ALL_FIELDS;
    s->latent_kernel = recipe.kernel;
    s->latent_sweeps = mrf_min((size_t)ceil(mrf_atlas_time(w->hidden) / 2),
                               wide ? MOST_WIDE_HIDDEN_SWEEPS : MOST_HIDDEN_SWEEPS);
    return MRF_OK;
}

/* Windows take a network between its phases, so it needs only its local kernel. A grid has clusters
 * too: over the whole prior they are needed, and otherwise they are raced against single sites. */
static mrf_status choose_model_kernel(mrf_context *cx, mrf_warmup *w, uint64_t key) {
    mrf_scheme *s = &w->scheme;
    mrf_recipe recipe = {.kernel = &mrf_swendsen_wang_kernel};
    if (!s->alone->site_view)
        return MRF_OK;
    if (s->design.reach != MRF_ALL_FIELDS) {
        if (!mrf_atlas_reserve(w->drawn, 1))
            return MRF_NO_MEMORY(cx);
        mrf_atlas_place(w->drawn, w->centre, 1);
        MRF_TRY(mrf_choose_recipe(cx, s->machine, w->drawn, (mrf_wish){0}, key, &recipe));
    }
    s->design.run.kernel = recipe.kernel;
    w->spacing = recipe.atlas ? (size_t)ceil(mrf_atlas_time(w->drawn) / ROW_TIME) : 1;
    return MRF_OK;
}

mrf_status mrf_choose_kernels(mrf_context *cx, mrf_warmup *w, uint64_t key) {
    mrf_progress(cx, "warming up: choosing kernels", 0);
    if (w->chart.structural)
        MRF_TRY(choose_model_kernel(cx, w, mrf_key(key, 0)));
    if (!mrf_is_hidden(w->scheme.given))
        return MRF_OK;
    MRF_TRY(mrf_tune_hidden(cx, w, w->centre, 1, mrf_key(key, 1)));
    return w->stage == 1 ? mrf_refuse_hopeless_particles(cx, w, mrf_key(key, 2)) : MRF_OK;
}
