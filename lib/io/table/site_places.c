#include "io/table/site_places.h"

#include "io/table/arrangement.h"

#include <math.h>

/* Of a grid's pixels, at least one in so many is a site; past that, links take less room. */
enum { SPARSEST = 8 };

/* The squares of distances must not overflow. */
static const double FURTHEST = 1e100;
/* Steps that differ by less than this share are one spacing. */
static const double SAME_STEP = 0.1;

static mrf_status read_places(const mrf_columns *c, const mrf_coordinates *coordinates,
                              mrf_site_table *table) {
    double *place = table->places;
    for (size_t row = c->top; row < c->sheet->height; row++)
        for (unsigned k = 0; k < table->axes; k++, place++) {
            MRF_TRY(mrf_sheet_number(c->sheet, row, coordinates->columns[k], place));
            if (!(fabs(*place) < FURTHEST))
                return MRF_BAD_ROW(
                    c->sheet, row,
                    "the coordinate %s is %s; give the site a place, or remove its row",
                    table->axis_names[k], isnan(*place) ? "missing" : "too large");
        }
    return MRF_OK;
}

static mrf_status start_table(const mrf_columns *c, const mrf_coordinates *coordinates,
                              mrf_site_table *table) {
    static const char *const usual_names[] = {"x", "y", "z"};
    mrf_arena *arena = c->doc->cx->arena;
    size_t count = c->sheet->height - c->top;
    if (count == 0)
        return MRF_BAD_ROW(c->sheet, 0, "the table is empty below its header; check what made it");
    table->count = (uint32_t)count;
    table->axes = coordinates->count;
    table->pixel = MRF_NEW(arena, uint32_t, count);
    table->places = table->axes ? MRF_NEW(arena, double, count * table->axes) : NULL;
    for (unsigned k = 0; k < table->axes && k < MRF_COUNT(usual_names); k++) {
        const char *heading = mrf_heading(c, coordinates->columns[k]);
        table->axis_names[k] = *heading ? mrf_format(arena, "%s", heading) : usual_names[k];
    }
    if (table->axes)
        mrf_document_fact(c->doc, "coordinates",
                          mrf_join(arena, table->axis_names, table->axes, 3));
    MRF_TRY(mrf_check_memory(c->doc->cx));
    return read_places(c, coordinates, table);
}

static mrf_status make_list(mrf_document *doc, mrf_site_table *table) {
    MRF_TRY(mrf_document_grid(doc, table->count, 1));
    doc->space->neighbours = 0;
    for (uint32_t i = 0; i < table->count; i++)
        table->pixel[i] = i;
    return MRF_OK;
}

/* A map is listed from its top, where y is greatest. */
static void turn_if_falling(const mrf_site_table *table, mrf_lines *y) {
    const double *first = table->places, *last = first + (size_t)(table->count - 1) * table->axes;
    if (!mrf_heads_rows(table->axis_names[1]) && mrf_line_of(y, first[1]) + 1 == y->count &&
        mrf_line_of(y, last[1]) == 0)
        y->first += y->step * (double)(y->count - 1);
}

static void warn_of_steps(const mrf_document *doc, const mrf_site_table *table,
                          const mrf_lines lines[3]) {
    for (unsigned a = 0; a < table->axes; a++)
        for (unsigned b = 0; b < table->axes; b++)
            if (lines[a].count > 1 && lines[b].count > 1 &&
                lines[a].step < (1 - SAME_STEP) * lines[b].step) {
                mrf_warn(doc->cx,
                         "%s: the sites are %.4g apart in %.60s and %.4g in %.60s, and are "
                         "neighbours alike along both; {neighbours within(R)} goes by distance",
                         doc->name, lines[a].step, table->axis_names[a], lines[b].step,
                         table->axis_names[b]);
                return;
            }
}

static mrf_status fill_grid(const mrf_columns *c, mrf_site_table *table, const mrf_lines lines[3]) {
    mrf_space *space = c->doc->space;
    uint8_t *outside = MRF_NEW(c->doc->cx->arena, uint8_t, mrf_sites(space));
    if (!outside)
        return MRF_NO_MEMORY(c->doc->cx);
    for (size_t i = 0; i < mrf_sites(space); i++)
        outside[i] = 1;
    for (size_t i = 0; i < table->count; i++) {
        size_t pixel = 0;
        for (unsigned k = table->axes; k-- > 0;)
            pixel =
                pixel * lines[k].count + mrf_line_of(&lines[k], table->places[i * table->axes + k]);
        if (!outside[pixel])
            return MRF_BAD_ROW(c->sheet, c->top + i,
                               "this place has a row already; give each site one and each report a "
                               "file, or name a third coordinate with {coordinates X,Y,Z}");
        outside[pixel] = 0;
        table->pixel[i] = (uint32_t)pixel;
    }
    space->outside = table->count < mrf_sites(space) ? outside : NULL;
    return MRF_OK;
}

static mrf_status make_grid(const mrf_columns *c, mrf_site_table *table, mrf_lines lines[3]) {
    MRF_TRY(mrf_document_grid(c->doc, lines[2].count * lines[1].count, lines[0].count));
    if (lines[2].count > 1) {
        c->doc->space->slices = (uint32_t)lines[2].count;
        c->doc->space->neighbours = 6;
    }
    turn_if_falling(table, &lines[1]);
    MRF_TRY(fill_grid(c, table, lines));
    warn_of_steps(c->doc, table, lines);
    return MRF_OK;
}

static bool fills_grid(const mrf_arrangement *a, size_t sites) {
    size_t pixels = a->lines[0].count * a->lines[1].count * a->lines[2].count;
    return a->alignment == MRF_IN_LINE && pixels <= SPARSEST * sites && pixels <= MRF_MAX_PIXELS;
}

mrf_status mrf_place_sites(const mrf_columns *c, const mrf_coordinates *coordinates,
                           mrf_site_table **table) {
    mrf_document *doc = c->doc;
    const mrf_overlay *o = &doc->options->overlay;
    mrf_arrangement a = {0};
    if (!(*table = MRF_NEW(doc->cx->arena, mrf_site_table, 1)))
        return MRF_NO_MEMORY(doc->cx);
    MRF_TRY(start_table(c, coordinates, *table));
    if (coordinates->count && !o->links_path && o->within == 0 && !o->nearest)
        a = mrf_arrange(doc->scratch, *table, false);
    MRF_TRY(fills_grid(&a, (*table)->count) ? make_grid(c, *table, a.lines)
                                            : make_list(doc, *table));
    doc->space->table = *table;
    return MRF_OK;
}
