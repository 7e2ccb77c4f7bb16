/* A path between two members of a target's family, cut into steps of equal thermodynamic length
 * (Crooks 2007; Sivak and Crooks 2012). It is straight in the parameters' own scales, and swapping
 * its ends gives the very same members in reverse, as detailed balance requires. */
#pragma once

#include "infer/pilot.h"
#include "kernel/kernel.h"

enum { MRF_LEGS = 24 };

typedef struct {
    const mrf_target *target;
    const double *ends[2]; /* in a fixed order, which `reversed` undoes */
    bool reversed;
    double places[2][MRF_MAX_PARAMETERS];
    size_t legs, sweeps;        /* at each bridge; one unless it is changed */
    double share[MRF_LEGS + 1]; /* of the length, up to each leg */
    /* The variance of the log weight is about `direct` with no steps between the ends, and about
     * friction / steps with many. Both are zero without a pilot. */
    double direct, friction;
} mrf_path;

/* Without a pilot, or with `even`, the steps are even. The ends must outlive the path. */
void mrf_path_plan(mrf_path *path, const mrf_target *target, const mrf_pilot *pilot, bool even,
                   const double *from, const double *to);
void mrf_path_theta(const mrf_path *path, size_t step, size_t steps, double *theta);
void mrf_path_eta(const mrf_path *path, size_t step, size_t steps, double *eta);

/* Annealed importance sampling (Neal 2001). The sampler holds a draw from the first member, and is
 * swept at each of the bridges in turn. Returns the log weight, whose exponential is unbiased for
 * the ratio of the last member's sum to the first's. It gives up when the time runs out. */
double mrf_anneal_along(const mrf_machine *machine, const mrf_path *path, size_t bridges,
                        mrf_sampler *sampler, mrf_rng *rng);
/* The same from a field's T, with no bridges. */
double mrf_direct_log_weight(const mrf_target *target, const double *from, const double *to,
                             const double *statistics);
/* The work of one bridge. */
double mrf_bridge_cost(const mrf_target *target, const mrf_kernel *kernel);
