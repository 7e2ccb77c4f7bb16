/* The part of warm-up that concerns fields: kernels, sweeps and bridges. */
#include "infer/tune/stages.h"

#include "base/numeric.h"
#include "infer/chain/verify.h"
#include "infer/tune/survey.h"

#include <string.h>

/* With nothing hidden, bridges cost more than they gain below this variance of the log ratio. */
static const double UNBRIDGED = 4;

/* Among many anchors, bridges use the local kernel, which gives the most for its cost. At a single
 * one, they use the kernel that was found best there. */
static mrf_status measure_metric(mrf_context *cx, const mrf_warmup *w, const mrf_atlas *drawn,
                                 const mrf_kernel *kernel, mrf_atlas *metric, uint64_t key,
                                 mrf_bridging *bridging) {
    bool gibbs = w->settings->auxiliary.kernel == &mrf_gibbs_kernel;
    bool costly = kernel->exact || kernel == &mrf_anneal_kernel;
    bridging->kernel =
        gibbs || (drawn->count == 1 && !costly) ? kernel : mrf_local_kernel(drawn->target);
    mrf_atlas_copy(metric, drawn);
    if (bridging->kernel == kernel)
        return MRF_OK;
    return mrf_survey(cx, w->scheme.machine, metric,
                      (mrf_survey_plan){bridging->kernel, false, 0, key});
}

static mrf_status tune_hidden(mrf_context *cx, mrf_warmup *w, const double *thetas, size_t count,
                              double effort, uint64_t key) {
    mrf_scheme *s = &w->scheme;
    const mrf_kernel *wanted = w->settings->auxiliary.kernel;
    mrf_wish wish = {.kernel = wanted && !wanted->exact ? wanted : NULL};
    if (!wish.kernel && !s->given->site_view) /* carrying takes a hidden network between phases */
        wish.kernel = mrf_local_kernel(s->given);
    mrf_recipe recipe;
    mrf_atlas_place(w->hidden, thetas, count);
    MRF_TRY(mrf_choose_recipe(cx, s->machine, w->hidden, wish, effort, mrf_key(key, 0), &recipe));
    s->latent_kernel = recipe.kernel;
    s->latent_sweeps = (size_t)ceil(fmin(mrf_atlas_time(w->hidden) / 2, count > 1 ? 4 : 100));
    return measure_metric(cx, w, w->hidden, recipe.kernel, w->inner, mrf_key(key, 1),
                          &s->of_hidden);
}

static mrf_status tune_auxiliary(mrf_context *cx, mrf_warmup *w, mrf_wish wish, double effort,
                                 uint64_t key) {
    mrf_scheme *s = &w->scheme;
    MRF_TRY(
        mrf_choose_recipe(cx, s->machine, w->drawn, wish, effort, mrf_key(key, 0), &s->auxiliary));
    s->auxiliary.roaming = w->exploring;
    /* Pilots need not run as long as a cautious user asks. */
    if (wish.sweeps)
        s->auxiliary.sweeps = mrf_min(wish.sweeps, 2 * mrf_sweeps_to_forget(w->drawn));
    return measure_metric(cx, w, w->drawn, s->auxiliary.kernel, w->outer, mrf_key(key, 1),
                          &s->of_auxiliary);
}

mrf_status mrf_tune_kernels(mrf_context *cx, mrf_warmup *w, const double *thetas, size_t count,
                            double effort, uint64_t key) {
    mrf_atlas_place(w->drawn, thetas, count);
    MRF_TRY(tune_auxiliary(cx, w, w->settings->auxiliary, effort, mrf_key(key, 0)));
    return mrf_is_hidden(w->scheme.given)
               ? tune_hidden(cx, w, thetas, count, effort, mrf_key(key, 1))
               : MRF_OK;
}

/* Explorers put most anchors on routes between draws, and there mostly where the metrics in hand
 * find the length. */
