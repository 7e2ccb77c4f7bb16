/* TIFF, through libtiff: pictures, and the one band of numbers that a GIS or a microscope writes.
 */
#include "io/formats/grey.h"

#include <string.h>

static bool recognise(const char *bytes, size_t size) {
    return size >= 4 && (memcmp(bytes, "II*", 4) == 0 || memcmp(bytes, "MM\0*", 4) == 0 ||
                         memcmp(bytes, "II+", 4) == 0 || memcmp(bytes, "MM\0+", 4) == 0);
}

#ifdef MRF_HAVE_TIFF

#include "base/number.h"
#include "base/numeric.h"
#include "io/bytes/limits.h"

#include <math.h>
#include <tiffio.h>

enum { MOST_PAGES = 1 << 12, GDAL_NO_DATA = 42113 };

typedef struct {
    mrf_document *doc;
    TIFF *tiff;
    toff_t at;
    char cause[200]; /* of the first error */
    uint16_t bits, samples, planes, format, photometric, *map[3];
    bool has_alpha;
    uint32_t block_rows, block_columns; /* of a tile or a strip */
    size_t row_bytes, block_bytes;
    unsigned char *blocks; /* one for each plane */
} decoder;

static tmsize_t take_bytes(thandle_t handle, void *bytes, tmsize_t count) {
    decoder *d = handle;
    size_t taken = d->at < d->doc->size ? mrf_min((size_t)count, d->doc->size - d->at) : 0;
    if (taken > 0)
        memcpy(bytes, d->doc->bytes + d->at, taken);
    d->at += taken;
    return (tmsize_t)taken;
}

static toff_t size_of(thandle_t handle) {
    return ((decoder *)handle)->doc->size;
}

static toff_t seek(thandle_t handle, toff_t offset, int whence) {
    decoder *d = handle;
    if (whence != SEEK_SET)
        offset += whence == SEEK_CUR ? d->at : size_of(d);
    return d->at = offset;
}

static int close_nothing(__attribute__((unused)) thandle_t handle) {
    return 0;
}

__attribute__((format(printf, 4, 0))) static int
on_error(__attribute__((unused)) TIFF *tiff, void *state,
         __attribute__((unused)) const char *module, const char *format, va_list arguments) {
    decoder *d = state;
    if (d && !*d->cause)
        vsnprintf(d->cause, sizeof d->cause, format, arguments);
    return 1;
}

static mrf_status damaged(const decoder *d) {
    return MRF_BAD_FILE(d->doc, 0, "the image is damaged (%s); save it again",
                        *d->cause ? d->cause : "it is cut short");
}

/* Thumbnails, overviews and masks are no pages. */
static mrf_status choose_page(decoder *d) {
    const char *text = mrf_heed(d->doc, MRF_SHEET);
    uint64_t wanted = 1, offset = 0, pages = 0;
    if (text && !mrf_scan_whole(text, MOST_PAGES, &wanted))
        wanted = 0;
    for (size_t read = 1; read == 1 || (read <= MOST_PAGES && !TIFFLastDirectory(d->tiff));
         read++) {
        uint32_t kind = 0;
        if (read > 1 && !TIFFReadDirectory(d->tiff))
            return damaged(d);
        TIFFGetField(d->tiff, TIFFTAG_SUBFILETYPE, &kind);
        if (!(kind & (FILETYPE_REDUCEDIMAGE | FILETYPE_MASK)) && ++pages == wanted)
            offset = TIFFCurrentDirOffset(d->tiff);
    }
    if (!offset || (!text && pages > 1))
        return MRF_BAD_FILE(d->doc, 0, "it has %zu pages; choose one by its number, with {sheet}",
                            (size_t)pages);
    return TIFFSetSubDirectory(d->tiff, offset) ? MRF_OK : damaged(d);
}

static bool is_picture(const decoder *d) {
    return d->format == SAMPLEFORMAT_UINT && d->bits <= 16;
}

