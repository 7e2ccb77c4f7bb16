#include "io/input/overlay.h"

#include "field/names.h"
#include "io/input/align.h"

#include <math.h>

static mrf_status check_kind(const mrf_document *doc, const mrf_read_options *options) {
    mrf_kind kind = doc->header.space->kind;
    if (options->kind && options->kind != kind && doc->header.content == MRF_FIELDS)
        return MRF_BAD_FILE(doc, 0, "it holds a %s, but the model or the options are for a %s",
                            mrf_kind_name(kind), mrf_kind_name(options->kind));
    if (kind == MRF_GRID && mrf_describes_network(options))
        return MRF_REFUSE(
            doc->cx,
            "%s is a grid, so it takes none of {nodes}, {directed}, {bipartite}, {covariate}, "
            "{barred}, {missing} and {absent}",
            doc->name);
    if (kind == MRF_NETWORK && mrf_describes_grid(options))
        return MRF_REFUSE(
            doc->cx,
            "%s is a network, so it takes none of {size}, {boundary}, {neighbours} and {mask}",
            doc->name);
    return MRF_OK;
}

mrf_status mrf_shape_new(const mrf_document *doc, const mrf_read_options *options,
                         mrf_shape *shape) {
    mrf_context *cx = doc->cx;
    MRF_TRY(check_kind(doc, options));
    *shape = (mrf_shape){.cx = cx,
                         .name = doc->name,
                         .options = options,
                         .space = mrf_duplicate(cx->arena, doc->header.space, 1, sizeof(mrf_space)),
                         .missing.arena = cx->arena};
    if (!shape->space)
        return MRF_NO_MEMORY(cx);
    if (shape->space->kind == MRF_GRID)
        return mrf_shape_grid(shape, doc);
    MRF_TRY(mrf_shape_nodes(shape, doc));
    MRF_TRY(mrf_shape_modes(shape, doc));
    MRF_TRY(mrf_shape_survey(shape, doc));
    return mrf_shape_dyads(shape);
}

static void shape_grid(const mrf_shape *shape, double *values) {
    const mrf_read_options *options = shape->options;
    if (!options->thresholded && !shape->space->outside)
        return;
    for (size_t i = 0, sites = mrf_sites(shape->space); i < mrf_values(shape->space); i++) {
        if (mrf_is_outside(shape->space, i % sites))
            values[i] = NAN;
        else if (options->thresholded && !isnan(values[i]))
            values[i] = values[i] >= options->threshold ? 1 : -1;
    }
}

static size_t remove_dyads(mrf_ties *from, const mrf_ties *unwanted) {
    size_t kept = 0, before = from->count;
    for (size_t i = 0; i < before; i++)
        if (!mrf_ties_has(unwanted, from->dyads[i]))
            from->dyads[kept++] = from->dyads[i];
    from->count = kept;
    return before - kept;
}

/* A pair within a mode is no dyad, so it is not missing either. */
static mrf_status keep_modes_apart(const mrf_shape *shape, mrf_data *data) {
    const mrf_space *space = shape->space;
    size_t kept = 0;
    for (size_t i = 0; i < data->missing.count; i++)
        if (!mrf_share_a_mode(space, mrf_from(data->missing.dyads[i]),
                              mrf_to(data->missing.dyads[i])))
            data->missing.dyads[kept++] = data->missing.dyads[i];
    data->missing.count = kept;
    for (size_t i = 0; space->first_mode && i < data->ties.count; i++) {
        uint32_t from = mrf_from(data->ties.dyads[i]), to = mrf_to(data->ties.dyads[i]);
        if (mrf_share_a_mode(space, from, to))
            return MRF_FAIL(shape->cx,
                            "%s: '%.60s' and '%.60s' are tied, and both are in mode %d; correct "
                            "the tie, or their modes",
                            shape->name, mrf_node_name(space, from, &(mrf_numeral){0}),
                            mrf_node_name(space, to, &(mrf_numeral){0}),
                            from < space->first_mode ? 1 : 2);
    }
    return MRF_OK;
}

