/* One picture, with its inputs and options. */
#pragma once

#include "../summarize/input.h"
#include "axes.h"

typedef struct {
    tool *t; /* holds this panel's own options */
    canvas *canvas;
    const input *inputs;
    size_t count;
    const char *letter; /* NULL where the panel is the whole figure */

    /* It starts as the room for one plain plot. A picture sets the size that it takes. */
    box area;

    /* Of draws and tables. */
    const char **variables;
    size_t variable_count;
    bool by_chain;          /* the colours name chains, and not inputs */
    const input *quantiles; /* what --against names, or NULL */
} panel;

/* Reads the inputs, and draws the picture with its top left corner at that of `area`. */
mrf_status panel_draw(panel *p);

/* Draws the letter, the title and the key above a body of that size, and returns the body. */
box panel_open(panel *p, double width, double height, const key *k);

/* Names an input, at the top left of its part of the picture. */
void panel_caption(const panel *p, box part, const input *in);

/* Plots of one size, in rows. */
typedef struct {
    box first;
    size_t across;
} tiling;

/* Opens the panel for that many plots of the tile's size. */
tiling panel_tile_by(panel *p, box tile, size_t count, size_t across, const key *k);
/* The same for plain plots, which shrink a little if there are several. */
tiling panel_tile(panel *p, size_t count, size_t across, const key *k);
box tile_at(const tiling *tiles, size_t index);

typedef enum { HORIZONTAL, VERTICAL } direction;

/* An empty axis under --x-label and --log, or their twins. */
axis panel_axis(const panel *p, direction d, const char *label);
/* Pads an axis that holds its data, and applies --x-range or its twin. */
mrf_status panel_fix_axis(const panel *p, direction d, axis *a, double padding);

/* The pictures. */
mrf_status draw_overview(panel *p);
mrf_status draw_traces(panel *p);
mrf_status draw_densities(panel *p);
mrf_status draw_pairs(panel *p);
mrf_status draw_scatter(panel *p);
mrf_status draw_lines(panel *p);
mrf_status draw_ranks(panel *p);
mrf_status draw_reporters(panel *p);
mrf_status draw_grids(panel *p);
mrf_status draw_networks(panel *p);
mrf_status draw_fit(panel *p);
