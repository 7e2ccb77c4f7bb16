/* Grids: labels, grey levels and probabilities. */
#include "panel.h"

#include "../summarize/maps.h"
#include "base/numeric.h"
#include "base/text.h"

enum { MOST_DRAWN = 2048, BAR_STEPS = 256, BAR_WIDTH = 8, BAR_ROOM = 56, CAPTION_LINE = 12 };

/* How values become colours: labels one by one, or else along a scale of greys. */
typedef struct {
    const double *labels;
    size_t label_count;
    axis scale;
} palette;

static colour grey_at(double share) {
    return 0x010101 * (colour)lround(0x1a + (0xff - 0x1a) * mrf_clamp(share, 0, 1));
}

static colour colour_of(const palette *p, double value) {
    if (isnan(value))
        return p->label_count > 2 ? PAPER : colour_numbered(1);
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
} sheet;

static void choose_palette(sheet *s) {
    const mrf_average *m = s->in->mean;
    axis *scale = &s->palette.scale;
    *scale = axis_new(s->map.caption);
    for (size_t i = 0; i < mrf_sites(m->space); i++)
        axis_include(scale, s->values[i]);
    if (s->map.kind == MAP_LABELS && m->labels <= COLOURS) {
        s->palette.labels = m->label;
        s->palette.label_count = m->labels;
        scale->low = m->label[0];
        scale->high = m->label[m->labels - 1];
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
    bool gaps = false;
    for (size_t i = 0; i < mrf_sites(s->in->mean->space); i++)
        gaps |= isnan(s->values[i]);
    if (gaps)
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

/* A large grid is shown by every so many of its pixels. */
static void draw_pixels(canvas *c, box frame, const sheet *s) {
    const mrf_space *space = s->in->mean->space;
    size_t rows = mrf_min(space->rows, MOST_DRAWN), columns = mrf_min(space->columns, MOST_DRAWN);
    colour *pixels = MRF_NEW(c->arena, colour, rows * columns);
    if (!pixels)
        return;
    for (size_t i = 0; i < rows; i++)
        for (size_t j = 0; j < columns; j++)
            pixels[i * columns + j] = colour_of(
                &s->palette,
                s->values[i * space->rows / rows * space->columns + j * space->columns / columns]);
    canvas_image(c, frame, pixels, rows, columns);
    mrf_release(pixels);
}

/* Pixels are square, unless that would leave a strip too thin to see. */
static box fit_pixels(box room, const mrf_space *space) {
    double side = fmin(room.width / space->columns, room.height / space->rows);
    return (box){room.x, room.y, fmax(side * space->columns, 16), fmax(side * space->rows, 16)};
}

static void draw_sheet(const panel *p, box frame, const sheet *s) {
    const mrf_space *space = s->in->mean->space;
    axis x = {panel_axis(p, HORIZONTAL, "column").label, 0.5, space->columns + 0.5, .whole = true};
    axis y = {panel_axis(p, VERTICAL, "row").label, space->rows + 0.5, 0.5, .whole = true};
    draw_pixels(p->canvas, frame, s);
    axes_draw(p->canvas, frame, &x, &y);
    outline(p->canvas, frame);
    if (s->palette.label_count == 0)
        draw_bar(p->canvas,
                 (box){frame.x + frame.width + BAR_ROOM - BAR_WIDTH, frame.y, BAR_WIDTH,
                       fmax(frame.height, 50)},
                 &s->palette.scale);
}

/* One grid of labels is shown as it is. */
static mrf_status add_sheets(const panel *p, const input *in, sheet *sheets, size_t *count) {
    grid_map maps[MRF_MAX_LABELS] = {{MAP_LABELS, NAN, "value"}};
    size_t map_count = 1;
    if (in->mean->fields > 1 || in->mean->labels == 0 || p->t->options.summary.map)
        MRF_TRY(maps_choose(p->t, in, maps, &map_count));
    for (size_t m = 0; m < map_count; m++) {
        sheet *s = &sheets[(*count)++];
        *s = (sheet){
            in, maps[m], MRF_NEW(p->canvas->arena, double, mrf_sites(in->mean->space)), {0}};
        if (!s->values)
            return MRF_NO_MEMORY(p->t->cx);
        map_fill(in->mean, &s->map, s->values);
        choose_palette(s);
    }
    return MRF_OK;
}

/* The size of a tile that holds any of the sheets, with a frame no larger than `room`. */
static box tile_for(const sheet *sheets, size_t count, box room) {
    box tile = {0};
    for (const sheet *s = sheets; s < sheets + count; s++) {
        box frame = fit_pixels(room, s->in->mean->space);
        bool bar = s->palette.label_count == 0;
        tile.width = fmax(tile.width, frame.width + (bar ? BAR_ROOM : 0));
        tile.height = fmax(tile.height, fmax(frame.height, bar ? 30 : 0));
    }
    tile.width += LEFT_MARGIN + RIGHT_MARGIN;
    tile.height += TOP_MARGIN + BOTTOM_MARGIN;
    return tile;
}

mrf_status draw_grids(panel *p) {
    canvas *c = p->canvas;
    sheet *sheets = MRF_NEW(c->arena, sheet, p->count * MRF_MAX_LABELS);
    size_t count = 0;
    MRF_TRY(mrf_check_memory(p->t->cx));
    for (size_t i = 0; i < p->count; i++)
        MRF_TRY(add_sheets(p, &p->inputs[i], sheets, &count));
    box room = count > 1 ? (box){0, 0, 130, 130} : frame_within(p->area);
    key k = count > 1 ? (key){0} : sheet_key(c->arena, sheets);
    box tile = tile_for(sheets, count, room);
    double heading = count > 1 ? CAPTION_LINE + KEY_LINE : 0;
    tile.height += heading;
    tiling tiles = panel_tile_by(p, tile, count, count == 4 ? 2 : 3, &k);
    for (size_t i = 0; i < count; i++) {
        box cell = tile_at(&tiles, i);
        room.x = cell.x + LEFT_MARGIN;
        room.y = cell.y + heading + TOP_MARGIN;
        draw_sheet(p, fit_pixels(room, sheets[i].in->mean->space), &sheets[i]);
        if (count == 1)
            break;
        k = sheet_key(c->arena, &sheets[i]);
        key_draw(c, &k, (box){room.x, cell.y + CAPTION_LINE, cell.width - LEFT_MARGIN, 0});
        if (p->count > 1)
            panel_caption(p, (box){room.x, cell.y, cell.width - LEFT_MARGIN, 0}, sheets[i].in);
    }
    return MRF_OK;
}
