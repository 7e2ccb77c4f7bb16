/* Networks, and the probabilities of their ties. */
#include "panel.h"

#include "base/numeric.h"
#include "base/text.h"
#include "field/names.h"
#include "summary/layout.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_NAMED = 50, SHADES = 10, PLACES = 16 };

static const double least_shown = 0.05;

typedef struct {
    canvas *canvas;
    const mrf_space *space;
    mrf_ties ties;
    const double *probabilities;
    mrf_point *points; /* on the page */
    double radius, name_size;
} scene;

/* Ties at least as likely as not decide the layout; if there are none, the likeliest do. */
static mrf_point *lay_out(const scene *s) {
    mrf_ties firm = {.arena = s->canvas->arena};
    double most = 0;
    for (size_t i = 0; i < s->ties.count; i++)
        most = fmax(most, s->probabilities[i]);
    for (size_t i = 0; i < s->ties.count; i++)
        if (s->probabilities[i] >= most / 2)
            mrf_ties_add(&firm, s->ties.dyads[i]);
    return mrf_place_nodes(firm.arena, s->space->nodes, &firm, s->name_size > 0 ? 1.3 : 0.8);
}

/* Turns the layout into points about (0, 0) that fit the room. Returns the height that they need.
 */
static double scale_to(scene *s, box room) {
    const double above_and_below = 36, beside = s->name_size > 0 ? 48 : 16;
    axis x = axis_new(NULL), y = axis_new(NULL);
    for (uint32_t i = 0; i < s->space->nodes; i++) {
        axis_include(&x, s->points[i].x);
        axis_include(&y, s->points[i].y);
    }
    double unit = fmin((room.width - beside) / fmax(x.high - x.low, 2),
                       (room.height - above_and_below) / fmax(y.high - y.low, 2));
    for (mrf_point *p = s->points; p < s->points + s->space->nodes; p++)
        *p =
            (mrf_point){unit * (p->x - (x.low + x.high) / 2), unit * ((y.low + y.high) / 2 - p->y)};
    s->radius = mrf_clamp(fmin(unit / 5, room.width / 7 / sqrt(s->space->nodes)), 0.9, 4);
    return unit * (y.high - y.low) + above_and_below;
}

static pen tie_pen(const scene *s, double probability) {
    colour shade = colour_faded(0x4d4d4d, probability * (s->ties.count > 2000 ? 0.5 : 1));
    return (pen){LINE, shade, mrf_clamp(s->radius / 4, 0.3, 0.9), 0};
}

static void mark_tie(const scene *s, mrf_dyad dyad) {
    mrf_point a = s->points[mrf_from(dyad)], b = s->points[mrf_to(dyad)];
    double reach = fmax(1 - (s->radius + 0.8) / hypot(b.x - a.x, b.y - a.y), 0.1);
    if (s->space->directed)
        CANVAS_ADD(s->canvas, a.x, a.y, reach * (b.x - a.x), reach * (b.y - a.y));
    else
        canvas_segment(s->canvas, a.x, a.y, b.x, b.y);
}

static void mark_ties(const scene *s) {
    for (int shade = 1; shade <= SHADES; shade++) {
        pen p = tie_pen(s, (double)shade / SHADES);
        canvas_layer(s->canvas,
                     s->space->directed ? (pen){ARROWS, p.colour, 1.2 * s->radius, 0} : p);
        for (size_t i = 0; i < s->ties.count; i++)
            if (s->probabilities[i] >= least_shown && lround(s->probabilities[i] * SHADES) == shade)
                mark_tie(s, s->ties.dyads[i]);
    }
}

static double overlap(box a, box b) {
    return fmax(fmin(a.x + a.width, b.x + b.width) - fmax(a.x, b.x), 0) *
           fmax(fmin(a.y + a.height, b.y + b.height) - fmax(a.y, b.y), 0);
}

