#include "infer/route.h"

#include "base/matrix.h"
#include "base/numeric.h"

#include <string.h>

static double length(const double *metric, const double *step, size_t d) {
    double square = mrf_quadratic(metric, step, d);
    return square > 0 ? sqrt(square) : 0;
}

static void measure_legs(mrf_route *route, const mrf_atlas *atlas) {
    size_t d = atlas->dimension, legs = atlas->count > 1 ? MRF_LEGS : 1;
    double step[MRF_MAX_PARAMETERS], place[MRF_MAX_PARAMETERS], direct = 0, *sum = route->share;
    for (size_t i = 0; i < d; i++)
        step[i] = (route->places[1][i] - route->places[0][i]) / (double)legs;
    for (size_t leg = 0; leg < legs; leg++) {
        for (size_t i = 0; i < d; i++)
            place[i] = route->places[0][i] + ((double)leg + 0.5) * step[i];
        const mrf_anchor *anchor = mrf_atlas_nearest(atlas, place);
        direct += length(anchor->spread, step, d);
        sum[leg + 1] = sum[leg] + length(anchor->friction, step, d);
    }
    double total = sum[legs];
    route->direct = direct * direct;
    route->friction = total * total;
    route->legs = total > 0 && isfinite(total) ? legs : 1;
    /* A tenth of the steps are spread evenly, in case the anchors have missed something. */
    for (size_t leg = 1; leg < route->legs; leg++)
        sum[leg] = 0.9 * sum[leg] / total + 0.1 * (double)leg / (double)legs;
}

void mrf_route_plan(mrf_route *route, const mrf_target *target, const mrf_atlas *atlas, bool even,
                    const double *from, const double *to) {
    route->target = target;
    route->sweeps = 1;
    route->reversed = memcmp(from, to, mrf_target_dimension(target) * sizeof *from) > 0;
    route->ends[route->reversed] = from;
    route->ends[!route->reversed] = to;
    for (int end = 0; end < 2; end++)
        mrf_place_of(target, route->ends[end], route->places[end]);
    route->direct = route->friction = route->share[0] = 0;
    bool measured = atlas && atlas->count;
    if (measured)
        measure_legs(route, atlas);
    if (!measured || even)
        route->legs = 1;
    route->share[route->legs] = 1;
}

void mrf_route_theta(const mrf_route *route, size_t step, size_t steps, double *theta) {
    const mrf_model *model = route->target->model;
    if (route->reversed)
        step = steps - step;
    memcpy(theta, route->ends[step == steps], model->dimension * sizeof *theta);
    if (step == 0 || step == steps)
        return;
    double share = (double)step / (double)steps;
    size_t leg = 0;
    while (route->share[leg + 1] < share)
        leg++;
    double within = (share - route->share[leg]) / (route->share[leg + 1] - route->share[leg]);
    double along = ((double)leg + within) / (double)route->legs;
    for (size_t i = 0; i < mrf_target_dimension(route->target); i++) {
        double first = route->places[0][i], gap = route->places[1][i] - first;
        const mrf_scale *scale = model->parameters[i].scale;
        if (gap != 0)
            theta[i] = scale ? scale->from(first + along * gap) : first + along * gap;
    }
}

void mrf_route_eta(const mrf_route *route, size_t step, size_t steps, double *eta) {
    double theta[MRF_MAX_PARAMETERS];
    mrf_route_theta(route, step, steps, theta);
    mrf_target_eta(route->target, theta, eta);
}

static double gain(const double *from, const double *to, const double *statistics, size_t size) {
    double sum = 0;
    for (size_t i = 0; i < size; i++)
        sum += (to[i] - from[i]) * statistics[i];
    return sum;
}

double mrf_cross(const mrf_machine *machine, const mrf_route *route, size_t bridges,
                 mrf_walker *walker, mrf_rng *rng) {
    double etas[2][MRF_MAX_ETA], statistics[MRF_MAX_ETA], sum = 0;
    bool backwards = mrf_toss(rng);
    mrf_route_eta(route, 0, bridges + 1, etas[0]);
    for (size_t k = 1;; k++) {
        double *eta = etas[k % 2];
        mrf_route_eta(route, k, bridges + 1, eta);
        walker->measure(walker, statistics);
        sum += gain(etas[(k + 1) % 2], eta, statistics, route->target->size);
        if (k > bridges || mrf_out_of_time(machine->cx))
            return sum;
        walker->aim(walker, eta);
        walker->sweep(walker, rng, route->sweeps, backwards);
    }
}

double mrf_leap(const mrf_target *target, const double *from, const double *to,
                const double *statistics) {
    double etas[2][MRF_MAX_ETA];
    mrf_target_eta(target, from, etas[0]);
    mrf_target_eta(target, to, etas[1]);
    return gain(etas[0], etas[1], statistics, target->size);
}

double mrf_bridge_cost(const mrf_target *target, const mrf_kernel *kernel) {
    return 200 + 30 * (double)target->size + 1.4 * kernel->cost(target);
}
