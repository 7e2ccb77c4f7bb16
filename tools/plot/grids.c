/* Grids, volumes and other sites: labels, grey levels and probabilities. */
#include "panel.h"

#include "../summarize/maps.h"
#include "base/numeric.h"
#include "base/text.h"
#include "views.h"

enum { BAR_STEPS = 256, BAR_WIDTH = 8, BAR_ROOM = 56, CAPTION_LINE = 12 };

/* Behind greys, where there is no site. White is one of the greys. */
static const colour BACKDROP = 0xcfe3f2;

/* How values become colours: labels one by one, or else along a scale of greys. */
typedef struct {
    double labels[MRF_MAX_LABELS];
    size_t label_count;
    axis scale;
} palette;

static colour grey_at(double share) {
    return 0x010101 * (colour)lround(0x1a + (0xff - 0x1a) * mrf_clamp(share, 0, 1));
}

static colour colour_of(const palette *p, double value) {
    if (isnan(value))
        return p->label_count > 2 ? PALE : colour_numbered(1);
    size_t k = 0;
    while (k < p->label_count && p->labels[k] != value)
        k++;
    if (p->label_count > 2)
        return colour_numbered(k);
    return grey_at(p->label_count == 1 ? value > 0 : axis_share(&p->scale, value));
}

typedef struct {
    const input *in;
    grid_map map;
    double *values;
    palette palette;
    bool gaps;
    const view *view;
} sheet;

typedef struct {
    sheet *items;
    size_t count, capacity;
} sheet_list;

static void choose_palette(sheet *s) {
    const mrf_average *m = s->map.mean;
    axis *scale = &s->palette.scale;
    *scale = axis_new(s->map.caption);
    for (size_t i = 0; i < mrf_sites(m->space); i++) {
        axis_include(scale, s->values[i]);
        s->gaps |= isnan(s->values[i]) && !mrf_is_outside(m->space, i);
    }
    size_t labels = labels_in_use(s->in, s->palette.labels);
    if (s->map.kind == MAP_LABELS && labels > 0 && labels <= COLOURS) {
        s->palette.label_count = labels;
        scale->low = s->palette.labels[0];
        scale->high = s->palette.labels[labels - 1];
    } else if (scale->low >= 0 && scale->high <= 1) {
        scale->low = 0;
        scale->high = 1;
    }
    axis_pad(scale, 0);
}

static key sheet_key(mrf_arena *arena, const sheet *s) {
    const palette *p = &s->palette;
    key k = {0};
    for (size_t i = 0; i < p->label_count; i++)
        key_add(arena, &k, label_text(arena, p->labels, i),
                (pen){BOXES, colour_of(p, p->labels[i]), 0.4, 0});
    if (s->gaps)
        key_add(arena, &k, "no value", (pen){BOXES, colour_of(p, NAN), 0.4, 0});
    return k;
}

static void outline(canvas *c, box f) {
    canvas_begin_page(c);
    canvas_layer(c, (pen){LINE, INK, 0.5, 0});
    for (int corner = 0; corner <= 4; corner++)
        CANVAS_ADD(c, f.x + f.width * (corner == 1 || corner == 2),
                   f.y + f.height * (corner == 2 || corner == 3));
    canvas_end(c);
}

static void draw_bar(canvas *c, box frame, const axis *scale) {
    colour greys[BAR_STEPS];
    for (size_t i = 0; i < BAR_STEPS; i++)
        greys[i] = grey_at(1 - (double)i / (BAR_STEPS - 1));
    canvas_image(c, frame, greys, BAR_STEPS, 1);
    axes_draw(c, frame, &(axis){.high = 1, .blank = true}, scale);
    outline(c, frame);
}

static void draw_dots(canvas *c, box frame, const sheet *s) {
    const view *v = s->view;
    colour *dots = MRF_NEW(c->arena, colour, v->rows * v->columns);
    colour backdrop = s->palette.label_count > 2 ? PAPER : BACKDROP;
    if (!dots)
        return;
    for (size_t i = 0; i < v->rows * v->columns; i++)
        dots[i] =
            v->shown[i] == NO_SITE ? backdrop : colour_of(&s->palette, s->values[v->shown[i]]);
    canvas_image(c, frame, dots, v->rows, v->columns);
    mrf_release(dots);
}

static mrf_point on_page(const view *v, box frame, uint32_t site) {
    return (mrf_point){frame.x + frame.width * axis_share(&v->x, v->nodes[site].x),
                       frame.y + frame.height * (1 - axis_share(&v->y, v->nodes[site].y))};
}

static void draw_graph(canvas *c, box frame, const sheet *s) {
    const mrf_space *space = s->map.mean->space;
    double radius = mrf_clamp(frame.width / s->view->width / 3, 0.9, 4);
    mrf_distinct colours = {.arena = c->arena, .width = 1};
    uint32_t *layer = MRF_NEW(c->arena, uint32_t, space->rows);
    canvas_begin_page(c);
    canvas_layer(c, (pen){LINE, GREY, mrf_clamp(radius / 5, 0.2, 0.7), 0});
    for (size_t i = 0; i < space->links.count; i++) {
        mrf_point a = on_page(s->view, frame, mrf_from(space->links.dyads[i]));
        mrf_point b = on_page(s->view, frame, mrf_to(space->links.dyads[i]));
        canvas_segment(c, a.x, a.y, b.x, b.y);
    }
    for (uint32_t i = 0; layer && i < space->rows; i++)
        layer[i] = mrf_distinct_add(&colours, &(double){colour_of(&s->palette, s->values[i])});
    for (size_t k = 0; layer && k < colours.count; k++) {
        canvas_layer(c, (pen){DISCS, (colour)colours.vectors[k], 0.3, 0});
        for (uint32_t i = 0; i < space->rows; i++)
            if (layer[i] == k && !mrf_is_outside(space, i))
                CANVAS_ADD(c, on_page(s->view, frame, i).x, on_page(s->view, frame, i).y, radius);
    }
    canvas_end(c);
}

