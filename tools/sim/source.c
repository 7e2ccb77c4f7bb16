#include "source.h"

#include "../common/companion.h"
#include "base/numeric.h"
#include "base/text.h"
#include "model/nuisance.h"
#include "model/theta.h"

#include <string.h>

enum { PREDICTIVE_COUNT = 200 };

/* Each field keeps one draw, which each later draw replaces with its share of the weight so far.
 * The draw at which that next happens has a known law, so a draw that replaces none costs little.
 */
typedef struct {
    source *s;
    mrf_rng rng;
    double *due; /* by field: the log of the total weight at which it is next replaced */
    double log_total, soonest;
} reservoir;

static void offer(reservoir *r, const double *theta, double log_weight) {
    size_t d = mrf_parameter_count(r->s->model);
    r->log_total = mrf_normalise_logs((double[]){r->log_total, log_weight}, 2);
    if (!(r->log_total > r->soonest))
        return;
    r->soonest = INFINITY;
    for (size_t i = 0; i < r->s->count; i++) {
        if (r->log_total > r->due[i]) {
            memcpy(r->s->thetas + i * d, theta, d * sizeof *theta);
            r->due[i] = r->log_total - log(mrf_uniform(&r->rng));
        }
        r->soonest = fmin(r->soonest, r->due[i]);
    }
}

static mrf_status offer_all(mrf_context *cx, mrf_reader *reader, reservoir *r) {
    const mrf_model *model = r->s->model;
    const mrf_header *header = mrf_reader_header(reader);
    size_t width = header->column_count, count = mrf_parameter_count(model);
    size_t weight = mrf_find_name(header->columns, width, ".log_weight");
    size_t *at = MRF_NEW(cx->arena, size_t, count);
    double *theta = MRF_NEW(cx->arena, double, count);
    MRF_TRY(mrf_check_memory(cx));
    for (size_t k = 0; k < count; k++) /* a pool has no part once its members have values */
        if ((at[k] = mrf_find_name(header->columns, width, model->parameters[k].name)) == width &&
            !model->parameters[k].is_pool)
            return MRF_FAIL(cx, "%s: the draws have no column %s; give their --model and --noise",
                            mrf_reader_name(reader), model->parameters[k].name);
    for (const mrf_record *record;;) {
        MRF_TRY(mrf_read(reader, &record));
        if (!record)
            break;
        for (size_t k = 0; k < count; k++) {
            const mrf_parameter *parameter = &model->parameters[k];
            theta[k] = at[k] < width ? record->row[at[k]] : parameter->guess;
            if (parameter->is_offset && isinf(parameter->prior.a))
                theta[k] = parameter->prior.a;
            else if (!isfinite(theta[k]) || theta[k] < parameter->least ||
                     theta[k] > parameter->most)
                return MRF_FAIL(cx, "%s: a draw has %s = %g, which it cannot be; remove that row",
                                mrf_reader_name(reader), parameter->name, theta[k]);
        }
        offer(r, theta, weight < width ? record->row[weight] : 0);
    }
    return isfinite(r->log_total)
               ? MRF_OK
               : MRF_FAIL(cx, "%s: it has no draws with any weight", mrf_reader_name(reader));
}

static mrf_status sample_draws(mrf_context *cx, mrf_reader *reader, uint64_t key, source *s) {
    reservoir r = {s, mrf_rng_from(key), MRF_NEW(cx->arena, double, s->count), -INFINITY,
                   -INFINITY};
    MRF_TRY(mrf_check_memory(cx));
    for (size_t i = 0; i < s->count; i++)
        r.due[i] = -INFINITY;
    return offer_all(cx, reader, &r);
}

/* Parameters that --theta leaves out are drawn from their pools, or if --prior is given from their
 * priors. */
