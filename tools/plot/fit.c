/* Goodness of fit: the data beside the spread of the simulations. */
#include "panel.h"

#include "base/numeric.h"
#include "base/text.h"
#include "summary/order.h"

#include <string.h>

enum { MEASURE, VALUE, OBSERVED, MEAN, SD, Q5, Q25, MEDIAN, Q75, Q95, COLUMNS };
enum { STATISTIC_LINE = 13, MOST_MEASURES = 8 };

static const char *const headings[COLUMNS] = {"measure", "value", "observed", "mean", "sd",
                                              "q5",      "q25",   "median",   "q75",  "q95"};
static const pen outer = {BOXES, 0xc2e0f2, 0, 0}, inner = {BOXES, 0x56a5d8, 0, 0};
static const pen median = {LINE, 0x004a75, 0.8, 0}, data = {DOTS, INK, 3.5, 0};

/* The rows of one measure. */
typedef struct {
    const report *report;
    const size_t *columns;
    size_t first, count;
    const char *name;
} block;

static double figure(const block *b, size_t row, size_t column) {
    return report_at(b->report, b->first + row, b->columns[column])->number;
}

static const char *words(const block *b, size_t row, size_t column) {
    return report_spell(b->report, b->first + row, b->columns[column]);
}

/* Across the page or up it: a box for each row at `places`, of figures less `centre` over `unit`.
 */
typedef struct {
    double place, centre, unit;
} stand;

static void mark_boxes(canvas *c, const block *b, const stand *stands, double step, direction d) {
    const pen pens[] = {outer, inner, median, data};
    const size_t spans[][2] = {{Q5, Q95}, {Q25, Q75}, {MEDIAN, MEDIAN}, {OBSERVED, OBSERVED}};
    for (size_t layer = 0; layer < MRF_COUNT(pens); layer++) {
        canvas_layer(c, pens[layer]);
        for (size_t row = 0; row < b->count; row++) {
            stand s = stands[row];
            double half = pens[layer].shape == DOTS ? 0 : 0.36 * step, ends[2][2];
            for (size_t e = 0; e < 2; e++) {
                ends[d][e] = (figure(b, row, spans[layer][e]) - s.centre) / s.unit;
                ends[!d][e] = s.place + (e ? half : -half);
            }
            if (pens[layer].shape == BOXES)
                CANVAS_ADD(c, ends[0][0], ends[0][1], ends[1][0], ends[1][1]);
            else
                canvas_segment(c, ends[0][0], ends[1][0], ends[0][1], ends[1][1]);
        }
    }
}

static const char *plain_name(const char *measure, const char **counted) {
    static const char *const known[][3] = {
        {"named", "reporters, by ties expected", "ties named"},
        {"namers", "reporters who named it", "dyads"},
        {"count", "count", "dyads"},
        {"degree", "degree", "nodes"},
        {"in_degree", "in-degree", "nodes"},
        {"out_degree", "out-degree", "nodes"},
        {"shared_partners", "edgewise shared partners", "ties"},
        {"b1_degree", "degree in mode 1", "nodes"},
        {"b2_degree", "degree in mode 2", "nodes"},
        {"b1_shared_partners", "shared partners in mode 1", "pairs"},
        {"b2_shared_partners", "shared partners in mode 2", "pairs"},
        {"distance", "geodesic distance", "dyads"}};
    *counted = "count";
    for (size_t i = 0; i < MRF_COUNT(known); i++)
        if (strcmp(known[i][0], measure) == 0) {
            *counted = known[i][2];
            return known[i][1];
        }
    return measure;
}

static bool is_counted(const block *b) {
    return mrf_word_in("model|image|survey", b->name) < 0;
}

/* Its rows are reporters, and not bins. */
static bool is_ranked(const block *b) {
    return strcmp(b->name, "named") == 0;
}

/* The dyads that no path joins would dwarf the rest, so they go with the statistics. */
static bool is_unreachable(const block *b, size_t row) {
    return is_counted(b) && !is_ranked(b) && !isfinite(figure(b, row, VALUE));
}

/* The rows from left to right. Reporters go by the simulations, since an order by the data would
 * show a trend by chance. */
static mrf_ordered *order_rows(mrf_arena *arena, const block *b) {
    double *keys = MRF_NEW(arena, double, b->count);
    for (size_t row = 0; keys && row < b->count; row++)
        keys[row] =
            is_ranked(b) && isfinite(figure(b, row, MEAN)) ? figure(b, row, MEAN) : (double)row;
    return keys ? mrf_order(arena, keys, b->count) : NULL;
}

static mrf_status plot_counts(const panel *p, box cell, block b) {
    canvas *c = p->canvas;
    axis x = axis_new(NULL), y = axis_new(NULL);
    stand *stands = MRF_NEW(c->arena, stand, b.count);
    if (!stands)
        return MRF_NO_MEMORY(p->t->cx);
    x.label = plain_name(b.name, &y.label);
    x.whole = y.whole = true;
    b.count -= is_unreachable(&b, b.count - 1);
    while (!is_ranked(&b) && b.count > 3 &&
           figure(&b, b.count - 2, OBSERVED) + figure(&b, b.count - 2, Q95) +
                   figure(&b, b.count - 1, OBSERVED) + figure(&b, b.count - 1, Q95) ==
               0)
        b.count--;
    axis_include(&y, 0);
    axis_include(&y, 1);
    const mrf_ordered *order = order_rows(c->arena, &b);
    if (!order)
        return MRF_NO_MEMORY(p->t->cx);
    double step =
        b.count > 1 && !is_ranked(&b) ? fmax(figure(&b, 1, VALUE) - figure(&b, 0, VALUE), 1) : 1;
    for (size_t k = 0; k < b.count; k++) {
        size_t row = order[k].at;
        stands[row] = (stand){is_ranked(&b) ? (double)k + 1 : figure(&b, row, VALUE), 0, 1};
        axis_include(&x, stands[row].place - 0.6 * step);
        axis_include(&x, stands[row].place + 0.6 * step);
        axis_include(&y, fmax(figure(&b, row, OBSERVED), figure(&b, row, Q95)));
    }
    axis_pad(&x, 0);
    axis_pad(&y, 0.04);
    axes_begin(c, frame_within(cell), &x, &y);
    mark_boxes(c, &b, stands, step, VERTICAL);
    canvas_layer(c, (pen){LINE, INK, 0.7, 0});
    for (size_t row = 0; row < b.count && !is_ranked(&b); row++)
        CANVAS_ADD(c, stands[row].place, figure(&b, row, OBSERVED));
    canvas_end(c);
    return MRF_OK;
}

