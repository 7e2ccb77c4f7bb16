#include "adapt/kernels.h"

#include "adapt/pilot_run.h"
#include "adapt/schedule.h"
#include "base/numeric.h"

mrf_status mrf_tune_hidden(mrf_context *cx, mrf_warmup *w, const double *thetas, size_t count,
                           uint64_t key) {
    mrf_tuned *s = &w->tuned;
    const mrf_kernel *wanted = w->settings->auxiliary.kernel;
    mrf_draw_request request = {
        .kernel = wanted && !wanted->exact && !s->conditional->nuisance ? wanted : NULL};
    if (!request.kernel &&
        !s->conditional->site_pattern) /* carrying takes a hidden network between phases */
        request.kernel = mrf_local_kernel(s->conditional);
    if (!mrf_pilot_reserve(w->hidden, count))
        return MRF_NO_MEMORY(cx);
    mrf_draw_plan draw_plan;
    mrf_pilot_place(w->hidden, thetas, count);
    MRF_TRY(mrf_choose_draw_plan(cx, s->machine, w->hidden, request, key, &draw_plan));
    bool wide = s->design.reach == MRF_ALL_FIELDS;
    s->latent_kernel = draw_plan.kernel;
    s->latent_sweeps = mrf_min((size_t)ceil(mrf_pilot_time(w->hidden) / 2),
                               wide ? MOST_WIDE_HIDDEN_SWEEPS : MOST_HIDDEN_SWEEPS);
    if (s->conditional->nuisance) /* a sweep then costs far more than a draw of theta */
        s->latent_sweeps = 1;
    return MRF_OK;
}

/* Windows take a network between its phases, so it needs only its local kernel. A grid has clusters
 * too: over the whole prior they are needed, and otherwise they are raced against single sites. */
static mrf_status choose_model_kernel(mrf_context *cx, mrf_warmup *w, uint64_t key) {
    mrf_tuned *s = &w->tuned;
    mrf_draw_plan draw_plan = {.kernel = &mrf_swendsen_wang_kernel};
    if (!s->unconditional->site_pattern)
        return MRF_OK;
    if (s->design.reach != MRF_ALL_FIELDS) {
        if (!mrf_pilot_reserve(w->drawn, 1))
            return MRF_NO_MEMORY(cx);
        mrf_pilot_place(w->drawn, w->centre, 1);
        MRF_TRY(mrf_choose_draw_plan(cx, s->machine, w->drawn,
                                     (mrf_draw_request){.clustered = true}, key, &draw_plan));
    }
    s->design.run.kernel = draw_plan.kernel;
    w->spacing = draw_plan.pilot ? (size_t)ceil(mrf_pilot_time(w->drawn) / ROW_TIME) : 1;
    return MRF_OK;
}

mrf_status mrf_choose_kernels(mrf_context *cx, mrf_warmup *w, uint64_t key) {
    mrf_progress(cx, "warming up: choosing kernels", 0);
    if (w->transform.structural)
        MRF_TRY(choose_model_kernel(cx, w, mrf_key(key, 0)));
    if (!mrf_is_hidden(w->tuned.conditional))
        return MRF_OK;
    return mrf_tune_hidden(cx, w, w->centre, 1, mrf_key(key, 1));
}
const mrf_kernel *mrf_path_kernel(const mrf_warmup *w, const mrf_target *target,
                                  const double *thetas, size_t count) {
    const mrf_model *model = w->transform.model;
    if (!w->starts.count || w->starts.log_z.reach != MRF_ALL_FIELDS ||
        mrf_complement_kernel.lacks(target))
        return mrf_local_kernel(target);
    mrf_rng rng = mrf_rng_from(count);
    double sparse = 0, dense = 0;
    for (size_t i = 0; i < count; i++) {
        double eta[MRF_MAX_PARAMETERS];
        mrf_model_eta(model, thetas + i * model->dimension, eta);
        const mrf_field *field =
            mrf_starts_field(&w->starts, mrf_starts_choose(&w->starts, eta, &rng));
        double density = (double)(field->ties.count - model->held.count) /
                         (double)w->tuned.unconditional->free_sites;
        sparse += density < SPARSE;
        dense += density > 1 - SPARSE;
    }
    bool both = fmin(sparse, dense) > LEAST_PHASE * (double)count;
    return both ? &mrf_complement_kernel : mrf_local_kernel(target);
}
