/* The kernels that there are, and the choice among them. */
#pragma once

#include "kernel/common/sampler.h"

/* NULL when memory runs out. */
const mrf_machine *mrf_machine_new(mrf_context *cx);

extern const mrf_kernel mrf_gibbs_kernel, mrf_swendsen_wang_kernel, mrf_cftp_kernel,
    mrf_complement_kernel, mrf_tnt_kernel, mrf_anneal_kernel, mrf_scan_kernel,
    mrf_alternating_kernel;
/* Ends in NULL. */
extern const mrf_kernel *const mrf_kernels[];

/* The cost of a sweep of a network with so many ties. */
double mrf_cost_at(const mrf_kernel *kernel, const mrf_target *target, double ties);

/* Sets `kernel` to NULL for "auto", and refuses one that does not suit the target. */
mrf_status mrf_find_kernel(mrf_context *cx, const char *name, const mrf_target *target,
                           const mrf_kernel **kernel);
/* The cheaper of the kernels that change one site at a time. */
const mrf_kernel *mrf_local_kernel(const mrf_target *target);

enum { MRF_MAX_CANDIDATES = 4 };
/* The kernels worth trying for draws from the target, best first. Returns their number. */
size_t mrf_candidate_kernels(const mrf_target *target, const mrf_kernel **kernels);
