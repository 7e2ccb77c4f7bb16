#include "io/input/side.h"

#include "field/modes.h"
#include "io/input/file.h"

#include <string.h>

/* From here until `end`, messages say how to give an option to this file. */
static mrf_read_options *begin(const mrf_shape *shape, mrf_side_file file) {
    const mrf_read_options *data = shape->options;
    mrf_read_options own = {0};
    for (const mrf_side *side = data->sides; side && side < data->sides + data->side_count; side++)
        if (strcmp(side->role, file.role) == 0 && strcmp(side->path, file.path) == 0)
            own = side->options;
    if (!own.decimal)
        own.decimal = data->decimal;
    if (!own.encoding)
        own.encoding = data->encoding;
    own.kind = file.kind;
    own.directed = file.directed;
    own.valued = true;
    own.two_modes = shape->space->first_mode && file.is_of_dyads;
    own.modes_apart = mrf_has_modes_apart(shape->space) ? MRF_YES : MRF_NO;
    if (file.column)
        own.chosen[MRF_VALUES] = file.column;
    own.overlay.wanted_covariates = data->overlay.wanted_covariates;
    own.measure = file.is_covariate ? file.role : NULL;
    shape->cx->side_role = file.role;
    shape->cx->side_settings = MRF_SIDE_SETTINGS;
    return mrf_duplicate(shape->cx->arena, &own, 1, sizeof own);
}

static mrf_status end(const mrf_shape *shape, mrf_status status) {
    shape->cx->side_role = NULL;
    return status;
}

mrf_status mrf_read_side_field(const mrf_shape *shape, mrf_side_file file, mrf_document *doc) {
    const mrf_read_options *options = begin(shape, file);
    return end(shape, options ? mrf_read_field(shape->cx, file.path, options, doc)
                              : MRF_NO_MEMORY(shape->cx));
}

mrf_status mrf_read_side_nodes(const mrf_shape *shape, mrf_side_file file, const mrf_space *known,
                               bool by_place, const mrf_space **nodes, bool *named) {
    mrf_read_options *options = begin(shape, file);
    if (!options)
        return end(shape, MRF_NO_MEMORY(shape->cx));
    options->known = known;
    options->known_by_place = by_place;
    return end(shape, mrf_read_nodes(shape->cx, file.path, options, nodes, named));
}
