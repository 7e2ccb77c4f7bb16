#include "infer/tune/stages.h"

#include "base/numeric.h"
#include "base/text.h"
#include "infer/tune/particles.h"
#include "infer/tune/survey.h"

#include <string.h>

enum { LOCATING, SIZING, PILOTING, FINISHING };
enum { ANCHORS = MRF_MAX_ANCHORS, OBSERVED_ANCHORS = 16, TEMPERING_ANCHORS = 8 };

/* The longest that particle MCMC's estimate may take unasked, in nanoseconds. */
static const double SMC_BUDGET = 1e8;
/* Up to this, checking the auxiliary draws twice costs little. */
static const double CHEAP_ITERATION = 2e5;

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
    bool modest = mrf_sites(w->chart.model->space) <= MRF_MODEST_FIELD;
    size_t anchors = !modest ? 1 : mrf_is_hidden(s->given) ? ANCHORS : OBSERVED_ANCHORS;
    w->drawn = mrf_atlas_new(arena, s->alone, anchors);
    w->outer = mrf_atlas_new(arena, s->alone, anchors);
    w->hidden = mrf_atlas_new(arena, s->given, anchors);
    w->inner = mrf_atlas_new(arena, s->given, anchors);
    w->tempered = mrf_atlas_new(arena, s->given, modest ? ANCHORS : TEMPERING_ANCHORS);
    w->centre = s->reference = MRF_NEW(arena, double, d);
    w->draws = MRF_NEW(arena, double, MRF_PILOT_DRAWS *d);
    for (size_t i = 0; i < MRF_MAX_PILOTS && (modest || i < MRF_FEW_PILOTS); i++)
        w->pilots[i] = mrf_state_new(arena, s->given);
    s->proposal = (mrf_proposal){&w->chart, .drawn = w->chart.count,
                                 .mixture = mrf_mixture_new(arena, w->chart.count)};
    s->latent_kernel = mrf_local_kernel(s->given);
    s->of_auxiliary = (mrf_bridging){.target = s->alone, .atlas = w->outer};
    s->of_hidden =
        (mrf_bridging){.target = s->given, .kernel = s->latent_kernel, .atlas = w->inner};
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
    w->scheme = (mrf_scheme){.machine = mrf_machine_new(cx), .given = given, .alone = alone};
    MRF_TRY(check_settings(cx, w));
    allocate(cx->arena, w);
    return mrf_check_memory(cx);
}

void mrf_draw_start(const mrf_warmup *w, double scale, mrf_rng *rng, double *theta) {
    size_t size = w->chart.model->dimension * sizeof *theta;
    memcpy(theta, w->centre, size);
    for (int attempt = 0; attempt < 100; attempt++) {
        double z[MRF_MAX_PARAMETERS];
        mrf_mixture_draw(&w->scheme.proposal.mixture, scale, rng, z);
        mrf_chart_from(&w->chart, z, theta);
        if (mrf_chart_log_prior(&w->chart, theta) > -INFINITY)
            return;
    }
    memcpy(theta, w->centre, size);
}

void mrf_place_field(const mrf_warmup *w, mrf_state *state) {
    const mrf_target *given = w->scheme.given;
    mrf_field_copy(given->model->space, &state->field,
                   w->hidden->count ? &mrf_atlas_near_theta(w->hidden, state->theta)->field
                                    : &given->guess);
}

static mrf_status refuse_particles(mrf_context *cx, const mrf_warmup *w, double variance) {
    const mrf_smc_plan *given = &w->settings->smc;
    if (variance < 1.5 || given->particles || given->targets || given->path || w->rough)
        return MRF_OK;
    return MRF_FAIL(cx,
                    "this field is too large for particle MCMC: with %zu targets, the log of phi's "
                    "estimate would have a variance near %.0f; run mrf-exchange --noise %s, which "
                    "samples the same posterior",
                    w->scheme.smc.targets, variance, w->chart.model->noise->name);
}

static mrf_status plan_particles(mrf_context *cx, mrf_warmup *w, uint64_t key) {
    mrf_scheme *s = &w->scheme;
    if (w->settings->method != MRF_PMCMC || !mrf_is_hidden(s->given))
        return MRF_OK;
    mrf_smc_brief brief = {s->machine, w->tempered, w->draws, w->draw_count, 1,
                           0.7,        SMC_BUDGET,  key,      w->cost};
    s->smc = w->settings->smc;
    if (w->settings->auxiliary.kernel == &mrf_gibbs_kernel)
        s->smc.kernel = &mrf_gibbs_kernel;
    MRF_TRY(mrf_plan_smc(cx, &brief, &s->smc, &w->log_phi_variance));
    MRF_TRY(refuse_particles(cx, w, w->log_phi_variance));
    return mrf_refine_smc(cx, &brief, &w->settings->smc, &s->smc, &w->log_phi_variance);
}

