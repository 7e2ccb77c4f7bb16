#include "io/formats/grey.h"

#include "base/numeric.h"

#include <gsl/gsl_sort_double.h>
#include <string.h>

/* A map of labels has one of the first few. */
enum { FIRST_LABELS = 4 };

mrf_greyscale mrf_greyscale_of(mrf_context *cx, const char *name, const mrf_space *space,
                               const mrf_data *data) {
    const double *values = data->values;
    mrf_greyscale scale = {.top = 255, .two_valued = true};
    double least = INFINITY, most = -INFINITY;
    bool whole = true;
    size_t sites = mrf_sites(space);
    for (size_t i = 0; i < sites; i++) {
        scale.gaps |= isnan(values[i]);
        whole &= values[i] == floor(values[i]) || isnan(values[i]);
        least = fmin(least, values[i]);
        most = fmax(most, values[i]);
    }
    for (size_t i = 0; i < sites; i++)
        scale.two_valued &= !(values[i] > least && values[i] < most);
    bool greys =
        data->are_greys || most > MRF_MAX_LABELS || (!scale.two_valued && least > FIRST_LABELS);
    if (whole && least >= 0 && greys && most <= UINT16_MAX) {
        scale.white = scale.top = most > 255 ? UINT16_MAX : 255;
    } else if ((least >= 0 && most <= 1) || least >= most) {
        scale.white = 1;
    } else {
        scale.black = least;
        scale.white = most;
        if (!scale.two_valued && (!whole || most - least > scale.top))
            mrf_warn(cx, "%s: the values are rounded to 256 greys, from black at %g to white at %g",
                     name, least, most);
    }
    scale.middle = least < most ? least / 2 + most / 2 : scale.white / 2;
    return scale;
}

unsigned mrf_grey_level(const mrf_greyscale *scale, double value) {
    double share = (value / 2 - scale->black / 2) / (scale->white / 2 - scale->black / 2);
    return isnan(share) ? 0 : (unsigned)lround(scale->top * mrf_clamp(share, 0, 1));
}

/* By the weights of ITU-R BT.601. */
static double brightness(double colour, unsigned white) {
    uint64_t bits = (uint64_t)colour, red = bits >> 32, green = bits >> 16 & UINT16_MAX,
             blue = bits & UINT16_MAX;
    uint64_t grey = (299 * red + 587 * green + 114 * blue + 500) / 1000;
    return white < 255 ? round((double)grey * 255 / white) : (double)grey;
}

static bool is_grey(double colour) {
    return (uint64_t)colour == ((uint64_t)colour & UINT16_MAX) * (uint64_t)mrf_colour(1, 1, 1);
}

/* An image with so few colours may be a map of labels, which must stay apart. */
typedef struct {
    double colours[MRF_MAX_LABELS + 1], levels[MRF_MAX_LABELS + 1];
    size_t count;
} palette;

static size_t find_in(const double *values, size_t count, double value) {
    size_t i = 0;
    while (i < count && values[i] != value)
        i++;
    return i;
}

/* Returns whether any had to move from its own brightness. */
static bool give_levels(palette *p, unsigned white) {
    bool moved = false;
    gsl_sort(p->colours, 1, p->count);
    for (size_t i = 0; i < p->count; i++) {
        double level = brightness(p->colours[i], white),
               step = level < fmax(white, 255) / 2 ? 1 : -1;
        for (p->levels[i] = level; find_in(p->levels, i, p->levels[i]) < i; moved = true)
            p->levels[i] += step;
    }
    return moved;
}

void mrf_image_finish(mrf_document *doc, unsigned white) {
    double *values = doc->data.values;
    size_t sites = mrf_sites(doc->space), transparent = 0;
    palette p = {.count = 0};
    bool coloured = false;
    for (size_t i = 0; i < sites; i++) {
        transparent += isnan(values[i]) != 0;
        if (isnan(values[i]) || (i > 0 && values[i] == values[i - 1]))
            continue;
        coloured |= !is_grey(values[i]);
        if (p.count <= MRF_MAX_LABELS && find_in(p.colours, p.count, values[i]) == p.count)
            p.colours[p.count++] = values[i];
    }
    bool moved = coloured && p.count <= MRF_MAX_LABELS && give_levels(&p, white);
    for (size_t i = 0; i < sites; i++)
        if (!isnan(values[i]))
            values[i] = moved ? p.levels[find_in(p.colours, p.count, values[i])]
                              : brightness(values[i], white);
    doc->data.are_greys = true;
    if (coloured && !doc->options->valued)
        mrf_warn(doc->cx, "%s: the image has colours, and each is taken for its brightness%s",
                 doc->name, moved ? "; those that are as bright are set a level apart" : "");
    if (transparent && !doc->options->valued)
        mrf_warn(doc->cx, "%s: transparent pixels, taken for gaps: %zu", doc->name, transparent);
}

mrf_status mrf_image_orient(mrf_document *doc, unsigned orientation) {
    if (orientation < 2 || orientation > 8)
        return MRF_OK;
    mrf_data stored = doc->data;
    size_t rows = doc->space->rows, columns = doc->space->columns;
    bool transposed = orientation > 4;
    bool rows_turned = strchr("3467", (int)('0' + orientation)),
         columns_turned = strchr("2378", (int)('0' + orientation));
    MRF_TRY(mrf_document_grid(doc, transposed ? columns : rows, transposed ? rows : columns));
    for (size_t i = 0; i < rows; i++)
        for (size_t k = 0; k < columns; k++) {
            size_t row = rows_turned ? rows - 1 - i : i,
                   column = columns_turned ? columns - 1 - k : k;
            doc->data.values[transposed ? column * rows + row : row * columns + column] =
                stored.values[i * columns + k];
        }
    doc->data.are_greys = stored.are_greys;
    mrf_release(stored.values);
    return MRF_OK;
}
