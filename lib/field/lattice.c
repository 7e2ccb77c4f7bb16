#include "field/lattice.h"

#include <string.h>

mrf_lattice *mrf_lattice_of_links(mrf_arena *arena, uint32_t sites, const mrf_ties *links) {
    mrf_lattice *lattice = MRF_NEW(arena, mrf_lattice, 1);
    uint32_t *first = MRF_NEW(arena, uint32_t, (size_t)sites + 1);
    uint32_t *neighbour = MRF_NEW(arena, uint32_t, 2 * links->count);
    if (mrf_arena_failed(arena))
        return NULL;
    *lattice = (mrf_lattice){
        .sites = sites, .links = links->count, .first = first, .neighbour = neighbour};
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
    *position = (uint32_t)next;
    if (next < 0)
        *position = length - 1;
    else if (next == length)
        *position = 0;
    return next == *position || (space->periodic && length > 2);
}

enum { MOST_AROUND = 8 };

static const int ways[MOST_AROUND][2] = {{-1, 0},  {0, -1}, {0, 1}, {1, 0},
                                         {-1, -1}, {-1, 1}, {1, 1}, {1, -1}};

/* Lists a pixel's neighbours on the regular grid, and returns their number. */
static uint32_t list_around(const mrf_space *space, uint32_t row, uint32_t column,
                            uint32_t *found) {
    uint32_t count = 0;
    for (unsigned way = 0; way < space->neighbours && way < MOST_AROUND; way++) {
        uint32_t r = row, c = column;
        if (step(space, &r, ways[way][0], space->rows) &&
            step(space, &c, ways[way][1], space->columns) &&
            !mrf_is_outside(space, r * space->columns + c))
            found[count++] = r * space->columns + c;
    }
    return mrf_is_outside(space, row * space->columns + column) ? 0 : count;
}

static void list_row(const mrf_space *space, uint32_t row, mrf_lattice *lattice) {
    uint32_t *first = lattice->first + row * (size_t)space->columns;
    for (uint32_t column = 0; column < space->columns; column++, first++) {
        uint32_t count = list_around(space, row, column, lattice->neighbour + *first);
        if (count > lattice->max_degree)
            lattice->max_degree = count;
        first[1] = *first + count;
    }
}

/* Sets the `count` numbers from `to` to those just before them, plus `more`. */
static void follow(uint32_t *to, size_t count, uint32_t more) {
    typedef uint32_t four __attribute__((vector_size(16), aligned(4), may_alias));
    const uint32_t *from = to - count;
    size_t i = 0;
    for (; i + 4 <= count; i += 4)
        *(four *)(to + i) = *(const four *)(from + i) + more;
    for (; i < count; i++)
        to[i] = from[i] + more;
}

/* Away from the ends and from any mask, a row's neighbours follow those of the row before. */
static void follow_row(const mrf_space *space, uint32_t row, mrf_lattice *lattice) {
    uint32_t *first = lattice->first + row * (size_t)space->columns;
    uint32_t count = *first - *(first - space->columns);
    follow(lattice->neighbour + *first, count, space->columns);
    follow(first + 1, space->columns, count);
}

static mrf_lattice *regular_lattice(mrf_arena *arena, const mrf_space *space) {
    uint32_t sites = (uint32_t)mrf_sites(space);
    mrf_lattice lattice = {.sites = sites,
                           .plain = space->outside ? (mrf_space){0} : *space,
                           .first = MRF_NEW(arena, uint32_t, (size_t)sites + 1),
                           .neighbour =
                               MRF_NEW(arena, uint32_t, (size_t)sites * space->neighbours)};
    if (mrf_arena_failed(arena))
        return NULL;
    for (uint32_t row = 0; row < space->rows; row++)
        if (space->outside || row < 2 || row + 1 == space->rows)
            list_row(space, row, &lattice);
        else
            follow_row(space, row, &lattice);
    lattice.links = lattice.first[sites] / 2;
    return mrf_duplicate(arena, &lattice, 1, sizeof lattice);
}

mrf_lattice *mrf_lattice_of_grid(mrf_arena *arena, const mrf_space *space) {
    if (space->neighbours)
        return regular_lattice(arena, space);
    mrf_ties links = {.arena = arena};
    for (size_t i = 0; i < space->links.count; i++) {
        mrf_dyad link = space->links.dyads[i];
        if (!mrf_is_outside(space, mrf_from(link)) && !mrf_is_outside(space, mrf_to(link)))
            mrf_ties_add(&links, link);
    }
    mrf_lattice *lattice = mrf_lattice_of_links(arena, (uint32_t)mrf_sites(space), &links);
    mrf_release(links.dyads);
    return lattice;
}

/* Labels are below 128, so adding 127 carries into the top bit of just the bytes that differ. */
static size_t count_same(const uint8_t *a, const uint8_t *b, size_t count) {
    const uint64_t ones = 0x0101010101010101;
    size_t differ = 0, i = 0;
    for (uint64_t x, y; i + 8 <= count; i += 8) {
        memcpy(&x, a + i, sizeof x);
        memcpy(&y, b + i, sizeof y);
        differ += (((x ^ y) + 127 * ones) >> 7 & ones) * ones >> 56;
    }
    for (; i < count; i++)
        differ += a[i] != b[i];
    return count - differ;
}

/* Each link lies one way from a pixel to the pixel at its right, or in the row below. */
static size_t agreements_by_rows(const mrf_space *space, const uint8_t *labels) {
    size_t same = 0, columns = space->columns;
    for (uint32_t row = 0; row < space->rows; row++)
        for (unsigned way = 0; way < space->neighbours && way < MOST_AROUND; way++) {
            int down = ways[way][0], across = ways[way][1];
            uint32_t other = row, end = across > 0 ? space->columns - 1 : 0, wrapped = end;
            if (2 * down + across < 0 || !step(space, &other, down, space->rows))
                continue;
            const uint8_t *a = labels + row * columns, *b = labels + other * columns;
            same += count_same(a + (across < 0), b + (across > 0), columns - (across != 0));
            if (across != 0 && step(space, &wrapped, across, space->columns))
                same += a[end] == b[wrapped];
        }
    return same;
}

size_t mrf_lattice_agreements(const mrf_lattice *lattice, const uint8_t *labels) {
    if (lattice->plain.neighbours)
        return agreements_by_rows(&lattice->plain, labels);
    size_t twice = 0;
    const uint32_t *neighbour = lattice->neighbour;
    for (uint32_t i = 0; i < lattice->sites; i++)
        for (const uint32_t *end = lattice->neighbour + lattice->first[i + 1]; neighbour < end;)
            twice += labels[i] == labels[*neighbour++];
    return twice / 2;
}
