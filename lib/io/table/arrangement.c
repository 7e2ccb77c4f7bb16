#include "io/table/arrangement.h"

#include "base/numeric.h"
#include "io/table/heading.h"

#include <stdlib.h>

/* A coordinate may be off its line by this share of a step, as rounding leaves it. */
static const double SLACK = 0.1;

enum { SAMPLE = 2048 };

static int compare(const void *a, const void *b) {
    double left = *(const double *)a, right = *(const double *)b;
    return (left > right) - (left < right);
}

mrf_lines mrf_fit_lines(double *values, size_t count) {
    qsort(values, count, sizeof *values, compare);
    double range = values[count - 1] - values[0], step = INFINITY, steps = 0;
    for (size_t i = 1; i < count; i++)
        if (values[i] - values[i - 1] > 1e-9 * range)
            step = fmin(step, values[i] - values[i - 1]);
    for (size_t i = 1; i < count; i++)
        steps += round((values[i] - values[i - 1]) / step);
    step = steps > 0 ? range / steps : 1;
    bool even = steps < MRF_MAX_PIXELS;
    for (size_t i = 0; even && i < count; i++)
        even = fabs(remainder((values[i] - values[0]) / step, 1)) <= SLACK;
    return even ? (mrf_lines){values[0], step, (size_t)steps + 1} : (mrf_lines){0};
}

size_t mrf_line_of(const mrf_lines *lines, double value) {
    return (size_t)lround(fabs((value - lines->first) / lines->step));
}

bool mrf_heads_rows(const char *heading) {
    return mrf_heading_mentions(heading, MRF_ROW_WORDS);
}

/* The places that are taken, as sorted numbers. A spare line on each axis keeps a step from
 * wrapping. */
typedef struct {
    mrf_ties taken;
    uint64_t stride[3];
    size_t odd; /* the sites on a chessboard's dark squares */
} board;

static board fill_board(mrf_arena *arena, const mrf_site_table *table, const mrf_lines lines[3]) {
    uint64_t row = lines[0].count + 1;
    board b = {{.arena = arena}, {1, row, row * (lines[1].count + 1)}, 0};
    for (size_t i = 0; i < table->count; i++) {
        uint64_t place = 0, sum = 0;
        for (unsigned k = 0; k < table->axes; k++) {
            size_t line = mrf_line_of(&lines[k], table->places[i * table->axes + k]);
            place += line * b.stride[k];
            sum += line;
        }
        mrf_ties_add(&b.taken, place);
        b.odd += sum % 2;
    }
    mrf_ties_sort(&b.taken);
    return b;
}

/* The share of the sites that have another at one of these steps, forwards or back. */
static double share_beside(const board *b, const uint64_t *steps, size_t count) {
    size_t sample = mrf_min(b->taken.count, SAMPLE), found = 0;
    for (size_t i = 0; i < sample; i++) {
        uint64_t place = b->taken.dyads[i * b->taken.count / sample];
        bool beside = false;
        for (size_t k = 0; k < count; k++)
            beside |= mrf_ties_has(&b->taken, place + steps[k]) ||
                      mrf_ties_has(&b->taken, place - steps[k]);
        found += beside;
    }
    return (double)found / (double)sample;
}

static mrf_alignment find_alignment(mrf_arena *arena, const mrf_site_table *table,
                                    const mrf_arrangement *a) {
    double places = 1;
    for (unsigned k = 0; k < 3; k++)
        places *= (double)a->lines[k].count;
    if (places == 0 || places > 0x1p60)
        return MRF_UNALIGNED;
    board b = fill_board(arena, table, a->lines);
    bool one_colour = a->flat && (b.odd == 0 || b.odd == table->count);
    mrf_alignment alignment = MRF_UNALIGNED;
    if (places == 1 || share_beside(&b, b.stride, 3) > 0.5)
        alignment = MRF_IN_LINE;
    else if (one_colour && share_beside(&b, &(uint64_t){b.stride[1] + 1}, 1) > 0.5 &&
             share_beside(&b, &(uint64_t){b.stride[1] - 1}, 1) > 0.5)
        alignment = MRF_STAGGERED;
    mrf_release(b.taken.dyads);
    return alignment;
}

/* Hexagons stand side by side along the axis with the shorter step. */
static void scale_staggered(const mrf_site_table *table, bool squares, mrf_arrangement *a) {
    double x = a->lines[0].step, y = a->lines[1].step;
    bool equal = fabs(x - y) <= SLACK * fmax(x, y);
    a->doubled = x == 1 && y == 1 && !squares;
    if (a->doubled)
        a->scale[mrf_heads_rows(table->axis_names[0]) ? 0 : 1] *= sqrt(3);
    else if (!equal)
        a->scale[x < y] *= sqrt(3);
}

mrf_arrangement mrf_arrange(mrf_arena *arena, const mrf_site_table *table, bool squares) {
    mrf_arrangement a = {.lines[2] = {0, 1, 1}, .scale = {1, 1, 1}};
    double *values = MRF_NEW(arena, double, table->count);
    if (!values)
        return a;
    for (unsigned k = 0; k < table->axes; k++) {
        for (size_t i = 0; i < table->count; i++)
            values[i] = table->places[i * table->axes + k];
        a.lines[k] = mrf_fit_lines(values, table->count);
    }
    mrf_release(values);
    a.flat = a.lines[2].count == 1;
    a.alignment = find_alignment(arena, table, &a);
    for (unsigned k = 0; k < 3 && a.alignment != MRF_UNALIGNED; k++)
        a.scale[k] = 1 / a.lines[k].step;
    if (a.alignment == MRF_STAGGERED)
        scale_staggered(table, squares, &a);
    return a;
}
