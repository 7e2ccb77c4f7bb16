/* The parts of a review. Running out of memory marks the arena. */
#pragma once

#include "model/target.h"
#include "model/theta.h"

typedef struct {
    mrf_context *cx;
    mrf_arena *arena; /* scratch */
    const mrf_target *target;
    const mrf_model *model;
    double *dyads; /* a network's, by class, less those that are barred */
} mrf_case;

void mrf_review_collinearity(const mrf_case *c);
void mrf_review_scales(const mrf_case *c);
/* Of modes that the model ignores, and of terms that a constraint holds fixed. */
void mrf_review_network(const mrf_case *c);
/* For data without noise. */
void mrf_review_bounds(const mrf_case *c);
/* For data with noise. */
void mrf_review_flat(const mrf_case *c);
void mrf_review_noise(const mrf_case *c);

/* Whether its parameter is. A curve's first statistic stands for the rest. */
static inline bool mrf_is_estimated(const mrf_model *model, size_t statistic) {
    return !mrf_is_fixed(mrf_parameter_of(model, statistic)) &&
           !model->statistics[statistic].in_curve;
}

/* Sets the entries of the statistics that sum a value over the ties to that of the class. */
static inline void mrf_class_values(const mrf_model *model, size_t class, double *values) {
    for (size_t s = 0; s < model->statistic_count; s++)
        if (model->statistics[s].part == model->parts)
            values[s] = model->statistics[s].weights[class];
}
