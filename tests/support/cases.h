/* Small targets that between them use every feature of the models and every form of kernel. */
#pragma once

#include "model/target.h"

typedef struct {
    const char *name;
    const mrf_target *target, *unconditional; /* given the data, and without it */
    const double *theta;
    double eta[64];
} small_case;

/* False past the last. */
bool make_case(mrf_context *cx, size_t index, small_case *made);
