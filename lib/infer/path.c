#include "infer/path.h"

#include "base/matrix.h"
#include "base/numeric.h"

#include <string.h>

static double length(const double *metric, const double *step, size_t d) {
    double square = mrf_quadratic(metric, step, d);
    return square > 0 ? sqrt(square) : 0;
}

static void measure_legs(mrf_path *path, const mrf_pilot *pilot) {
    size_t d = pilot->dimension, legs = pilot->count > 1 ? MRF_LEGS : 1;
    double step[MRF_MAX_PARAMETERS], place[MRF_MAX_PARAMETERS], direct = 0, *sum = path->share;
    for (size_t i = 0; i < d; i++)
        step[i] = (path->places[1][i] - path->places[0][i]) / (double)legs;
    for (size_t leg = 0; leg < legs; leg++) {
        for (size_t i = 0; i < d; i++)
            place[i] = path->places[0][i] + ((double)leg + 0.5) * step[i];
        const mrf_pilot_point *point = mrf_pilot_nearest(pilot, place);
        direct += length(point->spread, step, d);
        sum[leg + 1] = sum[leg] + length(point->friction, step, d);
    }
    double total = sum[legs];
    path->direct = direct * direct;
    path->friction = total * total;
    path->legs = total > 0 && isfinite(total) ? legs : 1;
    /* A tenth of the steps are spread evenly, in case the pilot points have missed something. */
    for (size_t leg = 1; leg < path->legs; leg++)
        sum[leg] = 0.9 * sum[leg] / total + 0.1 * (double)leg / (double)legs;
}

void mrf_path_plan(mrf_path *path, const mrf_target *target, const mrf_pilot *pilot, bool even,
                   const double *from, const double *to) {
    path->target = target;
    path->sweeps = 1;
    path->reversed = memcmp(from, to, mrf_target_dimension(target) * sizeof *from) > 0;
    path->ends[path->reversed] = from;
    path->ends[!path->reversed] = to;
    for (int end = 0; end < 2; end++)
        mrf_place_of(target, path->ends[end], path->places[end]);
    path->direct = path->friction = path->share[0] = 0;
    bool measured = pilot && pilot->count;
    if (measured)
        measure_legs(path, pilot);
    if (!measured || even)
        path->legs = 1;
    path->share[path->legs] = 1;
}

void mrf_path_theta(const mrf_path *path, size_t step, size_t steps, double *theta) {
    const mrf_model *model = path->target->model;
    if (path->reversed)
        step = steps - step;
    memcpy(theta, path->ends[step == steps], model->dimension * sizeof *theta);
    if (step == 0 || step == steps)
        return;
    double share = (double)step / (double)steps;
    size_t leg = 0;
    while (path->share[leg + 1] < share)
        leg++;
    double within = (share - path->share[leg]) / (path->share[leg + 1] - path->share[leg]);
    double along = ((double)leg + within) / (double)path->legs;
    for (size_t i = 0; i < mrf_target_dimension(path->target); i++) {
        double first = path->places[0][i], gap = path->places[1][i] - first;
        const mrf_scale *scale = model->parameters[i].scale;
        if (gap != 0)
            theta[i] = scale ? scale->from(first + along * gap) : first + along * gap;
    }
}

void mrf_path_eta(const mrf_path *path, size_t step, size_t steps, double *eta) {
    double theta[MRF_MAX_PARAMETERS];
    mrf_path_theta(path, step, steps, theta);
    mrf_target_eta(path->target, theta, eta);
}

static double gain(const double *from, const double *to, const double *statistics, size_t size) {
    double sum = 0;
    for (size_t i = 0; i < size; i++)
        sum += (to[i] - from[i]) * statistics[i];
    return sum;
}

double mrf_anneal_along(const mrf_machine *machine, const mrf_path *path, size_t bridges,
                        mrf_sampler *sampler, mrf_rng *rng) {
    double etas[2][MRF_MAX_ETA], statistics[MRF_MAX_ETA], sum = 0;
    bool backwards = mrf_toss(rng);
    mrf_path_eta(path, 0, bridges + 1, etas[0]);
    for (size_t k = 1;; k++) {
        double *eta = etas[k % 2];
        mrf_path_eta(path, k, bridges + 1, eta);
        sampler->measure(sampler, statistics);
        sum += gain(etas[(k + 1) % 2], eta, statistics, path->target->size);
        if (k > bridges || mrf_out_of_time(machine->cx))
            return sum;
        sampler->set_eta(sampler, eta);
        sampler->sweep(sampler, rng, path->sweeps, backwards);
    }
}

double mrf_direct_log_weight(const mrf_target *target, const double *from, const double *to,
                             const double *statistics) {
    double etas[2][MRF_MAX_ETA];
    mrf_target_eta(target, from, etas[0]);
    mrf_target_eta(target, to, etas[1]);
    return gain(etas[0], etas[1], statistics, target->size);
}

double mrf_bridge_cost(const mrf_target *target, const mrf_kernel *kernel) {
    return 200 + 30 * (double)target->size + 1.4 * kernel->cost(target);
}
