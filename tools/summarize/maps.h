/* What is shown of the mean of fields. */
#pragma once

#include "input.h"

typedef enum {
    MAP_LABELS,
    MAP_CERTAINTY, /* the probability of the most probable label */
    MAP_PROBABILITY,
    MAP_VALUES,
} map_kind;

typedef struct {
    map_kind kind;
    double label; /* whose probability it is */
    const char *caption, *heading;
    const mrf_average *mean;
    size_t mode; /* of the chains, from 0 */
    unsigned channel;
} grid_map;

typedef struct {
    grid_map *items;
    size_t count, capacity;
} map_list;

typedef enum { FOR_GRIDS, FOR_TABLE, FOR_PICTURE } map_use;

/* Those that --map asks for, or that suit the grids. Warns of several
 * modes. */
mrf_status maps_choose(tool *t, const input *in, map_use use, map_list *maps);
/* A value for each pixel. Running out of memory marks the mean's arena. */
void map_fill(const grid_map *map, double *values);
/* Those that occur in any mode, rising; at most MRF_MAX_LABELS, and none of grey levels. */
size_t labels_in_use(const input *in, double *labels);
/* One of the rising labels, with its sign if any of them is negative. */
const char *label_text(mrf_arena *arena, const double *labels, size_t k);

/* The table `from to probability` of networks. */
report tie_report(mrf_arena *arena, const mrf_average *mean);