static mrf_status describe_samples(decoder *d) {
    uint16_t planar, compression, extras, *kinds;
    TIFFGetFieldDefaulted(d->tiff, TIFFTAG_BITSPERSAMPLE, &d->bits);
    TIFFGetFieldDefaulted(d->tiff, TIFFTAG_SAMPLESPERPIXEL, &d->samples);
    TIFFGetFieldDefaulted(d->tiff, TIFFTAG_SAMPLEFORMAT, &d->format);
    TIFFGetFieldDefaulted(d->tiff, TIFFTAG_PLANARCONFIG, &planar);
    TIFFGetFieldDefaulted(d->tiff, TIFFTAG_COMPRESSION, &compression);
    TIFFGetFieldDefaulted(d->tiff, TIFFTAG_EXTRASAMPLES, &extras, &kinds);
    if (!TIFFGetField(d->tiff, TIFFTAG_PHOTOMETRIC, &d->photometric))
        d->photometric = PHOTOMETRIC_MINISBLACK;
    if (d->photometric == PHOTOMETRIC_YCBCR && compression == COMPRESSION_JPEG &&
        planar == PLANARCONFIG_CONTIG &&
        TIFFSetField(d->tiff, TIFFTAG_JPEGCOLORMODE, JPEGCOLORMODE_RGB))
        d->photometric = PHOTOMETRIC_RGB;
    d->planes = planar == PLANARCONFIG_SEPARATE ? d->samples : 1;
    d->has_alpha = extras == 1 && kinds[0] != EXTRASAMPLE_UNSPECIFIED;
    if (d->photometric > PHOTOMETRIC_PALETTE)
        return MRF_BAD_FILE(d->doc, 0,
                            "its colours are not grey, RGB or a palette; save it as one of those");
    if (d->samples != (d->photometric == PHOTOMETRIC_RGB ? 3 : 1) + d->has_alpha)
        return MRF_BAD_FILE(d->doc, 0, "it has %u bands; save the one that is wanted", d->samples);
    bool whole = d->format == SAMPLEFORMAT_UINT || d->format == SAMPLEFORMAT_INT;
    bool sized = d->bits == 32 || d->bits == 64 || (whole && (d->bits == 8 || d->bits == 16)) ||
                 (is_picture(d) && d->bits > 0);
    if (!sized || !(whole || d->format == SAMPLEFORMAT_IEEEFP) ||
        (!is_picture(d) && (d->samples > 1 || d->photometric != PHOTOMETRIC_MINISBLACK)))
        return MRF_BAD_FILE(d->doc, 0,
                            "its samples of %u bits are of a kind that is not read; save it as "
                            "16-bit grey or 32-bit floats",
                            d->bits);
    if (d->photometric == PHOTOMETRIC_PALETTE &&
        !TIFFGetField(d->tiff, TIFFTAG_COLORMAP, &d->map[0], &d->map[1], &d->map[2]))
        return damaged(d);
    return MRF_OK;
}

static mrf_status make_room(decoder *d) {
    uint32_t rows = 0, columns = 0;
    bool tiled = TIFFIsTiled(d->tiff);
    TIFFGetField(d->tiff, TIFFTAG_IMAGELENGTH, &rows);
    TIFFGetField(d->tiff, TIFFTAG_IMAGEWIDTH, &columns);
    d->block_columns = columns;
    TIFFGetFieldDefaulted(d->tiff, tiled ? TIFFTAG_TILELENGTH : TIFFTAG_ROWSPERSTRIP,
                          &d->block_rows);
    if (tiled)
        TIFFGetField(d->tiff, TIFFTAG_TILEWIDTH, &d->block_columns);
    else
        d->block_rows = (uint32_t)mrf_min(d->block_rows, rows);
    d->row_bytes = ((size_t)d->block_columns * (d->samples / d->planes) * d->bits + 7) / 8;
    MRF_TRY(mrf_document_grid(d->doc, rows, columns));
    if (!d->block_rows || !d->row_bytes ||
        d->row_bytes > 2UL * MRF_MAX_FILE_BYTES / d->planes / d->block_rows)
        return MRF_BAD_FILE(
            d->doc, 0,
            "its strips or tiles are empty, or past the limit of %lu bytes; save it again",
            2UL * MRF_MAX_FILE_BYTES);
    d->block_bytes = d->row_bytes * d->block_rows;
    d->blocks = MRF_NEW(d->doc->scratch, unsigned char, d->planes * d->block_bytes);
    return d->blocks ? MRF_OK : MRF_NO_MEMORY(d->doc->cx);
}

/* libtiff gives whole words in the machine's order, and packs other sizes from the top bit. */
static double sample_at(const decoder *d, size_t row, size_t column, size_t sample) {
    const unsigned char *bytes =
        d->blocks + (d->planes > 1 ? sample * d->block_bytes : 0) + row * d->row_bytes;
    size_t index = d->planes > 1 ? column : column * d->samples + sample;
    union {
        uint8_t u8;
        int8_t i8;
        uint16_t u16;
        int16_t i16;
        uint32_t u32;
        int32_t i32;
        uint64_t u64;
        int64_t i64;
        float f32;
        double f64;
    } word = {.u64 = 0};
    if (d->bits % 8 != 0) {
        for (size_t bit = index * d->bits; bit < (index + 1) * d->bits; bit++)
            word.u64 = word.u64 << 1 | (bytes[bit / 8] >> (7 - bit % 8) & 1);
        return (double)word.u64;
    }
    memcpy(&word, bytes + index * d->bits / 8, d->bits / 8);
    if (d->format == SAMPLEFORMAT_IEEEFP)
        return d->bits == 32 ? word.f32 : word.f64;
    bool is_signed = d->format == SAMPLEFORMAT_INT;
    switch (d->bits) {
    case 8:
        return is_signed ? (double)word.i8 : (double)word.u8;
    case 16:
        return is_signed ? (double)word.i16 : (double)word.u16;
    case 32:
        return is_signed ? (double)word.i32 : (double)word.u32;
    default:
        return is_signed ? (double)word.i64 : (double)word.u64;
    }
}