/* One that is 0 in the data and in every simulation has nothing to show. */
static bool is_statistic(const block *all, size_t row) {
    block own = *all;
    own.name = words(all, row, MEASURE);
    if (is_counted(&own))
        return is_unreachable(&own, row);
    return figure(all, row, SD) != 0 || figure(all, row, MEAN) != 0 ||
           figure(all, row, OBSERVED) != 0;
}

/* Each in standard deviations of its simulations, from their mean. */
static mrf_status plot_statistics(const panel *p, box cell, const block *all, size_t count) {
    canvas *c = p->canvas;
    axis x = {.label = "standard deviations from the mean of the simulations", -2.5, 2.5};
    axis y = {.low = 0.4, .high = (double)count + 0.6, .blank = true};
    const char **names = MRF_NEW(c->arena, const char *, count);
    stand *stands = MRF_NEW(c->arena, stand, all->count);
    MRF_TRY(mrf_check_memory(p->t->cx));
    double widest = 0;
    for (size_t row = 0, shown = 0; row < all->count; row++) {
        stands[row] = (stand){NAN, figure(all, row, MEAN), figure(all, row, SD)};
        if (!is_statistic(all, row))
            continue;
        const char *name = words(all, row, VALUE);
        if (!(stands[row].unit > 0))
            stands[row].unit = 1;
        stands[row].place = (double)(count - shown);
        names[shown] = strcmp(name, "Inf") == 0
                           ? "dyads with no path"
                           : text_within(c->arena, name, SMALL_TEXT, cell.width / 3);
        widest = fmax(widest, text_width(names[shown++], SMALL_TEXT));
        for (size_t k = 0; k < 3; k++)
            axis_include(&x,
                         (figure(all, row, (size_t[]){OBSERVED, Q5, Q95}[k]) - stands[row].centre) /
                             stands[row].unit);
    }
    axis_pad(&x, 0.04);
    double indent = fmax(widest + 12 - LEFT_MARGIN, 0);
    box frame = frame_within((box){cell.x + indent, cell.y, cell.width - indent, cell.height});
    axes_begin(c, frame, &x, &y);
    mark_boxes(c, all, stands, 1, HORIZONTAL);
    for (size_t i = 0; i < count; i++)
        canvas_text(c, frame.x - 5,
                    frame.y + frame.height * (1 - axis_share(&y, (double)(count - i))), RIGHT,
                    SMALL_TEXT, names[i]);
    canvas_end(c);
    return MRF_OK;
}

static size_t find_counted(const block *all, block *blocks) {
    size_t count = 0;
    for (block b = *all; b.first < all->count && count < MOST_MEASURES; b.first += b.count) {
        b.name = words(&b, 0, MEASURE);
        for (b.count = 1; b.first + b.count < all->count; b.count++)
            if (strcmp(words(&b, b.count, MEASURE), b.name) != 0)
                break;
        if (is_counted(&b))
            blocks[count++] = b;
    }
    return count;
}

mrf_status draw_fit(panel *p) {
    const report *r = p->inputs[0].report;
    size_t columns[COLUMNS], statistics = 0;
    for (size_t j = 0; j < COLUMNS; j++)
        if ((columns[j] = report_column(r, headings[j])) == r->width || report_rows(r) == 0)
            return MRF_FAIL(p->t->cx, "%s has no %s; make it with mrf-summarize --against DATA",
                            p->inputs[0].name, report_rows(r) ? headings[j] : "rows");
    block all = {r, columns, 0, report_rows(r), ""}, blocks[MOST_MEASURES];
    size_t count = find_counted(&all, blocks), across = count == 3 || count > 4 ? 3 : 2;
    for (size_t row = 0; row < all.count; row++)
        statistics += is_statistic(&all, row);
    key k = {0};
    key_add(p->canvas->arena, &k, "data", data);
    key_add(p->canvas->arena, &k, "simulations: median", median);
    key_add(p->canvas->arena, &k, "central 50%", inner);
    key_add(p->canvas->arena, &k, "central 90%", outer);
    size_t down = (count + across - 1) / across;
    double width = across == 3 ? 170 : 200, above = 140 * (double)down;
    double below = statistics ? (double)statistics * STATISTIC_LINE + BOTTOM_MARGIN + 10 : 0;
    box body = panel_open(p, width * (double)across, above + below, &k);
    tiling tiles = {{body.x, body.y, count == 1 ? body.width : width, 140}, across};
    for (size_t i = 0; i < count; i++)
        MRF_TRY(plot_counts(p, tile_at(&tiles, i), blocks[i]));
    if (statistics == 0)
        return MRF_OK;
    return plot_statistics(p, (box){body.x, body.y + above, body.width, below}, &all, statistics);
}