static void apply_bridges(const mrf_settings *settings, mrf_bridging *bridging) {
    bridging->even = settings->even;
    bridging->fixed = settings->bridges.given;
    bridging->most = bridging->fixed ? settings->bridges.value : bridging->most;
}

static void apply_settings(mrf_warmup *w) {
    const mrf_settings *settings = w->settings;
    mrf_scheme *s = &w->scheme;
    s->method = settings->method;
    s->proposal.variance = settings->proposal_variance;
    if (s->method == MRF_PMCMC || s->proposal.variance > 0)
        s->proposal.drawn = w->chart.count;
    if (settings->auxiliary.sweeps)
        s->auxiliary.sweeps = settings->auxiliary.sweeps;
    if (settings->latent_sweeps)
        s->latent_sweeps = settings->latent_sweeps;
    mrf_tune_bridges(w);
    apply_bridges(settings, &s->of_auxiliary);
    apply_bridges(settings, &s->of_hidden);
    if (settings->uncarried || !mrf_is_hidden(s->given))
        s->of_hidden.most = 0;
    if (settings->bridges.given)
        w->cost +=
            (double)settings->bridges.value * mrf_bridge_cost(s->alone, s->of_auxiliary.kernel);
}

static void find_centre(mrf_warmup *w) {
    double theta[MRF_MAX_PARAMETERS];
    size_t size = w->chart.model->dimension * sizeof *theta;
    memcpy(theta, w->centre, size);
    mrf_chart_from(&w->chart, w->scheme.proposal.mixture.mean, theta);
    if (mrf_chart_log_prior(&w->chart, theta) > -INFINITY)
        memcpy(w->centre, theta, size);
}

/* With a random walk, its start and every length given, there is nothing for pilots to find. */
static bool is_all_given(const mrf_warmup *w) {
    const mrf_settings *given = w->settings;
    bool all =
        given->start && given->proposal_variance > 0 && given->auxiliary.kernel &&
        given->auxiliary.sweeps && given->bridges.given && given->even && !given->evidence &&
        given->method != MRF_SAVM &&
        (given->latent_sweeps || given->method == MRF_PMCMC || !mrf_is_hidden(w->scheme.given));
    return all && mrf_chart_log_prior(&w->chart, given->start) > -INFINITY;
}

static void take_as_given(mrf_warmup *w) {
    mrf_scheme *s = &w->scheme;
    const mrf_kernel *kernel = w->settings->auxiliary.kernel;
    size_t size = w->chart.model->dimension * sizeof(double);
    memcpy(w->centre, w->settings->start, size);
    memcpy(w->draws, w->centre, size);
    mrf_chart_to(&w->chart, w->centre, s->proposal.mixture.mean);
    mrf_mixture_unite(&s->proposal.mixture);
    s->auxiliary = (mrf_recipe){.kernel = kernel, .sweeps = w->settings->auxiliary.sweeps};
    s->of_auxiliary.kernel = kernel->exact ? mrf_local_kernel(s->alone) : kernel;
    if (!kernel->exact)
        s->latent_kernel = s->of_hidden.kernel = kernel;
    w->draw_count = 1;
    w->rough = true;
    w->stage = FINISHING;
}

static mrf_status finish(mrf_context *cx, mrf_warmup *w, uint64_t key) {
    find_centre(w);
    if (w->rough || w->cost < CHEAP_ITERATION)
        MRF_TRY(mrf_tune_by_check(cx, w, mrf_key(key, 0)));
    if (w->rough)
        MRF_TRY(plan_particles(cx, w, mrf_key(key, 1)));
    apply_settings(w);
    w->done = true;
    return MRF_OK;
}

mrf_status mrf_warm_up(mrf_context *cx, mrf_warmup *w) {
    uint64_t key = mrf_key(mrf_key(w->settings->seed, MRF_KEY_WARMUP), w->stage + w->round);
    bool ended = true;
    mrf_progress(cx, "warming up", w->stage ? 0.4 + 0.08 * (double)w->round : 0);
    if (w->stage == LOCATING && is_all_given(w))
        take_as_given(w);
    if (w->stage == LOCATING)
        MRF_TRY(mrf_locate(cx, w, key));
    if (w->stage == SIZING && !w->rough) /* early, since it may refuse */
        MRF_TRY(plan_particles(cx, w, key));
    if (w->stage == PILOTING)
        MRF_TRY(mrf_run_round(cx, w, key, &ended));
    if (w->stage == FINISHING)
        MRF_TRY(finish(cx, w, key));
    w->stage += ended;
    return MRF_OK;
}

