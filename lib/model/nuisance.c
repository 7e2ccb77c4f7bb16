#include "model/nuisance.h"

#include "base/interval.h"
#include "base/slice.h"
#include "model/theta.h"

#include <string.h>

/* A slice's bracket on the whole line: a few sds of a rate's logit where little is known of it. */
static const double BRACKET = 4;

static bool has_members(const mrf_model *model, const mrf_parameter *mean) {
    for (const mrf_parameter *p = mean; p < model->parameters + mrf_parameter_count(model); p++)
        if (p->pool && p + p->pool == mean)
            return true;
    return false;
}

/* Of a link from one position to another, once the two from `gone` are dropped. */
static ptrdiff_t relinked(ptrdiff_t from, ptrdiff_t by, ptrdiff_t gone) {
    ptrdiff_t to = from + by;
    if (to == gone || to == gone + 1)
        return 0;
    return by - (to > gone ? 2 : 0) + (from > gone ? 2 : 0);
}

static void drop_pool(mrf_model *model, size_t mean) {
    size_t count = mrf_parameter_count(model);
    mrf_parameter *all = model->parameters;
    for (ptrdiff_t i = 0; i < (ptrdiff_t)count; i++) {
        all[i].pool = relinked(i, all[i].pool, (ptrdiff_t)mean);
        all[i].ceiling.other = relinked(i, all[i].ceiling.other, (ptrdiff_t)mean);
    }
    memmove(all + mean, all + mean + 2, (count - mean - 2) * sizeof *all);
    model->nuisance -= 2;
}

/* Among pooled rates, the ceiling of their means stands for their own. */
mrf_status mrf_settle_pools(mrf_context *cx, mrf_model *model) {
    mrf_parameter *all = model->parameters;
    for (size_t i = model->dimension; i < mrf_parameter_count(model); i++)
        all[i].pool *= !all[i].prior_given;
    for (mrf_parameter *p = all + model->dimension; p < all + mrf_parameter_count(model); p++)
        p->ceiling.other *= !p->pool && !p[p->ceiling.other].pool;
    for (const mrf_parameter *p = all; p < all + mrf_parameter_count(model); p++)
        if (p->pool && mrf_is_fixed(p + p->pool + 1) && !(p[p->pool + 1].prior.a > 0))
            return MRF_REFUSE(cx,
                              "%s must be above 0; for one pair of rates, use {noise asymmetric}",
                              p[p->pool + 1].name);
    for (size_t i = model->dimension; i < mrf_parameter_count(model) && all[i].is_pool;) {
        if (has_members(model, all + i))
            i += 2;
        else if (all[i].prior_given || all[i + 1].prior_given)
            return MRF_REFUSE(cx,
                              "%s and %s have no part once each reporter's rate has a prior or a "
                              "value of its own; give one or the other",
                              all[i].name, all[i + 1].name);
        else
            drop_pool(model, i);
    }
    return MRF_OK;
}

mrf_status mrf_fix_values(mrf_context *cx, mrf_model *model, const char *text, size_t first) {
    double *values = MRF_NEW(cx->arena, double, mrf_parameter_count(model));
    MRF_TRY(values ? mrf_theta_parse(cx, model, text, false, values) : MRF_NO_MEMORY(cx));
    bool all = true;
    for (size_t i = model->dimension; i < mrf_parameter_count(model); i++)
        all &= !isnan(values[i]) || model->parameters[i].is_pool;
    for (size_t i = first; i < mrf_parameter_count(model); i++)
        if (!isnan(values[i]) && !(all && model->parameters[i].is_pool)) {
            model->parameters[i].prior = (mrf_prior){MRF_FIXED, values[i], 0};
            model->parameters[i].prior_given = true;
        }
    return mrf_settle_pools(cx, model);
}

mrf_status mrf_refuse_nuisance(mrf_context *cx, const mrf_model *model, const char *method) {
    if (!model->nuisance)
        return MRF_OK;
    return MRF_REFUSE(cx,
                      "%s is for noises with a few parameters, and not for %s noise%s; fit it with "
                      "mrf-exchange alone",
                      method, model->noise->name, model->space->channels ? " with channels" : "");
}

bool mrf_has_pools(const mrf_model *model) {
    return model->nuisance && model->parameters[model->dimension].is_pool;
}

static void draw_one(const mrf_parameter *p, mrf_rng *rng, double *value) {
    *value = p->pool ? mrf_logistic(value[p->pool] + value[p->pool + 1] * mrf_normal(rng))
                     : mrf_parameter_quantile(p, mrf_uniform(rng));
}

/* A ceiling comes from an earlier parameter, and pools come before their members. */
mrf_status mrf_draw_nuisance(mrf_context *cx, const mrf_model *model, mrf_rng *rng,
                             double *values) {
    const mrf_parameter *all = model->parameters + model->dimension;
    for (size_t i = 0; i < model->nuisance; i++) {
        const mrf_parameter *p = all + i;
        draw_one(p, rng, values + i);
        for (int tries = 0; values[i] > mrf_ceiling_of(p, values + i); tries++) {
            if (tries == MRF_MOST_PRIOR_TRIES)
                return mrf_refuse_ceiling(cx, p);
            draw_one(p + p->ceiling.other, rng, values + i + p->ceiling.other);
            draw_one(p, rng, values + i);
        }
    }
    const mrf_nuisance *noise = model->noise->nuisance;
    return noise && noise->draw_jointly ? noise->draw_jointly(cx, model, rng, values) : MRF_OK;
}

