/* A grid's geometry: its boundary, its mask and its neighbours. A space of no size takes one from
 * those files. */
#include "base/number.h"
#include "field/names.h"
#include "io/formats/nifti.h"
#include "io/input/align.h"
#include "io/input/distance.h"
#include "io/input/same_sites.h"
#include "io/input/side.h"
#include "io/table/arrangement.h"
#include "io/table/keys.h"

static const char *size_text(mrf_arena *arena, uint32_t rows, uint32_t columns, uint32_t slices) {
    return slices ? mrf_format(arena, "%u x %u x %u", rows / slices, columns, slices)
                  : mrf_format(arena, "%u x %u", rows, columns);
}

static const char *size_of(mrf_arena *arena, const mrf_space *space) {
    return size_text(arena, space->rows, space->columns, space->slices);
}

static void set_size(mrf_space *space, uint32_t rows, uint32_t columns, uint32_t slices) {
    if (slices && !space->slices && space->neighbours)
        space->neighbours = 6;
    space->rows = rows;
    space->columns = columns;
    space->slices = slices;
}

/* A plain matrix or image may be the slices of a volume, one under another. */
static bool may_have_size(const mrf_space *space, uint32_t rows, uint32_t columns,
                          uint32_t slices) {
    return space->rows == rows && space->columns == columns &&
           (space->slices == slices || (!space->slices && !space->table));
}

static mrf_status apply_size(const mrf_shape *shape, const mrf_document *doc) {
    const mrf_overlay *o = &shape->options->overlay;
    mrf_space *space = shape->space;
    mrf_arena *arena = shape->cx->arena;
    bool fixed = doc->header.content == MRF_FIELDS || space->outside || space->links.count ||
                 space->table || space->slices;
    if (fixed && !may_have_size(space, o->rows, o->columns, o->slices))
        return MRF_BAD_FILE(doc, 0, "the grid is %s, and {size} says %s; leave it out",
                            size_of(arena, space),
                            size_text(arena, o->rows, o->columns, o->slices));
    set_size(space, o->rows, o->columns, o->slices);
    return MRF_OK;
}

static mrf_status fit_mask(const mrf_shape *shape, const mrf_document *mask) {
    mrf_space *space = shape->space;
    const mrf_space *own = mask->space;
    mrf_arena *arena = shape->cx->arena;
    if (own->kind != MRF_GRID)
        return MRF_BAD_FILE(mask, 0, "it holds a network, and a mask is a grid");
    if (own->channels)
        return MRF_BAD_FILE(mask, 0, "it has %u channels, and a mask has one", own->channels);
    if (!space->rows)
        set_size(space, own->rows, own->columns, own->slices);
    if (!may_have_size(own, space->rows, space->columns, space->slices))
        return MRF_BAD_FILE(mask, 0, "the mask is %s, and the grid is %s; give them one size",
                            size_of(arena, own), size_of(arena, space));
    if (!mrf_placed_alike(space, own))
        mrf_warn(shape->cx,
                 "%s: its voxels lie elsewhere than the data's, and are matched by their indices; "
                 "resample it if that is wrong",
                 mask->name);
    if (!space->geometry)
        space->geometry = own->geometry;
    return mrf_check_same_sites(mask, space, shape->name, false);
}

