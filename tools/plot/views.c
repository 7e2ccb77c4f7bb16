#include "views.h"

#include "base/numeric.h"
#include "base/text.h"
#include "field/lattice.h"
#include "io/formats/nifti.h"
#include "io/table/arrangement.h"

enum { MOST_DRAWN = 2048 };

const unsigned view_axes[MOST_VIEWS][3] = {{0, 1, 2}, {0, 2, 1}, {1, 2, 0}};

/* One of a grid's directions. */
typedef struct {
    const char *name;
    size_t count, stride;
    double first, step; /* of its numbers, from pixel 0 */
    double side;        /* of a pixel */
    bool runs_down;     /* when it is upright */
} side;

/* A grid's first row may be the table's greatest y. */
static void name_by_table(mrf_arena *arena, const mrf_site_table *table, side sides[3]) {
    mrf_arrangement a = mrf_arrange(arena, table, false);
    for (unsigned k = 0; k < table->axes && k < 3; k++) {
        side *s = &sides[k];
        const mrf_lines *lines = &a.lines[k];
        if (lines->count == 0 || lines->count != s->count)
            continue;
        *s = (side){table->axis_names[k],
                    s->count,
                    s->stride,
                    lines->first,
                    lines->step,
                    s->count > 1 ? lines->step : a.lines[!k].step,
                    mrf_heads_rows(table->axis_names[k])};
        bool turned = false;
        for (size_t i = 0; i < table->count; i++)
            turned |= mrf_line_of(lines, table->places[i * table->axes + k]) !=
                      table->pixel[i] / s->stride % s->count;
        if (turned) {
            s->first += s->step * (double)(s->count - 1);
            s->step = -s->step;
        }
    }
}

static void find_sides(mrf_arena *arena, const mrf_space *space, side sides[3]) {
    size_t height = mrf_height(space);
    sides[0] = (side){"column", space->columns, 1, 1, 1, 1, false};
    sides[1] = (side){"row", height, space->columns, 1, 1, 1, !space->geometry};
    sides[2] = (side){"slice", mrf_depth(space), height * space->columns, 1, 1, 1, false};
    for (unsigned k = 0; space->geometry && k < 3; k++) {
        double length = space->geometry[MRF_NIFTI_PIXDIM + 1 + k];
        sides[k].side = length > 0 && isfinite(length) ? length : 1;
    }
    if (space->table && space->table->axes)
        name_by_table(arena, space->table, sides);
}

static axis axis_along(const side *s, bool backwards) {
    double near = s->first - s->step / 2, far = near + s->step * (double)s->count;
    double low = fmin(near, far), high = fmax(near, far);
    return (axis){s->name, backwards ? high : low, backwards ? low : high,
                  .whole = s->first == floor(s->first) && s->step == floor(s->step)};
}

/* A large grid is shown by every so many of its pixels. */
static size_t offset_of(const side *s, size_t dot, size_t dots, bool falling) {
    size_t line = dot * s->count / dots;
    return s->stride * (falling == (s->step > 0) ? s->count - 1 - line : line);
}

static view slice_through(mrf_arena *arena, const mrf_space *space, const side *across,
                          const side *up, const side *into) {
    size_t middle = into->count / 2;
    view v = {.x = axis_along(across, false),
              .y = axis_along(up, up->runs_down),
              .width = across->side * (double)across->count,
              .height = up->side * (double)up->count,
              .rows = mrf_min(up->count, MOST_DRAWN),
              .columns = mrf_min(across->count, MOST_DRAWN)};
    if (space->slices)
        v.caption =
            mrf_format(arena, "%s = %.6g", into->name, into->first + into->step * (double)middle);
    v.shown = MRF_NEW(arena, uint32_t, v.rows * v.columns);
    for (size_t i = 0; v.shown && i < v.rows; i++)
        for (size_t j = 0; j < v.columns; j++) {
            size_t pixel = middle * into->stride + offset_of(up, i, v.rows, !up->runs_down) +
                           offset_of(across, j, v.columns, false);
            v.shown[i * v.columns + j] = mrf_is_outside(space, pixel) ? NO_SITE : (uint32_t)pixel;
        }
    return v;
}

static view lay_out(mrf_arena *arena, const mrf_space *space) {
    view v = {axis_new(NULL), axis_new(NULL),
              .nodes = mrf_place_nodes(arena, space->rows, &space->links, 0.8)};
    for (uint32_t i = 0; v.nodes && i < space->rows; i++)
        for (int sign = -1; sign <= 1; sign += 2) {
            axis_include(&v.x, v.nodes[i].x + sign * 0.5);
            axis_include(&v.y, v.nodes[i].y + sign * 0.5);
        }
    v.width = v.x.high - v.x.low;
    v.height = v.y.high - v.y.low;
    return v;
}

size_t views_make(mrf_arena *arena, const mrf_space *space, view views[MOST_VIEWS]) {
    if (mrf_is_list(space) && space->table && space->table->axes)
        return views_of_spots(arena, space, views);
    if (mrf_is_list(space)) {
        views[0] = lay_out(arena, space);
        return 1;
    }
    side sides[3];
    size_t count = space->slices ? MOST_VIEWS : 1;
    find_sides(arena, space, sides);
    for (size_t k = 0; k < count; k++)
        views[k] = slice_through(arena, space, &sides[view_axes[k][0]], &sides[view_axes[k][1]],
                                 &sides[view_axes[k][2]]);
    return count;
}