/* How much a name there would cover or leave the frame, in square points. */
static double clutter(const scene *s, box name, box frame, const box *names, uint32_t self) {
    double cost = 8 * (name.width * name.height - overlap(name, frame)), r = s->radius + 1;
    for (uint32_t i = 0; i < s->space->nodes; i++)
        if (i != self)
            cost += 4 * overlap(name, names[i]) +
                    4 * overlap(name, (box){s->points[i].x - r, s->points[i].y - r, 2 * r, 2 * r});
    for (size_t i = 0; i < s->ties.count; i++) {
        mrf_point a = s->points[mrf_from(s->ties.dyads[i])],
                  b = s->points[mrf_to(s->ties.dyads[i])];
        int steps = (int)(hypot(b.x - a.x, b.y - a.y) / 2) + 1;
        for (int k = 0; k < steps; k++)
            cost += 2 * s->probabilities[i] *
                    overlap(name, (box){a.x + (b.x - a.x) * k / steps - 1,
                                        a.y + (b.y - a.y) * k / steps - 1, 2, 2});
    }
    return cost;
}

/* A tie that passes behind a name is faded there. */
static void mark_name(const scene *s, box at, const char *name) {
    CANVAS_ADD(s->canvas, at.x + 1, at.x + at.width - 1, at.y + 1, at.y + at.height - 1);
    canvas_text(s->canvas, at.x + at.width / 2, at.y + at.height / 2, CENTRE, s->name_size, name);
}

/* Each name in turn moves to the clearest of the places around its node. */
static void mark_names(const scene *s, box frame) {
    static const double sides[PLACES][2] = {
        {0, 1},   {0, -1},   {1, 0},    {-1, 0},    {0.4, 1}, {-0.4, 1}, {0.4, -1}, {-0.4, -1},
        {0.7, 1}, {-0.7, 1}, {0.7, -1}, {-0.7, -1}, {1, 1},   {-1, 1},   {1, -1},   {-1, -1}};
    box names[MOST_NAMED] = {0};
    canvas_layer(s->canvas, (pen){BOXES, colour_faded(PAPER, 0.85), 0, 0});
    for (int round = 0; round < 3; round++)
        for (uint32_t i = 0; i < s->space->nodes; i++) {
            mrf_numeral room;
            const char *name =
                text_within(s->canvas->arena, mrf_node_name(s->space, i, &room), s->name_size, 80);
            double width = text_width(name, s->name_size), height = s->name_size + 1;
            double least = INFINITY;
            for (size_t k = 0; k < PLACES; k++) {
                double gap = (s->radius + 1.5) * (k < 12 ? 1 : 0.65);
                box b = {s->points[i].x + sides[k][0] * (gap + width / 2) - width / 2,
                         s->points[i].y + sides[k][1] * (gap + height / 2) - height / 2, width,
                         height};
                double cost = clutter(s, b, frame, names, i) + (double)k / 2;
                if (cost < least)
                    names[i] = b;
                least = fmin(least, cost);
            }
            if (round == 2)
                mark_name(s, names[i], name);
        }
}

static pen node_pen(size_t level) {
    return (pen){DISCS, level < COLOURS ? colour_numbered(level) : PAPER, 0.3, 0};
}

static void mark_nodes(const scene *s, const mrf_attribute *by, const mrf_names *levels) {
    for (size_t level = 0; level < mrf_max(levels->count, 1); level++) {
        canvas_layer(s->canvas, node_pen(level));
        for (uint32_t i = 0; i < s->space->nodes; i++)
            if (!by || mrf_names_find(levels, by->text[i] ? by->text[i] : "NA") == level)
                CANVAS_ADD(s->canvas, s->points[i].x, s->points[i].y, s->radius);
    }
}

static int compare_levels(const void *a, const void *b) {
    return strverscmp(*(const char *const *)a, *(const char *const *)b);
}

