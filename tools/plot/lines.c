/* Columns of a table against its first, with a line for each input. */
#include "panel.h"

enum { MOST_MARKED = 40 };

static void include_column(const panel *p, const char *name, axis *a) {
    for (size_t i = 0; i < p->count; i++) {
        const mrf_column *column = mrf_draws_column(p->inputs[i].draws, name);
        for (size_t row = 0; column && row < p->inputs[i].draws->count; row++)
            axis_include(a, column->values[row]);
    }
}

static void mark_line(const panel *p, size_t i, const char *name) {
    const mrf_draws *d = p->inputs[i].draws;
    const mrf_column *x = mrf_draws_column(d, p->variables[0]), *y = mrf_draws_column(d, name);
    const pen pens[] = {{LINE, colour_numbered(i), 1, 0},
                        {DOTS, colour_numbered(i), 4.5, (unsigned)i}};
    for (size_t k = 0; x && y && k < (d->count > MOST_MARKED ? 1 : 2); k++) {
        canvas_layer(p->canvas, pens[k]);
        for (size_t row = 0; row < d->count; row++)
            CANVAS_ADD(p->canvas, x->values[row], y->values[row]);
    }
}

mrf_status draw_lines(panel *p) {
    key k = {0};
    for (size_t i = 0; i < p->count && (p->count > 1 || p->t->options.summary.labels.count); i++)
        key_add(p->canvas->arena, &k, p->inputs[i].label,
                (pen){DOTS, colour_numbered(i), 5, (unsigned)i});
    tiling tiles = panel_tile(p, p->variable_count - 1, 3, &k);
    axis x = panel_axis(p, HORIZONTAL, p->variables[0]);
    include_column(p, p->variables[0], &x);
    MRF_TRY(panel_fix_axis(p, HORIZONTAL, &x, 0.04));
    for (size_t v = 1; v < p->variable_count; v++) {
        axis y = panel_axis(p, VERTICAL, p->variables[v]);
        include_column(p, p->variables[v], &y);
        MRF_TRY(panel_fix_axis(p, VERTICAL, &y, 0.05));
        axes_begin(p->canvas, frame_within(tile_at(&tiles, v - 1)), &x, &y);
        for (size_t i = 0; i < p->count; i++)
            mark_line(p, i, p->variables[v]);
        canvas_end(p->canvas);
    }
    return MRF_OK;
}
