#include "map_output.h"

#include "base/number.h"
#include "field/names.h"
#include "io/formats/registry.h"
#include "io/table/arrangement.h"
#include "maps.h"

#include <string.h>

static bool asks_for_image(const tool *t) {
    const char *path = t->options.output.path;
    for (const mrf_file_format *const *format = mrf_file_formats; *format; format++)
        if ((*format)->kind == MRF_GRID && (*format)->endings &&
            mrf_has_ending(path, (*format)->endings))
            return true;
    return false;
}

/* Channels are one field's, and any other maps are a field each. */
static mrf_status write_grids(tool *t, const mrf_space *own, const map_list *maps) {
    static const char *const label_column[] = {"label"};
    mrf_space *space = mrf_duplicate(t->cx->arena, own, 1, sizeof *own);
    mrf_data data = mrf_data_new(t->cx->arena, own);
    mrf_writer *writer;
    MRF_TRY(mrf_check_memory(t->cx));
    space->attribute_count = 0;
    mrf_header header = tool_header(t, MRF_FIELDS, space);
    header.columns = label_column;
    header.column_count = maps->count > 1 && !space->channels;
    MRF_TRY(tool_create(t, &header, &writer));
    mrf_status status = MRF_OK;
    for (const grid_map *map = maps->items; map < maps->items + maps->count && !status; map++) {
        map_fill(map, data.values + map->channel * mrf_sites(space));
        if (map->channel + 1 >= space->channels)
            status = mrf_write(writer, &map->label, &data);
    }
    return end_stream(writer, status, NULL);
}

/* Sites with neither names nor places go by their rows' numbers. */
static bool is_keyed(const mrf_site_table *table) {
    return table->names || !table->axes;
}

static void add_headings(report *r, const mrf_site_table *table, const map_list *maps) {
    const char *key = table->names ? table->key : "site";
    for (size_t m = 0; m < maps->count; m++)
        if (strcmp(key, maps->items[m].heading) == 0)
            key = "name";
    if (is_keyed(table))
        report_text(r, key);
    for (unsigned k = 0; k < table->axes; k++)
        report_text(r, table->axis_names[k]);
    for (const grid_map *map = maps->items; map < maps->items + maps->count; map++)
        report_text(r, map->mode == maps->items->mode
                           ? map->heading
                           : mrf_format(r->arena, "%s.mode%zu", map->heading, map->mode + 1));
    report_headings(r, (const char *[]){NULL});
}

/* Coordinates keep all their digits, so that they can be joined on. */
static void add_site(report *r, const mrf_site_table *table, size_t row, mrf_strings *strings) {
    char room[MRF_NUMBER_SIZE];
    if (table->names)
        report_text(r, table->names[row]);
    else if (is_keyed(table))
        report_number(r, (double)row + 1);
    for (unsigned k = 0; k < table->axes; k++) {
        mrf_spell_number(room, table->places[row * table->axes + k]);
        report_text(r, mrf_keep(strings, room));
    }
}

static mrf_status write_table(tool *t, const mrf_space *space, const map_list *maps) {
    report r = {.arena = t->cx->arena};
    mrf_strings strings = {.arena = r.arena};
    size_t sites = mrf_sites(space);
    double *values = mrf_alloc(r.arena, maps->count, sites * sizeof *values);
    MRF_TRY(mrf_check_memory(t->cx));
    for (size_t m = 0; m < maps->count; m++)
        map_fill(&maps->items[m], values + m * sites);
    add_headings(&r, space->table, maps);
    for (size_t row = 0; row < space->table->count; row++) {
        add_site(&r, space->table, row, &strings);
        for (size_t m = 0; m < maps->count; m++)
            report_number(&r, values[m * sites + space->table->pixel[row]]);
    }
    return report_write(t, &r);
}

mrf_status maps_write(tool *t, const input *in) {
    const mrf_space *space = in->mean->space;
    bool as_table = space->table && !asks_for_image(t) && !t->options.output.binary &&
                    !mrf_has_ending(t->options.output.path, "mrf");
    map_list maps;
    MRF_TRY(maps_choose(t, in, as_table ? FOR_TABLE : FOR_GRIDS, &maps));
    if (space->table && mrf_is_list(space) && asks_for_image(t))
        mrf_warn(t->cx,
                 "the sites of %s are on no grid, so the image is one column of them; mrf-plot "
                 "draws them in place",
                 in->name);
    return as_table ? write_table(t, space, &maps) : write_grids(t, space, &maps);
}
