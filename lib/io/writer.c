#include "io/writer.h"

#include "base/text.h"
#include "field/modes.h"
#include "io/bytes/cell.h"
#include "io/bytes/limits.h"
#include "io/formats/nifti.h"
#include "io/formats/registry.h"
#include "io/native/native.h"

#include <math.h>
#include <string.h>

struct mrf_writer {
    mrf_context *cx;
    mrf_native_writer out;
    const mrf_file_format *format; /* NULL for our own streams */
    /* NIfTI holds several fields, as volumes, and counts them in its header: so they wait here. */
    double *volumes;
    size_t volume_capacity;
};

static mrf_status choose_format(mrf_writer *w, const char *path, const char *name) {
    static const char others[] = "svg|pdf|jpg|jpeg|gif|tif|tiff|ppm|xls|xlsx|json|gexf|rds|npy|zip|"
                                 "bz2|xz|zst|hdr|img|nrrd|mha|mgz|dcm";
    w->out.binary = name ? strcmp(name, "binary") == 0 : mrf_has_ending(path, "mrf");
    for (const mrf_file_format *const *format = mrf_file_formats; *format && !w->format; format++)
        if (name ? strcmp(name, (*format)->name) == 0
                 : (*format)->endings && mrf_has_ending(path, (*format)->endings))
            w->format = *format;
    if (w->format ? !w->format->write : !name && mrf_has_ending(path, others))
        return MRF_REFUSE(
            w->cx, "%s: that format is not written here; mrf-formats(5) lists those that are",
            path);
    return MRF_OK;
}

static bool writes_rows(const mrf_writer *w) {
    return w->format && w->out.header.content != MRF_FIELDS;
}

static bool writes_sites(const mrf_writer *w) {
    return w->out.header.space->table && strcmp(w->format->name, "csv") == 0;
}

static mrf_status check_fit(const mrf_writer *w) {
    const mrf_header *header = &w->out.header;
    if (!w->format || (writes_rows(w) && strcmp(w->format->name, "csv") == 0))
        return MRF_OK;
    const char *content = writes_rows(w) ? "table" : mrf_kind_name(header->space->kind);
    if (writes_rows(w) || (w->format->kind && w->format->kind != header->space->kind))
        return MRF_REFUSE(w->cx,
                          "the format %s cannot hold a %s; write .tsv or .mrf, or draw a "
                          "picture with mrf-plot",
                          w->format->name, content);
    if (header->space->channels && w->format != &mrf_nifti_format && !writes_sites(w))
        return MRF_REFUSE(w->cx,
                          "the format %s cannot hold several channels; write .tsv, .mrf or .nii",
                          w->format->name);
    return MRF_OK;
}

static void begin(mrf_writer *w) {
    const mrf_header *header = &w->out.header;
    if (!w->format)
        mrf_native_begin(&w->out);
    for (size_t i = 0; writes_rows(w) && i < header->column_count; i++) {
        mrf_put_csv_cell(w->out.sink, header->columns[i]);
        mrf_put_char(w->out.sink, i + 1 < header->column_count ? ',' : '\n');
    }
}

mrf_status mrf_writer_open(mrf_context *cx, const char *path, const char *format,
                           const mrf_header *header, mrf_writer **writer) {
    mrf_writer w = {.cx = cx, .out.header = *header};
    *writer = NULL;
    MRF_TRY(choose_format(&w, path, format));
    MRF_TRY(check_fit(&w));
    MRF_TRY(mrf_sink_open(cx, path, w.out.binary ? MRF_IN_BLOCKS : MRF_BY_ENDING, &w.out.sink));
    w.out.arena = mrf_arena_new(cx->arena);
    if (!(*writer = mrf_duplicate(w.out.arena, &w, 1, sizeof w))) {
        mrf_sink_abandon(w.out.sink);
        return MRF_NO_MEMORY(cx);
    }
    begin(*writer);
    return MRF_OK;
}

static bool has_gaps(const mrf_space *space, const mrf_data *data) {
    for (size_t i = 0; space->kind == MRF_GRID && i < mrf_sites(space); i++)
        if (isnan(data->values[i]))
            return true;
    return space->kind == MRF_NETWORK && data->missing.count > 0;
}

/* A format with attributes keeps two modes as one of them. */
static mrf_status add_modes(const mrf_writer *w, mrf_space *space) {
    mrf_attribute *all = MRF_NEW(w->out.arena, mrf_attribute, space->attribute_count + 1);
    uint8_t *modes = MRF_NEW(w->out.arena, uint8_t, space->nodes);
    if (!all || !modes || mrf_find_modes(space, modes))
        return mrf_check_memory(w->cx);
    for (size_t i = 0; i < space->attribute_count; i++)
        all[i] = space->attributes[i];
    all[space->attribute_count] = mrf_modes_attribute(
        w->out.arena, space, mrf_find_attribute(space, "mode") ? "bipartite" : "mode");
    space->attributes = all;
    space->attribute_count++;
    return mrf_check_memory(w->cx);
}

/* Such as reading the file would give. */
static bool has_plain_neighbours(const mrf_writer *w, const mrf_space *space) {
    bool by_distance = !space->neighbours && space->table && space->table->axes && writes_sites(w);
    return by_distance || space->neighbours == (space->slices ? 6 : 4);
}

