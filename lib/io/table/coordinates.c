#include "io/table/coordinates.h"

#include "base/distinct.h"
#include "io/table/arrangement.h"
#include "io/table/site_values.h"

#include <math.h>
#include <string.h>

/* Fewer rows may fill part of a lattice by chance. */
enum { FEWEST_SCATTERED = 12 };

enum { WIDEST_SEARCH = 8 };

/* What the headings of the rows' axis mention, and those of the columns'. */
static const char *const axis_words[][2] = {
    {MRF_ROW_WORDS, "col|column|spalte|colonne|columna|colonna|kolom"},
    {"y|ycoord|ypos", "x|xcoord|xpos"},
    {"lat|latitude", "lon|lng|long|longitude"},
    {"northing", "easting"}};
/* These must be the whole heading. */
static const char *const axis_headings[][2] = {
    {"r|line", "c"}, {"i", "j"}, {"var1", "var2"}, {"north", "east"}};
#define THIRD_AXIS_WORDS "z|zcoord|zpos|slice"

typedef struct {
    size_t column;
    mrf_lines lines;
} axis;

static axis find_axis(const mrf_columns *c, size_t column) {
    mrf_run run = mrf_column(c, column);
    double *values = run.count ? MRF_NEW(c->doc->scratch, double, run.count) : NULL;
    bool numbers = values != NULL;
    for (size_t i = 0; numbers && i < run.count; i++)
        numbers = mrf_run_type(run, i, &values[i]) == MRF_IS_NUMBER && isfinite(values[i]);
    axis a = {column, numbers ? mrf_fit_lines(values, run.count) : (mrf_lines){0}};
    mrf_release(values);
    return a;
}

static size_t line_of(const mrf_columns *c, const axis *a, size_t row) {
    double value;
    mrf_sheet_type(c->sheet, row, a->column, &value);
    return mrf_line_of(&a->lines, value);
}

static mrf_coordinates in_plane(size_t x, size_t y) {
    return (mrf_coordinates){2, {x, y}};
}

/* The first row whose pixel another had; or 0. `disorder` says that neither axis is taken in turn.
 */
static size_t find_repeat(const mrf_columns *c, const axis axes[2], bool *disorder) {
    uint8_t *seen = MRF_NEW(c->doc->scratch, uint8_t, axes[0].lines.count * axes[1].lines.count);
    size_t repeat = 0, turns[2] = {0}, last[2] = {0};
    for (size_t row = c->top; seen && !repeat && row < c->sheet->height; row++) {
        size_t lines[] = {line_of(c, &axes[0], row), line_of(c, &axes[1], row)};
        if (seen[lines[0] * axes[1].lines.count + lines[1]]++)
            repeat = row;
        for (int k = 0; k < 2; k++) {
            turns[k] += row > c->top && lines[k] != last[k];
            last[k] = lines[k];
        }
    }
    mrf_release(seen);
    *disorder = turns[0] >= axes[0].lines.count && turns[1] >= axes[1].lines.count;
    return repeat;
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
                               mrf_coordinates *found) {
    size_t rows = c->sheet->height - c->top;
    bool disorder;
    if (rows < 4)
        return MRF_OK;
    axis axes[] = {find_axis(c, columns[0]), find_axis(c, columns[1])};
    size_t sites = axes[0].lines.count * axes[1].lines.count;
    if (axes[0].lines.count < 2 || axes[1].lines.count < 2 || sites < rows ||
        sites > MRF_MAX_PIXELS || (!named && sites >= 2 * rows) || find_repeat(c, axes, &disorder))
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
    *found = in_plane(columns[1], columns[0]);
    return MRF_OK;
}

static bool fills_lattice(const mrf_columns *c, const axis axes[2]) {
    size_t sites = axes[0].lines.count * axes[1].lines.count, rows = c->sheet->height - c->top;
    bool fills =
        sites == rows ? rows > 4 : sites > rows && sites < 2 * rows && rows >= FEWEST_SCATTERED;
    return axes[0].lines.count > 1 && axes[1].lines.count > 1 && fills &&
           !find_repeat(c, axes, &(bool){false});
}

/* Under headings that are no series, any two columns may be the coordinates. */
static mrf_status search_pixels(const mrf_columns *c, mrf_coordinates *found) {
    axis all[WIDEST_SEARCH];
    size_t count = 0;
    for (size_t column = 0; column < c->sheet->width; column++)
        all[column] = find_axis(c, column);
    for (size_t x = 0; x < c->sheet->width; x++)
        for (size_t y = x + 1; y < c->sheet->width; y++)
            if (fills_lattice(c, (axis[]){all[y], all[x]}) && count++ == 0) {
                bool turned = mrf_heading_mentions(mrf_heading(c, x), axis_words[0][0]) ||
                              mrf_heading_mentions(mrf_heading(c, y), axis_words[0][1]);
                *found = turned ? in_plane(y, x) : in_plane(x, y);
            }
    if (count == 0)
        return MRF_OK;
    const char *x = mrf_column_label(c, found->columns[0]),
               *y = mrf_column_label(c, found->columns[1]);
    if (count > 1)
        return MRF_BAD_FILE(c->doc, 0,
                            "a row may be a pixel, and several columns may place it; give "
                            "{coordinates %s,%s} or the like, or {layout matrix}",
                            x, y);
    mrf_warn(c->doc->cx,
             "%s: the columns '%s' and '%s' are taken for each pixel's x and y; {coordinates} or "
             "{layout matrix} says otherwise",
             c->doc->name, x, y);
    return MRF_OK;
}

