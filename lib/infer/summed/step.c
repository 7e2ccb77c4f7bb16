#include "infer/summed/step.h"

#include "base/interval.h"
#include "model/nuisance.h"

#include <string.h>

mrf_summing mrf_summing_new(mrf_arena *arena, const mrf_target *conditional) {
    mrf_summing self = {mrf_pairs_new(arena, conditional),
                        .coordinates = mrf_coordinates_new(arena, conditional->model)};
    mrf_metric *metric = &self.metric;
    *metric = (mrf_metric){self.coordinates.count, self.coordinates.shared, .step = 1};
    metric->factor = MRF_NEW(arena, double, mrf_metric_size(metric));
    for (size_t i = 0; metric->factor && i < metric->count; i++)
        *mrf_metric_diagonal(metric, i) = 1;
    return self;
}

double mrf_summed_log_posterior(void *context, const double *z, double *gradient) {
    mrf_summed_stepper *self = context;
    const mrf_coordinates *coordinates = &self->summing->coordinates;
    double log_prior = mrf_from_coordinates(coordinates, z, self->values, self->slopes);
    if (!(log_prior > -INFINITY))
        return -INFINITY;
    double log_likelihood = mrf_summed_likelihood(self->likelihood, self->values, self->by_value);
    mrf_pull_back(coordinates, z, self->values, self->slopes, self->by_value, gradient);
    return log_prior + log_likelihood;
}

mrf_summed_stepper *mrf_summed_stepper_new(mrf_arena *arena, const mrf_summing *summing) {
    const mrf_target *target = summing->pairs->target;
    size_t all = mrf_parameter_count(target->model), count = summing->coordinates.count;
    mrf_summed_stepper *self = MRF_NEW(arena, mrf_summed_stepper, 1);
    if (self)
        *self = (mrf_summed_stepper){summing,
                                     mrf_summed_new(arena, summing->pairs),
                                     mrf_nuts_new(arena, count, mrf_summed_log_posterior, self),
                                     MRF_NEW(arena, double, all),
                                     MRF_NEW(arena, double, all),
                                     MRF_NEW(arena, double, 3 * count),
                                     MRF_NEW(arena, double, target->scratch),
                                     MRF_NEW(arena, double, count),
                                     MRF_NEW(arena, double, count)};
    return mrf_arena_failed(arena) ? NULL : self;
}

static double log_prior_of(const mrf_parameter *p, const mrf_coordinate *c, double value) {
    return mrf_prior_shape(&p->prior, value, &(double){0}) +
           log(mrf_line_slope(c->low, c->high, value));
}

/* Where a term's count is nil, the likelihood is flat out to the prior's end, and trajectories only
 * wander there. So a term's parameter is also proposed afresh from its prior. Terms come first
 * among the coordinates. Leaves the likelihood at the z that is kept. */
static double refresh_term(mrf_summed_stepper *self, double log_density, mrf_rng *rng) {
    const mrf_coordinates *coordinates = &self->summing->coordinates;
    size_t k = mrf_below(rng, coordinates->terms);
    if (coordinates->terms) {
        const mrf_coordinate *c = coordinates->items + k;
        const mrf_parameter *p = coordinates->model->parameters + c->parameter;
        double old = self->z[k], value = mrf_parameter_quantile(p, mrf_uniform(rng));
        self->z[k] = mrf_to_line(c->low, c->high, value);
        double proposed = mrf_summed_log_posterior(self, self->z, self->gradient);
        if (mrf_accept(rng, proposed - log_prior_of(p, c, value) - log_density +
                                log_prior_of(p, c, mrf_from_line(c->low, c->high, old))))
            return proposed;
        self->z[k] = old;
    }
    return mrf_summed_log_posterior(self, self->z, self->gradient);
}

/* The coordinates suit a pool whose members are little known. A draw given the network serves the
 * other kind. */
mrf_trajectory mrf_summed_step(mrf_summed_stepper *self, const mrf_metric *metric, unsigned depth,
                               mrf_rng *rng, double *theta, mrf_field *field) {
    const mrf_target *target = self->summing->pairs->target;
    const mrf_model *model = target->model;
    double *nuisance = self->values + model->dimension;
    memcpy(self->values, theta, model->dimension * sizeof *theta);
    if (model->nuisance)
        memcpy(nuisance, field->nuisance, model->nuisance * sizeof *nuisance);
    mrf_to_coordinates(&self->summing->coordinates, self->values, self->z);
    mrf_trajectory found = mrf_nuts_move(self->nuts, metric, depth, rng, self->z, self->gradient);
    if (!(refresh_term(self, found.log_density, rng) > -INFINITY))
        return found;
    mrf_summed_draw(self->likelihood, rng, &field->ties);
    if (mrf_has_pools(model))
        model->noise->nuisance->update(target, field, rng, false, self->scratch, nuisance);
    memcpy(theta, self->values, model->dimension * sizeof *theta);
    mrf_set_nuisance(field, nuisance, model->nuisance);
    return found;
}
