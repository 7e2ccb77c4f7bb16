#include "adapt/exchange.h"

#include "adapt/bridges.h"
#include "adapt/kernels.h"
#include "adapt/particles.h"
#include "adapt/pilot_run.h"
#include "adapt/schedule.h"
#include "adapt/setup.h"
#include "base/numeric.h"
#include "infer/chain/verify.h"

static bool is_wide(const mrf_warmup *w) {
    return w->tuned.design.reach == MRF_ALL_FIELDS;
}

static size_t point_count(const mrf_warmup *w) {
    if (is_wide(w))
        return mrf_is_hidden(w->tuned.conditional) ? MRF_MAX_PILOT_POINTS : OBSERVED_POINTS;
    return w->tuned.design.reach == MRF_PHASES ? PHASE_POINTS : 1;
}

/* A lone pilot point is at the centre. Of many, one in four is at a draw. The rest are on paths
 * between draws, and there mostly where the metrics in hand find the length. */
static void place_points(const mrf_warmup *w, size_t count, mrf_rng *rng, double *thetas) {
    size_t d = w->transform.model->dimension;
    for (size_t i = 0; i < count; i++) {
        const mrf_pilot *metrics[] = {NULL, NULL, w->outer, w->inner}, *metric = metrics[i % 4];
        const double *from = count > 1 ? w->draws + mrf_below(rng, w->draw_count) * d : w->centre;
        const double *to = w->draws + mrf_below(rng, w->draw_count) * d;
        bool between = i % 4 && mrf_is_hidden(w->tuned.conditional);
        mrf_path path;
        mrf_path_plan(&path, metric ? metric->target : w->tuned.conditional, metric, false, from,
                      to);
        mrf_path_theta(&path, between ? mrf_below(rng, PATHS) : 0, PATHS, thetas + i * d);
    }
}

/* Among many pilot points, bridges use the local kernel, which gives the most for its cost, unless
 * they must jump. At a single one, they use the kernel that was found best there. */
static const mrf_kernel *bridge_kernel(const mrf_warmup *w, const mrf_kernel *kernel,
                                       const mrf_pilot *pilot) {
    bool gibbs = w->settings->auxiliary.kernel == &mrf_gibbs_kernel || pilot->target->nuisance;
    bool costly = kernel->exact || kernel == &mrf_anneal_kernel;
    return gibbs || (pilot->count == 1 && !costly)
               ? kernel
               : mrf_path_kernel(w, pilot->target, w->draws, w->draw_count);
}

static mrf_status pilot_model(mrf_context *cx, mrf_warmup *w, const double *thetas, size_t count,
                              uint64_t key) {
    mrf_tuned *s = &w->tuned;
    mrf_rng rng = mrf_rng_from(key);
    if (!mrf_pilot_reserve(w->outer, count))
        return MRF_NO_MEMORY(cx);
    mrf_pilot_place(w->outer, thetas, count);
    for (mrf_pilot_point *point = w->outer->points; point < w->outer->points + count; point++) {
        double eta[MRF_MAX_PARAMETERS];
        mrf_target_eta(s->unconditional, point->theta, eta);
        mrf_field_copy(w->transform.model->space, &point->field,
                       mrf_starts_field(&w->starts, mrf_starts_choose(&w->starts, eta, &rng)));
    }
    s->of_auxiliary.kernel = bridge_kernel(w, s->auxiliary.kernel, w->outer);
    return mrf_run_pilot(cx, s->machine, w->outer,
                         (mrf_pilot_plan){s->of_auxiliary.kernel, false, .key = mrf_key(key, 0)});
}

static mrf_status pilot_hidden(mrf_context *cx, mrf_warmup *w, const double *thetas, size_t count,
                               uint64_t key) {
    mrf_tuned *s = &w->tuned;
    MRF_TRY(mrf_tune_hidden(cx, w, thetas, count, mrf_key(key, 0)));
    if (!mrf_pilot_reserve(w->inner, count))
        return MRF_NO_MEMORY(cx);
    mrf_pilot_copy(w->inner, w->hidden);
    s->of_hidden.kernel = bridge_kernel(w, s->latent_kernel, w->inner);
    if (s->of_hidden.kernel == s->latent_kernel)
        return MRF_OK;
    return mrf_run_pilot(cx, s->machine, w->inner,
                         (mrf_pilot_plan){s->of_hidden.kernel, false, .key = mrf_key(key, 1)});
}

/* Paths between modes need a second pass, whose pilot points go where the first found the length.
 */
