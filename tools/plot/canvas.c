/* The script uses the variables that gnuplot.c defines: W and H, the page's size, and P, the
 * terminal's point size for a dot of one point. */
#include "canvas.h"

#include "base/numeric.h"
#include "base/text.h"

#include <ctype.h>
#include <string.h>

colour colour_numbered(size_t number) {
    static const colour colours[COLOURS] = {
        0x0072b2, 0xe69f00, 0x009e73, 0xcc79a7, 0x56b4e9, 0xd55e00, 0xf0e442, 0x000000,
        0x332288, 0xbbbbbb, 0x882255, 0x999933, 0xbbeeff, 0x114422, 0xffccbb, 0x666666};
    return colours[number % COLOURS];
}

colour colour_faded(colour solid, double opacity) {
    return solid | (colour)lround(255 * (1 - mrf_clamp(opacity, 0, 1))) << 24;
}

void canvas_begin(canvas *c, box frame, const double x[2], const double y[2]) {
    fprintf(c->script,
            "unset label; unset logscale; unset tics; unset border\n"
            "set lmargin at screen %.3f/W; set rmargin at screen %.3f/W\n"
            "set tmargin at screen 1-%.3f/H; set bmargin at screen 1-%.3f/H\n"
            "set xrange [%.16e:%.16e]; set yrange [%.16e:%.16e]\n",
            frame.x, frame.x + frame.width, frame.y, frame.y + frame.height, x[0], x[1], y[0],
            y[1]);
    c->clauses = "NaN";
}

void canvas_begin_page(canvas *c) {
    fputs("unset label; unset logscale; unset tics; unset border\n"
          "set margins 0, 0, 0, 0; set xrange [0:W]; set yrange [H:0]\n",
          c->script);
    c->clauses = "NaN";
}

static const char *style_of(mrf_arena *arena, pen p) {
    static const int symbols[] = {7, 5, 9, 13, 11};
    static const char *const dashes[] = {"solid", "(4,3)", "(1,3)", "(6,3,1,3)"};
    const char *fill = p.size > 0 ? "solid border rgb '#1a1a1a'" : "solid noborder";
    switch (p.shape) {
    case LINE:
        return mrf_format(arena, "1:2 with lines lw %g dt %s", p.size,
                          dashes[p.variant % MRF_COUNT(dashes)]);
    case DOTS:
        return mrf_format(arena, "1:2 with points lw 0.01 pt %d ps %g*P",
                          symbols[p.variant % MRF_COUNT(symbols)], p.size);
    case BAND:
        return "1:2:3 with filledcurves fs solid noborder";
    case BOXES:
        return mrf_format(arena, "1:3:1:2:3:4 with boxxyerror fs %s lw %g", fill, p.size);
    case ARROWS:
        return mrf_format(
            arena, "1:2:3:4 with vectors head filled size screen %.3f/W,20 fixed lw 0.5", p.size);
    default:
        return mrf_format(arena, "1:2:3 with circles fs %s lw %g", fill, p.size);
    }
}

static void close_layer(canvas *c) {
    if (c->points == 0)
        return;
    fputs("END\n", c->script);
    c->clauses = mrf_format(c->arena, "%s, $layer%zu using %s lc rgb '#%08x'", c->clauses,
                            c->layers++, style_of(c->arena, c->pen), c->pen.colour);
    c->points = 0;
}

void canvas_layer(canvas *c, pen pen) {
    close_layer(c);
    c->pen = pen;
}

void canvas_add(canvas *c, const double *numbers, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (!isfinite(numbers[i])) {
            canvas_break(c);
            return;
        }
    if (c->points++ == 0)
        fprintf(c->script, "$layer%zu << END\n", c->layers);
    for (size_t i = 0; i < count; i++)
        fprintf(c->script, "%.12g%c", numbers[i], i + 1 < count ? ' ' : '\n');
}

void canvas_break(canvas *c) {
    if (c->points)
        fputc('\n', c->script);
}

void canvas_segment(canvas *c, double x0, double y0, double x1, double y1) {
    CANVAS_ADD(c, x0, y0);
    CANVAS_ADD(c, x1, y1);
    canvas_break(c);
}

