#include "field/lattice.h"

#include <string.h>

mrf_lattice *mrf_lattice_of_links(mrf_arena *arena, uint32_t sites, const mrf_ties *links) {
    mrf_lattice *lattice = MRF_NEW(arena, mrf_lattice, 1);
    uint32_t *first = MRF_NEW(arena, uint32_t, (size_t)sites + 1);
    uint32_t *neighbour = MRF_NEW(arena, uint32_t, 2 * links->count);
    mrf_pixels *whole = mrf_duplicate(arena, &(mrf_pixels){0, sites}, 1, sizeof *whole);
    if (mrf_arena_failed(arena))
        return NULL;
    *lattice = (mrf_lattice){.sites = sites,
                             .inside = sites,
                             .links = links->count,
                             .first = first,
                             .neighbour = neighbour,
                             .spans = whole,
                             .span_count = 1};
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

unsigned mrf_grid_ways(const mrf_space *space, mrf_way *ways) {
    static const mrf_way flat[] = {{0, -1, 0},  {0, 0, -1}, {0, 0, 1}, {0, 1, 0},
                                   {0, -1, -1}, {0, -1, 1}, {0, 1, 1}, {0, 1, -1}};
    unsigned neighbours = space->neighbours, count = neighbours <= 6 ? 4 : 8;
    memcpy(ways, flat, count * sizeof *ways);
    if (neighbours == 4 || neighbours == 8 || mrf_depth(space) == 1)
        return count;
    unsigned beside = neighbours == 6 ? 0 : neighbours == 18 ? 4 : 8;
    for (int deeper = -1; deeper <= 1; deeper += 2) {
        ways[count++] = (mrf_way){deeper, 0, 0};
        for (unsigned k = 0; k < beside; k++)
            ways[count++] = (mrf_way){deeper, flat[k].down, flat[k].across};
    }
    return count;
}

typedef struct {
    unsigned count;
    mrf_way way[MRF_MOST_WAYS];
} way_list;

/* Each link lies one way from a pixel: to its right, in the row below, or in the next slice. */
static way_list list_ways(const mrf_space *space, bool only_forwards) {
    way_list all, kept = {0};
    all.count = mrf_grid_ways(space, all.way);
    for (const mrf_way *way = all.way; way < all.way + all.count; way++)
        if (!only_forwards || 9 * way->deeper + 3 * way->down + way->across > 0)
            kept.way[kept.count++] = *way;
    return kept;
}

/* The rows that hold the neighbours of one row's pixels, with the step across in each. */
typedef struct {
    unsigned count;
    uint32_t start[MRF_MOST_WAYS];
    int across[MRF_MOST_WAYS];
} rows_around;

static void find_rows_around(const mrf_space *space, const way_list *ways, uint32_t row,
                             rows_around *around) {
    uint32_t height = mrf_height(space), slice = row / height;
    around->count = 0;
    for (const mrf_way *way = ways->way; way < ways->way + ways->count; way++) {
        uint32_t z = slice, y = row - slice * height;
        if (!step(space, &z, way->deeper, mrf_depth(space)) || !step(space, &y, way->down, height))
            continue;
        around->start[around->count] = (z * height + y) * space->columns;
        around->across[around->count++] = way->across;
    }
}

/* Lists a pixel's neighbours on the regular grid, and returns their number. */
static uint32_t list_around(const mrf_space *space, const rows_around *around, uint32_t column,
                            uint32_t *found) {
    uint32_t count = 0;
    for (unsigned k = 0; k < around->count; k++) {
        uint32_t other = column;
        if (step(space, &other, around->across[k], space->columns) &&
            !mrf_is_outside(space, around->start[k] + other))
            found[count++] = around->start[k] + other;
    }
    return count;
}

static void list_row(const mrf_space *space, uint32_t row, mrf_lattice *lattice) {
    way_list ways = list_ways(space, false);
    rows_around around;
    find_rows_around(space, &ways, row, &around);
    uint32_t start = row * space->columns, *first = lattice->first + start;
    for (uint32_t column = 0; column < space->columns; column++, first++) {
        uint32_t count = mrf_is_outside(space, start + column)
                             ? 0
                             : list_around(space, &around, column, lattice->neighbour + *first);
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

/* Lists the spans, if there is a place for them, and returns their number. */
static size_t find_spans(const mrf_space *space, mrf_pixels *spans) {
    size_t count = 0;
    for (uint32_t at = 0, sites = (uint32_t)mrf_sites(space); at < sites; at++) {
        uint32_t first = at;
        while (at < sites && !mrf_is_outside(space, at))
            at++;
        if (at > first && spans)
            spans[count] = (mrf_pixels){first, at};
        count += at > first;
    }
    return count;
}

static bool list_spans(mrf_arena *arena, const mrf_space *space, mrf_lattice *lattice) {
    lattice->span_count = find_spans(space, NULL);
    if (!(lattice->spans = MRF_NEW(arena, mrf_pixels, lattice->span_count)))
        return false;
    find_spans(space, lattice->spans);
    lattice->inside = 0;
    for (size_t i = 0; i < lattice->span_count; i++)
        lattice->inside += lattice->spans[i].end - lattice->spans[i].first;
    return true;
}

static mrf_lattice *regular_lattice(mrf_arena *arena, const mrf_space *space) {
    uint32_t sites = (uint32_t)mrf_sites(space), height = mrf_height(space);
    mrf_lattice lattice = {.sites = sites, .regular = *space};
    if (!list_spans(arena, space, &lattice))
        return NULL;
    lattice.first = MRF_NEW(arena, uint32_t, (size_t)sites + 1);
    lattice.neighbour = MRF_NEW(arena, uint32_t, (size_t)lattice.inside * space->neighbours);
    if (mrf_arena_failed(arena))
        return NULL;
    for (uint32_t row = 0; row < space->rows; row++)
        if (space->outside || row % height < 2 || row % height + 1 == height)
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
    return lattice && list_spans(arena, space, lattice) ? lattice : NULL;
}

typedef uint8_t sixteen __attribute__((vector_size(16), aligned(1), may_alias));

/* 1 for each of the sixteen pairs from pixels a and b on that is inside and has one label. */
static inline sixteen same_at(const uint8_t *labels, const uint8_t *outside, size_t a, size_t b) {
    sixteen change = *(const sixteen *)(labels + a) ^ *(const sixteen *)(labels + b);
    if (outside)
        change |= *(const sixteen *)(outside + a) | *(const sixteen *)(outside + b);
    return (sixteen)(change == 0) & 1;
}

/* Which must be below 256. */
static inline size_t sum_of(sixteen counts) {
    uint64_t halves[2];
    memcpy(halves, &counts, sizeof halves);
    return (halves[0] + halves[1]) * 0x0101010101010101 >> 56;
}

/* How many of `count` such pairs. The last sixteen overlap those before, and only the new count. */
static size_t count_same(const uint8_t *labels, const uint8_t *outside, size_t a, size_t b,
                         size_t count) {
    static const sixteen places = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
    size_t same = 0, i = 0;
    for (; count < 16 && i < count; i++)
        same += labels[a + i] == labels[b + i] && !(outside && (outside[a + i] || outside[b + i]));
    for (; i + 16 <= count; i += 16)
        same += sum_of(same_at(labels, outside, a + i, b + i));
    if (i < count)
        same += sum_of(same_at(labels, outside, a + count - 16, b + count - 16) &
                       (sixteen)(places >= (uint8_t)(i + 16 - count)));
    return same;
}

static size_t agreements_of_row(const mrf_space *space, const rows_around *around,
                                const uint8_t *labels, size_t start) {
    size_t same = 0;
    for (unsigned k = 0; k < around->count; k++) {
        int across = around->across[k];
        uint32_t end = across > 0 ? space->columns - 1 : 0, wrapped = end;
        same += count_same(labels, space->outside, start + (across < 0),
                           around->start[k] + (across > 0), space->columns - (across != 0));
        if (across != 0 && step(space, &wrapped, across, space->columns))
            same += count_same(labels, space->outside, start + end, around->start[k] + wrapped, 1);
    }
    return same;
}

static size_t agreements_by_rows(const mrf_lattice *lattice, const uint8_t *labels) {
    const mrf_space *space = &lattice->regular;
    way_list ways = list_ways(space, true);
    rows_around around;
    size_t same = 0, start = 0;
    for (uint32_t row = 0; row < space->rows; row++, start += space->columns) {
        if (lattice->first[start] == lattice->first[start + space->columns])
            continue;
        find_rows_around(space, &ways, row, &around);
        same += agreements_of_row(space, &around, labels, start);
    }
    return same;
}

size_t mrf_lattice_agreements(const mrf_lattice *lattice, const uint8_t *labels) {
    if (lattice->regular.neighbours)
        return agreements_by_rows(lattice, labels);
    size_t twice = 0;
    const uint32_t *neighbour = lattice->neighbour;
    for (uint32_t i = 0; i < lattice->sites; i++)
        for (const uint32_t *end = lattice->neighbour + lattice->first[i + 1]; neighbour < end;)
            twice += labels[i] == labels[*neighbour++];
    return twice / 2;
}
