/* A network's nodes, as --nodes gives them: a count, or a table. */
#include "base/number.h"
#include "base/text.h"
#include "field/names.h"
#include "io/input/align.h"
#include "io/input/file.h"
#include "io/input/steps.h"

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

/* A table with no names has a row for each node: in the file's order, or by the nodes' numbers. */
static mrf_status table_nodes(mrf_shape *shape, const mrf_document *doc, mrf_space *to) {
    const mrf_space *from = doc->header.space, *table;
    const char *path = shape->options->overlay.nodes_path;
    mrf_read_options options = mrf_side_options(shape->options, MRF_NETWORK, false);
    bool named;
    uint64_t least, most;
    MRF_TRY(mrf_read_nodes(shape->cx, path, &options, from, &table, &named));
    to->nodes = table->nodes;
    to->names = table->names;
    to->attributes = table->attributes;
    to->attribute_count = table->attribute_count;
    bool numbered = number_range(from, &least, &most);
    if (!named && doc->omits_isolates && !numbered)
        return MRF_FAIL(shape->cx,
                        "%s: no column holds the names of the nodes of %s; add one, "
                        "called name",
                        path, doc->name);
    if (!named && doc->omits_isolates)
        return most - least + 1 > to->nodes && from->nodes > 0
                   ? MRF_FAIL(shape->cx,
                              "%s has %u rows, and %s numbers %llu nodes; add a column "
                              "called name",
                              path, to->nodes, doc->name, (unsigned long long)(most - least + 1))
                   : count_nodes(doc, table->nodes, to);
    if ((!named || (!from->names && !doc->omits_isolates && table->names)) &&
        from->nodes != to->nodes && (!named || !number_range(table, &least, &most)))
        return MRF_FAIL(shape->cx,
                        "%s has %u rows, and %s has %u nodes; with no names to match, "
                        "they must agree",
                        path, to->nodes, doc->name, from->nodes);
    if (!named)
        to->names = from->names;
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
        doc->omits_isolates && !o->nodes_path && !number_range(from, &least, &most);
    if (o->nodes_path)
        MRF_TRY(table_nodes(shape, doc, &to));
    else if (from->nodes == 0 && !o->nodes)
        return MRF_BAD_FILE(doc, 0,
                            "the network is empty: it has no nodes; give them with {nodes}");
    else if (o->nodes || shape->both_ways)
        MRF_TRY(count_nodes(doc, o->nodes ? o->nodes : from->nodes, &to));
    else
        return MRF_OK;
    bool by_position = !doc->omits_isolates || (to.names && !number_range(&to, &least, &most));
    MRF_TRY(mrf_match_nodes(shape->cx, doc->name, from, &to, by_position, &shape->place));
    MRF_TRY(mrf_carry_over(shape->cx, from, shape->place, &to));
    *shape->space = to;
    return MRF_OK;
}