static mrf_status write_field(mrf_writer *w, const mrf_space *space, const mrf_data *data) {
    const char *name = mrf_sink_name(w->out.sink), *format = w->format->name;
    if (!w->format->holds_gaps && has_gaps(space, data))
        return MRF_FAIL(w->cx, "%s: the format %s cannot hold NA; write %s, .tsv or .mrf", name,
                        format, space->kind == MRF_GRID ? ".png" : ".csv");
    if (space->survey && mrf_word_in("csv|edges|nodes", format) < 0)
        mrf_warn(w->cx,
                 "%s: only the union is written: the dyads that anyone named or counted; .csv, "
                 ".tsv and .mrf keep the rest",
                 name);
    if (space->table && !writes_sites(w))
        mrf_warn(w->cx,
                 "%s: the sites' names, places and attributes are left out; .csv, .tsv and .mrf "
                 "keep them",
                 name);
    if (!w->format->holds_attributes && !space->table && space->attribute_count > 0)
        mrf_warn(w->cx,
                 "%s: the nodes' attributes are left out; mrf-convert {to nodes} writes them",
                 name);
    if (space->covariate_count || space->barred.count || space->periodic ||
        (space->kind == MRF_GRID && !has_plain_neighbours(w, space)))
        mrf_warn(w->cx, "%s: the %s are left out; .tsv and .mrf keep them", name,
                 space->kind == MRF_GRID ? "boundary and neighbours"
                                         : "covariates and barred dyads");
    if (space->slices > 1 && w->format != &mrf_nifti_format && !writes_sites(w))
        mrf_warn(w->cx, "%s: the slices stand one under another; .nii keeps them apart", name);
    mrf_space whole = *space;
    if (space->first_mode && w->format->holds_attributes)
        MRF_TRY(add_modes(w, &whole));
    return w->format->write(w->cx, w->out.sink, &whole, data);
}

static mrf_status keep_volume(mrf_writer *w, const mrf_data *data) {
    const mrf_header *header = &w->out.header;
    size_t each = mrf_values(header->space), before = each * (w->out.records - 1);
    bool weighted =
        mrf_find_name(header->columns, header->column_count, ".log_weight") < header->column_count;
    if (before && (weighted || header->space->channels))
        return MRF_FAIL(w->cx,
                        "%s: the format nifti holds one field with %s, and there are more; write "
                        ".tsv or .mrf",
                        mrf_sink_name(w->out.sink), weighted ? "a weight" : "channels");
    if (before && (w->out.records > MRF_MAX_CHANNELS || before + each > MRF_MAX_PIXELS))
        return MRF_FAIL(
            w->cx,
            "%s: the format nifti holds up to %zu such fields here, and there are more; "
            "write .mrf, or take their mean with mrf-summarize",
            mrf_sink_name(w->out.sink), before / each);
    if (!mrf_reserve(w->out.arena, &w->volumes, &w->volume_capacity, before + each, sizeof(double)))
        return MRF_NO_MEMORY(w->cx);
    memcpy(w->volumes + before, data->values, each * sizeof(double));
    return MRF_OK;
}

static mrf_status write_volumes(mrf_writer *w) {
    mrf_space space = *w->out.header.space;
    if (w->out.records > 1)
        space.channels = (unsigned)w->out.records;
    return write_field(w, &space, &(mrf_data){.values = w->volumes});
}

static mrf_status take_field(mrf_writer *w, const mrf_data *data) {
    w->out.records++;
    if (w->format == &mrf_nifti_format)
        return keep_volume(w, data);
    if (w->out.records > 1)
        return MRF_FAIL(w->cx,
                        "%s: the format %s holds one field, and there are more; write .tsv "
                        "or .mrf, or take their mean with mrf-summarize",
                        mrf_sink_name(w->out.sink), w->format->name);
    return write_field(w, w->out.header.space, data);
}

mrf_status mrf_write(mrf_writer *w, const double *row, const mrf_data *data) {
    const mrf_header *header = &w->out.header;
    mrf_sink *sink = w->out.sink;
    if (header->content == MRF_FIELDS &&
        (data->ties.count > MRF_MAX_TIES || data->missing.count > MRF_MAX_TIES ||
         data->tallies.count > MRF_MAX_TIES))
        return MRF_FAIL(w->cx, "a network to be written is past the limit of %d ties",
                        MRF_MAX_TIES);
    if (!w->format) {
        mrf_native_write(&w->out, row, data);
    } else if (writes_rows(w)) {
        for (size_t i = 0; i < header->column_count; i++) {
            mrf_put_number(sink, row[i]);
            mrf_put_char(sink, i + 1 < header->column_count ? ',' : '\n');
        }
    } else {
        MRF_TRY(take_field(w, data));
    }
    MRF_TRY(mrf_check_memory(w->cx));
    return mrf_sink_status(sink);
}

mrf_status mrf_writer_finish(mrf_writer *w, const mrf_notes *closing) {
    mrf_status status = w->volumes ? write_volumes(w) : MRF_OK;
    if (w->format && !writes_rows(w) && w->out.records == 0)
        status = MRF_FAIL(w->cx, "%s: there is no field to write", mrf_sink_name(w->out.sink));
    if (status != MRF_OK) {
        mrf_writer_abandon(w);
        return status;
    }
    if (!w->format)
        mrf_native_end(&w->out, closing);
    status = mrf_sink_finish(w->out.sink);
    mrf_arena_free(w->out.arena);
    return status;
}

void mrf_writer_abandon(mrf_writer *w) {
    if (!w)
        return;
    mrf_sink_abandon(w->out.sink);
    mrf_arena_free(w->out.arena);
}
