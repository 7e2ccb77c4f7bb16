/* A table with a row for each pixel, which two of its columns place. */
#include "base/numeric.h"
#include "io/table/layouts.h"

#include <gsl/gsl_sort_double.h>
#include <math.h>
#include <string.h>

/* A coordinate may be off its line by this share of a step, as rounding leaves it. */
static const double SLACK = 0.1;
/* Fewer rows may fill part of a lattice by chance. */
enum { FEWEST_SCATTERED = 12 };

enum { WIDEST_SEARCH = 8 };

/* What the headings of the rows' axis mention, and those of the columns'. */
static const char *const axis_words[][2] = {
    {"row|zeile|ligne|fila|riga|rij", "col|column|spalte|colonne|columna|colonna|kolom"},
    {"y|ycoord|ypos", "x|xcoord|xpos"},
    {"lat|latitude", "lon|lng|long|longitude"},
    {"northing", "easting"}};
/* These must be the whole heading. */
static const char *const axis_headings[][2] = {
    {"r|line", "c"}, {"i", "j"}, {"var1", "var2"}, {"north", "east"}};

typedef struct {
    size_t column;
    double first, step; /* which is negative where the table starts from the far side */
    size_t count;       /* of its lines; 0 where it has no even ones */
} axis;

static axis find_axis(const mrf_columns *c, size_t column) {
    mrf_run run = mrf_column(c, column);
    axis a = {.column = column, .step = INFINITY};
    double *values = run.count ? MRF_NEW(c->doc->scratch, double, run.count) : NULL;
    bool even = values != NULL;
    for (size_t i = 0; even && i < run.count; i++)
        even = mrf_run_type(run, i, &values[i]) == MRF_IS_NUMBER && isfinite(values[i]);
    if (even)
        gsl_sort(values, 1, run.count);
    double range = even ? values[run.count - 1] - values[0] : 0, steps = 0;
    for (size_t i = 1; even && i < run.count; i++)
        if (values[i] - values[i - 1] > 1e-9 * range)
            a.step = fmin(a.step, values[i] - values[i - 1]);
    for (size_t i = 1; even && i < run.count; i++)
        steps += round((values[i] - values[i - 1]) / a.step);
    a.step = steps > 0 ? range / steps : 1;
    for (size_t i = 0; even && i < run.count; i++)
        even = fabs(remainder((values[i] - values[0]) / a.step, 1)) <= SLACK;
    if (even && steps < MRF_MAX_PIXELS) {
        a.first = values[0];
        a.count = (size_t)steps + 1;
    }
    mrf_release(values);
    return a;
}

static size_t line_of(const mrf_columns *c, const axis *a, size_t row) {
    double value;
    mrf_sheet_type(c->sheet, row, a->column, &value);
    return (size_t)lround(fabs((value - a->first) / a->step));
}

/* A map is listed from its top, where y is greatest. */
static void turn_if_falling(const mrf_columns *c, axis *a) {
    if (line_of(c, a, c->top) + 1 == a->count && line_of(c, a, c->sheet->height - 1) == 0)
        a->first += a->step * (double)(a->count - 1);
}

/* The first row whose pixel another had; or 0. `disorder` says that neither axis is taken in turn.
 */
static size_t find_repeat(const mrf_columns *c, const axis axes[2], bool *disorder) {
    uint8_t *seen = MRF_NEW(c->doc->scratch, uint8_t, axes[0].count * axes[1].count);
    size_t repeat = 0, turns[2] = {0}, last[2] = {0};
    for (size_t row = c->top; seen && !repeat && row < c->sheet->height; row++) {
        size_t lines[] = {line_of(c, &axes[0], row), line_of(c, &axes[1], row)};
        if (seen[lines[0] * axes[1].count + lines[1]]++)
            repeat = row;
        for (int k = 0; k < 2; k++) {
            turns[k] += row > c->top && lines[k] != last[k];
            last[k] = lines[k];
        }
    }
    mrf_release(seen);
    *disorder = turns[0] >= axes[0].count && turns[1] >= axes[1].count;
    return repeat;
}

