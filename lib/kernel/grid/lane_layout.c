#include "kernel/grid/lane_layout.h"

#include "base/grouping.h"
#include "base/numeric.h"

typedef struct {
    mrf_arena *arena;
    const mrf_model *model;
    mrf_lane_layout *layout;
    size_t block_room, run_room;
    /* A checkered grid's distances between rows, slices and colours; and the cells before a colour.
     */
    int64_t stride, plane, length, guard;
} builder;

/* Cells come in rising order. */
static void add_site(builder *b, uint32_t cell, uint32_t pixel) {
    mrf_lane_layout *l = b->layout;
    if (!l->blocks || cell - l->start[l->blocks - 1] >= MRF_BLOCK_CELLS) {
        if (!mrf_reserve(b->arena, &l->start, &b->block_room, l->blocks + 1, sizeof *l->start))
            return;
        l->start[l->blocks++] = cell;
    }
    uint32_t slot = (uint32_t)(l->blocks - 1) * MRF_BLOCK_CELLS + cell - l->start[l->blocks - 1];
    mrf_lane_run *last = l->run_count ? &l->runs[l->run_count - 1] : NULL;
    if (last && last->cell + last->count == cell && last->pixel + 2 * last->count == pixel)
        last->count++;
    else if (mrf_reserve(b->arena, &l->runs, &b->run_room, l->run_count + 1, sizeof *l->runs))
        l->runs[l->run_count++] = (mrf_lane_run){pixel, cell, slot, 1};
}

/* A colour is known by the parities of slice, row and column. Where neighbours share a face, those
 * of even sum are one half of a checkerboard. */
static const int64_t parities[] = {0, 3, 5, 6, 1, 2, 4, 7};

static uint32_t place(const void *layout, int64_t slice, int64_t row, int64_t column) {
    const builder *b = layout;
    int64_t parity = 4 * (slice & 1) + 2 * (row & 1) + (column & 1), turn = 0;
    for (size_t i = 0; parities[i] != parity; i++)
        turn += parities[i] < (int64_t)b->layout->colour_count;
    return (uint32_t)(turn * b->length + b->guard + (slice >> 1) * b->plane +
                      (row >> 1) * b->stride + (column >> 1));
}

static void add_parity(builder *b, int64_t parity, mrf_lane_colour *colour) {
    const mrf_space *space = b->model->space;
    int64_t z = parity >> 2, y = parity >> 1 & 1, x = parity & 1, height = mrf_height(space);
    colour->first = b->layout->blocks;
    for (int64_t slice = z; slice < mrf_depth(space); slice += 2)
        for (int64_t row = y; row < height; row += 2) {
            uint32_t cell = place(b, slice, row, x);
            uint32_t start = (uint32_t)(slice * height + row) * space->columns;
            for (uint32_t column = (uint32_t)x; column < space->columns; column += 2, cell++)
                if (!mrf_is_outside(space, start + column))
                    add_site(b, cell, start + column);
        }
    colour->end = b->layout->blocks;
    mrf_way ways[MRF_MOST_WAYS];
    b->layout->ways = mrf_grid_ways(space, ways);
    for (unsigned k = 0; k < b->layout->ways; k++)
        colour->offset[k] =
            (ptrdiff_t)place(b, z + ways[k].deeper, y + ways[k].down, x + ways[k].across) -
            (ptrdiff_t)place(b, z, y, x);
}

static void lay_out_checkered(builder *b) {
    const mrf_space *space = b->model->space;
    mrf_lane_layout *l = b->layout;
    bool deep = mrf_depth(space) > 1;
    b->stride = space->columns / 2 + 1;
    b->plane = (mrf_height(space) / 2 + 1) * b->stride;
    b->guard = deep * b->plane + b->stride + 1 + MRF_BLOCK_CELLS;
    b->length = (mrf_depth(space) / 2 + 1) * b->plane + b->guard;
    l->colour_count = deep ? 8 : 4;
    l->cells = l->colour_count * (size_t)b->length + (size_t)b->guard;
    mrf_lane_colour *next = l->colours = MRF_NEW(b->arena, mrf_lane_colour, l->colour_count);
    for (size_t i = 0; l->colours && i < MRF_COUNT(parities); i++)
        if (parities[i] < (int64_t)l->colour_count)
            add_parity(b, parities[i], next++);
    l->copies = mrf_frame_copies(b->arena, space, place, b, &l->copy_count);
}

static uint32_t degree_of(const mrf_lattice *lattice, uint32_t site) {
    return lattice->first[site + 1] - lattice->first[site];
}

