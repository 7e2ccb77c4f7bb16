/* Sites at their coordinates. Each colours the ground that is nearest to it, out to a radius, which
 * makes hexagons and squares of lattices and dots of scattered sites. */
#include "views.h"

#include "base/numeric.h"
#include "base/text.h"
#include "field/proximity.h"
#include "io/table/arrangement.h"

enum {
    LONGER_SIDE = 1000, /* in dots */
    SEAMED = 24,        /* dots between a lattice's sites, from which their edges are drawn */
};

/* As shares of the distance between neighbours, the radii that reach a cell's corners. */
static const double HEXAGON = 0.58, SQUARE = 0.71;

typedef struct {
    const mrf_site_table *table;
    mrf_point_tree tree;
    double scale[3];
    double spacing, radius;
    bool flat, is_lattice;
} ground;

/* Doubled coordinates are hexagons if they were given a hexagon's neighbours. */
static bool has_hexagons(mrf_arena *arena, const mrf_space *space) {
    uint32_t *degree = MRF_NEW(arena, uint32_t, space->rows);
    size_t most = 0;
    for (size_t i = 0; degree && i < space->links.count; i++) {
        most = mrf_max(most, ++degree[mrf_from(space->links.dyads[i])]);
        most = mrf_max(most, ++degree[mrf_to(space->links.dyads[i])]);
    }
    return most == 5 || most == 6;
}

static ground survey(mrf_arena *arena, const mrf_space *space) {
    const mrf_site_table *table = space->table;
    mrf_arrangement a = mrf_arrange(arena, table, false);
    bool stretched = a.alignment == MRF_STAGGERED && has_hexagons(arena, space);
    ground g = {table, .scale = {1, 1, 1}, .flat = a.flat};
    for (unsigned k = 0; stretched && k < 3; k++)
        g.scale[k] = a.scale[k];
    g.tree = mrf_tree_of_sites(arena, space, g.scale);
    if (mrf_arena_failed(arena))
        return g;
    g.spacing = mrf_usual_distance(arena, &g.tree);
    g.is_lattice = mrf_ring_reach(arena, &g.tree, 0) > 0;
    g.radius = g.spacing * (g.flat && mrf_ring_reach(arena, &g.tree, 6) > 0 ? HEXAGON : SQUARE);
    return g;
}

static axis extent_of(const ground *g, unsigned k) {
    axis a = axis_new(k < g->table->axes ? g->table->axis_names[k] : NULL);
    for (size_t i = 0; i < g->tree.count; i++) {
        axis_include(&a, g->tree.spots[i].at[k] - g->radius);
        axis_include(&a, g->tree.spots[i].at[k] + g->radius);
    }
    axis_pad(&a, 0.01);
    return a;
}

/* The level of the site that is nearest to the middle. */
static double middle_level(const ground *g, unsigned k) {
    axis a = extent_of(g, k);
    double middle = (a.low + a.high) / 2, level = INFINITY;
    for (size_t i = 0; i < g->tree.count; i++)
        if (fabs(g->tree.spots[i].at[k] - middle) < fabs(level - middle))
            level = g->tree.spots[i].at[k];
    return level;
}

/* By dot, the squares of its distances to the two nearest sites, in dots. */
typedef struct {
    float nearest, next;
} claim;

static void claim_dots(view *v, claim *claims, mrf_point at, double radius, uint32_t pixel) {
    size_t left = (size_t)fmax(at.x - radius, 0),
           right = (size_t)fmin(at.x + radius + 1, (double)v->columns);
    size_t top = (size_t)fmax(at.y - radius, 0),
           bottom = (size_t)fmin(at.y + radius + 1, (double)v->rows);
    for (size_t i = top; i < bottom; i++)
        for (size_t j = left; j < right; j++) {
            double x = (double)j + 0.5 - at.x, y = (double)i + 0.5 - at.y;
            float square = (float)(x * x + y * y);
            claim *c = &claims[i * v->columns + j];
            if (square > radius * radius || square == c->nearest)
                continue;
            c->next = fminf(c->next, fmaxf(c->nearest, square));
            if (square < c->nearest) {
                c->nearest = square;
                v->shown[i * v->columns + j] = pixel;
            }
        }
}

static void paint(mrf_arena *arena, const ground *g, const unsigned axes[3], double level,
                  view *v) {
    double unit = LONGER_SIDE / fmax(v->width, v->height); /* dots */
    v->columns = (size_t)fmax(round(unit * v->width), 1);
    v->rows = (size_t)fmax(round(unit * v->height), 1);
    size_t dots = v->rows * v->columns;
    claim *claims = MRF_NEW(arena, claim, dots);
    if (!(v->shown = MRF_NEW(arena, uint32_t, dots)) || !claims)
        return;
    for (size_t i = 0; i < dots; i++) {
        claims[i] = (claim){INFINITY, INFINITY};
        v->shown[i] = NO_SITE;
    }
    for (const mrf_spot *s = g->tree.spots; s < g->tree.spots + g->tree.count; s++) {
        mrf_point at = {(double)v->columns * axis_share(&v->x, s->at[axes[0]]),
                        (double)v->rows * (1 - axis_share(&v->y, s->at[axes[1]]))};
        if (fabs(s->at[axes[2]] - level) <= g->radius)
            claim_dots(v, claims, at, fmax(unit * g->radius, 2), s->pixel);
    }
    for (size_t i = 0; i < dots && g->is_lattice && unit * g->spacing >= SEAMED; i++)
        if (claims[i].next - claims[i].nearest < 2 * unit * g->spacing)
            v->shown[i] = NO_SITE;
    mrf_release(claims);
}

static void unscale(axis *a, double scale) {
    a->low /= scale;
    a->high /= scale;
}

static view view_along(mrf_arena *arena, const ground *g, const unsigned axes[3]) {
    view v = {.x = extent_of(g, axes[0]), .y = extent_of(g, axes[1])};
    double level = middle_level(g, axes[2]);
    v.width = v.x.high - v.x.low;
    v.height = v.y.high - v.y.low;
    if (mrf_heads_rows(v.y.label))
        v.y = (axis){.label = v.y.label, .low = v.y.high, .high = v.y.low};
    paint(arena, g, axes, level, &v);
    unscale(&v.x, g->scale[axes[0]]);
    unscale(&v.y, g->scale[axes[1]]);
    if (!g->flat)
        v.caption = mrf_format(arena, "%s near %.4g", g->table->axis_names[axes[2]], level);
    return v;
}

size_t views_of_spots(mrf_arena *arena, const mrf_space *space, view views[MOST_VIEWS]) {
    ground g = survey(arena, space);
    size_t count = g.flat ? 1 : MOST_VIEWS;
    for (size_t k = 0; k < count && !mrf_arena_failed(arena); k++)
        views[k] = view_along(arena, &g, view_axes[k]);
    return count;
}
