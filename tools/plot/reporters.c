/* Who reports well: each reporter's two rates of error, from the best down. */
#include "panel.h"

#include "base/numeric.h"
#include "summary/families.h"

/* A long list is cut into strips, side by side. Past the most of those, the names are left out. */
enum { STRIP_ROWS = 70, MOST_STRIPS = 3, ROW_HEIGHT = 8, WIDEST_NAME = 90, GAP = 12 };

static const pen interval = {LINE, 0x56a5d8, 1.6, 0}, median = {DOTS, INK, 3, 0};

typedef struct {
    const mrf_reporter_rates *rates;
    size_t count, rows; /* the second is that of the longest strip */
    bool named;
} strip;

static mrf_spread rate_of(const mrf_reporter_rates *rates, bool negative) {
    return negative ? rates->false_negative : rates->false_positive;
}

/* Logarithmic where most of the medians would otherwise lie against zero. */
static axis rate_axis(const strip *all, bool negative) {
    axis a = axis_new(negative ? "false negative rate" : "false positive rate");
    double least = INFINITY, most = 0;
    size_t crowded = 0;
    for (size_t i = 0; i < all->count; i++) {
        least = fmin(least, rate_of(&all->rates[i], negative).median);
        most = fmax(most, rate_of(&all->rates[i], negative).q95);
    }
    for (size_t i = 0; i < all->count; i++)
        crowded += rate_of(&all->rates[i], negative).median < most / 10;
    a.log = least > 0 && 2 * crowded > all->count;
    axis_include(&a, a.log ? least / 10 : 0);
    axis_include(&a, most);
    axis_pad(&a, 0.04);
    return a;
}

static void plot_rates(canvas *c, box frame, const strip *s, const axis *x, bool negative) {
    axis y = {.low = (double)s->rows + 0.7, .high = 0.3, .blank = true};
    pen dot = median, line = interval;
    if (!s->named) {
        dot.size = 1.5;
        line.size = 0.5;
    }
    axes_begin(c, frame, x, &y);
    canvas_layer(c, (pen){LINE, PALE, 0.3, 0});
    for (size_t i = 0; s->named && i < s->count; i++)
        canvas_segment(c, x->low, (double)i + 1, x->high, (double)i + 1);
    canvas_layer(c, line);
    for (size_t i = 0; i < s->count; i++) {
        mrf_spread rate = rate_of(&s->rates[i], negative);
        canvas_segment(c, fmax(rate.q5, x->low), (double)i + 1, rate.q95, (double)i + 1);
    }
    canvas_layer(c, dot);
    for (size_t i = 0; i < s->count; i++)
        CANVAS_ADD(c, rate_of(&s->rates[i], negative).median, (double)i + 1);
    for (size_t i = 0; s->named && !negative && i < s->count; i++)
        canvas_text(c, frame.x - 4, frame.y + frame.height * (1 - axis_share(&y, (double)i + 1)),
                    RIGHT, SMALL_TEXT,
                    text_within(c->arena, s->rates[i].name, SMALL_TEXT, WIDEST_NAME));
    canvas_end(c);
}

mrf_status draw_reporters(panel *p) {
    if (p->count > 1)
        return MRF_REFUSE(p->t->cx, "--picture reporters takes one fit; put --panel between them");
    mrf_reporter_rates *ranked;
    size_t count;
    MRF_TRY(mrf_rank_reporters(p->t->cx, p->inputs->draws, p->inputs->name, &ranked, &count));
    bool named = count <= (size_t)STRIP_ROWS * MOST_STRIPS;
    size_t strips = named ? (count + STRIP_ROWS - 1) / STRIP_ROWS : 1;
    const strip all = {ranked, count, (count + strips - 1) / strips, named};
    const axis axes[] = {rate_axis(&all, false), rate_axis(&all, true)};
    double indent = GAP, width = strips > 1 ? 95 : 140;
    double height = ROW_HEIGHT * ((double)mrf_min(all.rows, STRIP_ROWS) + 0.4);
    for (size_t i = 0; named && i < count; i++)
        indent = fmax(indent, GAP + fmin(text_width(ranked[i].name, SMALL_TEXT), WIDEST_NAME));
    key k = {0};
    key_add(p->canvas->arena, &k,
            named ? "median, best reporter first"
                  : mrf_format(p->canvas->arena, "medians of %zu reporters, best first", count),
            median);
    key_add(p->canvas->arena, &k, "central 90%", interval);
    double pitch = indent + 2 * (width + GAP);
    box body = panel_open(p, pitch * (double)strips, TOP_MARGIN + height + BOTTOM_MARGIN, &k);
    for (size_t i = 0; i < strips; i++) {
        strip s = {ranked + i * all.rows, mrf_min(all.rows, count - i * all.rows), all.rows, named};
        for (int negative = 0; negative < 2; negative++) {
            box frame = {body.x + pitch * (double)i + indent + negative * (width + GAP),
                         body.y + TOP_MARGIN, width, height};
            plot_rates(p->canvas, frame, &s, &axes[negative], negative);
        }
    }
    return MRF_OK;
}
