#include "kernel/kernel.h"

#include "base/numeric.h"
#include "kernel/common/alternating.h"
#include "kernel/common/vector_code.h"
#include "kernel/grid/samplers.h"
#include "kernel/network/samplers.h"

#include <string.h>

/* A sweep of less work than this is a small part of any iteration that has a few. */
static const double SLIGHT_WORK = 8000;

const mrf_kernel *const mrf_kernels[] = {
    &mrf_gibbs_kernel,      &mrf_swendsen_wang_kernel, &mrf_cftp_kernel,
    &mrf_complement_kernel, &mrf_tnt_kernel,           &mrf_anneal_kernel,
    &mrf_scan_kernel,       &mrf_alternating_kernel,   NULL};

const mrf_machine *mrf_machine_new(mrf_context *cx) {
    static const mrf_vector_code code[MRF_CPU_LEVELS] = {
        MRF_VECTOR_CODE(portable),
#ifdef __x86_64__
        MRF_VECTOR_CODE(avx2),
        MRF_VECTOR_CODE(avx512),
#endif
    };
    mrf_machine *machine = MRF_NEW(cx->arena, mrf_machine, 1);
    if (!machine)
        return NULL;
    machine->vector = &code[cx->cpu];
    machine->cx = cx;
    machine->pool = cx->pool;
    mrf_coin_init(&machine->coin);
    return machine;
}

/* The single-site Gibbs sampler has several forms. The target alone picks one, never the CPU. */
static const mrf_kernel *gibbs_form(const mrf_target *target) {
    if (!mrf_lacks_network(target))
        return mrf_is_featured(target) ? mrf_network_gibbs(target) : &mrf_graph_gibbs;
    if (!mrf_packed_gibbs.lacks(target))
        return &mrf_packed_gibbs;
    return mrf_lane_gibbs.lacks(target) ? &mrf_site_gibbs : &mrf_lane_gibbs;
}

static double gibbs_cost(const mrf_target *target) {
    return gibbs_form(target)->cost(target);
}

static mrf_sampler *create_gibbs(mrf_arena *arena, const mrf_machine *machine,
                                 const mrf_target *target) {
    return gibbs_form(target)->create(arena, machine, target);
}

const mrf_kernel mrf_gibbs_kernel = {"gibbs", false, mrf_lacks_freedom, gibbs_cost, create_gibbs};

double mrf_cost_at(const mrf_kernel *kernel, const mrf_target *target, double ties) {
    mrf_target denser = *target;
    denser.typical_ties = mrf_max(target->typical_ties, (size_t)fmax(ties, 0));
    return kernel->cost(&denser);
}

mrf_status mrf_find_kernel(mrf_context *cx, const char *name, const mrf_target *target,
                           const mrf_kernel **kernel) {
    size_t i = 0;
    while (mrf_kernels[i] && strcmp(mrf_kernels[i]->name, name) != 0)
        i++;
    *kernel = mrf_kernels[i];
    if (!*kernel)
        return strcmp(name, "auto") == 0
                   ? MRF_OK
                   : MRF_REFUSE(cx, "there is no sampler '%s'; use {sampler auto}", name);
    const char *lack = (*kernel)->lacks(target);
    if (target->nuisance && *kernel != &mrf_alternating_kernel)
        lack = "a noise with a few parameters";
    return lack ? MRF_REFUSE(cx, "{sampler %s} needs %s; use {sampler auto}", name, lack) : MRF_OK;
}

static const mrf_kernel *site_kernel(const mrf_target *target) {
    if (mrf_lacks_network(target))
        return &mrf_gibbs_kernel;
    if (mrf_scan_kernel.lacks(target))
        return &mrf_tnt_kernel;
    return mrf_scan_kernel.cost(target) < mrf_gibbs_kernel.cost(target) ? &mrf_scan_kernel
                                                                        : &mrf_gibbs_kernel;
}

static const char *lacks_nuisance(const mrf_target *target) {
    return target->nuisance ? NULL : "data under a noise with parameters for reporters or channels";
}

static double alternating_cost(const mrf_target *target) {
    return site_kernel(target)->cost(target) + target->noise_work;
}

static mrf_sampler *create_alternating(mrf_arena *arena, const mrf_machine *machine,
                                       const mrf_target *target) {
    return mrf_alternating_new(arena, target, site_kernel(target)->create(arena, machine, target));
}

const mrf_kernel mrf_alternating_kernel = {"alternating", false, lacks_nuisance, alternating_cost,
                                           create_alternating};

const mrf_kernel *mrf_local_kernel(const mrf_target *target) {
    return target->nuisance ? &mrf_alternating_kernel : site_kernel(target);
}

/* Where a kernel that crosses between phases is cheap it comes first, since it also serves at
 * values of theta that no pilot tried. */
size_t mrf_candidate_kernels(const mrf_target *target, const mrf_kernel **kernels) {
    const mrf_kernel *local = mrf_local_kernel(target);
    *kernels = local;
    if (target->nuisance)
        return 1;
    bool grid = target->model->space->kind == MRF_GRID;
    const mrf_kernel *global = grid ? &mrf_swendsen_wang_kernel : &mrf_complement_kernel;
    bool global_first = grid ? global->cost(target) < SLIGHT_WORK
                             : !mrf_degree_gibbs.lacks(target) && !global->lacks(target);
    size_t count = 0;
    if (!global_first)
        kernels[count++] = local;
    if (!global->lacks(target))
        kernels[count++] = global;
    if (!mrf_anneal_kernel.lacks(target))
        kernels[count++] = &mrf_anneal_kernel;
    return count;
}