/* Each site takes the first colour that no earlier neighbour has. Returns their number. */
static size_t colour_greedily(const mrf_lattice *lattice, uint8_t *colour) {
    uint32_t barred_at[MRF_LANE_DEGREE + 1] = {0};
    size_t count = 0;
    for (uint32_t i = 0; i < lattice->sites; i++) {
        for (uint32_t k = lattice->first[i]; k < lattice->first[i + 1]; k++)
            if (lattice->neighbour[k] < i)
                barred_at[colour[lattice->neighbour[k]]] = i + 1;
        while (barred_at[colour[i]] == i + 1)
            colour[i]++;
        count = mrf_max(count, colour[i] + 1U);
    }
    return count;
}

/* By colour, and then by degree, so that the sites of a block have lists of about one length. Those
 * outside come last. */
static void sort_sites(mrf_arena *scratch, const mrf_model *model, const uint8_t *colour,
                       uint32_t *order) {
    const mrf_lattice *lattice = model->lattice;
    uint32_t degrees = lattice->max_degree + 1, last = degrees * degrees;
    uint32_t *keys = MRF_NEW(scratch, uint32_t, lattice->sites);
    uint32_t *first = MRF_NEW(scratch, uint32_t, last + 2);
    if (!keys || !first)
        return;
    for (uint32_t i = 0; i < lattice->sites; i++)
        keys[i] =
            mrf_is_outside(model->space, i) ? last : colour[i] * degrees + degree_of(lattice, i);
    mrf_group(keys, lattice->sites, last + 1, first, order);
}

/* The first block of cells holds no site, so cell 0 stands for a neighbour that is lacking. */
static void give_cells(builder *b, const uint8_t *colour, const uint32_t *order, uint32_t *cell) {
    mrf_lane_layout *l = b->layout;
    for (uint32_t k = 0, next = 0; k < b->model->lattice->inside; k++) {
        mrf_lane_colour *own = &l->colours[colour[order[k]]];
        if (!own->end) {
            own->first = l->blocks;
            next = (uint32_t)(l->blocks + 1) * MRF_BLOCK_CELLS;
        }
        add_site(b, cell[order[k]] = next++, order[k]);
        own->end = l->blocks;
    }
    l->cells = (l->blocks + 1) * MRF_BLOCK_CELLS;
}

static void list_neighbours(builder *b, const uint32_t *order, const uint32_t *cell) {
    const mrf_lattice *lattice = b->model->lattice;
    mrf_lane_layout *l = b->layout;
    if (!(l->first = MRF_NEW(b->arena, uint32_t, l->blocks + 1)))
        return;
    for (uint32_t k = 0; k < lattice->inside; k++) /* the last of a block has the most */
        l->first[cell[order[k]] / MRF_BLOCK_CELLS] = degree_of(lattice, order[k]);
    for (size_t block = 0; block < l->blocks; block++)
        l->first[block + 1] += l->first[block];
    l->listed = MRF_NEW(b->arena, uint32_t, (size_t)l->first[l->blocks] * MRF_BLOCK_CELLS);
    for (uint32_t k = 0; l->listed && k < lattice->inside; k++) {
        uint32_t site = order[k], slot = cell[site] - MRF_BLOCK_CELLS;
        size_t at =
            (size_t)l->first[slot / MRF_BLOCK_CELLS] * MRF_BLOCK_CELLS + slot % MRF_BLOCK_CELLS;
        for (size_t n = 0; n < degree_of(lattice, site); n++)
            l->listed[at + n * MRF_BLOCK_CELLS] =
                cell[lattice->neighbour[lattice->first[site] + n]];
    }
}

static void lay_out_listed(builder *b, mrf_arena *scratch) {
    const mrf_lattice *lattice = b->model->lattice;
    mrf_lane_layout *l = b->layout;
    uint8_t *colour = MRF_NEW(scratch, uint8_t, lattice->sites);
    uint32_t *order = MRF_NEW(scratch, uint32_t, lattice->sites);
    uint32_t *cell = MRF_NEW(scratch, uint32_t, lattice->sites);
    if (mrf_arena_failed(scratch))
        return;
    l->colour_count = colour_greedily(lattice, colour);
    l->colours = MRF_NEW(b->arena, mrf_lane_colour, l->colour_count);
    sort_sites(scratch, b->model, colour, order);
    if (!mrf_arena_failed(scratch))
        give_cells(b, colour, order, cell);
    if (!mrf_arena_failed(scratch))
        list_neighbours(b, order, cell);
}

bool mrf_lay_out_lanes(mrf_arena *arena, const mrf_model *model, mrf_lane_layout *layout) {
    builder b = {.arena = arena, .model = model, .layout = layout};
    mrf_arena *scratch = mrf_arena_new(arena);
    *layout = (mrf_lane_layout){0};
    if (mrf_is_checkered(model->space))
        lay_out_checkered(&b);
    else
        lay_out_listed(&b, scratch);
    mrf_arena_free(scratch);
    return !mrf_arena_failed(arena);
}