static mrf_status shape_network(mrf_shape *shape, mrf_data *data) {
    const mrf_space *space = shape->space;
    if (shape->place || shape->both_ways) {
        mrf_move_ties(&data->ties, shape->place, space->directed, shape->both_ways);
        mrf_move_ties(&data->missing, shape->place, space->directed, shape->both_ways);
    }
    if (space->survey)
        MRF_TRY(mrf_move_survey(shape, data));
    for (size_t i = 0; i < shape->missing.count; i++)
        mrf_ties_add(&data->missing, shape->missing.dyads[i]);
    if (shape->missing.count > 0)
        mrf_ties_sort(&data->missing);
    size_t hidden = remove_dyads(&data->ties, &data->missing);
    if (hidden > 0 && !shape->warned)
        mrf_warn(shape->cx, "%s: ties that {missing} or {absent} makes unobserved: %zu",
                 shape->name, hidden);
    shape->warned |= hidden > 0;
    remove_dyads(&data->missing, &space->barred);
    MRF_TRY(keep_modes_apart(shape, data));
    for (size_t i = 0; i < data->ties.count && space->barred.count > 0; i++) {
        mrf_dyad dyad = data->ties.dyads[i];
        mrf_numeral from, to;
        if (mrf_ties_has(&space->barred, dyad))
            return MRF_FAIL(shape->cx,
                            "%s: the tie from '%.60s' to '%.60s' is barred; remove it from the "
                            "data or from {barred}",
                            shape->name, mrf_node_name(space, mrf_from(dyad), &from),
                            mrf_node_name(space, mrf_to(dyad), &to));
    }
    if (space->survey)
        MRF_TRY(mrf_check_survey(shape, data));
    return mrf_check_memory(shape->cx);
}

mrf_status mrf_shape_data(mrf_shape *shape, mrf_data *data) {
    if (shape->space->kind == MRF_NETWORK)
        return shape_network(shape, data);
    shape_grid(shape, data->values);
    data->are_greys &= !shape->options->thresholded;
    return MRF_OK;
}

/* Every node that is not absent is a reporter. */
static mrf_status ask_everyone(mrf_shape *shape, const mrf_document *doc) {
    mrf_space listed = *shape->space;
    mrf_names names = mrf_names_of_nodes(shape->cx->arena, &listed);
    MRF_TRY(mrf_check_memory(shape->cx));
    listed.survey = &(mrf_survey){MRF_REPORTERS, listed.nodes, .names = names.items};
    mrf_document asked = *doc;
    asked.header.space = &listed;
    asked.scope = shape->options->scope ? shape->options->scope : MRF_SCOPE_ALL;
    shape->place = NULL;
    return mrf_shape_survey(shape, &asked);
}

mrf_status mrf_space_of_options(mrf_context *cx, const mrf_read_options *options, mrf_kind kind,
                                const mrf_space **space) {
    const mrf_overlay *o = &options->overlay;
    mrf_space bare = {.kind = kind, .links.arena = cx->arena, .barred.arena = cx->arena};
    mrf_document doc = {
        .cx = cx, .name = "the model", .header.space = &bare, .omits_isolates = true};
    if (kind == MRF_GRID) {
        if (!o->rows && !o->mask_path && !o->links_path)
            return MRF_REFUSE(cx, "a grid needs a size, as in {size 10x10}");
        bare.rows = o->rows;
        bare.columns = o->columns;
        bare.neighbours = 4;
    } else if (!o->nodes && !o->nodes_paths.count) {
        return MRF_REFUSE(cx, "a network needs nodes, as in {nodes 16} or {nodes people.csv}");
    }
    mrf_shape shape;
    MRF_TRY(mrf_shape_new(&doc, options, &shape));
    *space = shape.space;
    bool reported = options->scope || options->survey == MRF_REPORTERS;
    return kind == MRF_NETWORK && reported ? ask_everyone(&shape, &doc) : MRF_OK;
}
