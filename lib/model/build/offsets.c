#include "model/build/offsets.h"

#include "model/formula.h"

#include <math.h>
#include <string.h>

/* A list of R's expressions, such as -Inf,log(2); or one for a vector. */
static mrf_status read_values(mrf_context *cx, const char *text, mrf_vector *values) {
    const char *call = mrf_format(cx->arena, "c(%s)", text);
    mrf_expression list;
    bool fit = mrf_parse_expression(cx, call, call, &list) == MRF_OK &&
               mrf_evaluate(cx, &list, NULL, values) == MRF_OK;
    for (size_t i = 0; fit && i < values->count; i++) {
        int infinity =
            values->type == MRF_CHARACTER ? mrf_word_in("-inf|inf", values->texts[i]) : -1;
        if (infinity >= 0)
            values->numbers[i] = infinity ? INFINITY : -INFINITY;
        else if (values->type == MRF_CHARACTER)
            fit = mrf_parse_number(values->texts[i], &values->numbers[i]);
        fit &= !isnan(values->numbers[i]);
    }
    MRF_TRY(mrf_check_memory(cx));
    return fit ? MRF_OK
               : MRF_REFUSE(
                     cx,
                     "{offset-coef} cannot be '%s'; give numbers between commas, as in 1.5,-Inf",
                     text);
}

/* It stays put on every path between values of theta. */
static double nowhere(double value) {
    (void)value;
    return 0;
}

static mrf_status pin(mrf_context *cx, mrf_model *model, mrf_statistic *statistic) {
    static const mrf_scale still = {nowhere, nowhere};
    mrf_parameter *parameter = &model->parameters[statistic->parameter];
    bool dyadic = statistic->part->binning == &mrf_dyad_bins;
    bool wall = !dyadic && model->space->kind == MRF_NETWORK && parameter->prior.a < 0 &&
                !statistic->curve && statistic->part->binning != &mrf_function_bins;
    for (size_t bin = 0; wall && bin < statistic->part->bins; bin++)
        wall = statistic->weights[bin] >= 0;
    if (!dyadic && !wall)
        return MRF_REFUSE(cx,
                          "%s cannot be %s: an infinite offset is for a term that leaves ties "
                          "independent, or -Inf for a count that must be zero; give it a number",
                          parameter->name, mrf_number_text(cx->arena, parameter->prior.a));
    parameter->scale = &still;
    statistic->is_pinned = true;
    statistic->factor = wall ? MRF_WALL : 0;
    model->has_walls |= wall;
    return MRF_OK;
}

static mrf_status take_values(mrf_context *cx, mrf_model *model, const char *const *names,
                              size_t count) {
    mrf_vector values;
    MRF_TRY(read_values(cx, model->spec.offsets, &values));
    if (!count)
        return MRF_REFUSE(
            cx, "{offset-coef} is given, and the model has no offset; write one as offset(TERM)");
    if (values.count != count)
        return MRF_REFUSE(cx, "{offset-coef} has %zu value%s, and the model has %zu offset%s: %s",
                          values.count, values.count == 1 ? "" : "s", count, count == 1 ? "" : "s",
                          mrf_join(cx->arena, names, count, 12));
    const double *value = values.numbers;
    for (mrf_parameter *p = model->parameters; p < model->parameters + model->structural; p++) {
        if (!p->is_offset)
            continue;
        p->guess = p->prior.a = *value++;
        if (p->is_shape && !(p->guess >= p->least && isfinite(p->guess)))
            return MRF_REFUSE(cx, "%s needs a number from %g up", p->name, p->least);
    }
    for (size_t s = 0; s < model->statistic_count; s++)
        if (isinf(mrf_parameter_of(model, s)->prior.a))
            MRF_TRY(pin(cx, model, &model->statistics[s]));
    return MRF_OK;
}

mrf_status mrf_fix_offsets(mrf_context *cx, mrf_model *model) {
    const char *names[MRF_MAX_PARAMETERS];
    size_t count = 0;
    for (mrf_statistic *s = model->statistics; s < model->statistics + model->statistic_count; s++)
        if (model->parameters[s->parameter].is_offset)
            s->name = mrf_format(cx->arena, "offset(%s)", s->name);
    for (mrf_parameter *p = model->parameters; p < model->parameters + model->structural; p++)
        if (p->is_offset) {
            names[count++] = p->name = mrf_format(cx->arena, "offset(%s)", p->name);
            p->prior = (mrf_prior){MRF_FIXED, NAN, 0};
            p->prior_given = true;
        }
    return model->spec.offsets && !model->spec.counting ? take_values(cx, model, names, count)
                                                        : MRF_OK;
}
