/* The exact distribution of a small field, by listing every state. It shares no code with the
 * kernels. */
#pragma once

#include "model/target.h"

typedef struct {
    const mrf_target *target;
    size_t states;
    double *statistics;  /* states x target->size */
    double *probability; /* at the last eta; 0 where a fixed label is broken */
    mrf_field field;     /* the last state that was decoded */
    bool *allowed;
} enumeration;

enumeration enumerate(mrf_context *cx, const mrf_target *target);
/* Sets the probabilities, and returns the log of the sum of the weights. */
double enumeration_weigh(enumeration *e, const double *eta);
const mrf_field *enumeration_field(enumeration *e, size_t state);
size_t enumeration_state(const enumeration *e, const mrf_field *field);
size_t enumeration_draw(const enumeration *e, mrf_rng *rng);
/* How many standard deviations Pearson's statistic lies above its mean. Rare states are pooled. */
double misfit(const double *counts, const double *probability, size_t states);
