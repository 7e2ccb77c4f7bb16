#include "api/problem.h"

#include "field/names.h"
#include "io/input/overlay.h"
#include "model/build/build.h"
#include "model/build/registries.h"
#include "model/nuisance.h"
#include "model/surveyed.h"
#include "model/theta.h"

#include <math.h>
#include <string.h>

static const char *inherit(const char *given, const mrf_notes *notes, const char *key,
                           const char *otherwise) {
    const char *text = given ? given : mrf_notes_get(notes, key);
    return text ? text : otherwise;
}

/* A noise that has no use for a survey is given the ties that it shows. */
static mrf_status fit_survey_to_noise(mrf_context *cx, const char *name, mrf_reports *r) {
    const mrf_noise *noise = mrf_noise_called(name);
    if (!noise || noise->survey || !r->space->survey || mrf_reads_survey(noise, r->space->survey))
        return MRF_OK;
    bool reported = r->space->survey->form == MRF_REPORTERS;
    mrf_warn(cx, "every dyad with a %s is taken for a tie; {noise %s} weighs them",
             reported ? "report" : "count above 0",
             reported                               ? "reporters"
             : r->space->survey->form == MRF_TRIALS ? "binomial"
                                                    : "poisson");
    mrf_space plain = mrf_hidden_space(r->space);
    r->space = mrf_duplicate(cx->arena, &plain, 1, sizeof plain);
    return mrf_check_memory(cx);
}

mrf_status mrf_pose_problem(mrf_context *cx, const mrf_model_options *options, const char *noise,
                            mrf_problem *p) {
    mrf_reports *r = &p->reports;
    const char *formula =
        inherit(options->formula, &r->notes, "model", r->space->kind == MRF_GRID ? "ising" : NULL);
    if (!formula)
        return MRF_REFUSE(cx, "a network needs a model, as in {model 'edges + kstar(2)'}");
    const char *noted = mrf_notes_get(&r->notes, "model");
    bool same_terms = noted && strcmp(noted, formula) == 0;
    mrf_model_spec spec = {
        formula,
        inherit(options->noise, &r->notes, "noise", noise),
        inherit(options->constraints, &r->notes, "constraints", NULL),
        same_terms ? inherit(options->offsets, &r->notes, "offset_coef", NULL) : options->offsets,
        .covariance = inherit(options->covariance, &r->notes, "covariance", NULL),
        .trials = options->trials};
    if (options->noise && !options->covariance)
        spec.covariance = NULL;
    MRF_TRY(fit_survey_to_noise(cx, spec.noise, r));
    MRF_TRY(mrf_model_new(cx, r->space, spec, r->data, r->count, &p->model));
    MRF_TRY(mrf_set_priors(cx, p->model, options->priors.items, options->priors.count));
    MRF_TRY(mrf_settle_pools(cx, p->model));
    for (const mrf_parameter *own = p->model->parameters;
         own < p->model->parameters + p->model->structural; own++)
        if (own->is_offset && isnan(own->prior.a) && !*options->theta)
            return MRF_REFUSE(cx, "%s needs a value; give {offset-coef}, with one for each offset",
                              own->name);
    return mrf_target_new(cx, p->model, r->data, r->count, &p->target);
}

static mrf_status plan_survey(mrf_context *cx, const mrf_options *options, mrf_space *space) {
    mrf_survey survey = {.form = space->survey ? space->survey->form : options->reading.survey};
    if (survey.form == MRF_COUNTS && options->model.trials)
        survey.form = MRF_TRIALS;
    if ((survey.form == MRF_TRIALS) != (options->model.trials > 0))
        return MRF_REFUSE(cx,
                          "{trials} goes with binomial noise, which needs it, or poisson noise");
    if (survey.form && !space->survey)
        space->survey = mrf_duplicate(cx->arena, &survey, 1, sizeof survey);
    return mrf_check_memory(cx);
}

static mrf_status name_channels(mrf_context *cx, const char *list, mrf_space *space) {
    mrf_names names = mrf_names_new(cx->arena);
    for (const char *name = list; *(name += strspn(name, ", ")); name += strcspn(name, ","))
        mrf_names_add(&names, mrf_format(cx->arena, "%.*s", (int)strcspn(name, ","), name));
    if (names.count > MRF_MAX_CHANNELS || strchr(list, ':'))
        return MRF_REFUSE(
            cx, "with no data, {values} lists the channels' names, up to %d, as in red,green",
            MRF_MAX_CHANNELS);
    space->channels = names.count > 1 ? (unsigned)names.count : 0;
    space->channel_names = names.count > 1 ? names.items : NULL;
    return mrf_check_memory(cx);
}

mrf_status mrf_bare_problem(mrf_context *cx, const mrf_options *options, mrf_problem *p) {
    mrf_kind kind = options->reading.kind ? options->reading.kind : MRF_GRID;
    *p = (mrf_problem){0};
    MRF_TRY(mrf_space_of_options(cx, &options->reading, kind, &p->reports.space));
    if (kind == MRF_GRID && options->reading.chosen[MRF_VALUES])
        MRF_TRY(
            name_channels(cx, options->reading.chosen[MRF_VALUES], (mrf_space *)p->reports.space));
    if (kind == MRF_NETWORK)
        MRF_TRY(plan_survey(cx, options, (mrf_space *)p->reports.space));
    return mrf_pose_problem(cx, &options->model, "none", p);
}

mrf_status mrf_settle_fit(mrf_context *cx, mrf_options *options, const mrf_problem *p) {
    mrf_settings *tuning = &options->fit.tuning;
    mrf_target *unconditional;
    MRF_TRY(mrf_target_unconditional(cx, p->target, &unconditional));
    MRF_TRY(mrf_find_kernel(cx, options->sampler, unconditional, &tuning->auxiliary.kernel));
    if (!options->start)
        return MRF_OK;
    double *start = MRF_NEW(cx->arena, double, mrf_parameter_count(p->model));
    tuning->start = start;
    MRF_TRY(start ? mrf_theta_parse(cx, p->model, options->start, false, start)
                  : MRF_NO_MEMORY(cx));
    for (size_t i = p->model->dimension; i < mrf_parameter_count(p->model); i++)
        if (!isnan(start[i]) && !mrf_is_fixed(&p->model->parameters[i]))
            return MRF_REFUSE(cx, "warm-up finds the start of %s; leave it out of {start}",
                              p->model->parameters[i].name);
    return MRF_OK;
}
