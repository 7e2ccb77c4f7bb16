#include "infer/chain/transform.h"

#include "base/interval.h"

mrf_status mrf_transform_init(mrf_context *cx, const mrf_model *model, mrf_transform *transform) {
    transform->model = model;
    transform->count = transform->structural = 0;
    for (size_t i = 0; i < model->dimension; i++) {
        const mrf_parameter *parameter = &model->parameters[i];
        if (mrf_is_fixed(parameter))
            continue;
        mrf_axis *axis = &transform->axes[transform->count++];
        transform->structural += i < model->structural;
        axis->parameter = i;
        axis->spread = mrf_parameter_spread(parameter);
        axis->width =
            mrf_parameter_quantile(parameter, 0.999) - mrf_parameter_quantile(parameter, 0.001);
        mrf_parameter_range(parameter, &axis->low, &axis->high);
    }
    return transform->count || model->nuisance
               ? MRF_OK
               : MRF_REFUSE(cx, "every parameter is fixed, so there is nothing to fit; "
                                "mrf-gibbs draws hidden fields at given values");
}

void mrf_unconstrain(const mrf_transform *transform, const double *theta, double *z) {
    for (const mrf_axis *a = transform->axes; a < transform->axes + transform->count; a++)
        *z++ = mrf_to_line(a->low, a->high, theta[a->parameter]);
}

void mrf_constrain(const mrf_transform *transform, const double *z, double *theta) {
    for (const mrf_axis *a = transform->axes; a < transform->axes + transform->count; a++)
        theta[a->parameter] = mrf_from_line(a->low, a->high, *z++);
}

double mrf_axis_slope(const mrf_axis *a, double value) {
    return mrf_line_slope(a->low, a->high, value);
}

double mrf_log_jacobian(const mrf_transform *transform, const double *theta) {
    double sum = 0;
    for (const mrf_axis *a = transform->axes; a < transform->axes + transform->count; a++)
        if (isfinite(a->low) || isfinite(a->high))
            sum += log(mrf_axis_slope(a, theta[a->parameter]));
    return sum;
}

double mrf_inner_log_prior(const mrf_transform *transform, const double *theta) {
    for (const mrf_axis *a = transform->axes; a < transform->axes + transform->count; a++)
        if (!(theta[a->parameter] > a->low && theta[a->parameter] < a->high))
            return -INFINITY;
    return mrf_log_prior(transform->model, theta);
}

double mrf_axis_prior_slope(const mrf_transform *transform, const mrf_axis *a, double value) {
    const mrf_parameter *parameter = &transform->model->parameters[a->parameter];
    double step = 1e-3 * fmin(a->spread, fmin(value - a->low, a->high - value));
    double rise = mrf_parameter_log_prior(parameter, value + step) -
                  mrf_parameter_log_prior(parameter, value - step);
    return step > 0 && isfinite(rise) ? rise / (2 * step) : 0;
}

double mrf_axis_move(const mrf_axis *a, double value, double by) {
    double margin = 1e-7 * a->spread;
    by = isfinite(by) ? mrf_clamp(by, 0.8 * (a->low - value), 0.8 * (a->high - value)) : 0;
    return mrf_clamp(value + by, a->low + margin, a->high - margin);
}