static bool is_series(const mrf_columns *c) {
    size_t last = c->sheet->width - 1;
    return strcmp(mrf_heading_stem(mrf_heading(c, last)).text,
                  mrf_heading_stem(mrf_heading(c, last - 1)).text) == 0;
}

static mrf_status guess_columns(const mrf_columns *c, mrf_coordinates *found) {
    const mrf_sheet *sheet = c->sheet;
    if (c->top && sheet->width > 2 && sheet->width <= WIDEST_SEARCH && !is_series(c))
        MRF_TRY(search_pixels(c, found));
    size_t first = c->top && mrf_has_row_names(sheet);
    bool few = sheet->width == first + 3 || (sheet->width == first + 4 && sheet->height > 8);
    if (found->count || !few)
        return MRF_OK;
    return guess_pixels(c, (size_t[]){first + 1, first}, false, found);
}

static bool is_lettered(const mrf_columns *c) {
    for (size_t column = 0; column < c->sheet->width; column++)
        if (strlen(mrf_heading(c, column)) > 1)
            return false;
    return c->sheet->width > 4;
}

static bool has_distinct_voxels(const mrf_columns *c, const size_t columns[2], size_t z) {
    mrf_distinct seen = {.arena = c->doc->scratch, .width = 3};
    size_t rows = mrf_head(mrf_column(c, 0)).count;
    if (z == MRF_NO_COLUMN || c->sheet->width < 4)
        return false;
    for (size_t row = c->top; row < c->top + rows; row++) {
        double place[3];
        mrf_sheet_type(c->sheet, row, columns[0], &place[0]);
        mrf_sheet_type(c->sheet, row, columns[1], &place[1]);
        mrf_sheet_type(c->sheet, row, z, &place[2]);
        mrf_distinct_add(&seen, place);
    }
    return seen.count == rows;
}

/* The columns of a matrix may be lettered, x and y among them. */
static bool may_be_matrix(const mrf_columns *c, const size_t columns[2], size_t z) {
    const mrf_read_options *options = c->doc->options;
    if (options->chosen[MRF_VALUES] || options->overlay.wanted_attributes.count)
        return false;
    return is_lettered(c) || (is_all_labels(c, 0) && !has_distinct_voxels(c, columns, z));
}

/* A z is something measured if it is the data, or if x and y fill a lattice without its help. */
static bool is_third_axis(const mrf_columns *c, const mrf_coordinates *plane, size_t z) {
    mrf_coordinates all = {3, {plane->columns[0], plane->columns[1], z}};
    if (z == MRF_NO_COLUMN || z == all.columns[0] || z == all.columns[1] ||
        !mrf_leaves_values(c, all.columns, 3))
        return false;
    axis axes[] = {find_axis(c, all.columns[1]), find_axis(c, all.columns[0])};
    return !fills_lattice(c, axes) || find_axis(c, z).lines.count == 1;
}

static bool are_numbers(const mrf_columns *c, size_t column) {
    mrf_run run = mrf_column(c, column);
    return mrf_run_cell_counts(run).numbers == run.count;
}

static mrf_status go_by_headings(const mrf_columns *c, const size_t columns[2], bool is_listed,
                                 mrf_coordinates *found) {
    if (is_listed && !(are_numbers(c, columns[0]) && are_numbers(c, columns[1]) &&
                       mrf_leaves_values(c, columns, 2)))
        return MRF_OK;
    size_t z = find_only(c->sheet, THIRD_AXIS_WORDS);
    if (!is_listed && may_be_matrix(c, columns, z))
        MRF_TRY(guess_pixels(c, columns, true, found));
    else
        *found = in_plane(columns[1], columns[0]);
    if (found->count && is_third_axis(c, found, z))
        found->columns[found->count++] = z;
    return MRF_OK;
}

static mrf_status go_by_option(mrf_columns *c, mrf_coordinates *found) {
    mrf_picked picked;
    MRF_TRY(mrf_pick_columns(c->doc, c->sheet, MRF_COORDINATES, 2, 3, &picked));
    c->top |= picked.by_heading;
    for (size_t k = 0; k < picked.count; k++)
        found->columns[found->count++] = picked.items[k];
    return MRF_OK;
}

mrf_status mrf_find_coordinates(mrf_columns *c, bool is_listed, mrf_coordinates *found) {
    const mrf_read_options *options = c->doc->options;
    size_t columns[2];
    *found = (mrf_coordinates){0};
    if (options->chosen[MRF_COORDINATES])
        MRF_TRY(go_by_option(c, found));
    else if (options->layout == MRF_MATRIX)
        return MRF_OK;
    else if (c->top && mrf_names_axes(c->sheet, columns))
        MRF_TRY(go_by_headings(c, columns, is_listed, found));
    else if (!is_listed)
        MRF_TRY(guess_columns(c, found));
    for (unsigned k = 0; k < found->count; k++)
        c->taken[found->columns[k]] = true;
    return MRF_OK;
}
