#include "io/input/distance.h"

#include "field/proximity.h"
#include "io/bytes/limits.h"
#include "io/table/arrangement.h"
#include "io/table/heading.h"

#include <math.h>

/* The edge of within(R) belongs to it, whatever the last digits say. */
static const double ROUNDING = 1e-9;
/* A reach cuts through a lattice's ring if so much more would add such a share of links. Among
 * random points it adds 3% at most. */
static const double LITTLE_MORE = 1.01, MANY_MORE = 0.1;
/* Lone sites are no surprise at a region's edge, up to this share. */
static const double MANY_LONE = 0.1;

#define OTHER_RULES "{neighbours within(R)} or {neighbours nearest(K)}"

typedef struct {
    const mrf_shape *shape;
    mrf_arena *scratch;
    mrf_point_tree tree;
    mrf_ties *links;
} linker;

mrf_status mrf_check_neighbours(const mrf_shape *shape, unsigned count, bool flat, bool hexagons) {
    bool for_flat = count == 4 || count == 8;
    if (flat == for_flat || (hexagons && count == 6))
        return MRF_OK;
    return MRF_REFUSE(shape->cx, "%s is %s, so {neighbours} cannot be %u; give %s", shape->name,
                      flat ? "flat" : "a volume", count, flat ? "4 or 8" : "6, 18 or 26");
}

static mrf_status plant_tree(linker *l, const double scale[3]) {
    const mrf_space *space = l->shape->space;
    if (!space->table && mrf_sites(space) > MRF_MAX_TIES)
        return MRF_FAIL(l->shape->cx, "%s: %zu pixels are too many to link by distance; crop them",
                        l->shape->name, mrf_sites(space));
    l->tree = mrf_tree_of_sites(l->scratch, space, scale);
    return mrf_check_memory(l->shape->cx);
}

static mrf_status check_fit(const linker *l, bool fits) {
    if (fits)
        return mrf_check_memory(l->shape->cx);
    return MRF_FAIL(l->shape->cx,
                    "%s: its sites would have more than the limit of %d links; give fewer "
                    "{neighbours}",
                    l->shape->name, MRF_MAX_TIES);
}

static mrf_status link_within(const linker *l, double radius) {
    const mrf_shape *shape = l->shape;
    MRF_TRY(
        check_fit(l, mrf_link_within(&l->tree, radius * (1 + ROUNDING), MRF_MAX_TIES, l->links)));
    size_t count = l->links->count;
    if (count == 0)
        return MRF_FAIL(shape->cx,
                        "%s: no two sites are within %g, and the usual distance to the nearest is "
                        "%.4g; give a greater {neighbours within(R)}",
                        shape->name, radius, mrf_usual_distance(l->scratch, &l->tree));
    size_t more = mrf_count_within(&l->tree, radius * LITTLE_MORE, 2 * count) - count;
    if ((double)more > MANY_MORE * (double)count)
        mrf_warn(shape->cx,
                 "%s: many pairs of sites are only just over %g apart, perhaps by rounding; "
                 "{neighbours within(%.4g)} takes them in",
                 shape->name, radius, radius * LITTLE_MORE * LITTLE_MORE);
    return MRF_OK;
}

static mrf_status link_nearest(const linker *l, unsigned count) {
    size_t tied;
    MRF_TRY(check_fit(l, mrf_link_nearest(&l->tree, count, MRF_MAX_TIES, l->links, &tied)));
    if (tied > 0)
        mrf_warn(l->shape->cx,
                 "%s: sites whose nearest %u were chosen among others as near, which "
                 "{neighbours within(R)} would treat alike: %zu",
                 l->shape->name, count, tied);
    return MRF_OK;
}

/* In a list, a site's pixel is its row. */
static mrf_status refuse_repeats(const linker *l) {
    mrf_near nearest;
    for (size_t i = 0; i < l->tree.count; i++)
        if (mrf_find_nearest(&l->tree, i, 1, &nearest) && nearest.square == 0) {
            mrf_dyad rows =
                mrf_dyad_of(false, l->tree.spots[i].pixel, l->tree.spots[nearest.spot].pixel);
            return MRF_FAIL(l->shape->cx,
                            "%s: sites %u and %u, in the order of the rows, have the same place; "
                            "give each site one row, or allow that with " OTHER_RULES,
                            l->shape->name, mrf_from(rows) + 1, mrf_to(rows) + 1);
        }
    return MRF_OK;
}

