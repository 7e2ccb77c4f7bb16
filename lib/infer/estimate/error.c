#include "infer/estimate/error.h"

#include "base/numeric.h"

#include <gsl/gsl_statistics_double.h>
#include <string.h>

enum {
    MOST_DRAWS = 384,
    FIGURES = 2
}; /* the means of a parameter, and of its distance from its mean */

/* A misfit counts for what it has beyond this many standard errors. */
static const double CHANCE = 3.5;

typedef struct {
    mrf_arena *arena;
    const mrf_log_z_fit *fit;
    size_t draws, parameters, width;
    double *scores; /* parameters x FIGURES x draws: each standardised */
    double *tilts;  /* draws x width */
    double *errors; /* parameters x FIGURES x runs */
} propagation;

static void standardise(double *values, size_t count) {
    double mean = gsl_stats_mean(values, 1, count);
    double sd = gsl_stats_sd_with_fixed_mean(values, 1, count, mean);
    for (size_t i = 0; i < count; i++)
        values[i] = sd > 1e-12 * fabs(mean) ? (values[i] - mean) / sd : 0;
}

static void read_draws(propagation *g, const double *thetas, size_t count) {
    const mrf_log_z *log_z = &g->fit->log_z;
    for (size_t p = 0; p < g->draws; p++) {
        const double *theta = thetas + p * count / g->draws * log_z->target->model->dimension;
        double eta[MRF_MAX_PARAMETERS];
        mrf_target_eta(log_z->target, theta, eta);
        mrf_log_z_tilts(log_z, eta, g->tilts + p * g->width);
        for (size_t a = 0; a < g->parameters; a++)
            g->scores[a * FIGURES * g->draws + p] = theta[a];
    }
    for (size_t a = 0; a < g->parameters; a++) {
        double *own = g->scores + a * FIGURES * g->draws, *distances = own + g->draws;
        standardise(own, g->draws);
        for (size_t p = 0; p < g->draws; p++)
            distances[p] = fabs(own[p]);
        standardise(distances, g->draws);
    }
}

/* Adds the errors that come through one reweighting, whose tilts start at `column`. Its runs are
 * the bank's that `runs` lists, or all of them. */
static void add_errors(propagation *g, const mrf_reweighting *r, size_t column,
                       const size_t *runs) {
    size_t points = r->states.count, figures = FIGURES * g->parameters;
    double *effects = MRF_NEW(g->arena, double, (figures + 1) * points);
    if (!effects)
        return;
    double *shares = effects + figures * points;
    for (size_t p = 0; p < g->draws; p++) {
        mrf_states_shares(&r->states, g->tilts + p * g->width + column, shares);
        for (size_t f = 0; f < figures; f++) {
            double weight = g->scores[f * g->draws + p] / (double)g->draws;
            for (size_t i = 0; i < points; i++)
                effects[f * points + i] += weight * shares[i];
        }
    }
    for (size_t f = 0; f < figures; f++) {
        double errors[MRF_MAX_RUNS] = {0};
        mrf_add_run_errors(r, effects + f * points, errors);
        for (size_t k = 0; k < r->runs.runs; k++)
            g->errors[f * g->fit->bank->count + (runs ? runs[k] : k)] += errors[k];
    }
    mrf_release(effects);
}

/* The part of the mean of the values that chance does not explain. */
static double sure_part(const double *values, size_t count) {
    double chance = CHANCE * gsl_stats_sd(values, 1, count) / sqrt((double)count);
    return fmax(0, fabs(gsl_stats_mean(values, 1, count)) - chance);
}

/* A run's mean less the estimate's is the gradient of the error at its tilt. By Stein's identity,
 * that gradient's products with Hermite's polynomials give the changes in a parameter's sd and
 * skewness; and a sixth of the skewness is the median's. */
static double find_misfit(const propagation *g, size_t parameter) {
    const mrf_log_z_fit *fit = g->fit;
    size_t runs = fit->typical_count, length = fit->bank->length;
    double slopes[MRF_MAX_RUNS] = {0}, places[MRF_MAX_RUNS] = {0}, products[2][MRF_MAX_RUNS];
    for (size_t j = 0; j < fit->log_z.components; j++) {
        const mrf_tilted_runs *own = &fit->components[j].runs;
        const double *tilts = g->tilts + fit->log_z.joint + j;
        double covariance = gsl_stats_covariance(g->scores + parameter * FIGURES * g->draws, 1,
                                                 tilts, g->width, g->draws);
        double variance = gsl_stats_variance(tilts, g->width, g->draws);
        for (size_t k = 0; k < runs && variance > 0; k++) {
            double expected;
            mrf_cumulant_at(&fit->log_z.cumulants[j], own->tilts[k], &expected);
            slopes[k] +=
                covariance * (gsl_stats_mean(own->rows + k * length, 1, length) - expected);
            places[k] += covariance / variance * own->tilts[k];
        }
    }
    standardise(places, runs);
    for (size_t k = 0; k < runs; k++) {
        products[0][k] = slopes[k] * places[k] / 2;
        products[1][k] = places[k] != 0 ? slopes[k] * (places[k] * places[k] - 1) / 6 : 0;
    }
    return fmax(sure_part(products[0], runs), sure_part(products[1], runs));
}

mrf_log_z_error mrf_measure_error(mrf_arena *parent, const mrf_log_z_fit *fit, const double *thetas,
                                  size_t count, double *by_run) {
    const mrf_log_z *log_z = &fit->log_z;
    size_t runs = fit->bank->count;
    propagation g = {.arena = mrf_arena_new(parent),
                     .fit = fit,
                     .draws = mrf_min(count, MOST_DRAWS),
                     .parameters = log_z->target->model->structural,
                     .width = log_z->joint + log_z->components};
    g.scores = MRF_NEW(g.arena, double, FIGURES *g.parameters *g.draws);
    g.tilts = MRF_NEW(g.arena, double, g.draws *g.width);
    g.errors = MRF_NEW(g.arena, double, FIGURES *g.parameters *runs);
    mrf_log_z_error error = {0};
    memset(by_run, 0, runs * sizeof *by_run);
    if (mrf_arena_failed(g.arena))
        return error;
    read_draws(&g, thetas, count);
    if (log_z->joint)
        add_errors(&g, &fit->joint, 0, NULL);
    for (size_t j = 0; j < log_z->components; j++)
        add_errors(&g, &fit->components[j], log_z->joint + j, fit->typical);
    for (size_t figure = 0; figure < FIGURES * g.parameters; figure++) {
        const double *own = g.errors + figure * runs;
        error.noise = fmax(error.noise, sqrt(mrf_dot(own, own, runs)));
        for (size_t k = 0; k < runs; k++)
            by_run[k] += own[k] * own[k];
    }
    for (size_t a = 0; a < g.parameters && log_z->components; a++)
        error.misfit = fmax(error.misfit, find_misfit(&g, a));
    mrf_arena_free(g.arena);
    return error;
}
