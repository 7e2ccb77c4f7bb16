#include "axes.h"

#include "base/text.h"

#include <math.h>

enum { TICK = 3, MOST_TICKS = 64 };

axis axis_new(const char *label) {
    return (axis){.label = label, .low = INFINITY, .high = -INFINITY};
}

void axis_include(axis *a, double value) {
    if (!isfinite(value) || (a->log && value <= 0))
        return;
    a->low = fmin(a->low, value);
    a->high = fmax(a->high, value);
}

static double position(const axis *a, double value) {
    return a->log ? log10(value) : value;
}

void axis_pad(axis *a, double share) {
    if (a->low > a->high)
        a->low = a->high = 1;
    double low = position(a, a->low), high = position(a, a->high), room = share * (high - low);
    if (high - low <= 1e-9 * fabs(low))
        room = fmax(0.5, fabs(low) / 100);
    a->low = a->log ? pow(10, low - room) : low - room;
    a->high = a->log ? pow(10, high + room) : high + room;
}

double axis_share(const axis *a, double value) {
    return (position(a, value) - position(a, a->low)) /
           (position(a, a->high) - position(a, a->low));
}

box frame_within(box cell) {
    return (box){cell.x + LEFT_MARGIN, cell.y + TOP_MARGIN, cell.width - LEFT_MARGIN - RIGHT_MARGIN,
                 cell.height - TOP_MARGIN - BOTTOM_MARGIN};
}

typedef struct {
    double at[MOST_TICKS];
    const char *text[MOST_TICKS];
    size_t count;
    double widest;
} ticks;

static void add_tick(mrf_arena *arena, const axis *a, ticks *t, double value) {
    double share = axis_share(a, value);
    if (t->count == MOST_TICKS || !(share > -1e-9 && share < 1 + 1e-9))
        return;
    const char *text = mrf_format(arena, "%s%.10g", value < 0 ? "\u2212" : "", fabs(value));
    t->widest = fmax(t->widest, text_width(text, SMALL_TEXT));
    t->at[t->count] = value;
    t->text[t->count++] = text;
}

/* The numbered term of ... 0.5, 1, 2, 5, 10 ..., in which term 0 is 1. */
static double round_number(int term) {
    int decade = (int)floor(term / 3.0);
    return (double[]){1, 2, 5}[term - 3 * decade] * pow(10, decade);
}

/* Each level of coarseness gives fewer ticks than the one before. */
static ticks ticks_at(mrf_arena *arena, const axis *a, int coarseness) {
    ticks t = {0};
    if (a->log && a->high > 5 * a->low) {
        for (int term = 3 * (int)floor(log10(a->low)); term <= 3 * log10(a->high) + 1; term++)
            if (coarseness == 0 || term % (3 * coarseness) == 0)
                add_tick(arena, a, &t, round_number(term));
        return t;
    }
    int term = (int)floor(3 * log10(fabs(a->high - a->low) / 8));
    double step = round_number((a->whole && term < 0 ? 0 : term) + coarseness);
    for (int i = 0; i < MOST_TICKS; i++)
        add_tick(arena, a, &t, (floor(fmin(a->low, a->high) / step) + i) * step);
    return t;
}

static ticks choose_ticks(mrf_arena *arena, const axis *a, double length, bool across) {
    ticks t = ticks_at(arena, a, 0);
    for (int coarseness = 1; t.count > 1; coarseness++) {
        double gap = length * fabs(axis_share(a, t.at[t.count - 1]) - axis_share(a, t.at[0])) /
                     (double)(t.count - 1);
        if (t.count <= 8 && gap >= (across ? fmax(t.widest + 8, 22) : 17))
            break;
        ticks fewer = ticks_at(arena, a, coarseness);
        if (fewer.count < 2 && gap >= (across ? t.widest + 2 : SMALL_TEXT))
            break;
        t = fewer;
    }
    return a->blank ? (ticks){0} : t;
}

