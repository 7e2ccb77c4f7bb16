/* Frames with ticks and labels, and the key that names what is in them. */
#pragma once

#include "canvas.h"

typedef struct {
    const char *label;
    double low, high;
    bool log;
    bool whole;  /* ticks only at whole numbers */
    bool silent; /* ticks without their numbers, where a neighbour has them */
    bool blank;  /* no ticks */
} axis;

/* The room that ticks and labels need around a frame. */
enum { LEFT_MARGIN = 44, BOTTOM_MARGIN = 30, RIGHT_MARGIN = 10, TOP_MARGIN = 4 };

/* It holds nothing until it is widened. */
axis axis_new(const char *label);
void axis_include(axis *a, double value);
/* Adds that share of the range at each end. An empty range, or a single point, gets a width. */
void axis_pad(axis *a, double share);
/* From 0 at the low end to 1 at the high end. */
double axis_share(const axis *a, double value);

box frame_within(box cell);
/* An axis that is not logarithmic may run backwards. */
void axes_draw(canvas *c, box frame, const axis *x, const axis *y);
/* Draws them, and begins a plot within them. */
void axes_begin(canvas *c, box frame, const axis *x, const axis *y);

typedef struct {
    const char *text;
    pen pen;
} key_entry;

/* Start with all zero. */
typedef struct {
    key_entry *entries;
    size_t count, capacity;
} key;

enum { KEY_LINE = 11 };

void key_add(mrf_arena *arena, key *k, const char *text, pen pen);
/* In rows from the top of the area. Returns their height. */
double key_draw(canvas *c, const key *k, box area);