static mrf_status measure_metrics(mrf_context *cx, mrf_warmup *w, uint64_t key) {
    bool hidden = mrf_is_hidden(w->tuned.conditional);
    size_t count = point_count(w), passes = is_wide(w) && hidden ? 2 : 1;
    double *thetas = MRF_NEW(cx->arena, double, count * w->transform.model->dimension);
    MRF_TRY(mrf_check_memory(cx));
    for (size_t pass = 0; pass < passes; pass++, key = mrf_key(key, 2)) {
        mrf_rng rng = mrf_rng_from(key);
        place_points(w, count, &rng, thetas);
        if (w->starts.count)
            MRF_TRY(pilot_model(cx, w, thetas, count, mrf_key(key, 0)));
        if (hidden)
            MRF_TRY(pilot_hidden(cx, w, thetas, count, mrf_key(key, 1)));
    }
    return MRF_OK;
}

static const mrf_kernel *auxiliary_kernel(const mrf_warmup *w) {
    const mrf_target *unconditional = w->tuned.unconditional;
    const mrf_kernel *local = w->tuned.design.run.kernel, *jumping = &mrf_complement_kernel;
    if (w->settings->auxiliary.kernel)
        return w->settings->auxiliary.kernel;
    bool cheap = !jumping->lacks(unconditional) &&
                 jumping->cost(unconditional) < CHEAP_JUMP * local->cost(unconditional);
    return is_wide(w) && cheap ? jumping : local;
}

/* With the plain Gibbs sampler or a given length, draws start at the data, as in the paper. */
static void choose_draws(mrf_warmup *w) {
    mrf_draw_request request = w->settings->auxiliary;
    mrf_draw_plan *draw_plan = &w->tuned.auxiliary;
    /* What is left of a start weighs more, the more slowly data augmentation mixes. */
    double times =
        AUXILIARY_TIMES + log(fmax(1, w->chain_time / 2)) / 2 * mrf_is_hidden(w->tuned.conditional);
    draw_plan->sweeps = FEWEST_SWEEPS;
    if (!is_wide(w))
        draw_plan->sweeps = mrf_max(FEWEST_SWEEPS, (size_t)ceil(times * w->time));
    if (request.kernel == &mrf_gibbs_kernel && w->outer->count)
        draw_plan->sweeps = 2 * mrf_sweeps_to_forget(w->outer);
    if (request.sweeps || draw_plan->kernel->exact)
        draw_plan->sweeps = mrf_max(request.sweeps, 1);
    bool at_data = request.sweeps || request.kernel == &mrf_gibbs_kernel;
    draw_plan->starts = at_data || !w->starts.count ? NULL : &w->starts;
}

static mrf_status lengthen_draws(mrf_context *cx, mrf_warmup *w, uint64_t key) {
    mrf_tuned *s = &w->tuned;
    if (w->settings->auxiliary.sweeps || s->auxiliary.kernel->exact || !w->starts.count)
        return MRF_OK;
    if ((double)s->auxiliary.sweeps * s->auxiliary.kernel->cost(s->unconditional) >
        SLIGHT_WORK / PATHS)
        return MRF_OK;
    for (uint64_t attempt = 0; attempt < CHECKS; attempt++) {
        const char *fault;
        mrf_draw_check check = {s->machine,    s->unconditional, &s->auxiliary,         w->draws,
                                w->draw_count, SLIGHT_WORK,      mrf_key(key, attempt), &w->starts};
        MRF_TRY(mrf_verify(cx, &check, &fault));
        if (!fault)
            break;
        s->auxiliary.sweeps *= 2;
    }
    return MRF_OK;
}

/* Given the hidden field, the noise's parameters can be drawn at next to no cost. In one mode,
 * sweeps and such draws mix them sooner than carrying the field does, and leave the bridges less to
 * do. */
static void leave_noise_to_sweeps(mrf_warmup *w) {
    mrf_tuned *s = &w->tuned;
    const mrf_settings *asked = w->settings;
    if (s->design.reach != MRF_ONE_PHASE || asked->method == MRF_PMCMC ||
        asked->proposal_variance > 0 || !w->transform.structural ||
        w->transform.structural == w->transform.count)
        return;
    s->proposal.drawn = w->transform.structural;
    s->latent_sweeps =
        (size_t)fmin(ceil((double)s->latent_sweeps * w->chain_time / 2), MOST_NOISE_SWEEPS);
}

static mrf_status plan_particles(mrf_context *cx, mrf_warmup *w, uint64_t key,
                                 mrf_smc_request *request) {
    mrf_tuned *s = &w->tuned;
    if (!mrf_pilot_reserve(w->tempered, is_wide(w) ? MRF_MAX_PILOT_POINTS : TEMPERING_POINTS))
        return MRF_NO_MEMORY(cx);
    *request = (mrf_smc_request){s->machine,   w->tempered, w->draws, w->draw_count, 1,
                                 PHI_VARIANCE, SMC_WORK,    key,      w->cost};
    s->smc = w->settings->smc;
    if (w->settings->auxiliary.kernel == &mrf_gibbs_kernel)
        s->smc.kernel = &mrf_gibbs_kernel;
    else if (!s->conditional->site_pattern && s->smc.path != MRF_HOT)
        s->smc.kernel = mrf_path_kernel(w, s->conditional, w->draws, w->draw_count);
    return mrf_plan_smc(cx, request, &s->smc, &w->log_phi_variance);
}

