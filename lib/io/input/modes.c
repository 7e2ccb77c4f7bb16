/* A network's two modes. The nodes of the first are put before the rest. */
#include "field/modes.h"

#include "field/names.h"
#include "io/input/align.h"
#include "io/input/steps.h"

#include <string.h>

static mrf_status refuse_unplaced(const mrf_shape *shape, const uint8_t *modes) {
    const mrf_space *space = shape->space;
    const mrf_attribute *layout = mrf_find_attribute(space, MRF_LAYOUT_MODES);
    const char *names[4];
    size_t count = 0;
    bool both = !modes && layout;
    for (uint32_t i = 0; i < space->nodes; i++) {
        bool unplaced = both ? layout->text[i] && layout->text[i][1] : !modes || !modes[i];
        if (unplaced && count++ < MRF_COUNT(names))
            names[count - 1] =
                mrf_format(shape->cx->arena, "'%.60s'", mrf_node_name(space, i, &(mrf_numeral){0}));
    }
    return MRF_FAIL(shape->cx,
                    "%s: the network has two modes, and %s: %s; give {nodes} a column called mode, "
                    "with 1 or 2 for each node",
                    shape->name,
                    both ? "these nodes are the first end of some ties and the second of others"
                         : "nothing says which these nodes are in",
                    mrf_join(shape->cx->arena, names, count, MRF_COUNT(names)));
}

/* Where a column leaves a gap, the layout may fill it. */
static mrf_status find_modes(const mrf_shape *shape, uint8_t *modes) {
    const mrf_space *space = shape->space;
    const mrf_attribute *layout = mrf_find_attribute(space, MRF_LAYOUT_MODES);
    const mrf_space *known = shape->options->overlay.modes_of;
    mrf_names names =
        known ? mrf_names_of_nodes(shape->cx->arena, known) : mrf_names_new(shape->cx->arena);
    for (uint32_t i = 0; known && i < space->nodes; i++)
        modes[i] =
            mrf_names_find(&names, mrf_node_name(space, i, &(mrf_numeral){0})) < known->first_mode
                ? 1
                : 2;
    if (!known && !mrf_find_modes(space, modes))
        return refuse_unplaced(shape, NULL);
    bool agrees = layout;
    for (uint32_t i = 0; layout && i < space->nodes; i++)
        agrees &= !modes[i] || !layout->text[i] || layout->text[i][0] == '0' + modes[i];
    for (uint32_t i = 0; agrees && i < space->nodes; i++)
        if (!modes[i] && layout->text[i] && !layout->text[i][1])
            modes[i] = (uint8_t)(layout->text[i][0] - '0');
    return memchr(modes, 0, space->nodes) ? refuse_unplaced(shape, modes) : MRF_OK;
}

static mrf_status reorder(mrf_shape *shape, const mrf_document *doc, uint32_t *place, bool moved) {
    mrf_context *cx = shape->cx;
    mrf_space from = *shape->space,
              to = {.kind = MRF_NETWORK, .nodes = from.nodes, .names = from.names};
    to.links.arena = to.barred.arena = cx->arena;
    from.first_mode = 0;
    mrf_names names = moved ? mrf_names_of_nodes(cx->arena, &from) : mrf_names_new(cx->arena);
    if (moved)
        to.names = MRF_NEW(cx->arena, const char *, to.nodes);
    MRF_TRY(mrf_carry_over(cx, &from, place, &to));
    for (uint32_t i = 0; moved && i < to.nodes; i++)
        to.names[place[i]] = names.items[i];
    size_t kept = 0;
    for (size_t i = 0; i < to.attribute_count; i++)
        if (strcmp(to.attributes[i].name, MRF_LAYOUT_MODES) != 0)
            to.attributes[kept++] = to.attributes[i];
    to.attribute_count = kept;
    for (uint32_t i = 0; shape->place && i < doc->header.space->nodes; i++)
        shape->place[i] = place[shape->place[i]];
    shape->place = shape->place ? shape->place : place;
    shape->guessed_order |= moved && !from.names;
    *shape->space = to;
    return MRF_OK;
}

mrf_status mrf_shape_modes(mrf_shape *shape, const mrf_document *doc) {
    mrf_context *cx = shape->cx;
    mrf_space *space = shape->space;
    if (space->first_mode ||
        !(shape->options->two_modes || mrf_find_attribute(space, MRF_LAYOUT_MODES)))
        return MRF_OK;
    if (space->directed)
        return MRF_FAIL(cx,
                        "%s: two modes have no direction, and this network has; leave out "
                        "{directed}, or {bipartite}",
                        shape->name);
    uint8_t *modes = MRF_NEW(cx->arena, uint8_t, space->nodes);
    uint32_t *place = MRF_NEW(cx->arena, uint32_t, space->nodes), first = 0, next[2] = {0};
    MRF_TRY(mrf_check_memory(cx));
    MRF_TRY(find_modes(shape, modes));
    for (uint32_t i = 0; i < space->nodes; i++)
        first += modes[i] == 1;
    if (first == 0 || first == space->nodes)
        return MRF_FAIL(
            cx, "%s: the network has two modes, and every node is in mode %d; correct the modes",
            shape->name, modes[0]);
    bool moved = false;
    for (uint32_t i = 0; i < space->nodes; i++) {
        place[i] = next[modes[i] - 1]++ + (modes[i] == 1 ? 0 : first);
        moved |= place[i] != i;
    }
    MRF_TRY(reorder(shape, doc, place, moved));
    space->first_mode = first;
    return MRF_OK;
}
