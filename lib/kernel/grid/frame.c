#include "kernel/grid/samplers.h"

static bool wraps_evenly(uint32_t side) {
    return side > 2 && side % 2 == 0;
}

bool mrf_is_checkered(const mrf_space *space) {
    if (space->kind != MRF_GRID || !space->neighbours)
        return false;
    return !space->periodic || (wraps_evenly(mrf_height(space)) && wraps_evenly(space->columns) &&
                                (mrf_depth(space) == 1 || wraps_evenly(mrf_depth(space))));
}

mrf_copy *mrf_frame_copies(mrf_arena *arena, const mrf_space *space, mrf_placing *place,
                           const void *layout, size_t *count) {
    int64_t depth = mrf_depth(space), rows = mrf_height(space), columns = space->columns;
    int64_t deep = depth > 1, framed = (depth + 2 * deep) * (rows + 2) * (columns + 2);
    *count = space->periodic ? (size_t)framed - mrf_sites(space) : 0;
    mrf_copy *copies = MRF_NEW(arena, mrf_copy, *count), *next = copies;
    for (int64_t slice = -deep; copies && space->periodic && slice < depth + deep; slice++)
        for (int64_t row = -1; row <= rows; row++) {
            bool beyond = slice < 0 || slice == depth || row < 0 || row == rows;
            for (int64_t column = -1; column <= columns; column += beyond ? 1 : columns + 1)
                *next++ = (mrf_copy){place(layout, (slice + depth) % depth, (row + rows) % rows,
                                           (column + columns) % columns),
                                     place(layout, slice, row, column)};
        }
    return copies;
}