static mrf_status link_scattered(const linker *l) {
    MRF_TRY(check_fit(l, mrf_link_unobstructed(&l->tree, MRF_MAX_TIES, l->links)));
    mrf_warn(l->shape->cx,
             "%s: the sites are on no even lattice, so two are neighbours where no other lies "
             "between them, which gives a site %.1f on average; " OTHER_RULES " says otherwise",
             l->shape->name, 2 * (double)l->links->count / (double)l->tree.count);
    return MRF_OK;
}

static mrf_status link_rings(const linker *l, const mrf_arrangement *a, unsigned count) {
    const mrf_shape *shape = l->shape;
    if (count)
        MRF_TRY(mrf_check_neighbours(shape, count, a->flat, true));
    MRF_TRY(refuse_repeats(l));
    double reach = mrf_ring_reach(l->scratch, &l->tree, count);
    if (reach == 0 && count)
        return MRF_REFUSE(shape->cx,
                          "%s: its sites are on no lattice where each has %u neighbours; leave out "
                          "{neighbours}, or give " OTHER_RULES,
                          shape->name, count);
    if (reach == 0)
        return link_scattered(l);
    if (a->doubled && !count)
        mrf_warn(shape->cx,
                 "%s: every other place has a site, so they are taken for hexagons with doubled "
                 "coordinates; {neighbours 6} says so, and {neighbours 4} says squares",
                 shape->name);
    return check_fit(l, mrf_link_within(&l->tree, reach, MRF_MAX_TIES, l->links));
}

static void warn_of_lone(const linker *l) {
    bool *linked = MRF_NEW(l->scratch, bool, mrf_sites(l->shape->space));
    size_t lone = 0;
    for (size_t i = 0; linked && i < l->links->count; i++)
        linked[mrf_from(l->links->dyads[i])] = linked[mrf_to(l->links->dyads[i])] = true;
    for (size_t i = 0; linked && i < l->tree.count; i++)
        lone += !linked[l->tree.spots[i].pixel];
    if ((double)lone > MANY_LONE * (double)l->tree.count)
        mrf_warn(l->shape->cx, "%s: %zu of its %zu sites have no neighbour; see " OTHER_RULES,
                 l->shape->name, lone, l->tree.count);
}

static void warn_of_degrees(const mrf_shape *shape) {
    const mrf_site_table *table = shape->space->table;
    if (table && (mrf_heading_mentions(table->axis_names[0], "lat|latitude") ||
                  mrf_heading_mentions(table->axis_names[1], "lat|latitude")))
        mrf_warn(shape->cx,
                 "%s: a degree of longitude is taken to be as long as one of latitude; away from "
                 "the equator, project the coordinates first",
                 shape->name);
}

static mrf_status link_sites(linker *l) {
    const mrf_overlay *o = &l->shape->options->overlay;
    mrf_arrangement a = {.scale = {1, 1, 1}};
    if (o->within == 0 && !o->nearest)
        a = mrf_arrange(l->scratch, l->shape->space->table, o->neighbours && o->neighbours != 6);
    MRF_TRY(plant_tree(l, a.scale));
    if (o->within > 0)
        MRF_TRY(link_within(l, o->within));
    else
        MRF_TRY(o->nearest ? link_nearest(l, o->nearest) : link_rings(l, &a, o->neighbours));
    if (a.alignment == MRF_UNALIGNED)
        warn_of_degrees(l->shape);
    warn_of_lone(l);
    return mrf_check_memory(l->shape->cx);
}

mrf_status mrf_link_by_distance(const mrf_shape *shape) {
    mrf_space *space = shape->space;
    if (space->table ? !space->table->axes : mrf_is_list(space))
        return MRF_REFUSE(shape->cx, "the sites of %s have no coordinates to measure distances by",
                          shape->name);
    if (space->periodic)
        return MRF_REFUSE(
            shape->cx, "neighbours by distance do not wrap around; leave out {boundary periodic}");
    space->links = (mrf_ties){.arena = shape->cx->arena};
    space->neighbours = 0;
    linker l = {shape, mrf_arena_new(shape->cx->arena), .links = &space->links};
    mrf_status status = link_sites(&l);
    mrf_arena_free(l.scratch);
    return status;
}
