#include "kernel/grid/samplers.h"

static bool wraps_evenly(uint32_t side) {
    return side > 2 && side % 2 == 0;
}

bool mrf_is_checkered(const mrf_space *space) {
    return space->kind == MRF_GRID && (space->neighbours == 4 || space->neighbours == 8) &&
           !space->slices &&
           (!space->periodic || (wraps_evenly(space->rows) && wraps_evenly(space->columns)));
}

mrf_copy *mrf_frame_copies(mrf_arena *arena, const mrf_space *space,
                           uint32_t (*place)(const void *layout, int64_t row, int64_t column),
                           const void *layout, size_t *count) {
    int64_t rows = space->rows, columns = space->columns;
    *count = space->periodic ? (size_t)(2 * (rows + columns) + 4) : 0;
    mrf_copy *copies = MRF_NEW(arena, mrf_copy, *count), *next = copies;
    for (int64_t row = -1; copies && space->periodic && row <= rows; row++)
        for (int64_t column = -1; column <= columns;
             column += row < 0 || row == rows ? 1 : columns + 1)
            *next++ = (mrf_copy){place(layout, (row + rows) % rows, (column + columns) % columns),
                                 place(layout, row, column)};
    return copies;
}