static mrf_status read_mask(mrf_shape *shape, const char *path) {
    mrf_space *space = shape->space;
    mrf_document mask;
    MRF_TRY(mrf_read_side_field(shape, (mrf_side_file){"mask", path, .kind = MRF_GRID}, &mask));
    MRF_TRY(fit_mask(shape, &mask));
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

/* The columns of the file, or else the names that a stream has kept. */
static mrf_keys keys_of(const mrf_document *doc, const mrf_site_table *table,
                        mrf_key_column *room) {
    if (doc->keys.rows || !table || !table->names)
        return doc->keys;
    *room = (mrf_key_column){.label = table->key, .names = table->names};
    return (mrf_keys){room, 1, table->count, room, true};
}

static mrf_status rename_sites(const mrf_shape *shape, const mrf_key_column *key) {
    if (!shape->space->table)
        return MRF_OK;
    mrf_site_table *table = mrf_duplicate(shape->cx->arena, shape->space->table, 1, sizeof *table);
    if (!table)
        return MRF_NO_MEMORY(shape->cx);
    mrf_name_sites(table, key);
    shape->space->table = table;
    return MRF_OK;
}

static mrf_status join_by_key(const mrf_shape *shape, const mrf_document *doc,
                              const mrf_document *graph, uint32_t **place, bool *joined) {
    mrf_key_column kept;
    const mrf_keys all = keys_of(doc, shape->space->table, &kept), *keys = &all;
    const mrf_key_column *key;
    bool by_place = !graph->omits_isolates && !graph->space->names;
    MRF_TRY(mrf_choose_key(shape->cx, doc->name, keys, graph->space, by_place, &key));
    for (const mrf_key_column *other = keys->items; other && other < keys->items + keys->count;
         other++)
        if (other != key && other->look != MRF_ROW_NUMBERS &&
            !mrf_find_attribute(shape->space, other->label))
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
    MRF_TRY(rename_sites(shape, key));
    mrf_match match = mrf_match_names(shape->cx->arena, graph->space, &sites);
    bool holds = match.found == graph->space->nodes;
    return mrf_match_nodes(shape->cx, graph->name, graph->space, &sites,
                           !graph->omits_isolates && !holds, place);
}

/* Finds each node's row in the table of sites, or its pixel where there is no table. */
static mrf_status place_nodes(mrf_shape *shape, const mrf_document *doc, const mrf_document *graph,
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
    size_t sites = space->table ? space->table->count : mrf_sites(space);
    if (needed == 0 || needed > sites || (!graph->omits_isolates && needed != sites))
        return MRF_BAD_FILE(graph, 0, "it is a graph of %zu pixels, and the grid has %zu", needed,
                            sites);
    return MRF_OK;
}

static mrf_status read_links(mrf_shape *shape, const mrf_document *doc, const char *path) {
    mrf_document graph;
    uint32_t *place;
    MRF_TRY(mrf_read_side_field(shape, (mrf_side_file){"neighbours", path, .kind = MRF_NETWORK},
                                &graph));
    if (graph.space->kind != MRF_NETWORK)
        return MRF_BAD_FILE(&graph, 0,
                            "it holds a grid; {neighbours} wants a graph, or a rule such as 8");
    MRF_TRY(place_nodes(shape, doc, &graph, &place));
    size_t listed = graph.data.ties.count;
    mrf_move_ties(&graph.data.ties, place, false, false);
    if (shape->space->table)
        mrf_move_ties(&graph.data.ties, shape->space->table->pixel, false, false);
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

static mrf_status count_neighbours(const mrf_shape *shape, unsigned count) {
    MRF_TRY(mrf_check_neighbours(shape, count, !shape->space->slices, false));
    shape->space->neighbours = count;
    shape->space->links = (mrf_ties){.arena = shape->cx->arena};
    return MRF_OK;
}

/* A stream has its links already, and a table that has just been read has not. */
static mrf_status find_neighbours(mrf_shape *shape, const mrf_document *doc) {
    const mrf_overlay *o = &shape->options->overlay;
    const mrf_space *space = shape->space;
    bool placed = mrf_is_list(space) && space->table && space->table->axes;
    if (o->links_path)
        return read_links(shape, doc, o->links_path);
    if (o->within > 0 || o->nearest || (placed && (o->neighbours || doc->keys.rows)))
        return mrf_link_by_distance(shape);
    return o->neighbours ? count_neighbours(shape, o->neighbours) : MRF_OK;
}

mrf_status mrf_shape_grid(mrf_shape *shape, const mrf_document *doc) {
    const mrf_overlay *o = &shape->options->overlay;
    if (o->rows)
        MRF_TRY(apply_size(shape, doc));
    if (o->periodic)
        shape->space->periodic = o->periodic == MRF_YES;
    if (o->mask_path)
        MRF_TRY(read_mask(shape, o->mask_path));
    return find_neighbours(shape, doc);
}
