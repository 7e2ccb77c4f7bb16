/* A grid's geometry: its boundary, its mask and its neighbours. A space of no size takes one from
 * those files. */
#include "base/number.h"
#include "field/names.h"
#include "io/input/align.h"
#include "io/input/side.h"

static mrf_status read_mask(mrf_shape *shape, const char *path) {
    mrf_space *space = shape->space;

    mrf_document mask;
    MRF_TRY(mrf_read_side_field(shape, (mrf_side_file){"mask", path, .kind = MRF_GRID}, &mask));
    if (mask.space->kind != MRF_GRID)
        return MRF_BAD_FILE(&mask, 0, "it holds a network, and a mask is a grid");
    if (space->rows && (mask.space->rows != space->rows || mask.space->columns != space->columns))
        return MRF_BAD_FILE(&mask, 0,
                            "the mask is %u x %u, and the grid is %u x %u; give them one "
                            "size",
                            mask.space->rows, mask.space->columns, space->rows, space->columns);
    space->rows = mask.space->rows;
    space->columns = mask.space->columns;
    size_t inside = 0, sites = mrf_sites(space);
    uint8_t *outside = MRF_NEW(shape->cx->arena, uint8_t, sites);
    if (!outside)
        return MRF_NO_MEMORY(shape->cx);
    for (size_t i = 0; i < sites; i++) {
        outside[i] = mrf_is_outside(space, i) || !(mask.data.values[i] > 0);
        inside += !outside[i];
    }
    mrf_release(mask.data.values);
    space->outside = inside < sites ? outside : NULL;
    return inside ? MRF_OK
                  : MRF_BAD_FILE(&mask, 0, "the mask leaves no pixel; those inside are above 0");
}

/* Nodes that are all numbers are pixels, counted from 1, or from 0 if there is a node 0. Returns
 * the count of pixels that they need; 0 if they are not numbers. */
static size_t place_by_number(const mrf_space *graph, uint32_t *place) {
    uint64_t least = 1, most = 0, number;
    mrf_numeral room;
    for (uint32_t i = 0; i < graph->nodes; i++) {
        if (!mrf_scan_whole(mrf_node_name(graph, i, &room), MRF_MAX_PIXELS - 1, &number))
            return 0;
        place[i] = (uint32_t)number;
        if (number < least)
            least = number;
        if (number > most)
            most = number;
    }
    for (uint32_t i = 0; i < graph->nodes; i++)
        place[i] -= (uint32_t)least;
    return most + 1 - least;
}

static mrf_status join_by_key(const mrf_shape *shape, const mrf_document *doc,
                              const mrf_document *graph, uint32_t **place, bool *joined) {
    const mrf_keys *keys = &doc->keys;
    const mrf_key_column *key;
    bool by_place = !graph->omits_isolates && !graph->space->names;
    MRF_TRY(mrf_choose_key(shape->cx, doc->name, keys, graph->space, by_place, &key));
    for (const mrf_key_column *other = keys->items; other && other < keys->items + keys->count;
         other++)
        if (other != key && other->look != MRF_ROW_NUMBERS)
            mrf_warn(shape->cx, "%s: the column '%s' is ignored", doc->name, other->label);
    if (!(*joined = key != NULL)) {
        if (keys->count > 0)
            mrf_warn(
                shape->cx,
                "%s: no column matches the nodes of %s, so its rows are taken for them in order",
                doc->name, graph->name);
        return MRF_OK;
    }
    mrf_space sites = {.nodes = (uint32_t)keys->rows, .names = key->names};
    mrf_names names = mrf_names_new(shape->cx->arena);
    for (uint32_t i = 0; i < sites.nodes; i++)
        if (mrf_names_add(&names, key->names[i]) != i)
            return MRF_BAD_FILE(doc, 0, "the name '%.60s' comes twice; give each site its own",
                                key->names[i]);
    mrf_match match = mrf_match_names(shape->cx->arena, graph->space, &sites);
    bool holds = match.found == graph->space->nodes;
    return mrf_match_nodes(shape->cx, graph->name, graph->space, &sites,
                           !graph->omits_isolates && !holds, place);
}

static mrf_status place_pixels(mrf_shape *shape, const mrf_document *doc, const mrf_document *graph,
                               uint32_t **place) {
    mrf_space *space = shape->space;
    bool joined;
    MRF_TRY(join_by_key(shape, doc, graph, place, &joined));
    if (joined)
        return MRF_OK;
    if (!(*place = MRF_NEW(shape->cx->arena, uint32_t, graph->space->nodes)))
        return MRF_NO_MEMORY(shape->cx);
    size_t needed = place_by_number(graph->space, *place);
    if (!needed && graph->omits_isolates && space->rows)
        return MRF_BAD_FILE(graph, 0,
                            "its nodes have names, and the data's have none; number the "
                            "pixels by rows from 1, or give the data a first column of names");
    if (!needed) {
        *place = NULL;
        needed = graph->space->nodes;
    }
    if (!space->rows) {
        space->rows = (uint32_t)needed;
        space->columns = 1;
    }
    if (needed == 0 || needed > mrf_sites(space) ||
        (!graph->omits_isolates && needed != mrf_sites(space)))
        return MRF_BAD_FILE(graph, 0, "it is a graph of %zu pixels, and the grid has %zu", needed,
                            mrf_sites(space));
    return MRF_OK;
}

static mrf_status read_links(mrf_shape *shape, const mrf_document *doc, const char *path) {

    mrf_document graph;
    uint32_t *place;
    MRF_TRY(mrf_read_side_field(shape, (mrf_side_file){"neighbours", path, .kind = MRF_NETWORK},
                                &graph));
    if (graph.space->kind != MRF_NETWORK)
        return MRF_BAD_FILE(&graph, 0, "it holds a grid; {neighbours} wants 4, 8 or a graph");
    MRF_TRY(place_pixels(shape, doc, &graph, &place));
    size_t listed = graph.data.ties.count;
    mrf_move_ties(&graph.data.ties, place, false, false);
    for (size_t i = 0; i < graph.data.ties.count; i++)
        if (mrf_from(graph.data.ties.dyads[i]) == mrf_to(graph.data.ties.dyads[i]))
            return MRF_BAD_FILE(&graph, 0, "a pixel is numbered in two ways, as 7 and 07 are");
    if (graph.space->directed && listed != 2 * graph.data.ties.count)
        mrf_warn(shape->cx, "%s: neighbours have no direction, so each link goes both ways",
                 graph.name);
    shape->space->links = graph.data.ties;
    shape->space->neighbours = 0;
    shape->space->periodic = false;
    return MRF_OK;
}

mrf_status mrf_shape_grid(mrf_shape *shape, const mrf_document *doc) {
    const mrf_overlay *o = &shape->options->overlay;
    mrf_space *space = shape->space;
    if (o->rows && (o->rows != space->rows || o->columns != space->columns)) {
        if (doc->header.content == MRF_FIELDS || space->outside || space->links.count)
            return MRF_BAD_FILE(doc, 0,
                                "the grid is %u x %u, and {size} says %u x %u; leave it out",
                                space->rows, space->columns, o->rows, o->columns);
        space->rows = o->rows;
        space->columns = o->columns;
    }
    if (o->periodic)
        space->periodic = o->periodic == MRF_YES;
    if (o->neighbours) {
        space->neighbours = o->neighbours;
        space->links = (mrf_ties){.arena = shape->cx->arena};
    }
    if (o->mask_path)
        MRF_TRY(read_mask(shape, o->mask_path));
    return o->links_path ? read_links(shape, doc, o->links_path) : MRF_OK;
}
