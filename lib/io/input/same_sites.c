#include "io/input/same_sites.h"

#include <string.h>

static bool is_same(const mrf_site_table *a, size_t i, const mrf_site_table *b, size_t k) {
    bool placed = a->axes > 0 && a->axes == b->axes;
    for (unsigned axis = 0; placed && axis < a->axes; axis++)
        if (a->places[i * a->axes + axis] != b->places[k * b->axes + axis])
            return false;
    return placed || !a->names || !b->names || strcmp(a->names[i], b->names[k]) == 0;
}

mrf_status mrf_check_same_sites(const mrf_document *doc, const mrf_space *space, const char *other,
                                bool all) {
    const mrf_site_table *own = doc->space->table, *known = space->table;
    if (!own || !known)
        return MRF_OK;
    uint32_t *row_of = MRF_NEW(doc->cx->arena, uint32_t, mrf_sites(space)); /* from 1 */
    if (!row_of)
        return MRF_NO_MEMORY(doc->cx);
    for (uint32_t k = 0; k < known->count; k++)
        row_of[known->pixel[k]] = k + 1;
    bool same = !all || own->count == known->count;
    for (uint32_t i = 0; same && i < own->count; i++) {
        uint32_t row = row_of[own->pixel[i]];
        same = row ? is_same(own, i, known, row - 1) : !all;
    }
    mrf_release(row_of);
    if (same)
        return MRF_OK;
    return MRF_BAD_FILE(doc, 0,
                        "its sites are not those of %s; give both the same rows in the same order, "
                        "with NA for a value that is unknown",
                        other);
}
