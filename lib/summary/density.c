#include "summary/density.h"

#include "base/numeric.h"
#include "summary/order.h"

#include <gsl/gsl_randist.h>
#include <string.h>

enum { MOST_BARS = 40 };

static double least_gap(const mrf_marginal *m) {
    double gap = m->count > 1 ? INFINITY : 0;
    for (size_t i = 1; i < m->count; i++)
        gap = fmin(gap, m->values[i] - m->values[i - 1]);
    return gap;
}

double mrf_bar_width(const mrf_marginal *m) {
    for (size_t i = 0; i < m->count; i++)
        if (m->values[i] != floor(m->values[i]))
            return 0;
    double gap = least_gap(m);
    return m->values[m->count - 1] - m->values[0] < MOST_BARS * gap ? gap : 0;
}

static void raise_bars(const mrf_marginal *m, double width, mrf_curve *curve) {
    for (size_t k = 0; k < MRF_CURVE_POINTS; k++) {
        size_t at = mrf_marginal_find(m, curve->x[k] + width / 2);
        curve->y[k] = fabs(curve->x[k] - m->values[at]) <= width / 2 ? m->masses[at] / width : 0;
    }
}

/* Silverman's rule, but wide enough to bridge the gaps between the values of a count. */
static double bandwidth(const mrf_marginal *m, double draws) {
    double mean, sd, gap = least_gap(m);
    mrf_marginal_moments(m, &mean, &sd);
    double quartiles = (mrf_marginal_quantile(m, 0.75) - mrf_marginal_quantile(m, 0.25)) / 1.34;
    return fmax(0.9 * (quartiles > 0 ? fmin(sd, quartiles) : sd) * pow(draws, -0.2), gap);
}

static void smooth(const double *masses, const double *widths, mrf_curve_range window,
                   mrf_curve *curve) {
    memset(curve->y, 0, sizeof curve->y);
    for (size_t k = 0; k < MRF_CURVE_POINTS; k++) {
        double centre = curve->x[k];
        const double images[] = {centre, 2 * window.low - centre, 2 * window.high - centre};
        for (size_t j = 0; j < MRF_COUNT(images) && masses[k] > 0; j++)
            for (size_t i = 0; i < MRF_CURVE_POINTS; i++)
                if (fabs(curve->x[i] - images[j]) < 6 * widths[k])
                    curve->y[i] +=
                        masses[k] * gsl_ran_gaussian_pdf(curve->x[i] - images[j], widths[k]);
    }
}

/* Scales each kernel by the inverse root of a first estimate, about its geometric mean. */
static void adapt(const double *masses, const mrf_curve *pilot, double least, double *widths) {
    double log_mean = 0, total = 0;
    for (size_t k = 0; k < MRF_CURVE_POINTS; k++)
        if (masses[k] > 0) {
            log_mean += masses[k] * log(pilot->y[k]);
            total += masses[k];
        }
    for (size_t k = 0; k < MRF_CURVE_POINTS; k++)
        if (masses[k] > 0)
            widths[k] = fmax(least, widths[k] * sqrt(exp(log_mean / total) / pilot->y[k]));
}

void mrf_density_curve(const mrf_marginal *m, double draws, mrf_curve_range window,
                       mrf_curve *curve) {
    double from = fmax(window.from, window.low), to = fmin(window.to, window.high);
    double step = fmax(to - from, 0) / MRF_CURVE_POINTS, width = fmax(bandwidth(m, draws), step);
    double masses[MRF_CURVE_POINTS], widths[MRF_CURVE_POINTS];
    double before = mrf_marginal_cdf(m, nextafter(from, -INFINITY));
    for (size_t k = 0; k < MRF_CURVE_POINTS; k++) {
        double edge = k + 1 < MRF_CURVE_POINTS ? from + (double)(k + 1) * step : to;
        double after = mrf_marginal_cdf(m, edge);
        masses[k] = fmax(after - before, 0);
        before = after;
        widths[k] = width;
        curve->x[k] = edge - step / 2;
        curve->y[k] = masses[k] / step;
    }
    if (m->edges || step == 0)
        return;
    if (mrf_bar_width(m) > 0) {
        raise_bars(m, mrf_bar_width(m), curve);
        return;
    }
    smooth(masses, widths, window, curve);
    adapt(masses, curve, step, widths);
    smooth(masses, widths, window, curve);
}

static double cell_area(const mrf_surface *s, size_t cell) {
    size_t i = cell / s->y->count, j = cell % s->y->count;
    return (s->x->edges[i + 1] - s->x->edges[i]) * (s->y->edges[j + 1] - s->y->edges[j]);
}

mrf_surface mrf_surface_new(mrf_arena *arena, const mrf_marginal *x, const mrf_marginal *y,
                            const double *xs, const double *ys, const double *weights,
                            size_t count) {
    mrf_surface s = {x, y, MRF_NEW(arena, double, x->count * y->count)};
    for (size_t r = 0; s.density && r < count; r++) {
        size_t cell = mrf_marginal_find(x, xs[r]) * y->count + mrf_marginal_find(y, ys[r]);
        s.density[cell] += weights[r] / cell_area(&s, cell);
    }
    return s;
}

static double level_holding(mrf_arena *arena, const mrf_surface *s, double share) {
    size_t cells = s->x->count * s->y->count, at = cells - 1;
    mrf_ordered *sorted = mrf_order(arena, s->density, cells);
    if (!sorted)
        return INFINITY;
    while (at > 0 && (share -= sorted[at].value * cell_area(s, sorted[at].at)) > 0)
        at--;
    double level = sorted[at].value;
    mrf_release(sorted);
    return level;
}

typedef struct {
    double at[2], height;
} corner;

/* The nodes, numbered from 1, within a frame that carries their heights out to the last edges. */
static corner framed(const mrf_surface *s, size_t i, size_t j) {
    const mrf_marginal *axes[] = {s->x, s->y};
    size_t places[] = {i, j};
    corner c;
    for (size_t a = 0; a < 2; a++) {
        size_t place = places[a], count = axes[a]->count;
        places[a] = mrf_min(mrf_max(place, 1), count) - 1;
        bool inside = place > 0 && place <= count;
        c.at[a] = inside ? axes[a]->values[place - 1] : axes[a]->edges[mrf_min(place, count)];
    }
    c.height = s->density[places[0] * s->y->count + places[1]];
    return c;
}

/* Marching squares: joins, in pairs, the points at which the square's sides cross the level. */
static void cross_square(const corner *corners, double level, mrf_segment_sink *sink,
                         void *argument) {
    double points[4][2];
    size_t found = 0;
    for (size_t side = 0; side < 4; side++) {
        const corner *a = &corners[side], *b = &corners[(side + 1) % 4];
        if ((a->height < level) == (b->height < level))
            continue;
        double t = (level - a->height) / (b->height - a->height);
        for (size_t k = 0; k < 2; k++)
            points[found][k] = a->at[k] + t * (b->at[k] - a->at[k]);
        if (++found % 2 == 0)
            sink(argument, points[found - 2], points[found - 1]);
    }
}

void mrf_surface_contour(mrf_arena *arena, const mrf_surface *s, double share,
                         mrf_segment_sink *sink, void *argument) {
    double level = level_holding(arena, s, share);
    for (size_t i = 0; i <= s->x->count; i++)
        for (size_t j = 0; j <= s->y->count; j++) {
            const corner corners[] = {framed(s, i, j), framed(s, i + 1, j), framed(s, i + 1, j + 1),
                                      framed(s, i, j + 1)};
            cross_square(corners, level, sink, argument);
        }
}
