#include "api/problem.h"

#include "io/input/overlay.h"
#include "model/build/build.h"
#include "model/theta.h"

#include <math.h>
#include <string.h>

static const char *inherit(const char *given, const mrf_notes *notes, const char *key,
                           const char *otherwise) {
    const char *text = given ? given : mrf_notes_get(notes, key);
    return text ? text : otherwise;
}

mrf_status mrf_pose_problem(mrf_context *cx, const mrf_model_options *options, const char *noise,
                            mrf_problem *p) {
    const mrf_reports *r = &p->reports;
    const char *formula =
        inherit(options->formula, &r->notes, "model", r->space->kind == MRF_GRID ? "ising" : NULL);
    if (!formula)
        return MRF_REFUSE(cx, "a network needs a model, as in {model 'edges + kstar(2)'}");
    const char *noted = mrf_notes_get(&r->notes, "model");
    bool same_terms = noted && strcmp(noted, formula) == 0;
    mrf_model_spec spec = {formula, inherit(options->noise, &r->notes, "noise", noise),
                           inherit(options->constraints, &r->notes, "constraints", NULL),
                           same_terms ? inherit(options->offsets, &r->notes, "offset_coef", NULL)
                                      : options->offsets,
                           .counting = false};
    MRF_TRY(mrf_model_new(cx, r->space, spec, r->data, r->count, &p->model));
    MRF_TRY(mrf_set_priors(cx, p->model, options->priors.items, options->priors.count));
    for (const mrf_parameter *own = p->model->parameters;
         own < p->model->parameters + p->model->structural; own++)
        if (own->is_offset && isnan(own->prior.a) && !*options->theta)
            return MRF_REFUSE(cx, "%s needs a value; give {offset-coef}, with one for each offset",
                              own->name);
    return mrf_target_new(cx, p->model, r->data, r->count, &p->target);
}

mrf_status mrf_bare_problem(mrf_context *cx, const mrf_options *options, mrf_problem *p) {
    mrf_kind kind = options->reading.kind ? options->reading.kind : MRF_GRID;
    *p = (mrf_problem){0};
    MRF_TRY(mrf_space_of_options(cx, &options->reading, kind, &p->reports.space));
    return mrf_pose_problem(cx, &options->model, "none", p);
}

mrf_status mrf_settle_fit(mrf_context *cx, mrf_options *options, const mrf_problem *p) {
    mrf_settings *tuning = &options->fit.tuning;
    mrf_target *unconditional;
    MRF_TRY(mrf_target_unconditional(cx, p->target, &unconditional));
    MRF_TRY(mrf_find_kernel(cx, options->sampler, unconditional, &tuning->auxiliary.kernel));
    if (!options->start)
        return MRF_OK;
    double *start = MRF_NEW(cx->arena, double, p->model->dimension);
    tuning->start = start;
    return start ? mrf_theta_parse(cx, p->model, options->start, false, start) : MRF_NO_MEMORY(cx);
}
