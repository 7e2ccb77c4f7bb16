/* The first stage of warm-up: where the posterior is, and roughly what shape. */
#include "infer/tune/stages.h"

#include "base/numeric.h"
#include "infer/tune/laplace.h"
#include "infer/tune/search.h"
#include "infer/tune/survey.h"

#include <string.h>

enum { NEWTON_STEPS = 6, ASCENTS = 3, FIRST_EFFORT = 100 };

/* With no effort, from the first estimate alone. */
static mrf_status approximate(mrf_context *cx, mrf_warmup *w, const mrf_first_estimate *first,
                              double effort, mrf_laplace *laplace) {
    bool surveyed = effort > 0, hidden = surveyed && mrf_is_hidden(w->scheme.given);
    mrf_pilot_findings findings = {.chart = &w->chart,
                                   .given = w->scheme.given,
                                   .theta = w->centre,
                                   .statistics =
                                       hidden ? w->hidden->anchors->mean : first->statistics,
                                   .alone = surveyed ? w->drawn->anchors : NULL,
                                   .factor = first->factor,
                                   .hidden = hidden ? w->hidden->anchors : NULL,
                                   .effort = surveyed ? effort : FIRST_EFFORT};
    MRF_TRY(mrf_approximate(cx, &findings, laplace, &w->scheme.proposal.mixture));
    memcpy(w->centre, laplace->mode, w->chart.model->dimension * sizeof(double));
    return MRF_OK;
}

static mrf_status resurvey(mrf_context *cx, mrf_warmup *w, mrf_atlas *atlas,
                           const mrf_kernel *kernel, double effort, uint64_t key) {
    mrf_atlas_place(atlas, w->centre, 1);
    return mrf_survey(cx, w->scheme.machine, atlas, (mrf_survey_plan){kernel, false, effort, key});
}

/* The kernels are chosen already, so their chains go on from where they were. */
static mrf_status survey_again(mrf_context *cx, mrf_warmup *w, double effort, uint64_t key) {
    mrf_scheme *s = &w->scheme;
    MRF_TRY(resurvey(cx, w, w->drawn, s->of_auxiliary.kernel, effort, mrf_key(key, 0)));
    mrf_atlas_copy(w->outer, w->drawn);
    if (s->of_auxiliary.kernel == s->auxiliary.kernel && s->auxiliary.atlas)
        s->auxiliary.sweeps = mrf_sweeps_to_forget(w->drawn);
    if (!mrf_is_hidden(s->given))
        return MRF_OK;
    MRF_TRY(resurvey(cx, w, w->hidden, s->of_hidden.kernel, effort, mrf_key(key, 1)));
    mrf_atlas_copy(w->inner, w->hidden);
    return MRF_OK;
}

/* Newton's steps are of no use on a degenerate model. Its pilots start from the first estimate, if
 * there is a kernel to cross between its phases or the user has picked one. */
static mrf_status fall_back(mrf_context *cx, mrf_warmup *w, const mrf_first_estimate *first,
                            mrf_laplace *laplace) {
    mrf_scheme *s = &w->scheme;
    if (!w->settings->auxiliary.kernel && !mrf_can_afford_crossing(s->alone))
        return MRF_FAIL(
            cx, "the model is degenerate: near its best fit, its networks run off to nearly "
                "empty or nearly complete ones; try gwesp(0.5) for triangle and gwdegree(0.5) "
                "for kstar, or a lower decay, or add terms for the nodes' attributes");
    s->auxiliary.unsettled = true;
    memcpy(w->centre, first->theta, w->chart.model->dimension * sizeof(double));
    return approximate(cx, w, first, 0, laplace);
}

/* The more of the information is missing, the more samples it takes to measure the rest. */
static double final_effort(const mrf_warmup *w, const mrf_laplace *laplace) {
    double kept = fmax(1 - laplace->missing, 0.05);
    return fmin(4000, fmax(200 + 50 * (double)w->chart.structural, 20 / (kept * kept)));
}

/* Says in `moved` whether it went so far that the kernels must be chosen again. */
static mrf_status take_steps(mrf_context *cx, mrf_warmup *w, const mrf_first_estimate *first,
                             uint64_t key, mrf_laplace *laplace, bool *moved) {
    double effort = FIRST_EFFORT, near = 1 + (double)w->chart.count;
    bool network = !w->chart.model->lattice;
    for (uint64_t step = 1;; step++) {
        mrf_progress(cx, "warming up", 0.1 + 0.05 * (double)step);
        MRF_TRY(approximate(cx, w, first, effort, laplace));
        bool last = step == NEWTON_STEPS, far = laplace->distance > 6 * near;
        if (network && laplace->distance > (last ? 20 : 1e4) * near)
            w->scheme.auxiliary.unsettled = true;
        if (last || (network && w->scheme.auxiliary.unsettled) ||
            (laplace->distance < 2 * near && effort > 0.6 * final_effort(w, laplace)))
            return MRF_OK;
        *moved |= far;
        if (!far && !*moved)
            effort = fmin(final_effort(w, laplace), 8 * effort);
        if (laplace->distance < near && *moved)
            return MRF_OK;
        MRF_TRY(survey_again(cx, w, effort, mrf_key(key, step)));
    }
}

