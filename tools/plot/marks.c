#include "marks.h"

#include "../summarize/reference.h"
#include "base/numeric.h"
#include "base/text.h"
#include "summary/density.h"

static const double contour_shares[] = {0.5, 0.9, 0.99};
static const pen quantile_pen = {LINE, INK, 0.6, 1};

static bool is_quadrature(const input *in) {
    return in->draws->origin == MRF_FROM_QUADRATURE;
}

colour input_colour(const panel *p, size_t index) {
    size_t first_exact = 0;
    if (p->by_chain)
        return GREY;
    while (first_exact < p->count && !is_quadrature(&p->inputs[first_exact]))
        first_exact++;
    return index == first_exact ? INK : colour_numbered(index - (index > first_exact));
}

key inputs_key(const panel *p, bool joint) {
    mrf_arena *arena = p->canvas->arena;
    key k = {0};
    for (size_t i = 0; i < p->count; i++) {
        const input *in = &p->inputs[i];
        pen sample = {LINE, input_colour(p, i), 1.2, 0};
        if (joint && is_quadrature(in))
            key_add(arena, &k, mrf_format(arena, "%s (50, 90, 99%%)", in->label), sample);
        else if (p->count > 1 || p->t->options.summary.labels.count)
            key_add(arena, &k, in->label, joint ? (pen){DOTS, sample.colour, 4, 0} : sample);
    }
    if (p->quantiles)
        key_add(arena, &k, mrf_format(arena, "%s (5, 95%%)", p->quantiles->label), quantile_pen);
    return k;
}

static mrf_marginal *marginal_of(mrf_arena *arena, const input *in, const char *name) {
    const mrf_column *column = mrf_draws_column(in->draws, name);
    return column ? mrf_draws_marginal(arena, in->draws, column) : NULL;
}

void include_variable(const panel *p, const char *name, double tail, axis *a) {
    mrf_arena *scratch = mrf_arena_new(p->canvas->arena);
    for (const input *in = p->inputs; in < p->inputs + p->count; in++) {
        const mrf_marginal *m = marginal_of(scratch, in, name);
        double cut = fmax(tail, in->draws->weights ? 2e-4 : 0);
        if (!m)
            continue;
        double low = mrf_marginal_quantile(m, cut), high = mrf_marginal_quantile(m, 1 - cut);
        for (size_t i = 0; i < m->count; i++)
            axis_include(a, mrf_clamp(m->values[i], low, high));
        axis_include(a, low - mrf_bar_width(m) / 2);
        axis_include(a, high + mrf_bar_width(m) / 2);
    }
    reference_points points;
    if (p->quantiles && reference_find(scratch, p->quantiles, name, &points)) {
        axis_include(a, points.quantile[0]);
        axis_include(a, points.quantile[REFERENCE_LEVELS - 1]);
    }
    mrf_arena_free(scratch);
}

void mark_quantiles(const panel *p, const char *name, direction d, const axis *other) {
    reference_points points;
    if (!p->quantiles || !reference_find(p->canvas->arena, p->quantiles, name, &points))
        return;
    canvas_layer(p->canvas, quantile_pen);
    for (size_t k = 0; k < REFERENCE_LEVELS; k += REFERENCE_LEVELS - 1) {
        double at = points.quantile[k];
        if (d == HORIZONTAL)
            canvas_segment(p->canvas, at, other->low, at, other->high);
        else
            canvas_segment(p->canvas, other->low, at, other->high, at);
    }
}

/* A constant has no density, and is marked by a line from top to bottom. */
static void mark_density(const panel *p, size_t i, const char *name, const mrf_curve *curve,
                         const axis *y) {
    const mrf_column *column = mrf_draws_column(p->inputs[i].draws, name);
    if (!column || !column->finite)
        return;
    if (p->count == 1 && !column->constant && !y->log) {
        canvas_layer(p->canvas, (pen){BAND, colour_faded(input_colour(p, i), 0.15), 0, 0});
        for (size_t k = 0; k < MRF_CURVE_POINTS; k++)
            CANVAS_ADD(p->canvas, curve->x[k], 0, curve->y[k]);
    }
    canvas_layer(p->canvas, (pen){LINE, input_colour(p, i),
                                  is_quadrature(&p->inputs[i]) ? 0.7 : 1.2, (unsigned)i / 6});
    if (column->constant)
        canvas_segment(p->canvas, column->values[0], y->low, column->values[0], y->high);
    for (size_t k = 0; !column->constant && k < MRF_CURVE_POINTS; k++)
        CANVAS_ADD(p->canvas, curve->x[k], curve->y[k]);
}