mrf_status mrf_refuse_hopeless_particles(mrf_context *cx, mrf_warmup *w, uint64_t key) {
    const mrf_smc_plan *asked = &w->settings->smc;
    mrf_smc_request request;
    if (w->settings->method != MRF_PMCMC || !mrf_is_hidden(w->tuned.conditional) ||
        asked->particles || asked->targets || asked->path || is_wide(w))
        return MRF_OK;
    MRF_TRY(plan_particles(cx, w, key, &request));
    if (w->log_phi_variance < HOPELESS_VARIANCE)
        return MRF_OK;
    return MRF_FAIL(cx,
                    "this field is too large for particle MCMC: with %zu targets, the log of phi's "
                    "estimate would have a variance near %.0f; run mrf-exchange {noise %s}, which "
                    "samples the same posterior",
                    w->tuned.smc.targets, w->log_phi_variance, w->transform.model->noise->name);
}

/* The SMC sampler's plan, the bridges, and whatever the user fixed. */
static mrf_status apply_settings(mrf_context *cx, mrf_warmup *w, uint64_t key) {
    const mrf_settings *settings = w->settings;
    mrf_tuned *s = &w->tuned;
    s->method = settings->method == MRF_SAVM ? MRF_SAVM : MRF_EXCHANGE;
    if (settings->latent_sweeps)
        s->latent_sweeps = settings->latent_sweeps;
    w->cost = mrf_tune_bridges(s, w->draws, w->draw_count);
    s->proposal.variance = settings->proposal_variance;
    if (settings->method == MRF_PMCMC)
        s->method = MRF_PMCMC;
    if (mrf_uses_particles(s)) {
        mrf_smc_request request;
        MRF_TRY(plan_particles(cx, w, key, &request));
        MRF_TRY(mrf_refine_smc(cx, &request, &settings->smc, &s->smc, &w->log_phi_variance));
        w->cost = mrf_tune_bridges(s, w->draws, w->draw_count);
    }
    mrf_bridging *both[] = {&s->of_auxiliary, &s->of_hidden};
    for (size_t i = 0; i < MRF_COUNT(both); i++) {
        both[i]->even = settings->even;
        both[i]->fixed = settings->bridges.given;
        if (both[i]->fixed)
            both[i]->most = settings->bridges.value;
    }
    if (settings->hidden_unbridged || !mrf_is_hidden(s->conditional))
        s->of_hidden.most = 0;
    w->cost +=
        (double)settings->bridges.value * mrf_bridge_cost(s->unconditional, s->of_auxiliary.kernel);
    return MRF_OK;
}

mrf_status mrf_tune_exchange(mrf_context *cx, mrf_warmup *w, uint64_t key) {
    mrf_progress(cx, "warming up: measuring paths", 0);
    w->tuned.auxiliary.kernel = auxiliary_kernel(w);
    MRF_TRY(measure_metrics(cx, w, mrf_key(key, 0)));
    choose_draws(w);
    MRF_TRY(lengthen_draws(cx, w, mrf_key(key, 1)));
    leave_noise_to_sweeps(w);
    return apply_settings(cx, w, mrf_key(key, 2));
}

bool mrf_is_all_given(const mrf_warmup *w) {
    const mrf_settings *asked = w->settings;
    bool all = asked->start && asked->proposal_variance > 0 && asked->auxiliary.kernel &&
               asked->auxiliary.sweeps && asked->bridges.given && asked->even && !asked->evidence &&
               !w->tuned.conditional->nuisance && asked->method != MRF_SAVM &&
               (asked->latent_sweeps || asked->method == MRF_PMCMC ||
                !mrf_is_hidden(w->tuned.conditional));
    return all && mrf_inner_log_prior(&w->transform, asked->start) > -INFINITY;
}

mrf_status mrf_take_as_given(mrf_context *cx, mrf_warmup *w, uint64_t key) {
    mrf_tuned *s = &w->tuned;
    const mrf_kernel *kernel = w->settings->auxiliary.kernel;
    mrf_centre_on(w, w->settings->start);
    s->auxiliary = (mrf_draw_plan){.kernel = kernel, .sweeps = w->settings->auxiliary.sweeps};
    if (!kernel->exact)
        s->of_auxiliary.kernel = s->latent_kernel = s->of_hidden.kernel = kernel;
    s->design.reach = MRF_ALL_FIELDS;
    w->done = true;
    return apply_settings(cx, w, key);
}
