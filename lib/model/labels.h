/* Between the numbers in data and a model's labels. */
#pragma once

#include "model/model.h"

/* The number that stands for each label in some data; NaN for a label that does not occur. */
typedef struct {
    double value[MRF_MAX_LABELS];
    unsigned labels;
} mrf_coding;

/* Labels follow the order of the values. Where some do not occur, the values must say which:
 * 1 to q, or 0 to q - 1, and a lone value of an Ising grid is +1 if it is positive. */
mrf_status mrf_find_coding(mrf_context *cx, const mrf_model *model, const mrf_data *data,
                           size_t count, mrf_coding *coding);
unsigned mrf_decode(const mrf_coding *coding, double value);

/* Refuses data with gaps. */
mrf_status mrf_field_of_data(mrf_context *cx, const mrf_model *model, const mrf_data *data,
                             mrf_field *field);
/* Labels become -1 and 1, or 1 to q. */
void mrf_data_of_field(const mrf_model *model, const mrf_field *field, mrf_data *data);
/* A grid's labels become their reports under a discrete noise, in time that follows the errors. */
void mrf_misreport(const mrf_model *model, const double *theta, mrf_rng *rng, uint8_t *labels);
/* The field as seen through the noise, with the gaps of `like`, which may be NULL. */
void mrf_observe(const mrf_model *model, const double *theta, const mrf_field *field,
                 const mrf_data *like, mrf_rng *rng, mrf_data *data);
