/* A network's nodes, as {nodes} gives them: a count, or tables. */
#include "base/number.h"
#include "base/text.h"
#include "field/names.h"
#include "io/input/align.h"
#include "io/input/side.h"

#include <string.h>

/* The least and the greatest of the nodes' names, if they are all plain numbers. */
static bool number_range(const mrf_space *space, uint64_t *least, uint64_t *most) {
    mrf_numeral room;
    *least = 1;
    *most = 0;
    for (uint32_t i = 0; i < space->nodes; i++) {
        const char *name = mrf_node_name(space, i, &room);
        uint64_t number;
        if (!mrf_scan_whole(name, UINT32_MAX, &number) || (*name == '0' && name[1]))
            return false;
        if (number < *least)
            *least = number;
        if (number > *most)
            *most = number;
    }
    return true;
}

/* Numbered nodes keep their numbers, from 0 if one is 0. Otherwise new ones get new names. */
static mrf_status count_nodes(const mrf_document *doc, uint32_t count, mrf_space *to) {
    const mrf_space *from = doc->header.space;
    uint64_t least, most;
    bool numbered = number_range(from, &least, &most), fits = numbered && most - least + 1 <= count;
    if (from->nodes > count || (numbered && !fits && from->nodes < count && most < 2ULL * count))
        return MRF_BAD_FILE(
            doc, 0, "it has %llu nodes, and {nodes} says %u; raise that",
            (unsigned long long)(from->nodes > count ? from->nodes : most - least + 1), count);
    to->nodes = count;
    if (fits && least == 1)
        return MRF_OK;
    mrf_names names =
        fits ? mrf_names_new(doc->cx->arena) : mrf_names_of_nodes(doc->cx->arena, from);
    if (!mrf_names_pad(&names, fits ? "" : "isolate", !fits, count))
        return MRF_NO_MEMORY(doc->cx);
    to->names = names.items;
    return MRF_OK;
}

/* The nodes of a file with no names stand in its order. Those of an edge list go by their numbers.
 */
static mrf_status place_by_row(mrf_shape *shape, const mrf_document *doc, const char *path,
                               bool named, mrf_space *to) {
    const mrf_space *from = doc->header.space;
    uint64_t least, most, number;
    bool numbered = number_range(from, &least, &most);
    if (doc->omits_isolates && !numbered)
        return MRF_FAIL(shape->cx,
                        "%s: no column holds the names of the nodes of %s; add one, called name",
                        path, doc->name);
    if (doc->omits_isolates && most - least + 1 > to->nodes && from->nodes > 0)
        return MRF_FAIL(shape->cx,
                        "%s has %u rows, and %s numbers %llu nodes; add a column called name", path,
                        to->nodes, doc->name, (unsigned long long)(most - least + 1));
    if (!doc->omits_isolates && from->nodes != to->nodes)
        return MRF_FAIL(
            shape->cx,
            "%s has %u rows, and %s has %u nodes; with no names to match, they must agree", path,
            to->nodes, doc->name, from->nodes);
    if (!(shape->place = MRF_NEW(shape->cx->arena, uint32_t, from->nodes)))
        return MRF_NO_MEMORY(shape->cx);
    for (uint32_t i = 0; i < from->nodes; i++) {
        mrf_parse_whole(mrf_node_name(from, i, &(mrf_numeral){0}), &number);
        shape->place[i] = doc->omits_isolates ? (uint32_t)(number - least) : i;
    }
    if (from->nodes > 0)
        mrf_warn(shape->cx,
                 "%s: no column matches the nodes of %s, so its rows are taken for them in order",
                 path, doc->name);
    if (!named)
        to->names = from->names;
    return !named && doc->omits_isolates ? count_nodes(doc, to->nodes, to) : MRF_OK;
}

/* Position never stands in for names that failed to match. */
static bool goes_by_row(const mrf_document *doc, const mrf_space *table, const mrf_match *match) {
    const mrf_space *from = doc->header.space;
    uint64_t least, most;
    if (!doc->omits_isolates && !from->names && table->names &&
        mrf_find_name(table->names, table->nodes, "0") < table->nodes)
        return true;
    if (match->found == from->nodes)
        return false;
    if (!doc->omits_isolates)
        return !from->names;
    return match->found == 0 && 2 * from->nodes > table->nodes &&
           !number_range(table, &least, &most) && number_range(from, &least, &most) &&
           most - least < table->nodes;
}