static mrf_status read_pixels(const mrf_columns *c, axis axes[2]) {
    mrf_document *doc = c->doc;
    size_t column;
    bool disorder;
    for (int k = 0; k < 2; k++) {
        if (!axes[k].count)
            return MRF_BAD_FILE(
                doc, 0, "the column '%s' does not place pixels: it should be numbers at even steps",
                mrf_column_label(c, axes[k].column));
        c->taken[axes[k].column] = true;
    }
    MRF_TRY(mrf_find_site_values(c, &column));
    MRF_TRY(mrf_document_grid(doc, axes[0].count, axes[1].count));
    size_t repeat = find_repeat(c, axes, &disorder), sites = mrf_sites(doc->space),
           rows = c->sheet->height - c->top;
    if (repeat)
        return MRF_BAD_ROW(c->sheet, repeat,
                           "this pixel has a row already; give each one, and each report a file");
    if (!mrf_heading_mentions(mrf_heading(c, axes[0].column), axis_words[0][0]))
        turn_if_falling(c, &axes[0]);
    for (size_t i = 0; i < sites; i++)
        doc->data.values[i] = NAN;
    for (size_t row = c->top; row < c->sheet->height; row++) {
        size_t pixel = line_of(c, &axes[0], row) * axes[1].count + line_of(c, &axes[1], row);
        MRF_TRY(mrf_read_pixel(c->sheet, row, column, true, &doc->data.values[pixel]));
    }
    mrf_document_fact(doc, "format", "pixels");
    mrf_columns_close(c);
    if (rows < sites)
        mrf_warn(doc->cx, "%s: pixels that have no row, taken for gaps (see {mask}): %zu",
                 doc->name, sites - rows);
    return MRF_OK;
}

/* A word that several headings mention, as in x1 and x2, is no axis. */
static size_t find_only(const mrf_sheet *sheet, const char *words) {
    size_t found = mrf_find_column(sheet, 0, words), count = 0;
    if (found != MRF_NO_COLUMN)
        return found;
    for (size_t column = 0; column < sheet->width && count < 2; column++)
        if (mrf_heading_mentions(mrf_sheet_cell(sheet, 0, column), words) && count++ == 0)
            found = column;
    return count == 1 ? found : MRF_NO_COLUMN;
}

bool mrf_names_axes(const mrf_sheet *sheet, size_t columns[2]) {
    size_t loose = MRF_COUNT(axis_words);
    for (size_t i = 0; i < loose + MRF_COUNT(axis_headings) && sheet->width > 2 &&
                       sheet->options->header != MRF_NO;
         i++) {
        for (size_t k = 0; k < 2; k++)
            columns[k] = i < loose ? find_only(sheet, axis_words[i][k])
                                   : mrf_find_column(sheet, 0, axis_headings[i - loose][k]);
        if (columns[0] != MRF_NO_COLUMN && columns[1] != MRF_NO_COLUMN && columns[0] != columns[1])
            return true;
    }
    return false;
}

/* True if the third column has the coordinates' values, as in a matrix of labels. */
static bool is_all_labels(const mrf_columns *c, size_t first) {
    mrf_names names[3];
    for (size_t k = 0; k < 3; k++)
        names[k] = mrf_names_in(c->doc->scratch, mrf_head(mrf_column(c, first + k)));
    return mrf_count_shared(&names[0], &names[2]) == names[0].count &&
           mrf_count_shared(&names[1], &names[2]) == names[1].count;
}

/* The rows of a matrix hardly ever start with distinct points that fill most of a lattice. */
static mrf_status guess_pixels(const mrf_columns *c, const size_t columns[2], bool named,
                               bool *done) {
    size_t rows = c->sheet->height - c->top;
    bool disorder;
    if (rows < 4)
        return MRF_OK;
    axis axes[] = {find_axis(c, columns[0]), find_axis(c, columns[1])};
    size_t sites = axes[0].count * axes[1].count;
    if (axes[0].count < 2 || axes[1].count < 2 || sites < rows || sites > MRF_MAX_PIXELS ||
        (!named && sites >= 2 * rows) || find_repeat(c, axes, &disorder))
        return MRF_OK;
    bool labels = !named && is_all_labels(c, columns[1]);
    if (!named && (rows < sites ? disorder && rows < FEWEST_SCATTERED : labels && rows == 4))
        return MRF_OK;
    if (!named && (rows < sites ? rows < FEWEST_SCATTERED : labels && disorder))
        return MRF_BAD_FILE(
            c->doc, 0,
            "this may be a matrix, or a list of pixels; give {layout matrix} or {coordinates 1,2}");
    if (!named)
        mrf_warn(c->doc->cx,
                 "%s: the first two columns are taken for each pixel's x and y; {coordinates} or "
                 "{layout matrix} "
                 "says otherwise",
                 c->doc->name);
    *done = true;
    return read_pixels(c, axes);
}

