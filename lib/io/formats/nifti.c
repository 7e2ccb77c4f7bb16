/* NIfTI-1 and NIfTI-2 in one file (.nii). Voxels keep the file's order, in which the first axis
 * runs fastest: it is the columns, the second the rows, and the third the slices. */
#include "io/formats/nifti.h"

#include "base/number.h"
#include "base/text.h"
#include "field/lattice.h"
#include "io/formats/grey.h"

#include <math.h>
#include <string.h>

enum { UINT8 = 2, INT16 = 4, INT32 = 8, FLOAT32 = 16, FLOAT64 = 64 };
enum { MOST_AXES = 7, SPATIAL_UNITS = 8, EXTENSION_FLAG = 4 };

static const struct datatype {
    int code;
    mrf_nifti_type type; /* with no kind, it is not read */
    const char *name;
} datatypes[] = {
    {UINT8, {'u', 1}, "uint8"},     {INT16, {'i', 2}, "int16"},     {INT32, {'i', 4}, "int32"},
    {FLOAT32, {'f', 4}, "float32"}, {FLOAT64, {'f', 8}, "float64"}, {256, {'i', 1}, "int8"},
    {512, {'u', 2}, "uint16"},      {768, {'u', 4}, "uint32"},      {1024, {'i', 8}, "int64"},
    {1280, {'u', 8}, "uint64"},     {128, {'c', 3}, "rgb"},         {2304, {'c', 4}, "rgba"},
    {1, {0}, "single bits"},        {1536, {0}, "128-bit floats"},  {32, {0}, "complex numbers"},
    {1792, {0}, "complex numbers"}, {2048, {0}, "complex numbers"}, {0, {0}, "of no known type"},
};

static const struct datatype *find_datatype(double code) {
    const struct datatype *found = datatypes;
    while (found->code && found->code != code)
        found++;
    return found;
}

static bool recognise(const char *bytes, size_t size) {
    return mrf_nifti_version(bytes, size, &(bool){false}) != 0;
}

typedef struct {
    mrf_document *doc;
    bool big_endian;
    double header[MRF_NIFTI_NUMBERS];
    const struct datatype *datatype;
    double voxels, volumes;
    const unsigned char *at;           /* the first voxel */
    uint64_t chosen[MRF_MAX_CHANNELS]; /* volumes, from 1 */
    unsigned count;
} decoder;

static mrf_status read_header(decoder *d) {
    mrf_document *doc = d->doc;
    unsigned version = mrf_nifti_version(doc->bytes, doc->size, &d->big_endian);
    if (doc->size < mrf_nifti_size(version))
        return MRF_BAD_FILE(doc, 0, "the NIfTI header is cut short; copy the file again");
    if (!mrf_nifti_is_whole(doc->bytes, version))
        return MRF_BAD_FILE(doc, 0,
                            "this is the header of a .hdr and .img pair, which is not read "
                            "here; save the volume as one .nii or .nii.gz");
    mrf_nifti_parse(doc->bytes, version, d->big_endian, d->header);
    d->datatype = find_datatype(d->header[MRF_NIFTI_DATATYPE]);
    if (!d->datatype->type.kind)
        return MRF_BAD_FILE(doc, 0, "its voxels are %s, which are not read; save them as float32",
                            d->datatype->name);
    mrf_document_fact(doc, "datatype", d->datatype->name);
    return MRF_OK;
}

/* Any one axis after the third may hold the volumes: time is the fourth, and a vector the fifth. */
static mrf_status read_shape(decoder *d) {
    double *dim = d->header + MRF_NIFTI_DIM, axes = d->header[MRF_NIFTI_AXES];
    d->volumes = 1;
    for (int i = 0; i < MOST_AXES; i++) {
        dim[i] = i < axes ? dim[i] : 1;
        if (axes < 1 || axes > MOST_AXES || dim[i] < 1)
            return MRF_BAD_FILE(d->doc, 0,
                                "the NIfTI header has no valid size; check what made it");
        if (i >= 3 && dim[i] > 1 && d->volumes > 1)
            return MRF_BAD_FILE(d->doc, 0,
                                "it has two axes beyond those of space; save one volume, or "
                                "one series of them");
        d->volumes *= i >= 3 ? dim[i] : 1;
    }
    d->voxels = dim[0] * dim[1] * dim[2];
    if (d->voxels > MRF_MAX_PIXELS)
        return MRF_BAD_FILE(d->doc, 0,
                            "%.0f x %.0f x %.0f is past the limit of %d voxels; crop the volume",
                            dim[0], dim[1], dim[2], MRF_MAX_PIXELS);
    return MRF_OK;
}