static mrf_status climb(mrf_context *cx, mrf_warmup *w, const mrf_first_estimate *first,
                        uint64_t key, mrf_laplace *laplace) {
    bool moved = true;
    for (uint64_t ascent = 0; moved && ascent < ASCENTS; ascent++) {
        moved = false;
        MRF_TRY(mrf_tune_kernels(cx, w, w->centre, 1, FIRST_EFFORT, mrf_key(key, 2 * ascent)));
        MRF_TRY(take_steps(cx, w, first, mrf_key(key, 2 * ascent + 1), laplace, &moved));
        if (w->scheme.auxiliary.unsettled && !w->chart.model->lattice)
            return fall_back(cx, w, first, laplace);
    }
    return MRF_OK;
}

/* Given the hidden field, the noise's parameters can be drawn at next to no cost. Sweeps and such
 * draws mix them sooner than carrying the field does, and leave the bridges a shorter way to go. */
static void leave_noise_to_sweeps(mrf_warmup *w, const mrf_laplace *laplace) {
    w->scheme.proposal.drawn = w->chart.structural;
    w->scheme.latent_sweeps =
        (size_t)fmin(ceil(0.5 * mrf_atlas_time(w->hidden) / fmax(1 - laplace->missing, 0.03)), 200);
}

/* An auxiliary draw keeps a trace of its start. Many starts cancel one another's traces. What is
 * left weighs more the more of the information is missing, so the runs grow by as many of their
 * time constants, of which they have nearly four. */
static mrf_status vary_starts(mrf_context *cx, mrf_warmup *w, double missing, uint64_t key) {
    mrf_scheme *s = &w->scheme;
    mrf_recipe *recipe = &s->auxiliary;
    if (!recipe->atlas || recipe->kernel->exact)
        return MRF_OK;
    recipe->sweeps += (size_t)((double)recipe->sweeps * -log(fmax(1 - missing, 0.03)) / 3.7);
    mrf_arena *arena = mrf_arena_new(cx->arena);
    mrf_drawer drawer = mrf_drawer_new(arena, s->machine, s->alone, recipe);
    mrf_rng rng = mrf_rng_from(key);
    MRF_TRY(mrf_check_memory(cx));
    mrf_drawer_begin(&drawer, w->centre, &rng);
    bool huge = s->alone->site_view && s->alone->free_sites > 1 << 21;
    mrf_atlas_open_starts(w->drawn, huge ? MRF_MAX_STARTS / 4 : MRF_MAX_STARTS);
    for (size_t i = 0; i < w->drawn->start_count && !cx->interrupted; i++) {
        drawer.walker->sweep(drawer.walker, &rng, 2 * recipe->sweeps, false);
        drawer.walker->save(drawer.walker, &w->drawn->starts[i]);
    }
    mrf_arena_free(arena);
    return mrf_check_run(cx);
}

/* Far out in the prior, a network that is not small has phases that no short run finds. So its
 * pilots go there only if most of the information is missing. */
static void choose_pilots(mrf_warmup *w, const mrf_laplace *laplace) {
    size_t sites = mrf_sites(w->chart.model->space);
    bool small = sites <= MRF_SMALL_FIELD;
    bool doubtful = laplace->bounded || laplace->vague || laplace->missing > 0.9 ||
                    w->scheme.auxiliary.unsettled;
    w->rough = small || (doubtful && sites <= MRF_MODEST_FIELD);
    w->exploring = w->rough && mrf_is_hidden(w->scheme.given) &&
                   (small || w->chart.model->lattice || laplace->missing > 0.8);
}

mrf_status mrf_locate(mrf_context *cx, mrf_warmup *w, uint64_t key) {
    size_t sites = mrf_sites(w->chart.model->space), n = w->chart.structural;
    size_t d = w->chart.model->dimension;
    mrf_first_estimate first = {.factor = MRF_NEW(cx->arena, double, n *n)};
    mrf_laplace laplace;
    MRF_TRY(mrf_check_memory(cx));
    MRF_TRY(mrf_find_mode(cx, &w->scheme, mrf_key(key, 0), &first));
    memcpy(w->centre, first.theta, d * sizeof(double));
    MRF_TRY(approximate(cx, w, &first, 0, &laplace));
    if (sites > MRF_SMALL_FIELD)
        MRF_TRY(climb(cx, w, &first, mrf_key(key, 1), &laplace));
    choose_pilots(w, &laplace);
    if (!w->rough && n > 0 && n < w->chart.count)
        leave_noise_to_sweeps(w, &laplace);
    mrf_rng rng = mrf_rng_from(mrf_key(key, 2));
    for (w->draw_count = 0; w->draw_count < 256; w->draw_count++)
        mrf_draw_start(w, 1, &rng, w->draws + w->draw_count * d);
    return w->rough ? MRF_OK : vary_starts(cx, w, laplace.missing, mrf_key(key, 3));
}
