/* Traces, densities, and the joint pictures of draws. */
#include "marks.h"

#include "base/numeric.h"
#include "base/text.h"

enum { TRACE_STRETCHES = 1200, MOST_PAIRED = 8, SCATTER_POINTS = 10000, PAIR_POINTS = 3000 };

/* A density's axis leaves out the far tails, which would squeeze the rest. */
static const double density_tail = 5e-4;

static bool has_trace(const input *in) {
    return in->draws->origin == MRF_FROM_CHAINS || in->draws->origin == MRF_FROM_WEIGHTS;
}

/* Of each stretch of a long chain, the least and the greatest, so that no excursion is lost. */
static void mark_chain(canvas *c, const double *steps, const double *values, size_t length) {
    size_t stretch = 1 + length / TRACE_STRETCHES;
    for (size_t first = 0; first < length; first += stretch) {
        size_t low = first, high = first;
        for (size_t i = first; i < mrf_min(first + stretch, length); i++) {
            if (values[i] < values[low])
                low = i;
            if (values[i] > values[high])
                high = i;
        }
        const size_t ends[] = {mrf_min(low, high), mrf_max(low, high)};
        for (size_t e = low == high; e < 2; e++)
            CANVAS_ADD(c, steps ? steps[ends[e]] : (double)ends[e] + 1, values[ends[e]]);
    }
}

/* One input's chains differ in colour; where there are several inputs, the inputs do. */
static void mark_traces(const panel *p, size_t i, const char *name) {
    const mrf_draws *d = p->inputs[i].draws;
    const mrf_column *column = mrf_draws_column(d, name),
                     *steps = mrf_draws_column(d, ".iteration");
    for (size_t chain = 0; column && chain < d->chains; chain++) {
        size_t first = d->first[chain];
        colour solid = p->by_chain ? colour_numbered(chain) : input_colour(p, i);
        canvas_layer(p->canvas, (pen){LINE, colour_faded(solid, 0.8), 0.4, 0});
        mark_chain(p->canvas, steps ? steps->values + first : NULL, column->values + first,
                   d->first[chain + 1] - first);
    }
}

static mrf_status plot_trace(const panel *p, box cell, const char *name, bool optioned) {
    axis x = optioned ? panel_axis(p, HORIZONTAL, "iteration") : axis_new("iteration");
    axis y = optioned ? panel_axis(p, VERTICAL, name) : axis_new(name);
    x.whole = true;
    for (const input *in = p->inputs; in < p->inputs + p->count; in++) {
        const mrf_column *column = mrf_draws_column(in->draws, name);
        const mrf_column *steps = mrf_draws_column(in->draws, ".iteration");
        for (size_t chain = 0; column && has_trace(in) && chain < in->draws->chains; chain++)
            for (size_t first = in->draws->first[chain], i = first; i < in->draws->first[chain + 1];
                 i++) {
                axis_include(&x, steps ? steps->values[i] : (double)(i - first + 1));
                axis_include(&y, column->values[i]);
            }
    }
    if (optioned) {
        MRF_TRY(panel_fix_axis(p, HORIZONTAL, &x, 0.02));
        MRF_TRY(panel_fix_axis(p, VERTICAL, &y, 0.04));
    } else {
        axis_pad(&x, 0.02);
        axis_pad(&y, 0.04);
    }
    axes_begin(p->canvas, frame_within(cell), &x, &y);
    for (size_t i = 0; i < p->count; i++)
        if (has_trace(&p->inputs[i]))
            mark_traces(p, i, name);
    mark_quantiles(p, name, VERTICAL, &x);
    canvas_end(p->canvas);
    return MRF_OK;
}

static mrf_status trace_key(panel *p, key *k) {
    const mrf_draws *d = p->inputs[0].draws;
    bool any = false;
    for (size_t i = 0; i < p->count; i++)
        any |= has_trace(&p->inputs[i]);
    if (!any)
        return MRF_FAIL(p->t->cx, "%s is no chain, and has no trace; use --picture density",
                        p->inputs[0].name);
    p->by_chain = p->count == 1 && d->chains > 1;
    *k = inputs_key(p, false);
    for (size_t chain = 0; p->by_chain && d->chains <= 8 && chain < d->chains; chain++)
        key_add(d->arena, k, mrf_format(d->arena, "chain %g", mrf_chain_number(d, chain)),
                (pen){LINE, colour_numbered(chain), 1.2, 0});
    return MRF_OK;
}

static mrf_status variable_axis(const panel *p, direction d, const char *name, double tail,
                                axis *a) {
    *a = panel_axis(p, d, name);
    include_variable(p, name, tail, a);
    return panel_fix_axis(p, d, a, 0.04);
}

