/* A product rule over the free parameters, of which only the cells that matter are weighed: from
 * some seeds, it spreads to the neighbours of each cell that is not negligible. */
#pragma once

#include "base/distinct.h"
#include "infer/exact/rule_axis.h"
#include "infer/exact/sum.h"

enum { MRF_MAX_AXES = 5 };

typedef struct {
    const mrf_exact *z, *phi;
    size_t dimension;
    size_t free[MRF_MAX_AXES]; /* each axis's place in theta */
} mrf_integrand;

typedef struct {
    mrf_arena *arena;
    const mrf_integrand *integrand;
    mrf_rule_axis axes[MRF_MAX_AXES];
    mrf_distinct cells; /* each is its position on every axis */
    double *mass;       /* by cell, summing to one */
    double log_total;
} mrf_rule;

/* The rule must have its arena, integrand and axes. This adds the cell that holds a point. */
void mrf_rule_seed(mrf_rule *rule, const double *point);
/* Weighs the seeds and spreads from them, and gives the axes their masses. `phase` is for the
 * display of progress, with the number of cells that are expected. */
mrf_status mrf_rule_weigh(mrf_context *cx, mrf_rule *rule, const char *phase, double expected);

/* A cell's nodes, by axis; and the whole of theta there. */
void mrf_rule_point(const mrf_rule *rule, size_t cell, double *point);
void mrf_rule_theta(const mrf_rule *rule, size_t cell, double *theta);
