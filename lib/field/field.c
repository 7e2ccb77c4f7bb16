#include "field/field.h"

#include <string.h>

mrf_field mrf_field_new(mrf_arena *arena, const mrf_space *space) {
    mrf_field field = {.ties.arena = arena};
    if (space->kind == MRF_GRID)
        field.labels = MRF_NEW(arena, uint8_t, mrf_sites(space));
    return field;
}

mrf_data mrf_data_new(mrf_arena *arena, const mrf_space *space) {
    mrf_data data = {.ties.arena = arena, .missing.arena = arena};
    if (space->kind == MRF_GRID)
        data.values = MRF_NEW(arena, double, mrf_sites(space));
    return data;
}

void mrf_field_copy(const mrf_space *space, mrf_field *to, const mrf_field *from) {
    if (space->kind == MRF_GRID)
        memcpy(to->labels, from->labels, mrf_sites(space));
    else
        mrf_ties_copy(&to->ties, &from->ties);
}

void mrf_data_copy(const mrf_space *space, mrf_data *to, const mrf_data *from) {
    if (space->kind == MRF_GRID) {
        memcpy(to->values, from->values, mrf_sites(space) * sizeof(double));
    } else {
        mrf_ties_copy(&to->ties, &from->ties);
        mrf_ties_copy(&to->missing, &from->missing);
    }
}
