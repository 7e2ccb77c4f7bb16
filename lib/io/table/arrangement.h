/* Whether the sites of a table stand on a lattice that runs along its axes. */
#pragma once

#include "field/space.h"

typedef struct {
    double first, step;
    size_t count; /* of its lines; 0 where it has no even ones */
} mrf_lines;

/* Sorts the values, which must be finite. */
mrf_lines mrf_fit_lines(double *values, size_t count);
size_t mrf_line_of(const mrf_lines *lines, double value);

typedef enum {
    MRF_UNALIGNED,
    MRF_IN_LINE,   /* as pixels are, and most sites are next to another */
    MRF_STAGGERED, /* on every other place, as hexagons are */
} mrf_alignment;

typedef struct {
    mrf_alignment alignment;
    mrf_lines lines[3];
    bool flat;       /* every site has the same z, or none */
    bool doubled;    /* the coordinates number hexagons, along one axis in twos */
    double scale[3]; /* makes the lattice's cells regular; 1 where there is none */
} mrf_arrangement;

/* The table must have coordinates. Every other place of a chessboard may be hexagons, or squares on
 * their corners: `squares` says the latter. Running out of memory marks the arena. */
mrf_arrangement mrf_arrange(mrf_arena *arena, const mrf_site_table *table, bool squares);

/* True of a heading such as array_row, whose axis runs down the page. */
bool mrf_heads_rows(const char *heading);
#define MRF_ROW_WORDS "row|zeile|ligne|fila|riga|rij"

/* True where the pixels are only a list of sites, and their order is no geometry. */
static inline bool mrf_is_list(const mrf_space *space) {
    return space->columns == 1 && !space->slices && !space->neighbours;
}
