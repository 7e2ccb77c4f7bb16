#include "model/theta.h"

#include "base/numeric.h"
#include "base/text.h"

#include <gsl/gsl_sort_double.h>
#include <string.h>

enum { LISTED = 20 };

static const char *list_names(mrf_arena *arena, const mrf_model *model) {
    const char *names[LISTED];
    for (size_t i = 0; i < mrf_min(mrf_parameter_count(model), LISTED); i++)
        names[i] = model->parameters[i].name;
    return mrf_join(arena, names, mrf_parameter_count(model), LISTED);
}

static const char *trimmed(mrf_arena *arena, const char *text, size_t length) {
    for (; length && *text == ' '; length--)
        text++;
    while (length && text[length - 1] == ' ')
        length--;
    return mrf_format(arena, "%.*s", (int)length, text);
}

static mrf_status unknown(mrf_context *cx, const mrf_model *model, const char *name) {
    return MRF_REFUSE(cx, "the model has no parameter '%s'; it has %s", name,
                      list_names(cx->arena, model));
}

/* 3 for the parameter's own name, 2 for its family's, 1 for no name, and 0 where it is not meant.
 */
static int closeness(const mrf_model *model, size_t i, const char *name) {
    const char *own = model->parameters[i].name;
    bool apart = model->parameters[i].is_shape || model->parameters[i].is_offset;
    if (!name)
        return i < model->structural && !apart;
    size_t length = strlen(name);
    if (strncmp(own, name, length) != 0)
        return 0;
    if (own[length] == '\0')
        return 3;
    return own[length] == '.' && !apart ? 2 : 0;
}

static mrf_status parse_value(mrf_context *cx, const mrf_model *model, size_t i, const char *text,
                              double *theta) {
    const mrf_parameter *parameter = &model->parameters[i];
    bool is_pinned = parameter->is_offset && isinf(parameter->prior.a);
    if (is_pinned && mrf_word_in(parameter->prior.a < 0 ? "-inf" : "inf", text) < 0)
        return MRF_REFUSE(cx, "{offset-coef} makes %s infinite; leave it out of the values",
                          parameter->name);
    if (is_pinned)
        theta[i] = parameter->prior.a;
    else if (!mrf_parse_number(text, &theta[i]))
        return MRF_REFUSE(cx, "%s needs a number, and has '%s'", parameter->name, text);
    if (theta[i] < parameter->least || theta[i] > parameter->most)
        return MRF_REFUSE(cx, "%s must lie between %g and %g", parameter->name, parameter->least,
                          parameter->most);
    return MRF_OK;
}

/* A family's name goes to those of its nuisance parameters that have no value yet. */
static mrf_status parse_item(mrf_context *cx, const mrf_model *model, const char *item,
                             double *theta) {
    const char *equals = strrchr(item, '='), *text = equals ? equals + 1 : item;
    const char *name = equals ? trimmed(cx->arena, item, (size_t)(equals - item)) : NULL;
    size_t count = mrf_parameter_count(model), i = 0;
    while (i < count && (name ? closeness(model, i, name) < 3 : !isnan(theta[i])))
        i++;
    if (i < count && !isnan(theta[i]))
        return MRF_REFUSE(cx, "%s is given twice; remove one", model->parameters[i].name);
    if (i < count)
        return parse_value(cx, model, i, text, theta);
    if (!name)
        return MRF_REFUSE(cx, "'%s' is one value too many; the parameters are %s", item,
                          list_names(cx->arena, model));
    bool found = false;
    for (i = model->dimension; i < count; i++)
        if (closeness(model, i, name) && isnan(theta[i])) {
            MRF_TRY(parse_value(cx, model, i, text, theta));
            found = true;
        }
    return found ? MRF_OK : unknown(cx, model, name);
}