static bool fills_lattice(const mrf_columns *c, const axis axes[2]) {
    size_t sites = axes[0].count * axes[1].count, rows = c->sheet->height - c->top;
    bool fills =
        sites == rows ? rows > 4 : sites > rows && sites < 2 * rows && rows >= FEWEST_SCATTERED;
    return axes[0].count > 1 && axes[1].count > 1 && fills && !find_repeat(c, axes, &(bool){false});
}

/* Under headings that are no series, any two columns may be the coordinates. */
static mrf_status search_pixels(const mrf_columns *c, bool *done) {
    axis all[WIDEST_SEARCH], found[2];
    size_t count = 0;
    for (size_t column = 0; column < c->sheet->width; column++)
        all[column] = find_axis(c, column);
    for (size_t x = 0; x < c->sheet->width; x++)
        for (size_t y = x + 1; y < c->sheet->width; y++)
            if (fills_lattice(c, (axis[]){all[y], all[x]}) && count++ == 0) {
                bool turned = mrf_heading_mentions(mrf_heading(c, x), axis_words[0][0]) ||
                              mrf_heading_mentions(mrf_heading(c, y), axis_words[0][1]);
                found[0] = all[turned ? x : y];
                found[1] = all[turned ? y : x];
            }
    if (!(*done = count > 0))
        return MRF_OK;
    const char *x = mrf_column_label(c, found[1].column), *y = mrf_column_label(c, found[0].column);
    if (count > 1)
        return MRF_BAD_FILE(c->doc, 0,
                            "a row may be a pixel, and several columns may place it; give "
                            "{coordinates %s,%s} or the like, or {layout matrix}",
                            x, y);
    mrf_warn(c->doc->cx,
             "%s: the columns '%s' and '%s' are taken for each pixel's x and y; {coordinates} or "
             "{layout matrix} says otherwise",
             c->doc->name, x, y);
    return read_pixels(c, found);
}

static bool is_series(const mrf_columns *c) {
    size_t last = c->sheet->width - 1;
    return strcmp(mrf_heading_stem(mrf_heading(c, last)).text,
                  mrf_heading_stem(mrf_heading(c, last - 1)).text) == 0;
}

mrf_status mrf_table_pixels(mrf_document *doc, const mrf_sheet *sheet, bool *done) {
    mrf_columns c;
    mrf_picked picked;
    size_t columns[2];
    bool header = mrf_has_plain_header(sheet);
    MRF_TRY(mrf_columns_open(doc, sheet, header, &c));
    if ((*done = doc->options->chosen[MRF_COORDINATES] != NULL)) {
        MRF_TRY(mrf_pick_columns(doc, sheet, MRF_COORDINATES, 2, 2, &picked));
        c.top |= picked.by_heading;
        return read_pixels(
            &c, (axis[]){find_axis(&c, picked.items[1]), find_axis(&c, picked.items[0])});
    }
    if (doc->options->layout == MRF_MATRIX)
        return MRF_OK;
    if (header && mrf_names_axes(sheet, columns)) {
        MRF_TRY(guess_pixels(&c, columns, true, done));
        if (*done ||
            (sheet->width > 4 && mrf_heading(&c, columns[0])[1] == '\0' &&
             mrf_heading(&c, 0)[1] == '\0') ||
            is_all_labels(&c, 0))
            return MRF_OK;
        *done = true;
        return read_pixels(&c, (axis[]){find_axis(&c, columns[0]), find_axis(&c, columns[1])});
    }
    if (header && sheet->width > 2 && sheet->width <= WIDEST_SEARCH && !is_series(&c))
        MRF_TRY(search_pixels(&c, done));
    if (*done)
        return MRF_OK;
    size_t first = header && mrf_has_row_names(sheet);
    bool few = sheet->width == first + 3 || (sheet->width == first + 4 && sheet->height > 8);
    return few ? guess_pixels(&c, (size_t[]){first + 1, first}, false, done) : MRF_OK;
}
