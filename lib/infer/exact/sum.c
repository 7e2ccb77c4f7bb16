#include "infer/exact/sum.h"

/* Enumeration is the cheaper for each eta, while it is quick to set up. */
enum { FEW_DYADS = 21 };

static bool suits_degrees(const mrf_target *target) {
    const mrf_model *model = target->model;
    size_t degree_parts = mrf_model_part(model, &mrf_degree_bins) != NULL;
    return model->space->nodes <= MRF_EXACT_NODES && !model->space->directed &&
           model->dyads.count == 1 && model->part_count == 1 + degree_parts && !target->features &&
           !model->has_walls && target->free_sites == mrf_sites(model->space) &&
           target->free_sites > FEW_DYADS;
}

static mrf_status check_network(mrf_context *cx, const mrf_target *target) {
    if (target->free_sites <= MRF_EXACT_DYADS || suits_degrees(target))
        return MRF_OK;
    return MRF_FAIL(cx,
                    "%zu dyads are too many to sum over: the limit is %d, or %d nodes with terms "
                    "of degree alone and no direction, noise or barred dyad; " MRF_EXACT_REMEDY,
                    target->free_sites, MRF_EXACT_DYADS, MRF_EXACT_NODES);
}

static mrf_status plan_grid(mrf_context *cx, const mrf_target *target, mrf_plan *plan) {
    *plan = mrf_plan_sum(cx->arena, target);
    MRF_TRY(mrf_check_memory(cx));
    if (!plan->steps)
        return MRF_FAIL(cx,
                        "the grid is too wide to sum over: with %u labels, a cut across it may "
                        "hold %u sites at most; " MRF_EXACT_REMEDY,
                        target->model->labels, mrf_widest_frontier(target->model->labels));
    if (plan->states > 1e12)
        return MRF_FAIL(cx, "the grid is too long to sum over at that width; " MRF_EXACT_REMEDY);
    return MRF_OK;
}

mrf_status mrf_exact_check(mrf_context *cx, const mrf_target *target) {
    if (target->model->space->kind == MRF_NETWORK)
        return check_network(cx, target);
    mrf_plan plan;
    mrf_status status = plan_grid(cx, target, &plan);
    mrf_release(plan.steps);
    return status;
}

mrf_status mrf_exact_new(mrf_context *cx, const mrf_target *target, const mrf_exact **sum) {
    if (target->model->space->kind == MRF_GRID) {
        mrf_plan plan;
        MRF_TRY(plan_grid(cx, target, &plan));
        return mrf_sum_by_transfer(cx, target, &plan, sum);
    }
    MRF_TRY(check_network(cx, target));
    return suits_degrees(target) ? mrf_sum_by_degrees(cx, target, sum)
                                 : mrf_sum_by_enumeration(cx, target, sum);
}

double mrf_exact_at_theta(const mrf_exact *sum, const double *theta, unsigned thread) {
    double eta[MRF_MAX_ETA];
    mrf_target_eta(sum->target, theta, eta);
    return mrf_exact_log_sum(sum, eta, thread);
}