/* A parameter's name may hold commas. */
static size_t item_length(const mrf_model *model, const char *text) {
    size_t blanks = strspn(text, " "), name = 0;
    for (size_t i = 0; i < mrf_parameter_count(model); i++) {
        size_t length = strlen(model->parameters[i].name);
        if (length > name && strncmp(text + blanks, model->parameters[i].name, length) == 0)
            name = length;
    }
    return blanks + name + strcspn(text + blanks + name, ",");
}

mrf_status mrf_refuse_no_value(mrf_context *cx, const mrf_model *model,
                               const mrf_parameter *parameter) {
    return MRF_REFUSE(cx, "%s has no value; give {theta} for each of %s", parameter->name,
                      list_names(cx->arena, model));
}

mrf_status mrf_theta_parse(mrf_context *cx, const mrf_model *model, const char *text, bool complete,
                           double *theta) {
    for (size_t i = 0; i < mrf_parameter_count(model); i++)
        theta[i] = NAN;
    while (*text) {
        size_t length = item_length(model, text);
        MRF_TRY(parse_item(cx, model, trimmed(cx->arena, text, length), theta));
        text += length + (text[length] == ',');
    }
    for (size_t i = 0; i < mrf_parameter_count(model); i++) {
        const mrf_parameter *parameter = &model->parameters[i];
        if (isnan(theta[i]) && mrf_is_fixed(parameter))
            theta[i] = parameter->prior.a;
        if (isnan(theta[i]) && complete && i < model->dimension)
            return mrf_refuse_no_value(cx, model, parameter);
    }
    return MRF_OK;
}

const char *mrf_values_text(mrf_arena *arena, const mrf_model *model, const double *values,
                            size_t count) {
    size_t room = 1;
    for (size_t i = 0; i < count; i++)
        room += strlen(model->parameters[i].name) + MRF_NUMBER_SIZE + 2;
    char *text = MRF_NEW(arena, char, room), *end = text;
    for (size_t i = 0; text && i < count; i++) {
        end = stpcpy(stpcpy(stpcpy(end, i ? "," : ""), model->parameters[i].name), "=");
        end += mrf_print_number(end, values[i]);
    }
    return text ? text : "";
}

static double prior_mass(const mrf_parameter *parameter) {
    const mrf_prior *prior = &parameter->prior;
    if (mrf_is_fixed(parameter))
        return prior->a >= parameter->least && prior->a <= parameter->most;
    if (isinf(parameter->least) && isinf(parameter->most))
        return 1;
    return mrf_prior_cdf(prior, parameter->most) - mrf_prior_cdf(prior, parameter->least);
}

/* The bracket that the last one closes; or NULL. */
static const char *last_opening(const char *text) {
    int depth = 0;
    for (size_t i = strlen(text); i-- > 0;) {
        depth += (text[i] == ')') - (text[i] == '(');
        if (text[i] == '(' && depth <= 0)
            return text + i;
    }
    return NULL;
}

mrf_status mrf_parse_named_prior(mrf_context *cx, const char *text, const char **name,
                                 mrf_prior *prior) {
    const char *bracket = last_opening(text);
    const char *equals = mrf_last_of(text, '=', bracket ? (size_t)(bracket - text) : strlen(text));
    *name = equals ? trimmed(cx->arena, text, (size_t)(equals - text)) : NULL;
    return mrf_prior_parse(cx, equals ? equals + 1 : text, prior);
}