static mrf_status plot_density(const panel *p, box cell, const char *name) {
    axis x;
    MRF_TRY(variable_axis(p, HORIZONTAL, name, density_tail, &x));
    return plot_densities(p, frame_within(cell), name, &x, panel_axis(p, VERTICAL, "density"));
}

mrf_status draw_overview(panel *p) {
    key k;
    MRF_TRY(trace_key(p, &k));
    tiling tiles = panel_tile(p, 2 * p->variable_count, p->variable_count > 6 ? 4 : 2, &k);
    for (size_t v = 0; v < p->variable_count; v++) {
        MRF_TRY(plot_density(p, tile_at(&tiles, 2 * v), p->variables[v]));
        MRF_TRY(plot_trace(p, tile_at(&tiles, 2 * v + 1), p->variables[v], false));
    }
    return MRF_OK;
}

mrf_status draw_traces(panel *p) {
    key k;
    MRF_TRY(trace_key(p, &k));
    tiling tiles = panel_tile(p, p->variable_count, 1 + p->variable_count / 5 % 5, &k);
    for (size_t v = 0; v < p->variable_count; v++)
        MRF_TRY(plot_trace(p, tile_at(&tiles, v), p->variables[v], true));
    return MRF_OK;
}

mrf_status draw_densities(panel *p) {
    key k = inputs_key(p, false);
    tiling tiles = panel_tile(p, p->variable_count, p->variable_count == 4 ? 2 : 3, &k);
    for (size_t v = 0; v < p->variable_count; v++)
        MRF_TRY(plot_density(p, tile_at(&tiles, v), p->variables[v]));
    return MRF_OK;
}

static void plot_joint(const panel *p, box frame, const char *const names[2], const axis *x,
                       const axis *y, size_t most_points) {
    axes_begin(p->canvas, frame, x, y);
    mark_joint(p, names[0], names[1], most_points);
    mark_quantiles(p, names[0], HORIZONTAL, y);
    mark_quantiles(p, names[1], VERTICAL, x);
    canvas_end(p->canvas);
}

mrf_status draw_scatter(panel *p) {
    key k = inputs_key(p, true);
    axis x, y;
    size_t count = p->variable_count - 1;
    tiling tiles = panel_tile(p, count, 3, &k);
    MRF_TRY(variable_axis(p, HORIZONTAL, p->variables[0], 0, &x));
    for (size_t v = 0; v < count; v++) {
        const char *const names[] = {p->variables[0], p->variables[v + 1]};
        MRF_TRY(variable_axis(p, VERTICAL, names[1], 0, &y));
        plot_joint(p, frame_within(tile_at(&tiles, v)), names, &x, &y, SCATTER_POINTS);
    }
    return MRF_OK;
}

/* The lower triangle, with densities on the diagonal. Only the outer axes have numbers. */
mrf_status draw_pairs(panel *p) {
    const double gap = 10;
    size_t n = mrf_min(p->variable_count, MOST_PAIRED);
    if (n == 1)
        return draw_densities(p);
    if (n < p->variable_count)
        mrf_warn(p->t->cx, "pairing the first %zu variables; choose others with --variables", n);
    axis ranges[MOST_PAIRED];
    for (size_t v = 0; v < n; v++) {
        ranges[v] = axis_new(p->variables[v]);
        include_variable(p, p->variables[v], density_tail, &ranges[v]);
        axis_pad(&ranges[v], 0.04);
    }
    key k = inputs_key(p, true);
    double side = fmax((p->area.width - LEFT_MARGIN) / (double)n, p->letter ? 70 : 100);
    box body = panel_open(p, LEFT_MARGIN + side * (double)n,
                          TOP_MARGIN + BOTTOM_MARGIN - gap + side * (double)n, &k);
    for (size_t row = 0; row < n; row++)
        for (size_t column = 0; column <= row; column++) {
            box frame = {body.x + LEFT_MARGIN + side * (double)column,
                         body.y + TOP_MARGIN + side * (double)row, side - gap, side - gap};
            axis x = ranges[column], y = row == column ? axis_new("density") : ranges[row];
            x.silent = row + 1 < n;
            y.silent = column > 0;
            y.blank = row == column;
            if (row == column)
                MRF_TRY(plot_densities(p, frame, p->variables[row], &x, y));
            else
                plot_joint(p, frame, (const char *[]){p->variables[column], p->variables[row]}, &x,
                           &y, PAIR_POINTS);
        }
    return MRF_OK;
}