mrf_status mrf_tune_kernels_widely(mrf_context *cx, mrf_warmup *w, uint64_t key) {
    size_t d = w->chart.model->dimension, count = w->drawn->capacity;
    double *thetas = MRF_NEW(cx->arena, double, count *d);
    MRF_TRY(mrf_check_memory(cx));
    mrf_rng rng = mrf_rng_from(key);
    for (size_t i = 0; i < count; i++) {
        const mrf_atlas *metrics[] = {NULL, NULL, w->outer, w->inner}, *metric = metrics[i % 4];
        const double *from = w->draws + mrf_below(&rng, w->draw_count) * d;
        const double *to = w->draws + mrf_below(&rng, w->draw_count) * d;
        mrf_route route;
        mrf_route_plan(&route, metric ? metric->target : w->scheme.given, metric, false, from, to);
        mrf_route_theta(&route, w->exploring && i % 4 ? mrf_below(&rng, 100) : 0, 100,
                        thetas + i * d);
    }
    return mrf_tune_kernels(cx, w, thetas, count, 0, key);
}

static double fit_bridges(const mrf_warmup *w, mrf_bridging *bridging, double overhead,
                          double *direct) {
    /* Where a sweep costs less than aiming and measuring do, each bridge has a few. */
    double sweep = bridging->kernel->cost(bridging->target);
    double each = mrf_bridge_cost(bridging->target, bridging->kernel);
    bridging->sweeps = each > 3 * sweep && bridging->target->site_view ? 3 : 1;
    each += (double)(bridging->sweeps - 1) * sweep;
    const mrf_proposal *proposal = &w->scheme.proposal;
    bool partial = proposal->drawn < w->chart.count;
    bridging->overhead = overhead / each;
    bridging->variance = w->scheme.method == MRF_SAVM     ? 0.2
                         : mrf_is_hidden(w->scheme.given) ? 2
                                                          : 3;
    return each *
           mrf_fit_bridging(bridging, partial ? proposal : NULL, w->draws, w->draw_count, direct);
}

void mrf_tune_bridges(mrf_warmup *w) {
    mrf_scheme *s = &w->scheme;
    bool hidden = mrf_is_hidden(s->given);
    double direct, fixed = 1000 + (double)s->auxiliary.sweeps * s->auxiliary.kernel->cost(s->alone);
    if (mrf_uses_particles(s))
        fixed += mrf_smc_cost(s->given, &s->smc);
    else if (hidden)
        fixed += (double)(s->latent_sweeps + 2) * mrf_bridge_cost(s->given, s->latent_kernel);
    double outer = fit_bridges(w, &s->of_auxiliary, fixed, &direct), inner = 0;
    if (hidden && !mrf_uses_particles(s)) {
        inner = fit_bridges(w, &s->of_hidden, fixed + outer / 2, &direct);
        outer = fit_bridges(w, &s->of_auxiliary, fixed + inner / 2, &direct);
    }
    if (!hidden && direct < UNBRIDGED && s->method != MRF_SAVM)
        s->of_auxiliary.most = 0, outer = 0;
    w->cost = fixed + outer + inner;
}

mrf_status mrf_tune_by_check(mrf_context *cx, mrf_warmup *w, uint64_t key) {
    mrf_scheme *s = &w->scheme;
    mrf_wish wish = w->settings->auxiliary;
    for (uint64_t attempt = 0; attempt < 4 && !wish.sweeps && !s->auxiliary.kernel->exact;
         attempt++) {
        const char *fault;
        mrf_audit audit = {s->machine,    s->alone, &s->auxiliary,        w->draws,
                           w->draw_count, 1.5e7,    mrf_key(key, attempt)};
        MRF_TRY(mrf_verify(cx, &audit, &fault));
        if (!fault)
            break;
        bool can_anneal = !wish.kernel && s->auxiliary.kernel != &mrf_anneal_kernel &&
                          mrf_can_afford_crossing(s->alone);
        if (attempt == 2 && can_anneal)
            MRF_TRY(tune_auxiliary(cx, w, (mrf_wish){&mrf_anneal_kernel, 0}, 0, key));
        else
            s->auxiliary.sweeps *= 2;
    }
    return MRF_OK;
}
