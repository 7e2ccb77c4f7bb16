#include "field/field.h"

#include <string.h>

mrf_field mrf_field_new(mrf_arena *arena, const mrf_space *space) {
    mrf_field field = {.ties.arena = arena};
    if (space->kind == MRF_GRID)
        field.labels = MRF_NEW(arena, uint8_t, mrf_sites(space));
    return field;
}

mrf_data mrf_data_new(mrf_arena *arena, const mrf_space *space) {
    mrf_data data = {.ties.arena = arena, .missing.arena = arena, .tallies.arena = arena};
    if (space->kind == MRF_GRID)
        data.values = MRF_NEW(arena, double, mrf_values(space));
    return data;
}

void mrf_set_nuisance(mrf_field *field, const double *values, size_t count) {
    if (count && !field->nuisance)
        field->nuisance = MRF_NEW(field->ties.arena, double, count);
    field->nuisance_count = field->nuisance ? count : 0;
    if (field->nuisance_count)
        memmove(field->nuisance, values, count * sizeof *values);
}

void mrf_field_copy(const mrf_space *space, mrf_field *to, const mrf_field *from) {
    mrf_set_nuisance(to, from->nuisance, from->nuisance_count);
    if (space->kind == MRF_GRID)
        memcpy(to->labels, from->labels, mrf_sites(space));
    else
        mrf_ties_copy(&to->ties, &from->ties);
}

void mrf_data_copy(const mrf_space *space, mrf_data *to, const mrf_data *from) {
    if (space->kind == MRF_GRID) {
        memcpy(to->values, from->values, mrf_values(space) * sizeof(double));
    } else {
        mrf_ties_copy(&to->ties, &from->ties);
        mrf_ties_copy(&to->missing, &from->missing);
        mrf_tallies_copy(&to->tallies, &from->tallies);
    }
}

static void archive_labels(uint8_t *label, size_t sites, unsigned labels, mrf_archive *archive) {
    unsigned bits = 1;
    while (1U << bits < labels)
        bits++;
    for (size_t begin = 0, each = 64 / bits; begin < sites; begin += each) {
        size_t count = sites - begin < each ? sites - begin : each;
        uint64_t word = 0;
        for (size_t i = 0; i < count; i++)
            word |= (uint64_t)label[begin + i] << i * bits;
        mrf_archive_word(archive, &word);
        for (size_t i = 0; archive->loading && i < count; i++) {
            uint64_t value = word >> i * bits & ((1U << bits) - 1);
            archive->damaged |= value >= labels;
            label[begin + i] = (uint8_t)(value % labels);
        }
    }
}

void mrf_field_archive(const mrf_space *space, unsigned labels, mrf_field *field,
                       mrf_archive *archive) {
    if (space->kind == MRF_GRID) {
        archive_labels(field->labels, mrf_sites(space), labels, archive);
        return;
    }
    size_t count = field->ties.count;
    mrf_archive_size(archive, &count, mrf_sites(space));
    field->ties.count = archive->loading ? 0 : count;
    for (size_t i = 0; i < count && !archive->damaged; i++) {
        mrf_dyad dyad = archive->loading ? 0 : field->ties.dyads[i];
        mrf_archive_word(archive, &dyad);
        uint32_t from = mrf_from(dyad), to = mrf_to(dyad);
        archive->damaged |= from >= space->nodes || to >= space->nodes || from == to ||
                            (from > to && !space->directed);
        if (archive->loading && !archive->damaged)
            mrf_ties_add(&field->ties, dyad);
    }
}
