/* The weighted mean of a stream of fields, site by site. Memory follows a grid's pixels and labels,
 * or the dyads that were ever tied or missing, and not the number of fields. */
#pragma once

#include "base/distinct.h"
#include "field/field.h"

typedef struct {
    double tied, missing;
} mrf_dyad_weights;

typedef struct {
    mrf_arena *arena;
    const mrf_space *space;
    size_t fields;
    double log_unit, total, squares; /* weights are kept as multiples of exp(log_unit) */

    /* A grid, by channel and pixel: the weight of the fields that saw it, and their weighted sum.
     */
    double *seen, *sum;
    /* While every value of the one channel is a whole number and they are few, they are labels. */
    bool labelled;
    size_t labels;
    double label[MRF_MAX_LABELS];   /* ascending */
    double *weight[MRF_MAX_LABELS]; /* by label, then by pixel */

    mrf_distinct dyads; /* each as its two nodes */
    mrf_dyad_weights *dyad_weights;
    size_t dyad_capacity;
} mrf_average;

/* Running out of memory, here or later, marks the arena. */
mrf_average mrf_average_new(mrf_arena *arena, const mrf_space *space);
void mrf_average_add(mrf_average *mean, const mrf_data *data, double log_weight);
/* Makes an empty mean that of networks in which the dyad is a tie with that probability. */
void mrf_average_set_tie(mrf_average *mean, mrf_dyad dyad, double probability);
/* Kish's effective number of fields. */
double mrf_average_ess(const mrf_average *mean);

/* Each fills a value for every channel and pixel: NaN where no field saw it. The last two need
 * labels. */
void mrf_average_values(const mrf_average *mean, double *values);
void mrf_label_probabilities(const mrf_average *mean, double label, double *values);
/* Of labels that are equally probable, the lowest. */
void mrf_most_probable_labels(const mrf_average *mean, double *values);

/* The dyads that were ever ties, sorted, and the probability of each where it was not missing. */
double *mrf_tie_probabilities(const mrf_average *mean, mrf_ties *ties);
