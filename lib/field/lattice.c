#include "field/lattice.h"

mrf_lattice *mrf_lattice_of_links(mrf_arena *arena, uint32_t sites, const mrf_ties *links) {
    mrf_lattice *lattice = MRF_NEW(arena, mrf_lattice, 1);
    uint32_t *first = MRF_NEW(arena, uint32_t, (size_t)sites + 1);
    uint32_t *neighbour = MRF_NEW(arena, uint32_t, 2 * links->count);
    if (mrf_arena_failed(arena))
        return NULL;
    *lattice = (mrf_lattice){sites, 0, links->count, first, neighbour};
    for (size_t i = 0; i < links->count; i++) {
        first[mrf_from(links->dyads[i])]++;
        first[mrf_to(links->dyads[i])]++;
    }
    for (uint32_t i = 0, end = 0; i <= sites; i++) {
        if (first[i] > lattice->max_degree)
            lattice->max_degree = first[i];
        first[i] = end += first[i];
    }
    for (size_t i = links->count; i-- > 0;) { /* filling from each end leaves each beginning */
        uint32_t from = mrf_from(links->dyads[i]), to = mrf_to(links->dyads[i]);
        neighbour[--first[from]] = to;
        neighbour[--first[to]] = from;
    }
    return lattice;
}

static bool step(const mrf_space *space, uint32_t *position, int by, uint32_t length) {
    int64_t next = (int64_t)*position + by;
    *position = (uint32_t)(next < 0 ? length - 1 : next == length ? 0 : next);
    return next == *position || (space->periodic && length > 2);
}

static void add_link(const mrf_space *space, mrf_ties *links, uint32_t a, uint32_t b) {
    if (!mrf_is_outside(space, a) && !mrf_is_outside(space, b))
        mrf_ties_add(links, mrf_dyad_of(false, a, b));
}

mrf_lattice *mrf_lattice_of_grid(mrf_arena *arena, const mrf_space *space) {
    static const int onward[4][2] = {{0, 1}, {1, 0}, {1, 1}, {1, -1}};
    uint32_t sites = (uint32_t)mrf_sites(space);
    mrf_ties links = {.arena = arena};
    if (!mrf_reserve(arena, &links.dyads, &links.capacity, (size_t)sites * space->neighbours / 2,
                     sizeof(mrf_dyad)))
        return NULL;
    for (size_t i = 0; i < space->links.count; i++)
        add_link(space, &links, mrf_from(space->links.dyads[i]), mrf_to(space->links.dyads[i]));
    for (uint32_t pixel = 0; pixel < sites; pixel++)
        for (unsigned way = 0; way < space->neighbours / 2 && way < 4; way++) {
            uint32_t row = pixel / space->columns, column = pixel % space->columns;
            if (step(space, &row, onward[way][0], space->rows) &&
                step(space, &column, onward[way][1], space->columns))
                add_link(space, &links, pixel, row * space->columns + column);
        }
    mrf_lattice *lattice = mrf_lattice_of_links(arena, sites, &links);
    mrf_release(links.dyads);
    return lattice;
}

size_t mrf_lattice_agreements(const mrf_lattice *lattice, const uint8_t *labels) {
    size_t twice = 0;
    for (uint32_t i = 0; i < lattice->sites; i++)
        for (uint32_t k = lattice->first[i]; k < lattice->first[i + 1]; k++)
            twice += labels[i] == labels[lattice->neighbour[k]];
    return twice / 2;
}
