#include "infer/origin.h"

#include "model/walls.h"

#include <math.h>
#include <string.h>

void mrf_smc_origin(const mrf_target *target, const double *theta, double *origin) {
    const mrf_model *model = target->model;
    memcpy(origin, theta, model->dimension * sizeof *theta);
    mrf_drop_dependence(model, origin);
    if (model->edges == model->statistic_count || model->part_count == 1 || model->fixes_ties ||
        model->statistics[model->edges].is_pinned)
        return;
    double typical = mrf_typical_log_odds(target) / model->statistics[model->edges].factor;
    size_t i = model->statistics[model->edges].parameter;
    origin[i] = typical < 0 ? fmin(theta[i], typical) : fmax(theta[i], typical);
    /* From a frozen start, a path would meet the other phases too late to enter them. */
    double frozen = fmax(log((double)model->support.count) / model->statistics[model->edges].factor,
                         fabs(typical));
    origin[i] = fmin(fmax(origin[i], -frozen), frozen);
}

/* A breach's chance falls as exp(eta), and equal steps in its root are equally long. */
void mrf_raise_walls(const mrf_model *model, double share, double tilt, double *eta) {
    for (size_t s = 0; s < model->statistic_count; s++)
        if (mrf_is_wall(&model->statistics[s]))
            eta[s] = share < 1 ? 2 * log1p(-share) : MRF_WALL;
    if (model->fixes_ties)
        eta[model->edges] += tilt;
}

static double log_sum_at(const mrf_target *target, mrf_independent *independent,
                         const double *origin, double tilt) {
    double eta[MRF_MAX_ETA];
    mrf_target_eta(target, origin, eta);
    mrf_raise_walls(target->model, 0, tilt, eta);
    return mrf_independent_set_eta(independent, eta);
}

/* By bisection on the slope of the log of the sum, which is that mean. */
double mrf_origin_tilt(const mrf_target *target, mrf_independent *independent,
                       const double *origin) {
    const double grain = 0.01;
    double tilt = 0, step = 256;
    while (target->model->fixes_ties && (step /= 2) > grain) {
        double mean = (log_sum_at(target, independent, origin, tilt + grain) -
                       log_sum_at(target, independent, origin, tilt)) /
                      grain;
        tilt += mean < (double)target->model->fixed_ties ? step : -step;
    }
    return tilt;
}

/* A Poisson count of breaches with the mean m has a squared length of 4 m. Slow mixing, and having
 * half of the steps, each double that. */
double mrf_wall_friction(mrf_arena *parent, const mrf_target *target, const double *theta) {
    enum { DRAWS = 16, FOR_A_BREACH = 16 };
    const mrf_model *model = target->model;
    mrf_arena *arena = mrf_arena_new(parent);
    mrf_independent *independent = mrf_independent_new(arena, target);
    mrf_meter meter = mrf_meter_new(arena, model);
    mrf_field field = mrf_field_new(arena, model->space);
    mrf_rng rng = mrf_rng_from(0);
    double origin[MRF_MAX_PARAMETERS], breach = 0;
    if (mrf_arena_failed(arena))
        return 0;
    mrf_smc_origin(target, theta, origin);
    log_sum_at(target, independent, origin, mrf_origin_tilt(target, independent, origin));
    for (int i = 0; i < DRAWS; i++) {
        mrf_independent_draw(independent, &rng, &field);
        mrf_graph_load(meter.graph, &field.ties);
        breach += mrf_breach(model, meter.graph, meter.bin_counts) / DRAWS;
    }
    mrf_arena_free(arena);
    return FOR_A_BREACH * breach;
}
