/* What is shown of the mean of fields. */
#pragma once

#include "input.h"

typedef enum { MAP_LABELS, MAP_PROBABILITY, MAP_VALUES } map_kind;

typedef struct {
    map_kind kind;
    double label; /* whose probability it is */
    const char *caption;
} grid_map;

/* Those that --map asks for, or the one that suits the grids; at most MRF_MAX_LABELS. */
mrf_status maps_choose(tool *t, const input *in, grid_map *maps, size_t *count);
void map_fill(const mrf_average *mean, const grid_map *map, double *values);
/* One of the rising labels, with its sign if any of them is negative. */
const char *label_text(mrf_arena *arena, const double *labels, size_t k);

/* The table `from to probability` of networks. */
report tie_report(mrf_arena *arena, const mrf_average *mean);