/* The view keeps its shape, unless that would leave a strip too thin to see. */
static box fit_view(box room, const view *v) {
    double unit = fmin(room.width / v->width, room.height / v->height);
    return (box){room.x, room.y, fmax(unit * v->width, 16), fmax(unit * v->height, 16)};
}

static void draw_sheet(const panel *p, box frame, const sheet *s) {
    axis x = s->view->x, y = s->view->y;
    x.label = panel_axis(p, HORIZONTAL, x.label).label;
    y.label = panel_axis(p, VERTICAL, y.label).label;
    if (s->view->nodes) {
        draw_graph(p->canvas, frame, s);
    } else {
        draw_dots(p->canvas, frame, s);
        axes_draw(p->canvas, frame, &x, &y);
        outline(p->canvas, frame);
    }
    if (s->palette.label_count == 0)
        draw_bar(p->canvas,
                 (box){frame.x + frame.width + BAR_ROOM - BAR_WIDTH, frame.y, BAR_WIDTH,
                       fmax(frame.height, 50)},
                 &s->palette.scale);
}

/* One for each map and each view of it. */
static mrf_status add_sheets(const panel *p, const input *in, sheet_list *sheets) {
    mrf_arena *arena = p->canvas->arena;
    map_list maps;
    MRF_TRY(maps_choose(p->t, in, FOR_PICTURE, &maps));
    view *views = MRF_NEW(arena, view, MOST_VIEWS);
    size_t view_count = views ? views_make(arena, in->mean->space, views) : 0;
    for (size_t m = 0; m < maps.count; m++) {
        sheet s = {in, maps.items[m], .values = MRF_NEW(arena, double, mrf_sites(in->mean->space))};
        mrf_reserve(arena, &sheets->items, &sheets->capacity, sheets->count + view_count, sizeof s);
        MRF_TRY(mrf_check_memory(p->t->cx));
        map_fill(&s.map, s.values);
        choose_palette(&s);
        for (s.view = views; s.view < views + view_count; s.view++)
            sheets->items[sheets->count++] = s;
    }
    return MRF_OK;
}

/* The size of a tile that holds any of the sheets, with a frame no larger than `room`. */
static box tile_for(const sheet *sheets, size_t count, box room) {
    box tile = {0};
    for (const sheet *s = sheets; s < sheets + count; s++) {
        box frame = fit_view(room, s->view);
        bool bar = s->palette.label_count == 0;
        tile.width = fmax(tile.width, frame.width + (bar ? BAR_ROOM : 0));
        tile.height = fmax(tile.height, fmax(frame.height, bar ? 30 : 0));
    }
    tile.width += LEFT_MARGIN + RIGHT_MARGIN;
    tile.height += TOP_MARGIN + BOTTOM_MARGIN;
    return tile;
}

static bool share_a_key(const sheet *sheets, size_t count) {
    const palette *first = &sheets->palette;
    for (const sheet *s = sheets + 1; s < sheets + count; s++) {
        if (s->gaps != sheets->gaps || s->palette.label_count != first->label_count)
            return false;
        for (size_t k = 0; k < first->label_count; k++)
            if (s->palette.labels[k] != first->labels[k])
                return false;
    }
    return true;
}

/* What tells it from the other sheets; "" if nothing need. */
static const char *caption_of(const panel *p, const sheet *s) {
    const char *parts[3];
    size_t count = 0;
    if (p->count > 1)
        parts[count++] = s->in->label;
    if (s->in->modes.count > 1)
        parts[count++] = mrf_format(p->canvas->arena, "mode %zu", s->map.mode + 1);
    if (s->view->caption)
        parts[count++] = s->view->caption;
    return count ? mrf_join(p->canvas->arena, parts, count, MRF_COUNT(parts)) : "";
}

mrf_status draw_grids(panel *p) {
    canvas *c = p->canvas;
    sheet_list list = {0};
    for (size_t i = 0; i < p->count; i++)
        MRF_TRY(add_sheets(p, &p->inputs[i], &list));
    const sheet *sheets = list.items;
    size_t count = list.count;
    if (count == 0)
        return MRF_NO_MEMORY(p->t->cx);
    bool shared = share_a_key(sheets, count);
    box room = count > 1 ? (box){0, 0, 130, 130} : frame_within(p->area);
    key k = shared ? sheet_key(c->arena, sheets) : (key){0};
    box tile = tile_for(sheets, count, room);
    double heading =
        (*caption_of(p, sheets) || !shared ? CAPTION_LINE : 0) + (shared ? 0 : KEY_LINE);
    tile.height += heading;
    tiling tiles = panel_tile_by(p, tile, count, count == 4 ? 2 : 3, &k);
    for (size_t i = 0; i < count; i++) {
        box cell = tile_at(&tiles, i);
        room.x = cell.x + LEFT_MARGIN;
        room.y = cell.y + heading + TOP_MARGIN;
        draw_sheet(p, fit_view(room, sheets[i].view), &sheets[i]);
        box line = {room.x, cell.y, cell.width - LEFT_MARGIN, 0};
        const input named = {.label = caption_of(p, &sheets[i])};
        if (*named.label)
            panel_caption(p, line, &named);
        line.y += CAPTION_LINE;
        k = shared ? (key){0} : sheet_key(c->arena, &sheets[i]);
        key_draw(c, &k, line);
    }
    return MRF_OK;
}
