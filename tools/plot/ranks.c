/* Rank histograms, for simulation-based calibration (Talts et al. 2018). */
#include "panel.h"

#include "base/numeric.h"
#include "base/text.h"
#include "summary/ranks.h"

static const colour band_colour = PALE;

static mrf_status highest_rank(const panel *p, const input *in, uint32_t *highest) {
    double asked = (double)p->t->options.plot.highest_rank, most = asked > 0 ? asked : 1e9,
           found = 1;
    for (size_t v = 0; v < p->variable_count; v++) {
        const mrf_column *c = mrf_draws_column(in->draws, p->variables[v]);
        for (size_t i = 0; c && i < in->draws->count; i++) {
            double rank = c->values[i];
            if (!(rank >= 0 && rank <= most) || rank != floor(rank))
                return MRF_FAIL(p->t->cx,
                                "%s: %s has %g, and ranks are whole numbers from 0 to %.0f; choose "
                                "the columns with --variables",
                                in->name, c->name, rank, most);
            found = fmax(found, rank);
        }
    }
    *highest = (uint32_t)(asked > 0 ? asked : found);
    return MRF_OK;
}

static mrf_status plot_ranks(const panel *p, box cell, const input *in, const mrf_column *column,
                             uint32_t highest) {
    canvas *c = p->canvas;
    size_t count = p->t->options.plot.bins;
    const mrf_rank_bin *bins =
        mrf_rank_histogram(c->arena, column->values, in->draws->count, highest, &count);
    if (!bins)
        return MRF_NO_MEMORY(p->t->cx);
    axis x = panel_axis(p, HORIZONTAL, mrf_format(c->arena, "rank of %s", column->name));
    axis y = panel_axis(p, VERTICAL, p->count > 1 ? in->label : "data sets");
    x.whole = y.whole = true;
    axis_include(&x, bins[0].from);
    axis_include(&x, bins[count - 1].to);
    axis_include(&y, 0);
    for (size_t b = 0; b < count; b++)
        axis_include(&y, 1.1 * fmax(bins[b].count, bins[b].most));
    MRF_TRY(panel_fix_axis(p, HORIZONTAL, &x, 0));
    MRF_TRY(panel_fix_axis(p, VERTICAL, &y, 0));
    axes_begin(c, frame_within(cell), &x, &y);
    canvas_layer(c, (pen){BAND, band_colour, 0, 0});
    for (size_t b = 0; b < 2 * count; b++)
        CANVAS_ADD(c, b % 2 ? bins[b / 2].to : bins[b / 2].from, bins[b / 2].least,
                   bins[b / 2].most);
    canvas_layer(c, (pen){BOXES, colour_faded(colour_numbered(0), 0.6), 0, 0});
    for (size_t b = 0; b < count; b++) {
        double inset = (bins[b].to - bins[b].from) / 12;
        CANVAS_ADD(c, bins[b].from + inset, bins[b].to - inset, 0, bins[b].count);
    }
    canvas_layer(c, (pen){LINE, INK, 0.6, 0});
    for (size_t b = 0; b < count; b++)
        canvas_segment(c, bins[b].from, bins[b].expected, bins[b].to, bins[b].expected);
    canvas_end(c);
    return MRF_OK;
}

/* With several inputs, a row for each. */
mrf_status draw_ranks(panel *p) {
    key k = {0};
    size_t across = p->count > 1 ? 1 : 3, rows = 0;
    for (size_t i = 0; i < p->count && p->count > 1; i++) {
        size_t has = 0;
        for (size_t v = 0; v < p->variable_count; v++)
            has += mrf_draws_column(p->inputs[i].draws, p->variables[v]) != NULL;
        across = mrf_max(across, has);
        rows++;
    }
    key_add(p->canvas->arena, &k, "uniform", (pen){LINE, INK, 0.6, 0});
    key_add(p->canvas->arena, &k, "99% band for one bar", (pen){BOXES, band_colour, 0, 0});
    tiling tiles = panel_tile(p, rows ? rows * across : p->variable_count, across, &k);
    for (size_t i = 0; i < p->count; i++) {
        uint32_t highest;
        size_t next = i * across;
        MRF_TRY(highest_rank(p, &p->inputs[i], &highest));
        for (size_t v = 0; v < p->variable_count; v++) {
            const mrf_column *column = mrf_draws_column(p->inputs[i].draws, p->variables[v]);
            if (column)
                MRF_TRY(plot_ranks(p, tile_at(&tiles, next++), &p->inputs[i], column, highest));
        }
    }
    return MRF_OK;
}