static mrf_status fill_thetas(tool *t, uint64_t key, source *s) {
    mrf_context *cx = t->cx;
    mrf_model *model = s->model;
    bool drawn = t->options.model.priors.count;
    MRF_TRY(mrf_fix_values(cx, model, t->options.model.theta, 0));
    size_t d = mrf_parameter_count(model);
    for (const mrf_parameter *p = model->parameters; p < model->parameters + d; p++) {
        if (!mrf_is_fixed(p) && !p->pool && !drawn)
            return mrf_refuse_no_value(cx, model, p);
        s->varied |= !mrf_is_fixed(p) && s->count > 1;
    }
    size_t count = s->varied ? s->count : 1;
    s->thetas = MRF_NEW(cx->arena, double, count *d);
    MRF_TRY(mrf_check_memory(cx));
    mrf_rng rng = mrf_rng_from(key);
    for (double *values = s->thetas; values < s->thetas + count * d; values += d) {
        if (drawn)
            MRF_TRY(mrf_draw_admitted(cx, model, &rng, values));
        else
            mrf_draw_prior(model, &rng, values);
        MRF_TRY(mrf_draw_nuisance(cx, model, &rng, values + model->dimension));
    }
    return MRF_OK;
}

/* A table of sites may give only their places. */
static bool sees_anything(const mrf_space *space, const mrf_data *data) {
    bool seen = space->kind == MRF_NETWORK;
    for (size_t i = 0; !seen && i < mrf_sites(space); i++)
        seen = !isnan(data->values[i]);
    return seen;
}

static mrf_status read_like(tool *t, const mrf_header *fit, source *s) {
    mrf_problem p;
    const char *path = t->options.simulation.like;
    MRF_TRY(fit && fit->space ? tool_read_companion(t, fit->space, path, &p.reports)
                              : mrf_read_reports(t->cx, &path, 1, &t->options.reading, &p.reports));
    const char *gaps = fit ? mrf_notes_get(&fit->notes, "gaps") : NULL;
    if (gaps && !p.reports.data->missing.count)
        return MRF_REFUSE(
            t->cx, "the fit was given %s; give that here too, so that the same dyads are hidden",
            gaps);
    if (fit && mrf_notes_get(&fit->notes, "model"))
        p.reports.notes = fit->notes;
    MRF_TRY(mrf_pose_problem(t->cx, &t->options.model, "none", &p));
    s->model = p.model;
    s->like = sees_anything(p.reports.space, p.reports.data) ? p.reports.data : NULL;
    return mrf_target_unconditional(t->cx, p.target, &s->target);
}

static mrf_status read_predictive(tool *t, mrf_reader *reader, uint64_t key, source *s) {
    s->count = t->options.simulation.count ? t->options.simulation.count : PREDICTIVE_COUNT;
    s->varied = true;
    MRF_TRY(read_like(t, mrf_reader_header(reader), s));
    s->thetas = mrf_alloc(t->cx->arena, s->count, mrf_parameter_count(s->model) * sizeof(double));
    return sample_draws(t->cx, reader, key, s);
}

mrf_status read_source(tool *t, uint64_t key, source *s) {
    *s = (source){.count = mrf_max(t->options.simulation.count, 1)};
    bool valued = tool_has(t, OPT_THETA) || t->options.model.priors.count;
    MRF_TRY(mrf_refuse_both(t->cx, &t->options, OPT_TRIALS, OPT_LIKE));
    if (t->operand_count && (valued || !t->options.simulation.like))
        return MRF_REFUSE(t->cx, "a file of draws goes with --like DATA, and without --theta");
    if (t->options.simulation.like && !valued) {
        mrf_reader *reader;
        MRF_TRY(mrf_reader_open(
            t->cx, tool_input(t, 0),
            &(mrf_read_options){.content = MRF_DRAWS, .partial = t->options.reading.partial},
            &reader));
        mrf_status status = read_predictive(t, reader, key, s);
        mrf_reader_close(reader);
        return status;
    }
    if (t->options.simulation.like) {
        MRF_TRY(read_like(t, NULL, s));
        return fill_thetas(t, key, s);
    }
    mrf_problem p;
    MRF_TRY(mrf_bare_problem(t->cx, &t->options, &p));
    s->model = p.model;
    s->target = p.target;
    MRF_TRY(fill_thetas(t, key, s));
    return guess_density(t->cx, s->target, s->thetas);
}