mrf_status mrf_guess_nuisance(mrf_context *cx, const mrf_model *model, double *values) {
    const mrf_parameter *all = model->parameters + model->dimension;
    bool admitted = true;
    for (size_t i = 0; i < model->nuisance; i++) {
        values[i] = all[i].guess;
        if (!all[i].pool)
            values[i] = mrf_clamp(values[i], mrf_parameter_quantile(all + i, 1e-3),
                                  mrf_parameter_quantile(all + i, 1 - 1e-3));
        admitted &= values[i] < mrf_ceiling_of(all + i, values + i);
    }
    mrf_rng rng = mrf_rng_from(0);
    return admitted ? MRF_OK : mrf_draw_nuisance(cx, model, &rng, values);
}

typedef struct {
    const mrf_parameter *all;
    size_t count;
    mrf_log_terms *terms;
    const void *context;
    double *values;
    double *logits, *capped; /* by parameter: a pooled one's logit; the one that it caps, plus 1 */

    size_t at; /* the parameter in hand, */
    double low, high;
    size_t mean;   /* and if it is a pool's: its mean, */
    bool centred;  /* and whether the members stay where they are, or keep their places in it */
    double was[2]; /* the mean and the sd at which the logits are */
} updater;

static bool keeps_ceilings(const updater *u, size_t i) {
    return u->values[i] <= mrf_ceiling_of(u->all + i, u->values + i);
}

static bool is_member(const updater *u, size_t i) {
    return u->all[i].pool && (ptrdiff_t)i + u->all[i].pool == (ptrdiff_t)u->mean;
}

static double of_members(updater *u) {
    double mean = u->values[u->mean], sd = u->values[u->mean + 1], sum = 0, log_sd = log(sd);
    for (size_t i = 0; i < u->count; i++) {
        if (!is_member(u, i))
            continue;
        if (u->centred) {
            double white = (u->logits[i] - mean) / sd;
            sum -= white * white / 2 + log_sd;
            continue;
        }
        u->values[i] = mrf_logistic(mean + sd / u->was[1] * (u->logits[i] - u->was[0]));
        sum +=
            u->values[i] > 0 && u->values[i] < 1 ? u->terms(u->context, u->values, i) : -INFINITY;
    }
    return sum;
}

static double log_density(void *argument, double z) {
    updater *u = argument;
    const mrf_parameter *p = u->all + u->at;
    double *value = u->values + u->at;
    *value = mrf_from_line(u->low, u->high, z);
    size_t capped = (size_t)u->capped[u->at];
    if (!(*value > u->low && *value < u->high) || !keeps_ceilings(u, u->at) ||
        (capped && !keeps_ceilings(u, capped - 1)))
        return -INFINITY;
    double sum = p->is_pool ? of_members(u) : u->terms(u->context, u->values, u->at);
    if (p->pool) {
        double white = (z - value[p->pool]) / value[p->pool + 1];
        return sum - white * white / 2;
    }
    return sum + mrf_prior_shape(&p->prior, *value, &(double){0}) +
           log(mrf_line_slope(u->low, u->high, *value));
}

/* A pool is drawn twice: with its members held, which suits those of whom much is known, and with
 * their places in it held, which suits the rest (Yu and Meng 2011). */
static void update(updater *u, size_t at, bool centred, mrf_rng *rng) {
    const mrf_parameter *p = u->all + at;
    if (mrf_is_fixed(p) || (!centred && !p->is_pool))
        return;
    u->at = at;
    u->centred = centred;
    mrf_parameter_range(p, &u->low, &u->high);
    if (p->is_pool) {
        u->mean = at - at % 2;
        memcpy(u->was, u->values + u->mean, sizeof u->was);
    }
    double z = p->pool ? u->logits[at] : mrf_to_line(u->low, u->high, u->values[at]);
    u->logits[at] = mrf_slice(log_density, u, z, BRACKET, rng);
    for (size_t i = 0; !centred && i < u->count; i++)
        if (is_member(u, i))
            u->logits[i] = u->values[u->mean] +
                           u->values[u->mean + 1] / u->was[1] * (u->logits[i] - u->was[0]);
}

void mrf_update_nuisance(const mrf_model *model, mrf_log_terms *terms, const void *context,
                         mrf_rng *rng, bool backwards, double *scratch, double *values) {
    size_t count = model->nuisance;
    updater u = {model->parameters + model->dimension,
                 count,
                 terms,
                 context,
                 values,
                 scratch,
                 .capped = memset(scratch + count, 0, count * sizeof *scratch)};
    for (size_t i = 0; i < count; i++) {
        if (u.all[i].pool)
            u.logits[i] = mrf_to_line(0, 1, values[i]);
        if (u.all[i].ceiling.other)
            u.capped[(ptrdiff_t)i + u.all[i].ceiling.other] = (double)i + 1;
    }
    for (size_t k = 0; k < 2 * count; k++) {
        size_t step = backwards ? 2 * count - 1 - k : k;
        update(&u, step / 2, step % 2, rng);
    }
}