static mrf_status set_prior(mrf_context *cx, mrf_model *model, const char *text, int *closest) {
    const char *name;
    mrf_prior prior;
    MRF_TRY(mrf_parse_named_prior(cx, text, &name, &prior));
    bool used = !name;
    for (size_t i = 0; i < mrf_parameter_count(model); i++) {
        mrf_parameter *parameter = &model->parameters[i];
        int close = closeness(model, i, name);
        used |= close > 0;
        if (!close || close < closest[i])
            continue;
        if (parameter->is_offset && (prior.family != MRF_FIXED || isinf(parameter->prior.a)))
            return MRF_REFUSE(
                cx, "%s is an offset, so it has a value and no prior; give {offset-coef}", name);
        if (parameter->joint_prior && prior.family != MRF_FIXED)
            return MRF_REFUSE(cx, "%s has its prior from those of the sds; change them, or fix it",
                              parameter->name);
        if (parameter->is_conjugate && prior.family != MRF_FIXED &&
            prior.family != (isinf(parameter->least) ? MRF_NORMAL : MRF_INVERSE_CHI))
            return MRF_REFUSE(cx, "%s is drawn by conjugacy, so its prior must be %s or fixed",
                              parameter->name, isinf(parameter->least) ? "normal" : "inverse_chi");
        closest[i] = close;
        parameter->prior = prior;
        parameter->prior_given = true;
        if (!(prior_mass(parameter) > 0))
            return MRF_REFUSE(cx, "%s lies between %g and %g, where the prior '%s' has no mass",
                              parameter->name, parameter->least, parameter->most, text);
    }
    return used ? MRF_OK : unknown(cx, model, name);
}

mrf_status mrf_set_priors(mrf_context *cx, mrf_model *model, const char *const *texts,
                          size_t count) {
    int *closest = MRF_NEW(cx->arena, int, mrf_parameter_count(model));
    MRF_TRY(mrf_check_memory(cx));
    for (size_t i = 0; i < count; i++)
        MRF_TRY(set_prior(cx, model, texts[i], closest));
    return MRF_OK;
}

void mrf_describe_priors(mrf_arena *arena, const mrf_model *model, mrf_notes *notes) {
    for (size_t i = 0; i < mrf_parameter_count(model); i++) {
        const mrf_parameter *parameter = &model->parameters[i];
        const char *text = parameter->pool ? "pooled" : parameter->joint_prior;
        text = parameter->prior_given ? NULL : text;
        mrf_notes_set(arena, notes, mrf_format(arena, "prior.%s", parameter->name), "%s%s",
                      text ? text : mrf_prior_text(arena, &parameter->prior),
                      parameter->prior_given ? "" : " default");
    }
}

void mrf_parameter_range(const mrf_parameter *parameter, double *low, double *high) {
    mrf_prior_support(&parameter->prior, low, high);
    *low = fmax(*low, parameter->least);
    *high = fmin(*high, parameter->most);
}

double mrf_parameter_quantile(const mrf_parameter *parameter, double level) {
    const mrf_prior *prior = &parameter->prior;
    if (mrf_is_fixed(parameter))
        return prior->a;
    double below = isinf(parameter->least) ? 0 : mrf_prior_cdf(prior, parameter->least);
    return mrf_clamp(mrf_prior_quantile(prior, below + level * prior_mass(parameter)),
                     parameter->least, parameter->most);
}

double mrf_parameter_spread(const mrf_parameter *parameter) {
    return (mrf_parameter_quantile(parameter, 0.75) - mrf_parameter_quantile(parameter, 0.25)) /
           1.349;
}

double mrf_parameter_step(const mrf_parameter *parameter, double value) {
    return 1e-3 * fmin(mrf_parameter_spread(parameter),
                       fmin(value - parameter->least, parameter->most - value));
}

double mrf_parameter_log_prior(const mrf_parameter *parameter, double value) {
    if (!(value >= parameter->least && value <= parameter->most))
        return -INFINITY;
    double mass = prior_mass(parameter);
    return mrf_prior_log_density(&parameter->prior, value) - (mass == 1 ? 0 : log(mass));
}

static const mrf_parameter *first_breach(const mrf_model *model, const double *theta) {
    for (size_t i = model->structural; i < model->dimension; i++)
        if (theta[i] > mrf_ceiling_of(&model->parameters[i], theta + i))
            return &model->parameters[i];
    return NULL;
}

bool mrf_is_admitted(const mrf_model *model, const double *theta) {
    return !first_breach(model, theta);
}

