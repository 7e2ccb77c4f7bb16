/* Where a space's sites appear in a picture. */
#pragma once

#include "axes.h"
#include "summary/layout.h"

#define NO_SITE UINT32_MAX

enum { MOST_VIEWS = 3 };

typedef struct {
    axis x, y;
    double width, height; /* in any one unit */
    const char *caption;  /* or NULL */

    /* An image: by rows from the top, the pixel that each dot shows. */
    uint32_t *shown;
    size_t rows, columns;
    /* Or else a graph: by pixel, its place on those axes. */
    mrf_point *nodes;
} view;

/* One view, or three through the middle of a volume. Returns their count. Running out of memory
 * marks the arena. */
size_t views_make(mrf_arena *arena, const mrf_space *space, view views[MOST_VIEWS]);

/* The axes of each view: across, up, and into the page. */
extern const unsigned view_axes[MOST_VIEWS][3];
/* The same as views_make, for a list of sites with coordinates. */
size_t views_of_spots(mrf_arena *arena, const mrf_space *space, view views[MOST_VIEWS]);
