/* A page, as a script for gnuplot. Lengths are in points, from the top left corner. */
#pragma once

#include "base/context.h"

#include <stdint.h>
#include <stdio.h>

typedef struct {
    double x, y, width, height;
} box;

/* 0xTTRRGGBB, where TT is transparency. */
typedef uint32_t colour;
enum { INK = 0x1a1a1a, GREY = 0x808080, PALE = 0xd9d9d9, PAPER = 0xffffff, COLOURS = 16 };
/* The first eight are Okabe and Ito's, which colour-blind readers can tell apart. */
colour colour_numbered(size_t number);
colour colour_faded(colour solid, double opacity);

/* What each takes for a point: LINE and DOTS x y; BAND x low high; BOXES left right low high;
 * ARROWS x y dx dy; DISCS x y radius. */
typedef enum { LINE, DOTS, BAND, BOXES, ARROWS, DISCS } shape;

typedef struct {
    shape shape;
    colour colour;
    double size;      /* a line's or an outline's width; a dot's or an arrowhead's length */
    unsigned variant; /* of a line's dashes, or of a dot's symbol */
} pen;

typedef enum { LEFT, CENTRE, RIGHT, UPWARDS } alignment;

enum { TEXT_SIZE = 8, SMALL_TEXT = 7, TITLE_SIZE = 9 };

typedef struct {
    mrf_arena *arena;
    FILE *script;
    double width, height; /* of all that has been drawn */

    const char *clauses; /* the layers of the plot that is being gathered */
    size_t layers, points;
    pen pen;
} canvas;

/* A plot maps ranges of x and y onto a frame, and is made of layers and texts. */
void canvas_begin(canvas *c, box frame, const double x[2], const double y[2]);
/* A plot whose coordinates are the page's own. */
void canvas_begin_page(canvas *c);
void canvas_end(canvas *c);

void canvas_layer(canvas *c, pen pen);
void canvas_add(canvas *c, const double *numbers, size_t count);
#define CANVAS_ADD(c, ...)                                                                         \
    canvas_add(c, (const double[]){__VA_ARGS__}, MRF_COUNT(((const double[]){__VA_ARGS__})))
/* Lifts the pen within a line. */
void canvas_break(canvas *c);
void canvas_segment(canvas *c, double x0, double y0, double x1, double y1);

/* At a place on the page, whatever the plot's ranges are. Any text is safe, and is drawn as it is.
 */
void canvas_text(canvas *c, double x, double y, alignment align, double size, const char *text);
void canvas_bold_text(canvas *c, double x, double y, double size, const char *text);
/* An estimate. */
double text_width(const char *text, double size);
/* The text, cut short with an ellipsis if it is wider than that. */
const char *text_within(mrf_arena *arena, const char *text, double size, double width);

/* A whole plot: pixels by rows, from the top. */
void canvas_image(canvas *c, box frame, const colour *pixels, size_t rows, size_t columns);
