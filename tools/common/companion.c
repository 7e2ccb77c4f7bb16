#include "companion.h"

#include "field/modes.h"
#include "field/names.h"

static mrf_status renumber(mrf_context *cx, const mrf_space *from, const mrf_space *onto,
                           const char *source, mrf_ties *list) {
    mrf_names names = mrf_names_of_nodes(cx->arena, onto);
    MRF_TRY(mrf_check_memory(cx));
    for (mrf_dyad *dyad = list->dyads; dyad && dyad < list->dyads + list->count; dyad++) {
        uint32_t ends[] = {mrf_from(*dyad), mrf_to(*dyad)};
        for (size_t e = 0; e < 2; e++) {
            mrf_numeral room;
            const char *name = mrf_node_name(from, ends[e], &room);
            if ((ends[e] = mrf_names_find(&names, name)) == MRF_NO_NAME)
                return MRF_FAIL(cx,
                                "%s has a node '%s' that the model's network lacks; give the data "
                                "that was fitted",
                                source, name);
        }
        *dyad = mrf_dyad_of(onto->directed, ends[0], ends[1]);
    }
    mrf_ties_sort(list);
    return MRF_OK;
}

mrf_status tool_read_companion(tool *t, const mrf_space *space, const char *path,
                               mrf_reports *set) {
    mrf_read_options reading = t->options.reading;
    reading.kind = space->kind;
    reading.directed |= space->directed;
    reading.two_modes |= space->first_mode > 0;
    if (space->first_mode)
        reading.modes_apart = mrf_has_modes_apart(space) ? MRF_YES : MRF_NO;
    reading.overlay.modes_of = space->first_mode ? space : NULL;
    MRF_TRY(mrf_read_reports(t->cx, &path, 1, &reading, set));
    if (set->space->kind != space->kind || set->space->directed != space->directed ||
        set->space->rows != space->rows || set->space->columns != space->columns)
        return MRF_FAIL(t->cx,
                        "%s differs from the model's field in kind, size or direction; give the "
                        "data that was fitted",
                        path);
    const mrf_space *own = set->space;
    set->space = space;
    if (space->kind == MRF_GRID)
        return MRF_OK;
    MRF_TRY(renumber(t->cx, own, space, path, &set->data->ties));
    return renumber(t->cx, own, space, path, &set->data->missing);
}