/* Where the axis cuts the draws short, the estimate is made a little past its ends. */
static void estimate_density(const input *in, const char *name, const axis *x, mrf_curve *curve) {
    mrf_arena *scratch = mrf_arena_new(in->draws->arena);
    const mrf_marginal *m = marginal_of(scratch, in, name);
    const mrf_column *column = mrf_draws_column(in->draws, name);
    double room = (x->high - x->low) / 8;
    if (m && !column->constant) {
        mrf_estimate e = mrf_draws_estimate(in->draws, column);
        double draws = fmax(fmin(in->draws->ess, e.ess_bulk), fmin(in->draws->ess, 100));
        double reach = m->edges ? INFINITY : 2 * e.sd + mrf_bar_width(m);
        mrf_density_curve(m, draws,
                          (mrf_curve_range){fmax(x->low - room, m->values[0] - reach),
                                            fmin(x->high + room, m->values[m->count - 1] + reach),
                                            column->low, column->high},
                          curve);
    }
    mrf_arena_free(scratch);
}

mrf_status plot_densities(const panel *p, box frame, const char *name, const axis *x, axis y) {
    mrf_curve *curves = MRF_NEW(p->canvas->arena, mrf_curve, p->count);
    if (!curves)
        return MRF_NO_MEMORY(p->t->cx);
    for (size_t i = 0; i < p->count; i++) {
        estimate_density(&p->inputs[i], name, x, &curves[i]);
        for (size_t k = 0; k < MRF_CURVE_POINTS; k++)
            axis_include(&y, 1.05 * curves[i].y[k]);
    }
    if (!(y.high > 0))
        y.high = 1;
    y.low = y.log ? y.high / 1e4 : 0;
    if (!y.blank)
        MRF_TRY(panel_fix_axis(p, VERTICAL, &y, 0));
    axes_begin(p->canvas, frame, x, &y);
    for (int exact = 0; exact < 2; exact++)
        for (size_t i = 0; i < p->count; i++)
            if (is_quadrature(&p->inputs[i]) == exact)
                mark_density(p, i, name, &curves[i], &y);
    mark_quantiles(p, name, HORIZONTAL, &y);
    canvas_end(p->canvas);
    return MRF_OK;
}

/* A stuck chain or a collapsed population has few points, however many rows. */
static double dot_size(const double *x, const double *y, size_t count) {
    size_t places = 1;
    for (size_t i = 1; i < count; i++)
        places += x[i] != x[i - 1] || y[i] != y[i - 1];
    if (places > 1000)
        return 1.7;
    return places > 50 ? 2.6 : 4;
}

/* Systematic resampling, which thins equal weights evenly. */
static void mark_points(canvas *c, const mrf_draws *d, const double *x, const double *y,
                        colour solid, size_t most_points) {
    double points = (double)mrf_min(d->count, most_points), owed = 0.5;
    canvas_layer(c, (pen){DOTS, colour_faded(solid, mrf_clamp(22 / sqrt(points), 0.3, 0.9)),
                          dot_size(x, y, d->count), 0});
    for (size_t i = 0; i < d->count; i++) {
        owed += points * (d->weights ? d->weights[i] : 1 / (double)d->count);
        for (size_t copy = 0; copy < (size_t)owed; copy++)
            CANVAS_ADD(c, x[i], y[i]);
        owed -= floor(owed);
    }
}

static void add_segment(void *c, const double from[2], const double to[2]) {
    canvas_segment(c, from[0], from[1], to[0], to[1]);
}

static void mark_contours(canvas *c, const mrf_draws *d, const mrf_column *x, const mrf_column *y,
                          colour solid) {
    mrf_arena *scratch = mrf_arena_new(c->arena);
    const mrf_marginal *along = mrf_draws_marginal(scratch, d, x);
    const mrf_marginal *up = mrf_draws_marginal(scratch, d, y);
    if (along && up && along->edges && up->edges) {
        mrf_surface s =
            mrf_surface_new(scratch, along, up, x->values, y->values, d->weights, d->count);
        for (size_t k = 0; s.density && k < MRF_COUNT(contour_shares); k++) {
            canvas_layer(c, (pen){LINE, solid, 0.9 - 0.25 * (double)k, 0});
            mrf_surface_contour(scratch, &s, contour_shares[k], add_segment, c);
        }
    }
    mrf_arena_free(scratch);
}

void mark_joint(const panel *p, const char *x_name, const char *y_name, size_t most_points) {
    for (int exact = 0; exact < 2; exact++)
        for (size_t i = 0; i < p->count; i++) {
            const mrf_draws *d = p->inputs[i].draws;
            const mrf_column *x = mrf_draws_column(d, x_name), *y = mrf_draws_column(d, y_name);
            if (!x || !y || is_quadrature(&p->inputs[i]) != exact)
                continue;
            if (exact)
                mark_contours(p->canvas, d, x, y, input_colour(p, i));
            else
                mark_points(p->canvas, d, x->values, y->values, input_colour(p, i), most_points);
        }
}
