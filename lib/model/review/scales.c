/* A default prior is wide for a count, but narrow for a covariate whose values are all tiny. */
#include "model/review/checks.h"

#include "model/theta.h"

#include <math.h>

/* In a tie's log odds, between the prior's quartiles. */
static const double least_reach = 2;

static double largest_value(const mrf_case *c, const mrf_statistic *statistic) {
    const double *values = statistic->guide ? statistic->guide : statistic->weights;
    double largest = 0;
    for (size_t class = 0; class < c->model->dyads.count; class ++)
        if (c->dyads[class] > 0)
            largest = fmax(largest, fabs(statistic->factor * values[class]));
    return largest;
}

void mrf_review_scales(const mrf_case *c) {
    const mrf_model *model = c->model;
    for (size_t s = 0; c->dyads && s < model->statistic_count; s++) {
        const mrf_parameter *parameter = mrf_parameter_of(model, s);
        if (parameter->prior_given || mrf_is_fixed(parameter) ||
            (model->statistics[s].part != model->parts && !model->statistics[s].guide))
            continue;
        double largest = largest_value(c, &model->statistics[s]);
        double width =
            mrf_parameter_quantile(parameter, 0.75) - mrf_parameter_quantile(parameter, 0.25);
        if (largest > 0 && largest * width < least_reach)
            mrf_warn(c->cx,
                     "the default prior of %s allows only small effects, as a tie adds %.2g to it "
                     "at most; rescale the covariate, or give {prior '%s=normal(0,%.2g)'}",
                     parameter->name, largest, parameter->name, 10 / largest);
    }
}
