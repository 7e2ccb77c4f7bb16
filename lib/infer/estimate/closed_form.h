/* Log Z of a network whose dyads are independent: a sum over their classes. */
#pragma once

#include "model/target.h"

typedef struct {
    const mrf_model *model;
    double *dyads; /* by class: those that are free */
    double *held;  /* the statistics of the ties that are not */
} mrf_closed_form;

/* NULL where the model has none, and when memory runs out. */
const mrf_closed_form *mrf_closed_form_new(mrf_arena *arena, const mrf_target *unconditional);

/* `means` gets the statistics', unless it is NULL. */
double mrf_closed_log_z(const mrf_closed_form *self, const double *eta, double *means);

/* Of one call, as kernels count it. */
double mrf_closed_form_work(const mrf_closed_form *self);