/* The values of the attribute that --colour-by names, in order. */
static mrf_status find_levels(const panel *p, mrf_names *levels) {
    const char *name = p->t->options.plot.colour_by;
    mrf_names found = mrf_names_new(p->canvas->arena);
    *levels = found;
    for (const input *in = p->inputs; name && in < p->inputs + p->count; in++) {
        const mrf_attribute *by = mrf_find_attribute(in->mean->space, name);
        if (!by)
            return MRF_REFUSE(p->t->cx,
                              "%s has no attribute '%s'; give its table of nodes with --nodes, and "
                              "name one of that table's columns",
                              in->name, name);
        for (uint32_t i = 0; i < in->mean->space->nodes; i++)
            mrf_names_add(&found, by->text[i] ? by->text[i] : "NA");
    }
    if (found.count > COLOURS)
        return MRF_REFUSE(p->t->cx, "%s has %zu values, and there are %d colours; group them", name,
                          found.count, COLOURS);
    if (found.count)
        qsort(found.items, found.count, sizeof *found.items, compare_levels);
    for (size_t k = 0; k < found.count; k++)
        mrf_names_add(levels, found.items[k]);
    return MRF_OK;
}

static key network_key(const panel *p, const mrf_names *levels) {
    mrf_arena *arena = p->canvas->arena;
    key k = {0};
    for (size_t level = 0; level < levels->count; level++)
        key_add(arena, &k,
                mrf_format(arena, "%s %s", p->t->options.plot.colour_by, levels->items[level]),
                node_pen(level));
    bool uncertain = false;
    for (size_t i = 0; i < p->count; i++)
        uncertain |= p->inputs[i].mean->fields > 1;
    const double shown[] = {0.1, 0.5, 1};
    for (size_t i = 0; uncertain && i < MRF_COUNT(shown); i++)
        key_add(arena, &k, mrf_format(arena, "P(tie) = %g", shown[i]),
                tie_pen(&(scene){.radius = 4}, shown[i]));
    return k;
}

static void warn_of_gaps(mrf_context *cx, const input *in) {
    size_t unseen = 0;
    for (size_t i = 0; i < in->mean->dyads.count; i++)
        unseen += in->mean->dyad_weights[i].missing >= in->mean->total;
    if (unseen)
        mrf_warn(cx, "%s: missing dyads, which are drawn as no tie: %zu", in->name, unseen);
}

static void draw_scene(const panel *p, scene *s, box frame, const mrf_names *levels) {
    for (mrf_point *at = s->points; at < s->points + s->space->nodes; at++)
        *at = (mrf_point){at->x + frame.x + frame.width / 2, at->y + frame.y + frame.height / 2};
    canvas_begin_page(p->canvas);
    mark_ties(s);
    if (s->name_size > 0)
        mark_names(s, frame);
    const char *by = p->t->options.plot.colour_by;
    mark_nodes(s, by ? mrf_find_attribute(s->space, by) : NULL, levels);
    canvas_end(p->canvas);
}

mrf_status draw_networks(panel *p) {
    scene *scenes = MRF_NEW(p->canvas->arena, scene, p->count);
    mrf_names levels;
    MRF_TRY(scenes ? find_levels(p, &levels) : MRF_NO_MEMORY(p->t->cx));
    box room = p->area;
    if (!p->letter)
        room.width = room.height =
            p->inputs[0].mean->space->nodes > 20 && p->count == 1 ? 440 : 260;
    box tile = {.width = room.width, .height = p->letter ? room.height : 0};
    for (size_t i = 0; i < p->count; i++) {
        const mrf_average *mean = p->inputs[i].mean;
        bool named = mean->space->nodes <= (room.width > 400 ? MOST_NAMED : 20);
        warn_of_gaps(p->t->cx, &p->inputs[i]);
        scene *s = &scenes[i];
        *s = (scene){p->canvas, mean->space, .name_size = named ? SMALL_TEXT - !!p->letter : 0};
        if (!(s->probabilities = mrf_tie_probabilities(mean, &s->ties)) ||
            !(s->points = lay_out(s)))
            return MRF_NO_MEMORY(p->t->cx);
        tile.height = fmax(tile.height, scale_to(s, room));
    }
    key k = network_key(p, &levels);
    tiling tiles = panel_tile_by(p, tile, p->count, 3, &k);
    for (size_t i = 0; i < p->count; i++) {
        box frame = tile_at(&tiles, i);
        if (p->count > 1)
            panel_caption(p, (box){frame.x + 8, frame.y, frame.width - 8, 0}, &p->inputs[i]);
        draw_scene(p, &scenes[i], frame, &levels);
    }
    return MRF_OK;
}