static double pixel_at(const decoder *d, size_t row, size_t column, double no_data) {
    double value = sample_at(d, row, column, 0);
    if ((d->samples == 1 && value == no_data) || isinf(value) ||
        (d->has_alpha && sample_at(d, row, column, d->samples - 1U) == 0))
        return NAN;
    if (!is_picture(d))
        return value;
    unsigned level = (unsigned)value;
    if (d->photometric == PHOTOMETRIC_RGB)
        return mrf_colour(level, (unsigned)sample_at(d, row, column, 1),
                          (unsigned)sample_at(d, row, column, 2));
    if (d->photometric == PHOTOMETRIC_PALETTE)
        return mrf_colour(d->map[0][level] >> 8, d->map[1][level] >> 8, d->map[2][level] >> 8);
    if (d->photometric == PHOTOMETRIC_MINISWHITE)
        level = (1U << d->bits) - 1 - level;
    return mrf_colour(level, level, level);
}

/* GDAL's mark for a gap is text, which libtiff holds with a count unless it knows the tag. */
static double find_no_data(const decoder *d) {
    const TIFFField *field = TIFFFindField(d->tiff, GDAL_NO_DATA, TIFF_ASCII);
    const char *text = NULL;
    uint32_t count = UINT32_MAX;
    double value;
    if (field && !TIFFFieldPassCount(field))
        TIFFGetField(d->tiff, GDAL_NO_DATA, &text);
    else if (field && TIFFFieldReadCount(field) == TIFF_VARIABLE2)
        TIFFGetField(d->tiff, GDAL_NO_DATA, &count, &text);
    if (!text || !mrf_parse_number(
                     mrf_format(d->doc->scratch, "%.*s", (int)mrf_min(count, 64), text), &value))
        return NAN;
    return d->format == SAMPLEFORMAT_IEEEFP && d->bits == 32 ? (float)value : value;
}

static mrf_status read_block(decoder *d, uint32_t top, uint32_t left, double no_data) {
    const mrf_space *space = d->doc->space;
    size_t rows = mrf_min(d->block_rows, space->rows - top),
           columns = mrf_min(d->block_columns, space->columns - left);
    for (uint16_t plane = 0; plane < d->planes; plane++) {
        void *block = d->blocks + plane * d->block_bytes;
        tmsize_t size = (tmsize_t)d->block_bytes;
        size =
            TIFFIsTiled(d->tiff)
                ? TIFFReadEncodedTile(d->tiff, TIFFComputeTile(d->tiff, left, top, 0, plane), block,
                                      size)
                : TIFFReadEncodedStrip(d->tiff, TIFFComputeStrip(d->tiff, top, plane), block, size);
        if (size < (tmsize_t)(rows * d->row_bytes) || *d->cause)
            return damaged(d);
    }
    for (size_t i = 0; i < rows; i++)
        for (size_t k = 0; k < columns; k++)
            d->doc->data.values[(top + i) * space->columns + left + k] = pixel_at(d, i, k, no_data);
    return MRF_OK;
}

static mrf_status decode(decoder *d) {
    uint16_t orientation;
    MRF_TRY(choose_page(d));
    MRF_TRY(describe_samples(d));
    MRF_TRY(make_room(d));
    double no_data = find_no_data(d);
    *d->cause = '\0'; /* what libtiff got over was about some other tag */
    for (size_t top = 0; top < d->doc->space->rows; top += d->block_rows)
        for (size_t left = 0; left < d->doc->space->columns; left += d->block_columns)
            MRF_TRY(read_block(d, (uint32_t)top, (uint32_t)left, no_data));
    if (is_picture(d))
        mrf_image_finish(d->doc, d->photometric == PHOTOMETRIC_PALETTE ? 255 : (1U << d->bits) - 1);
    TIFFGetFieldDefaulted(d->tiff, TIFFTAG_ORIENTATION, &orientation);
    return mrf_image_orient(d->doc, orientation);
}

static mrf_status read_tiff(mrf_document *doc) {
    decoder d = {.doc = doc};
    TIFFOpenOptions *options = TIFFOpenOptionsAlloc();
    if (!options)
        return MRF_NO_MEMORY(doc->cx);
    TIFFOpenOptionsSetMaxSingleMemAlloc(options, 2L * MRF_MAX_FILE_BYTES);
    TIFFOpenOptionsSetErrorHandlerExtR(options, on_error, &d);
    TIFFOpenOptionsSetWarningHandlerExtR(options, on_error, NULL);
    d.tiff = TIFFClientOpenExt("image", "rm", &d, take_bytes, take_bytes, seek, close_nothing,
                               size_of, NULL, NULL, options);
    TIFFOpenOptionsFree(options);
    if (!d.tiff)
        return damaged(&d);
    mrf_status status = decode(&d);
    TIFFClose(d.tiff);
    return status;
}

#else

static mrf_status read_tiff(mrf_document *doc) {
    return MRF_BAD_FILE(
        doc, 0,
        "this build cannot read TIFF; install libtiff 4.5 or later and build again, or use PGM");
}

#endif

const mrf_file_format mrf_tiff_format = {.name = "tiff",
                                         .endings = "tif|tiff",
                                         .is_binary = true,
                                         .recognise = recognise,
                                         .read = read_tiff};
