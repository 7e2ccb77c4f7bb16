/* The first stage of warm-up: where the posterior is, and roughly what shape. */
#include "infer/tune/stages.h"

#include "base/numeric.h"
#include "infer/tune/laplace.h"
#include "infer/tune/search.h"
#include "infer/tune/survey.h"

#include <string.h>

enum { NEWTON_STEPS = 6, FIRST_EFFORT = 100 };

static mrf_status approximate(mrf_context *cx, mrf_warmup *w, const mrf_first_estimate *first,
                              double effort, mrf_laplace *laplace) {
    bool surveyed = w->drawn->count, hidden = surveyed && mrf_is_hidden(w->scheme.given);
    mrf_pilot_findings findings = {.chart = &w->chart,
                                   .given = w->scheme.given,
                                   .theta = w->centre,
                                   .statistics =
                                       hidden ? w->hidden->anchors->mean : first->statistics,
                                   .alone = surveyed ? w->drawn->anchors : NULL,
                                   .factor = first->factor,
                                   .hidden = hidden ? w->hidden->anchors : NULL,
                                   .effort = effort};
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
        s->auxiliary.sweeps = (size_t)ceil(mrf_atlas_memory(w->drawn));
    if (!mrf_is_hidden(s->given))
        return MRF_OK;
    MRF_TRY(resurvey(cx, w, w->hidden, s->of_hidden.kernel, effort, mrf_key(key, 1)));
    mrf_atlas_copy(w->inner, w->hidden);
    return MRF_OK;
}

static mrf_status refuse_degenerate(mrf_context *cx, const mrf_warmup *w) {
    const mrf_scheme *s = &w->scheme;
    if (!s->auxiliary.unsettled || s->alone->site_view || w->settings->auxiliary.kernel ||
        mrf_can_afford_crossing(s->alone))
        return MRF_OK;
    return MRF_FAIL(cx,
                    "the model is degenerate: at its best fit (%s), chains from sparse and from "
                    "dense networks never agree; try gwesp(0.5) for triangle and gwdegree(0.5) for "
                    "kstar, or a lower decay, or add terms for the nodes' attributes",
                    mrf_theta_text(cx->arena, s->alone->model, w->centre));
}

/* The more of the information is missing, the more samples it takes to measure the rest. */
static double final_effort(const mrf_warmup *w, const mrf_laplace *laplace) {
    double kept = fmax(1 - laplace->missing, 0.05);
    return fmin(4000, fmax(200 + 50 * (double)w->chart.structural, 20 / (kept * kept)));
}

static mrf_status climb(mrf_context *cx, mrf_warmup *w, const mrf_first_estimate *first,
                        uint64_t key, mrf_laplace *laplace) {
    double effort = FIRST_EFFORT, near = 1 + (double)w->chart.count;
    MRF_TRY(mrf_tune_kernels(cx, w, w->centre, 1, effort, mrf_key(key, 0)));
    MRF_TRY(refuse_degenerate(cx, w));
    if (w->scheme.auxiliary.unsettled && mrf_sites(w->chart.model->space) <= MRF_MODEST_FIELD)
        return MRF_OK;
    bool moved = false; /* so far that the kernels must be chosen again */
    for (uint64_t step = 1;; step++) {
        mrf_progress(cx, "warming up", 0.1 + 0.05 * (double)step);
        MRF_TRY(approximate(cx, w, first, effort, laplace));
        if (step == NEWTON_STEPS ||
            (laplace->distance < 2 * near && effort > 0.6 * final_effort(w, laplace)))
            break;
        moved |= laplace->distance > 6 * near;
        if (laplace->distance < 6 * near || step + 1 == NEWTON_STEPS)
            effort = fmin(final_effort(w, laplace), 8 * effort);
        MRF_TRY(survey_again(cx, w, effort, mrf_key(key, step)));
    }
    if (!moved)
        return MRF_OK;
    MRF_TRY(mrf_tune_kernels(cx, w, w->centre, 1, effort, mrf_key(key, NEWTON_STEPS)));
    return refuse_degenerate(cx, w);
}

/* Given the hidden field, the noise's parameters can be drawn at next to no cost. Sweeps and such
 * draws mix them sooner than carrying the field does, and leave the bridges a shorter way to go. */
static void leave_noise_to_sweeps(mrf_warmup *w, const mrf_laplace *laplace) {
    w->scheme.proposal.drawn = w->chart.structural;
    w->scheme.latent_sweeps =
        (size_t)fmin(ceil(0.5 * mrf_atlas_time(w->hidden) / fmax(1 - laplace->missing, 0.03)), 200);
}

mrf_status mrf_locate(mrf_context *cx, mrf_warmup *w, uint64_t key) {
    size_t sites = mrf_sites(w->chart.model->space), n = w->chart.structural;
    size_t d = w->chart.model->dimension;
    mrf_first_estimate first = {.factor = MRF_NEW(cx->arena, double, n *n)};
    mrf_laplace laplace;
    MRF_TRY(mrf_check_memory(cx));
    MRF_TRY(mrf_find_mode(cx, &w->scheme, mrf_key(key, 0), &first));
    memcpy(w->centre, first.theta, d * sizeof(double));
    MRF_TRY(approximate(cx, w, &first, FIRST_EFFORT, &laplace));
    if (sites > MRF_SMALL_FIELD)
        MRF_TRY(climb(cx, w, &first, mrf_key(key, 1), &laplace));
    bool doubtful = laplace.bounded || laplace.missing > 0.9 || w->scheme.auxiliary.unsettled;
    w->rough = sites <= MRF_SMALL_FIELD || (doubtful && sites <= MRF_MODEST_FIELD);
    w->exploring = w->rough && mrf_is_hidden(w->scheme.given);
    if (!w->rough && n > 0 && n < w->chart.count)
        leave_noise_to_sweeps(w, &laplace);
    mrf_rng rng = mrf_rng_from(mrf_key(key, 2));
    for (w->draw_count = 0; w->draw_count < 256; w->draw_count++)
        mrf_draw_start(w, 1, &rng, w->draws + w->draw_count * d);
    return MRF_OK;
}
