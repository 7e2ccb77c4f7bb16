#include "infer/exact/rule_axis.h"

#include "base/numeric.h"
#include "model/theta.h"

#include <gsl/gsl_interp.h>

static void find_range(const mrf_parameter *parameter, double *low, double *high) {
    double first = mrf_parameter_quantile(parameter, 0.01),
           last = mrf_parameter_quantile(parameter, 0.99);
    mrf_parameter_range(parameter, low, high);
    *low = fmax(*low, first - 1e6 * (last - first));
    *high = fmin(*high, last + 1e6 * (last - first));
}

/* Less is lost in the difference of two values of a distribution function. */
static const double LEAST_MASS = 1e-12;

static bool has_pole(const mrf_prior *prior) {
    return prior->family == MRF_BETA ? fmin(prior->a, prior->b) < 1
                                     : prior->family == MRF_GAMMA && prior->a < 1;
}

static double prior_mass(const mrf_prior *prior, const mrf_rule_axis *axis, size_t i) {
    return mrf_prior_cdf(prior, axis->edges[i + 1]) - mrf_prior_cdf(prior, axis->edges[i]);
}

/* Beside a pole, a cell's mass may lie nearly all at one end, so its point goes to the prior's mean
 * within it. The density times x is that of the same family, with the first parameter raised by 1.
 */
static void centre_point(mrf_rule_axis *axis, size_t i) {
    const mrf_prior *prior = &axis->parameter->prior;
    mrf_prior raised = {prior->family, prior->a + 1, prior->b};
    double mass = prior_mass(prior, axis, i), moment = prior_mass(&raised, axis, i);
    double mean =
        prior->a / (prior->family == MRF_BETA ? prior->a + prior->b : prior->b) * moment / mass;
    if (mass > sqrt(LEAST_MASS) && mean > axis->edges[i] && mean < axis->edges[i + 1])
        axis->points[i] = mean;
}

/* Where a density has a pole, its value at a node says little of the cell. */
static double log_prior_of_cell(const mrf_rule_axis *axis, size_t i) {
    const mrf_prior *prior = &axis->parameter->prior;
    double log_density = mrf_parameter_log_prior(axis->parameter, axis->nodes[i]);

    double mass = has_pole(prior) ? prior_mass(prior, axis, i) : 0;
    if (mass < LEAST_MASS || isinf(log_density))
        return log_density + log(axis->widths[i]);
    return log(mass) + log_density - mrf_prior_log_density(prior, axis->nodes[i]);
}

static mrf_rule_axis allocate(mrf_arena *arena, const mrf_parameter *parameter, size_t count) {
    double *space = MRF_NEW(arena, double, 6 * count + 1);
    if (!space)
        return (mrf_rule_axis){0};
    return (mrf_rule_axis){.parameter = parameter,
                           .count = count,
                           .nodes = space,
                           .log_prior = space + count,
                           .mass = space + 2 * count,
                           .widths = space + 3 * count,
                           .points = space + 4 * count,
                           .edges = space + 5 * count};
}

static mrf_rule_axis with_cells(mrf_rule_axis axis) {
    if (!axis.count)
        return axis;
    find_range(axis.parameter, &axis.edges[0], &axis.edges[axis.count]);
    for (size_t i = 1; i < axis.count; i++)
        axis.edges[i] = (axis.nodes[i - 1] + axis.nodes[i]) / 2;
    for (size_t i = 0; i < axis.count; i++) {
        axis.points[i] = axis.nodes[i];
        if (has_pole(&axis.parameter->prior))
            centre_point(&axis, i);
        axis.log_prior[i] = log_prior_of_cell(&axis, i);
    }
    return axis;
}

mrf_rule_axis mrf_rule_axis_of_prior(mrf_arena *arena, const mrf_parameter *parameter,
                                     size_t count) {
    mrf_rule_axis axis = allocate(arena, parameter, count);
    for (size_t i = 0; i < axis.count; i++) {
        axis.nodes[i] = mrf_parameter_quantile(parameter, ((double)i + 0.5) / (double)count);
        axis.mass[i] = 1 / (double)count;
    }
    for (size_t i = 0; i < axis.count; i++) {
        size_t before = i - (i > 0), after = mrf_min(i + 1, count - 1);
        axis.widths[i] =
            (axis.nodes[after] - axis.nodes[before]) / (double)mrf_max(after - before, 1);
    }
    return with_cells(axis);
}

/* The spacing that is wanted at x; it runs straight from one knot to the next. */
typedef struct {
    double x, spacing;
    double cells; /* that fit below x */
} knot;