/* Ticks and their numbers are drawn on the page, so that they are the same in every terminal. */
void axes_draw(canvas *c, box f, const axis *x, const axis *y) {
    ticks across = choose_ticks(c->arena, x, f.width, true);
    ticks up = choose_ticks(c->arena, y, f.height, false);
    double bottom = f.y + f.height;
    canvas_begin_page(c);
    canvas_layer(c, (pen){LINE, INK, 0.5, 0});
    CANVAS_ADD(c, f.x, f.y);
    canvas_segment(c, f.x, bottom, f.x + f.width, bottom);
    for (size_t i = 0; i < across.count; i++) {
        double at = f.x + f.width * axis_share(x, across.at[i]);
        canvas_segment(c, at, bottom, at, bottom + TICK);
        if (!x->silent)
            canvas_text(c, at, bottom + TICK + 6, CENTRE, SMALL_TEXT, across.text[i]);
    }
    for (size_t i = 0; i < up.count; i++) {
        double at = bottom - f.height * axis_share(y, up.at[i]);
        canvas_segment(c, f.x, at, f.x - TICK, at);
        if (!y->silent)
            canvas_text(c, f.x - TICK - 2, at, RIGHT, SMALL_TEXT, up.text[i]);
    }
    if (x->label && !x->silent)
        canvas_text(c, f.x + f.width / 2, bottom + 21, CENTRE, TEXT_SIZE,
                    text_within(c->arena, x->label, TEXT_SIZE, f.width + 2 * RIGHT_MARGIN));
    if (y->label && !y->silent)
        canvas_text(c, f.x - fmin(fmax(up.widest, 16) + 13, LEFT_MARGIN - 4), f.y + f.height / 2,
                    UPWARDS, TEXT_SIZE,
                    text_within(c->arena, y->label, TEXT_SIZE, f.height + BOTTOM_MARGIN));
    canvas_end(c);
}

void axes_begin(canvas *c, box frame, const axis *x, const axis *y) {
    axes_draw(c, frame, x, y);
    canvas_begin(c, frame, (double[]){x->low, x->high}, (double[]){y->low, y->high});
    if (x->log || y->log)
        fprintf(c->script, "set logscale %s%s\n", x->log ? "x" : "", y->log ? "y" : "");
}

void key_add(mrf_arena *arena, key *k, const char *text, pen pen) {
    if (mrf_reserve(arena, &k->entries, &k->capacity, k->count + 1, sizeof(key_entry)))
        k->entries[k->count++] = (key_entry){text, pen};
}

/* Returns the sample's width. */
static double draw_sample(canvas *c, pen p, double x, double y) {
    canvas_layer(c, p);
    if (p.shape == LINE)
        canvas_segment(c, x, y, x + 12, y);
    else if (p.shape == DOTS)
        CANVAS_ADD(c, x + 3, y);
    else if (p.shape == DISCS)
        CANVAS_ADD(c, x + 3, y, 3);
    else
        CANVAS_ADD(c, x, x + 6, y - 3, y + 3);
    return p.shape == LINE ? 12 : 6;
}

double key_draw(canvas *c, const key *k, box area) {
    if (k->count == 0)
        return 0;
    double x = 0, y = KEY_LINE / 2.0;
    canvas_begin_page(c);
    for (const key_entry *e = k->entries; e < k->entries + k->count; e++) {
        const char *text = text_within(c->arena, e->text, SMALL_TEXT, area.width - 15);
        if (x > 0 && x + 15 + text_width(text, SMALL_TEXT) > area.width) {
            x = 0;
            y += KEY_LINE;
        }
        x += draw_sample(c, e->pen, area.x + x, area.y + y) + 3;
        canvas_text(c, area.x + x, area.y + y, LEFT, SMALL_TEXT, text);
        x += text_width(text, SMALL_TEXT) + 8;
    }
    canvas_end(c);
    return y + KEY_LINE / 2.0;
}