double mrf_log_prior(const mrf_model *model, const double *theta) {
    double sum = mrf_is_admitted(model, theta) ? 0 : -INFINITY;
    for (size_t i = 0; i < model->dimension; i++)
        sum += mrf_parameter_log_prior(&model->parameters[i], theta[i]);
    return sum;
}

/* The share of the prior that is not above the value. */
static double level_of(const mrf_parameter *parameter, double value) {
    if (mrf_is_fixed(parameter))
        return value >= parameter->prior.a;
    double below = isinf(parameter->least) ? 0 : mrf_prior_cdf(&parameter->prior, parameter->least);
    return mrf_clamp((mrf_prior_cdf(&parameter->prior, value) - below) / prior_mass(parameter), 0,
                     1);
}

/* The ceilings in theta make one chain. The chance that it holds up to a parameter, and that this
 * is below a level of its prior, is an integral over its levels of the same for the one before. */
double mrf_log_admitted(const mrf_model *model) {
    enum { STEPS = 4096 };
    const mrf_parameter *p = model->parameters + model->structural;
    double held[2][STEPS + 1];
    size_t turn = 0;
    while (p < model->parameters + model->dimension && !p->ceiling.other)
        p++;
    for (size_t i = 0; i <= STEPS; i++)
        held[0][i] = held[1][i] = (double)i / STEPS;
    for (; p < model->parameters + model->dimension && p->ceiling.other; p += p->ceiling.other) {
        const double *before = held[turn++ % 2];
        double *after = held[turn % 2];
        for (size_t i = 0; i < STEPS; i++) {
            double other = mrf_parameter_quantile(p + p->ceiling.other, ((double)i + 0.5) / STEPS);
            double place = STEPS * level_of(p, p->ceiling.intercept + p->ceiling.slope * other);
            size_t k = mrf_min((size_t)place, STEPS - 1);
            after[i + 1] =
                after[i] + (before[k] + (place - (double)k) * (before[k + 1] - before[k])) / STEPS;
        }
    }
    return log(held[turn % 2][STEPS]);
}

void mrf_draw_prior(const mrf_model *model, mrf_rng *rng, double *theta) {
    for (size_t i = 0; i < model->dimension; i++)
        theta[i] = mrf_parameter_quantile(&model->parameters[i], mrf_uniform(rng));
}

mrf_status mrf_refuse_ceiling(mrf_context *cx, const mrf_parameter *capped) {
    const char *other = capped[capped->ceiling.other].name;
    if (capped->ceiling.slope > 0)
        return MRF_REFUSE(cx,
                          "the priors all but forbid a rising order; give %s a lower one than %s",
                          capped->name, other);
    return MRF_REFUSE(
        cx, "%s and %s must sum to less than %g, which their priors all but forbid; lower them",
        other, capped->name, capped->ceiling.intercept);
}

/* Of the noise's first parameters, those that rise in turn; 0 unless they share a prior. */
static size_t count_alike(const mrf_model *model) {
    const mrf_parameter *p = model->parameters + model->structural;
    size_t count = 0;
    for (; model->structural + count < model->dimension && p[count].ceiling.other == 1; count++)
        if (p[count + 1].prior.family != p->prior.family || p[count + 1].prior.a != p->prior.a ||
            p[count + 1].prior.b != p->prior.b)
            return 0;
    return count ? count + 1 : 0;
}

/* Those that share a prior need only be sorted. Others are drawn until they are in order. */
mrf_status mrf_draw_admitted(mrf_context *cx, const mrf_model *model, mrf_rng *rng, double *theta) {
    for (int tries = 1;; tries++) {
        mrf_draw_prior(model, rng, theta);
        gsl_sort(theta + model->structural, 1, count_alike(model));
        const mrf_parameter *breach = first_breach(model, theta);
        if (!breach || tries == MRF_MOST_PRIOR_TRIES)
            return breach ? mrf_refuse_ceiling(cx, breach) : MRF_OK;
    }
}