/* Nodes as dense as the cube root of the density make the midpoint rule's error least. The spacing
 * may then grow only so fast with distance. */
static void place_knots(const mrf_rule_axis *old, double resolution, knot *knots) {
    size_t last = old->count + 1;
    double total = 0, growth = 4 / resolution;
    for (size_t i = 0; i < old->count; i++)
        total += cbrt(old->mass[i]) * pow(old->widths[i], 2.0 / 3);
    double range = old->edges[old->count] - old->edges[0],
           least = 1e-13 * fabs(old->nodes[old->count / 2]) + 1e-30 * range;
    for (size_t i = 0; i < old->count; i++) {
        double wanted = total / resolution * cbrt(old->widths[i] / old->mass[i]);
        knots[i + 1] = (knot){old->nodes[i], fmin(fmax(wanted, least), range / resolution), 0};
    }
    knots[0] = (knot){old->edges[0], range / resolution, 0};
    knots[last] = (knot){old->edges[old->count], range / resolution, 0};
    for (size_t i = 1; i <= last; i++)
        knots[i].spacing =
            fmin(knots[i].spacing, knots[i - 1].spacing + growth * (knots[i].x - knots[i - 1].x));
    for (size_t i = last; i-- > 0;)
        knots[i].spacing =
            fmin(knots[i].spacing, knots[i + 1].spacing + growth * (knots[i + 1].x - knots[i].x));
    for (size_t i = 1; i <= last; i++) {
        double rise = knots[i].spacing / knots[i - 1].spacing - 1;
        double stretch =
            fabs(rise) < 1e-9 ? 1 : log(knots[i].spacing / knots[i - 1].spacing) / rise;
        knots[i].cells =
            knots[i - 1].cells + stretch * (knots[i].x - knots[i - 1].x) / knots[i - 1].spacing;
    }
}

/* The point below which so many cells fit, between a knot and the next. */
static knot locate(const knot *k, double cells) {
    double slope = (k[1].spacing - k->spacing) / (k[1].x - k->x), beyond = cells - k->cells;
    double step = k->spacing * (fabs(slope) < 1e-9 ? beyond : expm1(slope * beyond) / slope);
    return (knot){k->x + step, k->spacing + slope * step, cells};
}

mrf_rule_axis mrf_rule_axis_refine(mrf_arena *arena, const mrf_rule_axis *old, double resolution) {
    knot *knots = MRF_NEW(arena, knot, old->count + 2);
    if (!knots)
        return (mrf_rule_axis){0};
    place_knots(old, resolution, knots);
    double cells = knots[old->count + 1].cells;
    mrf_rule_axis axis = allocate(arena, old->parameter, (size_t)fmax(round(cells), 3));
    const knot *k = knots;
    for (size_t i = 0; i < axis.count; i++) {
        double wanted = cells * ((double)i + 0.5) / (double)axis.count;
        while (k[1].cells < wanted)
            k++;
        knot node = locate(k, wanted);
        axis.nodes[i] = node.x;
        axis.widths[i] = node.spacing * cells / (double)axis.count;
    }
    mrf_release(knots);
    return with_cells(axis);
}

size_t mrf_rule_axis_cell(const mrf_rule_axis *axis, double value) {
    return gsl_interp_bsearch(axis->edges, value, 0, axis->count);
}

/* The part of a cell's mass that lies below x, if the density runs straight through the cell. */
static double mass_below(const mrf_rule_axis *axis, size_t cell, double x) {
    size_t before = cell - (cell > 0), after = cell + (cell + 1 < axis->count);
    double slope =
        (axis->mass[after] / axis->widths[after] - axis->mass[before] / axis->widths[before]) /
        (axis->nodes[after] - axis->nodes[before]);
    double low = axis->edges[cell], high = axis->edges[cell + 1];
    double mass = axis->mass[cell] * (x - low) / (high - low) - slope * (x - low) * (high - x) / 2;
    return mrf_clamp(mass, 0, axis->mass[cell]);
}

double mrf_rule_axis_distance(const mrf_rule_axis *coarse, const mrf_rule_axis *fine) {
    double distance = 0, gap = 0;
    for (size_t i = 1, cell = 0; i < coarse->count; i++) {
        gap -= coarse->mass[i - 1];
        for (; cell + 1 < fine->count && fine->edges[cell + 1] <= coarse->edges[i]; cell++)
            gap += fine->mass[cell];
        distance = fmax(distance, fabs(gap + mass_below(fine, cell, coarse->edges[i])));
    }
    return distance;
}