static mrf_status find_voxels(decoder *d) {
    mrf_document *doc = d->doc;
    size_t least = mrf_nifti_size((unsigned)d->header[MRF_NIFTI_VERSION]) + EXTENSION_FLAG;
    double offset = fmax(floor(d->header[MRF_NIFTI_OFFSET]), (double)least);
    double end = offset + d->voxels * d->volumes * d->datatype->type.bytes;
    if (end > (double)doc->size)
        return MRF_BAD_FILE(doc, 0,
                            "it has %zu bytes, and should have %.0f; the file may be cut short",
                            doc->size, end);
    if (end < (double)doc->size)
        mrf_warn(doc->cx, "%s: bytes after the last voxel, which are ignored: %.0f", doc->name,
                 (double)doc->size - end);
    d->at = (const unsigned char *)doc->bytes + (size_t)offset;
    return MRF_OK;
}

static mrf_status add_volumes(decoder *d, uint64_t first, uint64_t last) {
    double most = d->datatype->type.kind == 'c'
                      ? 1
                      : fmin(MRF_MAX_CHANNELS, floor(MRF_MAX_PIXELS / d->voxels));
    if (d->count + (double)(last - first + 1) > most)
        return MRF_BAD_FILE(d->doc, 0,
                            "it has %.0f volumes, and the limit for such channels is %.0f; choose "
                            "among them with %s",
                            d->volumes, most, mrf_choice_name(d->doc->cx, MRF_VALUES));
    while (first <= last)
        d->chosen[d->count++] = first++;
    return MRF_OK;
}

/* Numbers and ranges between commas, as in 1,3:5. They rise, so that none is taken twice. */
static mrf_status choose_volumes(decoder *d) {
    mrf_document *doc = d->doc;
    const char *text = mrf_heed(doc, MRF_VALUES);
    uint64_t volumes = (uint64_t)d->volumes, first, last = 0;
    if (!text)
        return add_volumes(d, 1, volumes);
    char *rest = mrf_duplicate(doc->scratch, text, strlen(text) + 1, 1);
    for (char *range; (range = strsep(&rest, ","));) {
        const char *from = strsep(&range, ":");
        if (!mrf_scan_whole(from, volumes, &first) || first <= last ||
            !mrf_scan_whole(range ? range : from, volumes, &last) || last < first)
            return MRF_BAD_FILE(
                doc, 0, "%s cannot be '%.60s'; give rising numbers of volumes, from 1 to %.0f",
                mrf_choice_name(doc->cx, MRF_VALUES), text, d->volumes);
        MRF_TRY(add_volumes(d, first, last));
    }
    return mrf_check_memory(doc->cx);
}

static const unsigned char *volume_at(const decoder *d, size_t channel) {
    return d->at + (d->chosen[channel] - 1) * (size_t)d->voxels * d->datatype->type.bytes;
}

static void keep_geometry(const double *header, double *geometry) {
    for (size_t i = 0; i < MRF_NIFTI_KEPT; i++)
        geometry[i] = isfinite(header[i]) ? header[i] : 0;
    geometry[MRF_NIFTI_AXES] = fmin(header[MRF_NIFTI_AXES], 3);
    geometry[MRF_NIFTI_UNITS] = fmod(header[MRF_NIFTI_UNITS], SPATIAL_UNITS);
}

static mrf_status make_space(const decoder *d) {
    mrf_document *doc = d->doc;
    mrf_arena *arena = doc->cx->arena;
    const double *dim = d->header + MRF_NIFTI_DIM;
    MRF_TRY(mrf_document_grid(doc, (size_t)(dim[1] * dim[2]), (size_t)dim[0]));
    mrf_space *space = doc->space;
    if (dim[2] > 1) {
        space->slices = (uint32_t)dim[2];
        space->neighbours = 6;
    }
    if (d->count > 1) {
        space->channels = d->count;
        space->channel_names = MRF_NEW(arena, const char *, space->channels);
        for (unsigned i = 0; space->channel_names && i < space->channels; i++)
            space->channel_names[i] = mrf_format(arena, "%zu", (size_t)d->chosen[i]);
        mrf_release(doc->data.values);
        doc->data = mrf_data_new(arena, space);
    }
    if ((space->geometry = MRF_NEW(arena, double, MRF_GEOMETRY)))
        keep_geometry(d->header, space->geometry);
    return mrf_check_memory(doc->cx);
}

static void read_colours(const decoder *d) {
    const unsigned char *at = volume_at(d, 0);
    size_t bytes = d->datatype->type.bytes;
    for (size_t i = 0; i < mrf_sites(d->doc->space); i++, at += bytes)
        d->doc->data.values[i] = bytes == 4 && at[3] == 0 ? NAN : mrf_colour(at[0], at[1], at[2]);
    mrf_image_finish(d->doc, 255);
}

