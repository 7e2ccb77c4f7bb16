/* A network's nodes, as --nodes gives them: a count, or a table. */
#include "base/text.h"
#include "io/limits.h"
#include "io/names.h"
#include "io/number.h"
#include "io/reader.h"
#include "io/shape/shape.h"

#include <math.h>
#include <string.h>

mrf_status mrf_match_nodes(mrf_context *cx, const char *what, const mrf_space *from,
                           const mrf_space *to, bool by_position, uint32_t **place) {
    mrf_arena *scratch = mrf_arena_new(cx->arena);
    mrf_names names = mrf_names_of_nodes(scratch, to);
    const char *strangers[4];
    size_t unknown = 0;
    mrf_numeral room;
    *place = MRF_NEW(cx->arena, uint32_t, from->nodes);
    MRF_TRY(mrf_check_memory(cx));
    for (uint32_t i = 0; i < from->nodes; i++) {
        const char *name = mrf_node_name(from, i, &room);
        (*place)[i] = mrf_names_find(&names, name);
        if ((*place)[i] == MRF_NO_NAME && unknown++ < MRF_COUNT(strangers))
            strangers[unknown - 1] = mrf_format(cx->arena, "'%.60s'", name);
    }
    mrf_arena_free(scratch);
    if (unknown == 0)
        return MRF_OK;
    if (!by_position || from->names || from->nodes != to->nodes)
        return MRF_FAIL(cx,
                        "%s: of its %u nodes, these are not among the %u of the network: %s; "
                        "check their spelling, or list them in --nodes",
                        what, from->nodes, to->nodes,
                        mrf_join(cx->arena, strangers, unknown, MRF_COUNT(strangers)));
    for (uint32_t i = 0; i < from->nodes; i++)
        (*place)[i] = i;
    return MRF_OK;
}

static bool has_attribute(const mrf_space *space, const char *name) {
    for (size_t i = 0; i < space->attribute_count; i++)
        if (strcmp(space->attributes[i].name, name) == 0)
            return true;
    return false;
}

static bool has_covariate(const mrf_space *space, const char *name) {
    for (size_t i = 0; i < space->covariate_count; i++)
        if (strcmp(space->covariates[i].name, name) == 0)
            return true;
    return false;
}

/* A copy of an array, with room for more. */
static void *widen(mrf_arena *arena, const void *items, size_t count, size_t more, size_t size) {
    void *wider = mrf_alloc(arena, count + more, size);
    return wider && count ? memcpy(wider, items, count * size) : wider;
}

static void carry_attribute(mrf_arena *arena, const mrf_space *from, const mrf_attribute *old,
                            const uint32_t *place, mrf_space *to) {
    mrf_attribute attribute = {.name = old->name, .text = MRF_NEW(arena, const char *, to->nodes)};
    if (!attribute.text)
        return;
    for (uint32_t i = 0; i < from->nodes; i++)
        attribute.text[place[i]] = old->text[i];
    mrf_attribute_count(arena, &attribute, to->nodes);
    to->attributes[to->attribute_count++] = attribute;
}

static void carry_covariate(mrf_arena *arena, const mrf_space *from, const mrf_dyad_covariate *old,
                            const uint32_t *place, mrf_space *to) {
    size_t n = to->nodes;
    double *value = MRF_NEW(arena, double, n *n);
    if (!value)
        return;
    for (size_t i = 0; i < n * n; i++)
        value[i] = NAN;
    for (size_t i = 0; i < from->nodes; i++)
        for (size_t k = 0; k < from->nodes; k++)
            value[place[i] * n + place[k]] = old->value[i * from->nodes + k];
    to->covariates[to->covariate_count++] = (mrf_dyad_covariate){old->name, value};
}

mrf_status mrf_carry_over(mrf_context *cx, const mrf_space *from, const uint32_t *place,
                          mrf_space *to) {
    mrf_arena *arena = cx->arena;
    size_t n = to->nodes;
    if (from->attribute_count * n > MRF_MAX_ATTRIBUTE_VALUES ||
        from->covariate_count * n * n > MRF_MAX_COVARIATE_VALUES)
        return MRF_FAIL(cx,
                        "on %zu nodes, the attributes or covariates are past their limit; see "
                        "mrf-formats(5)",
                        n);
    to->attributes = widen(arena, to->attributes, to->attribute_count, from->attribute_count,
                           sizeof(mrf_attribute));
    to->covariates = widen(arena, to->covariates, to->covariate_count, from->covariate_count,
                           sizeof(mrf_dyad_covariate));
    MRF_TRY(mrf_check_memory(cx));
    for (size_t i = 0; i < from->attribute_count; i++)
        if (!has_attribute(to, from->attributes[i].name))
            carry_attribute(arena, from, &from->attributes[i], place, to);
    for (size_t i = 0; i < from->covariate_count; i++)
        if (!has_covariate(to, from->covariates[i].name))
            carry_covariate(arena, from, &from->covariates[i], place, to);
    mrf_ties barred = {.arena = arena};
    mrf_ties_copy(&barred, &from->barred);
    mrf_move_ties(&barred, place, to->directed, to->directed && !from->directed);
    for (size_t i = 0; i < to->barred.count; i++)
        mrf_ties_add(&barred, to->barred.dyads[i]);
    mrf_ties_sort(&barred);
    to->barred = barred;
    return mrf_check_memory(cx);
}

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
        *least = number < *least ? number : *least;
        *most = number > *most ? number : *most;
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
            doc, 0, "it has %llu nodes, and --nodes says %u; raise that",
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
    if (!named && doc->open_roster && !numbered)
        return MRF_FAIL(shape->cx,
                        "%s: no column holds the names of the nodes of %s; add one, "
                        "called name",
                        path, doc->name);
    if (!named && doc->open_roster)
        return most - least + 1 > to->nodes && from->nodes > 0
                   ? MRF_FAIL(shape->cx,
                              "%s has %u rows, and %s numbers %llu nodes; add a column "
                              "called name",
                              path, to->nodes, doc->name, (unsigned long long)(most - least + 1))
                   : count_nodes(doc, table->nodes, to);
    if ((!named || (!from->names && !doc->open_roster && table->names)) &&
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
    shape->guessed_order = doc->open_roster && !o->nodes_path && !number_range(from, &least, &most);
    if (o->nodes_path)
        MRF_TRY(table_nodes(shape, doc, &to));
    else if (from->nodes == 0 && !o->nodes)
        return MRF_BAD_FILE(doc, 0,
                            "the network is empty: it has no nodes; give them with --nodes");
    else if (o->nodes || shape->both_ways)
        MRF_TRY(count_nodes(doc, o->nodes ? o->nodes : from->nodes, &to));
    else
        return MRF_OK;
    bool by_position = !doc->open_roster || (to.names && !number_range(&to, &least, &most));
    MRF_TRY(mrf_match_nodes(shape->cx, doc->name, from, &to, by_position, &shape->place));
    MRF_TRY(mrf_carry_over(shape->cx, from, shape->place, &to));
    *shape->space = to;
    return MRF_OK;
}