void canvas_end(canvas *c) {
    close_layer(c);
    fprintf(c->script, "plot %s\n", c->clauses);
}

/* The length of the UTF-8 character that starts here, or 0 if it is none that XML allows. */
static size_t character_length(const char *text) {
    const unsigned char *bytes = (const unsigned char *)text;
    bool control = *bytes < ' ' || *bytes == 0x7f || (bytes[0] == 0xc2 && bytes[1] < 0xa0);
    bool no_character =
        strncmp(text, "\xef\xbf\xbe", 3) == 0 || strncmp(text, "\xef\xbf\xbf", 3) == 0;
    return control || no_character ? 0 : mrf_utf8_length(text);
}

/* All but letters and spaces go as octal escapes, which gnuplot expands only after it has looked
 * for quotes, commands and macros. Its terminals then read "&#x" and "\U+" as the start of a
 * character's number, so an invisible joiner breaks those up. */
static void put_quoted(FILE *script, const char *text) {
    fputc('"', script);
    while (*text) {
        size_t length = character_length(text);
        bool opens_number = strncmp(text, "&#x", 3) == 0 || strncmp(text, "\\U+", 3) == 0;
        if (length == 0)
            fputc(iscntrl((unsigned char)*text++) ? ' ' : '?', script);
        for (; length; length--, text++)
            if (isalpha((unsigned char)*text) || *text == ' ')
                fputc(*text, script);
            else
                fprintf(script, "\\%03o", (unsigned char)*text);
        if (opens_number)
            fputs("\\342\\201\\240", script);
    }
    fputc('"', script);
}

static void put_text(canvas *c, double x, double y, const char *text, const char *manner,
                     const char *weight, double size) {
    close_layer(c);
    fputs("set label ", c->script);
    put_quoted(c->script, text);
    fprintf(c->script,
            " at screen %.3f/W, screen 1-%.3f/H %s front font FONT.'%s,%g' tc rgb '#%06x'\n", x, y,
            manner, weight, size, INK);
}

void canvas_text(canvas *c, double x, double y, alignment align, double size, const char *text) {
    static const char *const manners[] = {"left", "center", "right", "center rotate by 90"};
    put_text(c, x, y, text, manners[align], "", size);
}

void canvas_bold_text(canvas *c, double x, double y, double size, const char *text) {
    put_text(c, x, y, text, "left", ":Bold", size);
}

/* As a share of the font's size, in a wide sans-serif. */
static double byte_width(char byte) {
    unsigned char code = (unsigned char)byte;
    if (code >= 0xc0)
        return code < 0xe3 ? 0.65 : 1;
    if (code >= 0x80)
        return 0;
    if (strchr(" .,:;'()-fijlrtI", byte))
        return 0.35;
    if (strchr("mwMW%", byte))
        return 0.92;
    return isupper(code) ? 0.7 : 0.62;
}

double text_width(const char *text, double size) {
    double width = 0;
    for (; *text; text++)
        width += size * byte_width(*text);
    return width;
}

const char *text_within(mrf_arena *arena, const char *text, double size, double width) {
    if (text_width(text, size) <= width)
        return text;
    int kept = 0;
    for (width -= size; text[kept] && (width -= size * byte_width(text[kept])) > 0;)
        kept++;
    return mrf_format(arena, "%.*s\u2026", kept, text);
}

/* Viewers blur an image that has few pixels, so those of a small one are repeated. */
void canvas_image(canvas *c, box frame, const colour *pixels, size_t rows, size_t columns) {
    size_t down = 1 + 400 / rows, along = 1 + 400 / columns;
    size_t height = rows * down, width = columns * along;
    canvas_begin(c, frame, (double[]){-0.5, (double)width - 0.5},
                 (double[]){-0.5, (double)height - 0.5});
    fprintf(c->script, "plot '-' binary array=(%zu,%zu) format='%%uchar' with rgbimage\n", width,
            height);
    for (size_t i = height; i-- > 0;)
        for (size_t j = 0; j < width; j++)
            for (int shift = 16; shift >= 0; shift -= 8)
                fputc((int)(pixels[i / down * columns + j / along] >> shift & 0xff), c->script);
    fputc('\n', c->script);
}