static mrf_status take_first_table(mrf_shape *shape, const mrf_document *doc, const char *path,
                                   mrf_space *to) {
    const mrf_space *from = doc->header.space, *table;
    bool named;
    MRF_TRY(mrf_read_side_nodes(shape, (mrf_side_file){"nodes", path, .kind = MRF_NETWORK}, from,
                                !doc->omits_isolates && !from->names, &table, &named));
    to->nodes = table->nodes;
    to->names = table->names;
    to->attributes = table->attributes;
    to->attribute_count = table->attribute_count;
    if (doc->stand_in && mrf_find_name(to->names, to->names ? to->nodes : 0, doc->stand_in) <
                             (to->names ? to->nodes : 0))
        return MRF_BAD_FILE(doc, 0,
                            "%s may be no name, or the node of that name in %s; put it in quotes, "
                            "or leave the cell empty",
                            doc->stand_in, path);
    mrf_match match = mrf_match_names(shape->cx->arena, from, to);
    MRF_TRY(mrf_check_memory(shape->cx));
    if (!named || goes_by_row(doc, to, &match))
        return place_by_row(shape, doc, path, named, to);
    return mrf_match_nodes(shape->cx, doc->name, from, to, false, &shape->place);
}

/* Of an attribute that both have, the first node at which they differ; or the count of nodes. */
static uint32_t find_conflict(const mrf_space *from, const uint32_t *place, const mrf_space *to,
                              const char **name) {
    for (const mrf_attribute *a = from->attributes;
         a && a < from->attributes + from->attribute_count; a++)
        for (const mrf_attribute *b = to->attributes; b && b < to->attributes + to->attribute_count;
             b++)
            for (uint32_t i = 0; strcmp(*name = a->name, b->name) == 0 && i < from->nodes; i++) {
                const char *one = a->text[i], *other = b->text[place[i]];
                if (one && (!other || strcmp(one, other) != 0))
                    return i;
            }
    return from->nodes;
}

/* A further table adds attributes. It is joined to the first by its names, or by the data's. */
static mrf_status add_table(const mrf_shape *shape, const mrf_document *doc, const char *path,
                            mrf_space *to) {
    mrf_context *cx = shape->cx;
    const mrf_space *table;
    const char *attribute;
    uint32_t *place;
    bool named;
    MRF_TRY(mrf_read_side_nodes(shape, (mrf_side_file){"nodes", path, .kind = MRF_NETWORK}, to,
                                false, &table, &named));
    if (!named && (table->nodes != to->nodes || (doc->header.space->names && doc->omits_isolates)))
        return MRF_FAIL(
            cx,
            "%s: no column holds the names of the nodes in the first {nodes}; add one, called name",
            path);
    MRF_TRY(mrf_match_nodes(cx, path, table, to, !named, &place));
    uint32_t node = find_conflict(table, place, to, &attribute);
    if (node < table->nodes)
        return MRF_FAIL(cx,
                        "%s: the %.60s of '%.60s' is not as in an earlier {nodes}; make them "
                        "agree, or rename the column",
                        path, attribute, mrf_node_name(table, node, &(mrf_numeral){0}));
    if (table->nodes < to->nodes)
        mrf_warn(cx, "%s: nodes that it lacks, whose attributes are NA: %u", path,
                 to->nodes - table->nodes);
    return mrf_carry_over(cx, table, place, to);
}

static mrf_status take_tables(mrf_shape *shape, const mrf_document *doc, mrf_space *to) {
    const mrf_overlay *o = &shape->options->overlay;
    const char *attribute;
    MRF_TRY(take_first_table(shape, doc, o->nodes_paths.items[0], to));
    for (size_t i = 1; i < o->nodes_paths.count; i++)
        MRF_TRY(add_table(shape, doc, o->nodes_paths.items[i], to));
    if (o->nodes && o->nodes != to->nodes)
        return MRF_FAIL(shape->cx,
                        "{nodes} is given twice: as %u, and as %s, which has %u; give one",
                        o->nodes, o->nodes_paths.items[0], to->nodes);
    if (find_conflict(doc->header.space, shape->place, to, &attribute) < doc->header.space->nodes)
        mrf_warn(shape->cx,
                 "%s: its attribute %.60s is ignored, since {nodes} has another of that name",
                 doc->name, attribute);
    return MRF_OK;
}

mrf_status mrf_shape_nodes(mrf_shape *shape, const mrf_document *doc) {
    const mrf_overlay *o = &shape->options->overlay;
    const mrf_space *from = doc->header.space;
    mrf_space to = {.kind = MRF_NETWORK, .directed = from->directed || shape->options->directed};
    to.links.arena = to.barred.arena = shape->cx->arena;
    shape->both_ways = to.directed && !from->directed;
    uint64_t least, most;
    shape->guessed_order =
        doc->omits_isolates && !o->nodes_paths.count && !number_range(from, &least, &most);
    if (o->nodes_paths.count) {
        MRF_TRY(take_tables(shape, doc, &to));
    } else if (from->nodes == 0 && !o->nodes) {
        return MRF_BAD_FILE(doc, 0,
                            "the network is empty: it has no nodes; give them with {nodes}");
    } else if (o->nodes || shape->both_ways) {
        MRF_TRY(count_nodes(doc, o->nodes ? o->nodes : from->nodes, &to));
        MRF_TRY(mrf_match_nodes(shape->cx, doc->name, from, &to, false, &shape->place));
    } else {
        return MRF_OK;
    }
    MRF_TRY(mrf_carry_over(shape->cx, from, shape->place, &to));
    *shape->space = to;
    return MRF_OK;
}
