#include "model/theta.h"

#include "base/numeric.h"
#include "base/text.h"

#include <gsl/gsl_sort_double.h>
#include <string.h>

static const char *list_names(mrf_arena *arena, const mrf_model *model) {
    const char *names[MRF_MAX_PARAMETERS];
    for (size_t i = 0; i < model->dimension; i++)
        names[i] = model->parameters[i].name;
    return mrf_join(arena, names, model->dimension, 20);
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

static mrf_status parse_item(mrf_context *cx, const mrf_model *model, const char *item,
                             double *theta) {
    const char *equals = strrchr(item, '=');
    const char *name = equals ? trimmed(cx->arena, item, (size_t)(equals - item)) : NULL;
    size_t i = 0;
    while (i < model->dimension &&
           (name ? strcmp(name, model->parameters[i].name) != 0 : !isnan(theta[i])))
        i++;
    if (i == model->dimension)
        return name ? unknown(cx, model, name)
                    : MRF_REFUSE(cx, "'%s' is one value too many; the parameters are %s", item,
                                 list_names(cx->arena, model));
    const mrf_parameter *parameter = &model->parameters[i];
    if (!isnan(theta[i]))
        return MRF_REFUSE(cx, "%s is given twice; remove one", parameter->name);
    bool is_pinned = parameter->is_offset && isinf(parameter->prior.a);
    if (is_pinned &&
        mrf_word_in(parameter->prior.a < 0 ? "-inf" : "inf", equals ? equals + 1 : item) < 0)
        return MRF_REFUSE(cx, "{offset-coef} makes %s infinite; leave it out of the values",
                          parameter->name);
    if (is_pinned)
        theta[i] = parameter->prior.a;
    else if (!mrf_parse_number(equals ? equals + 1 : item, &theta[i]))
        return MRF_REFUSE(cx, "%s needs a number, and has '%s'", parameter->name,
                          equals ? equals + 1 : item);
    if (theta[i] < parameter->least || theta[i] > parameter->most)
        return MRF_REFUSE(cx, "%s must lie between %g and %g", parameter->name, parameter->least,
                          parameter->most);
    return MRF_OK;
}

/* A parameter's name may hold commas. */
static size_t item_length(const mrf_model *model, const char *text) {
    size_t blanks = strspn(text, " "), name = 0;
    for (size_t i = 0; i < model->dimension; i++) {
        size_t length = strlen(model->parameters[i].name);
        if (length > name && strncmp(text + blanks, model->parameters[i].name, length) == 0)
            name = length;
    }
    return blanks + name + strcspn(text + blanks + name, ",");
}

mrf_status mrf_theta_parse(mrf_context *cx, const mrf_model *model, const char *text, bool complete,
                           double *theta) {
    for (size_t i = 0; i < model->dimension; i++)
        theta[i] = NAN;
    while (*text) {
        size_t length = item_length(model, text);
        MRF_TRY(parse_item(cx, model, trimmed(cx->arena, text, length), theta));
        text += length + (text[length] == ',');
    }
    for (size_t i = 0; i < model->dimension; i++) {
        const mrf_parameter *parameter = &model->parameters[i];
        if (isnan(theta[i]) && mrf_is_fixed(parameter))
            theta[i] = parameter->prior.a;
        if (isnan(theta[i]) && complete)
            return MRF_REFUSE(cx, "%s has no value; give {theta} for each of %s", parameter->name,
                              list_names(cx->arena, model));
    }
    return MRF_OK;
}

const char *mrf_theta_text(mrf_arena *arena, const mrf_model *model, const double *theta) {
    const char *text = "";
    for (size_t i = 0; i < model->dimension; i++)
        text = mrf_format(arena, "%s%s%s=%s", text, i ? "," : "", model->parameters[i].name,
                          mrf_number_text(arena, theta[i]));
    return text;
}

static double prior_mass(const mrf_parameter *parameter) {
    const mrf_prior *prior = &parameter->prior;
    if (mrf_is_fixed(parameter))
        return prior->a >= parameter->least && prior->a <= parameter->most;
    if (isinf(parameter->least) && isinf(parameter->most))
        return 1;
    return mrf_prior_cdf(prior, parameter->most) - mrf_prior_cdf(prior, parameter->least);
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
    for (size_t i = 0; i < model->dimension; i++) {
        mrf_parameter *parameter = &model->parameters[i];
        int close = closeness(model, i, name);
        used |= close > 0;
        if (!close || close < closest[i])
            continue;
        if (parameter->is_offset && (prior.family != MRF_FIXED || isinf(parameter->prior.a)))
            return MRF_REFUSE(
                cx, "%s is an offset, so it has a value and no prior; give {offset-coef}", name);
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
    int closest[MRF_MAX_PARAMETERS] = {0};
    for (size_t i = 0; i < count; i++)
        MRF_TRY(set_prior(cx, model, texts[i], closest));
    return MRF_OK;
}

void mrf_describe_priors(mrf_arena *arena, const mrf_model *model, mrf_notes *notes) {
    for (size_t i = 0; i < model->dimension; i++) {
        const mrf_parameter *parameter = &model->parameters[i];
        mrf_notes_set(arena, notes, mrf_format(arena, "prior.%s", parameter->name), "%s%s",
                      mrf_prior_text(arena, &parameter->prior),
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

static bool admitted(const mrf_model *model, const double *theta) {
    return !model->noise->admits || model->noise->admits(model, theta + model->structural);
}

double mrf_log_prior(const mrf_model *model, const double *theta) {
    double sum = admitted(model, theta) ? 0 : -INFINITY;
    for (size_t i = 0; i < model->dimension; i++)
        sum += mrf_parameter_log_prior(&model->parameters[i], theta[i]);
    return sum;
}

/* The one constraint is the order of the labels' means. The chance that the first k are in order
 * and below x is the integral, up to x, of that for the first k - 1 against the k-th prior. */
double mrf_log_admitted(const mrf_model *model) {
    enum { STEPS = 4096 };
    if (!model->noise->admits)
        return 0;
    const mrf_parameter *means = model->parameters + model->structural;
    double edge[STEPS + 1], ordered[STEPS + 1], low = INFINITY, high = -INFINITY;
    for (unsigned k = 0; k < model->labels; k++) {
        low = fmin(low, mrf_parameter_quantile(&means[k], 1e-9) - 1e-9);
        high = fmax(high, mrf_parameter_quantile(&means[k], 1 - 1e-9) + 1e-9);
    }
    for (size_t i = 0; i <= STEPS; i++) {
        edge[i] = low + (high - low) * (double)i / STEPS;
        ordered[i] = 1;
    }
    for (unsigned k = 0; k < model->labels; k++) {
        double before = ordered[0];
        ordered[0] = 0;
        for (size_t i = 1; i <= STEPS; i++) {
            double mass = mrf_prior_cdf(&means[k].prior, edge[i]) -
                          mrf_prior_cdf(&means[k].prior, edge[i - 1]);
            double mean = (before + ordered[i]) / 2;
            before = ordered[i];
            ordered[i] = ordered[i - 1] + mass * mean;
        }
    }
    return log(ordered[STEPS]);
}

void mrf_draw_prior(const mrf_model *model, mrf_rng *rng, double *theta) {
    for (size_t i = 0; i < model->dimension; i++)
        theta[i] = mrf_parameter_quantile(&model->parameters[i], mrf_uniform(rng));
}

/* Means that share a prior need only be sorted. Others are drawn until they are in order. */
mrf_status mrf_draw_admitted(mrf_context *cx, const mrf_model *model, mrf_rng *rng, double *theta) {
    const mrf_parameter *means = model->parameters + model->structural;
    bool alike = model->noise->admits;
    for (unsigned k = 1; alike && k < model->labels; k++)
        alike = means[k].prior.family == means[0].prior.family &&
                means[k].prior.a == means[0].prior.a && means[k].prior.b == means[0].prior.b;
    for (int attempt = 0; attempt < 100000; attempt++) {
        mrf_draw_prior(model, rng, theta);
        if (alike)
            gsl_sort(theta + model->structural, 1, model->labels);
        if (admitted(model, theta))
            return MRF_OK;
    }
    return MRF_REFUSE(cx,
                      "the priors all but forbid means in rising order; give mean.1 the lowest");
}
