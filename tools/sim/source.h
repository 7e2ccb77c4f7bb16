/* What mrf-sim simulates: the model, and a value of theta for each field. */
#pragma once

#include "../common/sampling.h"

typedef struct {
    mrf_model *model;
    mrf_target *target;
    const mrf_data *like; /* or NULL */
    size_t count;         /* of fields */
    bool varied;          /* each field has its own theta; otherwise there is one */
    double *thetas;       /* each with any nuisance parameters after it */
} source;

mrf_status read_source(tool *t, uint64_t key, source *s);