/* Writers put 0 or NaN for the slope to say that there is no scaling. */
static mrf_status read_numbers(const decoder *d) {
    mrf_document *doc = d->doc;
    mrf_nifti_type type = d->datatype->type;
    double slope = d->header[MRF_NIFTI_SLOPE], intercept = d->header[MRF_NIFTI_INTERCEPT];
    bool scaled = slope != 0 && isfinite(slope);
    if (scaled && !isfinite(intercept))
        return MRF_BAD_FILE(doc, 0, "its scl_inter is not a number; correct the header");
    size_t infinite = 0;
    double *next = doc->data.values;
    for (size_t channel = 0; channel < d->count; channel++)
        for (size_t i = 0, sites = mrf_sites(doc->space); i < sites; i++) {
            double value =
                mrf_nifti_get(volume_at(d, channel) + i * type.bytes, type, d->big_endian);
            value = scaled ? slope * value + intercept : value;
            infinite += isinf(value) != 0;
            *next++ = isfinite(value) ? value : NAN;
        }
    if (infinite)
        mrf_warn(doc->cx, "%s: infinite voxels, taken for gaps: %zu", doc->name, infinite);
    return MRF_OK;
}

static mrf_status read_nifti(mrf_document *doc) {
    decoder d = {.doc = doc};
    MRF_TRY(read_header(&d));
    MRF_TRY(read_shape(&d));
    MRF_TRY(find_voxels(&d));
    MRF_TRY(choose_volumes(&d));
    MRF_TRY(make_space(&d));
    if (d.datatype->type.kind != 'c')
        return read_numbers(&d);
    read_colours(&d);
    return MRF_OK;
}

/* The narrowest common type that holds the values, and what stands for a voxel outside the mask.
 * Probabilities need no more than single precision. */
static int choose_datatype(const mrf_space *space, const double *values, double *outside) {
    double least = 0, most = 0;
    bool whole = true, single = true;
    for (size_t first = 0, sites = mrf_sites(space); first < mrf_values(space); first += sites)
        for (size_t i = 0; i < sites; i++) {
            double value = mrf_is_outside(space, i) ? 0 : values[first + i];
            whole &= value == floor(value);
            single &= value == (float)value || isnan(value);
            least = value < least ? value : least;
            most = value > most ? value : most;
        }
    bool integers = whole && least >= INT32_MIN && most <= INT32_MAX;
    bool probabilities = least >= 0 && most <= 1;
    *outside = integers || probabilities ? 0 : NAN;
    if (!integers)
        return single || probabilities ? FLOAT32 : FLOAT64;
    if (least >= 0 && most <= UINT8_MAX)
        return UINT8;
    return least >= INT16_MIN && most <= INT16_MAX ? INT16 : INT32;
}

static void fill_header(const mrf_space *space, const struct datatype *datatype, double *header) {
    const double dim[MOST_AXES] = {
        space->columns, mrf_height(space), mrf_depth(space), fmax(space->channels, 1), 1, 1, 1};
    for (size_t i = 0; i < 4; i++)
        header[MRF_NIFTI_PIXDIM + i] = header[MRF_NIFTI_LATER_PIXDIM + i] = 1;
    if (space->geometry)
        memcpy(header, space->geometry, MRF_NIFTI_KEPT * sizeof *header);
    memcpy(header + MRF_NIFTI_DIM, dim, sizeof dim);
    bool wide = fmax(dim[0], fmax(dim[1], dim[2])) > INT16_MAX;
    unsigned version = wide || header[MRF_NIFTI_VERSION] == 2 ? 2 : 1;
    bool deep = space->slices || header[MRF_NIFTI_AXES] == 3;
    header[MRF_NIFTI_VERSION] = version;
    header[MRF_NIFTI_AXES] = space->channels ? 4 : 2 + deep;
    header[MRF_NIFTI_DATATYPE] = datatype->code;
    header[MRF_NIFTI_BITPIX] = 8 * datatype->type.bytes;
    header[MRF_NIFTI_OFFSET] = (double)(mrf_nifti_size(version) + EXTENSION_FLAG);
    header[MRF_NIFTI_SLOPE] = 1;
}

static mrf_status write_nifti(__attribute__((unused)) mrf_context *cx, mrf_sink *sink,
                              const mrf_space *space, const mrf_data *data) {
    double header[MRF_NIFTI_NUMBERS] = {0}, outside;
    unsigned char bytes[MRF_NIFTI_LONGEST] = {0};
    const struct datatype *datatype = find_datatype(choose_datatype(space, data->values, &outside));
    fill_header(space, datatype, header);
    mrf_nifti_compose(header, bytes);
    mrf_put(sink, bytes, (size_t)header[MRF_NIFTI_OFFSET]);
    for (size_t first = 0, sites = mrf_sites(space); first < mrf_values(space); first += sites)
        for (size_t i = 0; i < sites; i++) {
            mrf_nifti_put(bytes, datatype->type,
                          mrf_is_outside(space, i) ? outside : data->values[first + i]);
            mrf_put(sink, bytes, datatype->type.bytes);
        }
    return MRF_OK;
}

const mrf_file_format mrf_nifti_format = {.name = "nifti",
                                          .endings = "nii",
                                          .kind = MRF_GRID,
                                          .is_binary = true,
                                          .holds_gaps = true,
                                          .recognise = recognise,
                                          .read = read_nifti,
                                          .write = write_nifti};
