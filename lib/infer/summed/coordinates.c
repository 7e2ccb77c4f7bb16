#include "infer/summed/coordinates.h"

#include "base/interval.h"

/* The prior's by the value; the share of a step in z that the ceiling lets through; and the
 * derivative of the ceiling, on the line, by the other parameter. */
enum { OF_PRIOR, LET_THROUGH, OF_CEILING, SLOPES };

/* Reporters' rates are the families of nuisance parameters that follow any pools and `mirror`. */
static bool is_shared(const mrf_model *model, size_t i) {
    return i < mrf_parameter_count(model) -
                   2 * (size_t)(model->nuisance ? model->space->survey->reporters : 0);
}

mrf_coordinates mrf_coordinates_new(mrf_arena *arena, const mrf_model *model) {
    mrf_coordinates self = {model,
                            .items = MRF_NEW(arena, mrf_coordinate, mrf_parameter_count(model))};
    for (int turn = 0; self.items && turn < 4; turn++)
        for (size_t i = 0; i < mrf_parameter_count(model); i++) {
            const mrf_parameter *p = model->parameters + i;
            if (mrf_is_fixed(p) || 2 * !is_shared(model, i) + (p->ceiling.other != 0) != turn)
                continue;
            mrf_coordinate *c = &self.items[self.count++];
            c->parameter = i;
            mrf_parameter_range(p, &c->low, &c->high);
            self.terms += i < model->structural;
            self.shared += is_shared(model, i);
        }
    return self;
}

/* On the line; infinity where it is above the range. */
static double ceiling_of(const mrf_parameter *p, const mrf_coordinate *c, const double *value) {
    double ceiling = mrf_ceiling_of(p, value);
    return ceiling < c->high ? mrf_to_line(c->low, c->high, ceiling) : INFINITY;
}

void mrf_to_coordinates(const mrf_coordinates *self, const double *values, double *z) {
    for (const mrf_coordinate *c = self->items; c < self->items + self->count; c++, z++) {
        const mrf_parameter *p = self->model->parameters + c->parameter;
        const double *value = values + c->parameter;
        double ceiling = ceiling_of(p, c, value);
        *z = mrf_to_line(c->low, c->high, *value);
        if (p->pool)
            *z = (*z - value[p->pool]) / value[p->pool + 1];
        else if (ceiling < INFINITY)
            *z -= log(-expm1(*z - ceiling));
    }
}

double mrf_from_coordinates(const mrf_coordinates *self, const double *z, double *values,
                            double *slopes) {
    double sum = 0;
    for (const mrf_coordinate *c = self->items; c < self->items + self->count;
         c++, z++, slopes += SLOPES) {
        const mrf_parameter *p = self->model->parameters + c->parameter;
        double *value = values + c->parameter, line = *z, through = 1;
        double ceiling = ceiling_of(p, c, value);
        slopes[OF_CEILING] = 0;
        if (ceiling < INFINITY) {
            double less = exp(-fabs(*z - ceiling));
            through = (*z > ceiling ? less : 1) / (1 + less);
            line = mrf_lesser(*z, ceiling) - log(1 + less);
            slopes[OF_CEILING] =
                p->ceiling.slope / mrf_line_slope(c->low, c->high, mrf_ceiling_of(p, value));
        }
        *value = mrf_from_line(c->low, c->high,
                               p->pool ? value[p->pool] + value[p->pool + 1] * *z : line);
        slopes[LET_THROUGH] = through;
        if (!(*value > c->low && *value < c->high))
            return -INFINITY;
        sum += p->pool ? -*z * *z / 2
                       : mrf_prior_shape(&p->prior, *value, &slopes[OF_PRIOR]) +
                             log(through * mrf_line_slope(c->low, c->high, *value));
    }
    /* A fixed parameter cannot give way. */
    for (size_t i = self->model->structural; i < mrf_parameter_count(self->model); i++)
        if (values[i] > mrf_ceiling_of(self->model->parameters + i, values + i))
            return -INFINITY;
    return sum;
}

void mrf_pull_back(const mrf_coordinates *self, const double *z, const double *values,
                   const double *slopes, double *by_value, double *gradient) {
    for (size_t k = self->count; k-- > 0;) {
        const mrf_coordinate *c = self->items + k;
        const mrf_parameter *p = self->model->parameters + c->parameter;
        const double *value = values + c->parameter, *own = slopes + SLOPES * k;
        double *by = by_value + c->parameter, slope = mrf_line_slope(c->low, c->high, *value);
        if (p->pool) {
            double by_logit = *by * slope;
            by[p->pool] += by_logit;
            by[p->pool + 1] += by_logit * z[k];
            gradient[k] = by_logit * value[p->pool + 1] - z[k];
            continue;
        }
        double by_line = (*by + own[OF_PRIOR]) * slope + mrf_line_bend(c->low, c->high, *value);
        double held = 1 - own[LET_THROUGH];
        gradient[k] = by_line * own[LET_THROUGH] - held;
        by[p->ceiling.other] += (by_line + 1) * held * own[OF_CEILING];
    }
}