static void archive_scheme(mrf_warmup *w, mrf_archive *archive) {
    mrf_scheme *s = &w->scheme;
    size_t method = s->method, path = s->smc.path;
    bool spaced = s->smc.atlas;
    mrf_archive_size(archive, &method, MRF_PMCMC);
    mrf_proposal_archive(&s->proposal, archive);
    mrf_recipe_archive(&s->auxiliary, w->drawn, archive);
    mrf_bridging_archive(&s->of_auxiliary, archive);
    mrf_bridging_archive(&s->of_hidden, archive);
    mrf_kernel_archive(&s->latent_kernel, archive);
    mrf_archive_size(archive, &s->latent_sweeps, SIZE_MAX);
    mrf_archive_size(archive, &path, MRF_IMPORTANCE);
    mrf_archive_size(archive, &s->smc.particles, UINT32_MAX);
    mrf_archive_size(archive, &s->smc.targets, SIZE_MAX);
    mrf_kernel_archive(&s->smc.kernel, archive);
    mrf_archive_flag(archive, &s->smc.uniform_start);
    mrf_archive_flag(archive, &spaced);
    s->method = (mrf_method)method;
    s->smc.path = (mrf_path)path;
    s->smc.atlas = spaced ? w->tempered : NULL;
}

static bool suits(const mrf_kernel *kernel, const mrf_target *target) {
    return kernel && !kernel->lacks(target);
}

static bool has_kernels(const mrf_scheme *s) {
    return suits(s->auxiliary.kernel, s->alone) && suits(s->of_auxiliary.kernel, s->alone) &&
           suits(s->latent_kernel, s->given) && suits(s->of_hidden.kernel, s->given) &&
           (!mrf_uses_particles(s) || suits(s->smc.kernel, s->given));
}

void mrf_warmup_archive(mrf_warmup *w, mrf_archive *archive) {
    size_t d = w->chart.model->dimension;
    mrf_atlas *atlases[] = {w->drawn, w->outer, w->inner, w->tempered, w->hidden};
    mrf_archive_size(archive, &w->stage, FINISHING + 1);
    mrf_archive_size(archive, &w->round, MRF_ROUNDS);
    mrf_archive_flag(archive, &w->rough);
    mrf_archive_flag(archive, &w->exploring);
    w->done = w->stage > FINISHING;
    archive_scheme(w, archive);
    w->scheme.auxiliary.roaming = w->exploring;
    archive->damaged |= archive->loading && w->done && !has_kernels(&w->scheme);
    for (size_t i = 0; i < MRF_COUNT(atlases); i++)
        mrf_atlas_archive(atlases[i], archive);
    mrf_archive_doubles(archive, w->centre, d);
    mrf_archive_size(archive, &w->draw_count, MRF_PILOT_DRAWS);
    mrf_archive_doubles(archive, w->draws, w->draw_count * d);
    mrf_archive_size(archive, &w->pilot_count,
                     w->drawn->capacity > 1 ? MRF_MAX_PILOTS : MRF_FEW_PILOTS);
    for (size_t i = 0; i < w->pilot_count && w->stage == PILOTING; i++)
        mrf_state_archive(&w->pilots[i], w->scheme.given, archive);
    mrf_archive_size(archive, &w->pilot_iterations, SIZE_MAX);
    mrf_archive_doubles(archive, &w->cost, 1);
    mrf_archive_doubles(archive, &w->log_phi_variance, 1);
}

static void describe_bridges(mrf_arena *arena, const char *key, const mrf_bridging *b,
                             mrf_notes *notes) {
    mrf_notes_set(arena, notes, key, "%zu%s", b->most, b->fixed || !b->most ? "" : " at most");
}

void mrf_describe_scheme(mrf_arena *arena, const mrf_warmup *w, mrf_notes *notes) {
    static const char *const methods[] = {"exchange", "savm", "pmcmc"};
    const mrf_scheme *s = &w->scheme;
    mrf_notes_set(arena, notes, "method", "%s", methods[s->method]);
    mrf_notes_set(arena, notes, "pilot_iterations", "%zu", w->pilot_iterations);
    mrf_notes_set(arena, notes, "centre", "%s", mrf_theta_text(arena, w->chart.model, w->centre));
    if (s->proposal.variance > 0)
        mrf_notes_set(arena, notes, "proposal_variance", "%s",
                      mrf_number_text(arena, s->proposal.variance));
    else
        mrf_notes_set(arena, notes, "proposal_normals", "%zu", s->proposal.mixture.count);
    mrf_describe_recipe(arena, &s->auxiliary, notes);
    describe_bridges(arena, "bridges", &s->of_auxiliary, notes);
    mrf_notes_set(arena, notes, "bridge_sampler", "%s", s->of_auxiliary.kernel->name);
    mrf_notes_set(arena, notes, "spacing", s->of_auxiliary.even ? "even" : "length");
    if (mrf_uses_particles(s)) {
        mrf_describe_smc(arena, &s->smc, notes);
    } else if (mrf_is_hidden(s->given)) {
        mrf_notes_set(arena, notes, "latent_sampler", "%s", s->latent_kernel->name);
        mrf_notes_set(arena, notes, "latent_sweeps", "%zu", s->latent_sweeps);
        describe_bridges(arena, "latent_bridges", &s->of_hidden, notes);
    }
}
