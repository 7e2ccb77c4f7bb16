/* PNG, through libpng. A pixel that is wholly transparent is a gap. */
#include "io/bytes/limits.h"
#include "io/formats/grey.h"

#include <math.h>
#include <string.h>

static bool recognise(const char *bytes, size_t size) {
    return size >= 4 && memcmp(bytes, "\x89PNG", 4) == 0;
}

#ifdef MRF_HAVE_PNG

#include <png.h>

/* libpng reports an error by a long jump, so nothing between here and there may own memory. */
static void on_error(png_structp png, png_const_charp cause) {
    mrf_set_message(png_get_error_ptr(png), "%s", cause);
    png_longjmp(png, 1);
}

static void on_warning(__attribute__((unused)) png_structp png,
                       __attribute__((unused)) png_const_charp cause) {
}

typedef struct {
    mrf_document *doc;
    size_t used;
    bool deep;
} decoder;

static void take_bytes(png_structp png, png_bytep bytes, size_t count) {
    decoder *d = png_get_io_ptr(png);
    if (count > d->doc->size - d->used)
        png_error(png, "it is cut short");
    memcpy(bytes, d->doc->bytes + d->used, count);
    d->used += count;
}

static double value_of_pixel(const decoder *d, const png_byte *row, size_t place) {
    unsigned rgba[4];
    for (size_t i = 0; i < 4; i++)
        rgba[i] = d->deep ? png_get_uint_16(row + 8 * place + 2 * i) : row[4 * place + i];

    return rgba[3] ? mrf_colour(rgba[0], rgba[1], rgba[2]) : NAN;
}

/* An interlaced image comes as seven smaller ones. */
static void read_pixels(decoder *d, png_structp png, bool interlaced, png_bytep row) {
    const mrf_space *space = d->doc->space;
    for (int pass = 0; pass < (interlaced ? 7 : 1); pass++) {
        size_t top = interlaced ? (size_t)PNG_PASS_START_ROW(pass) : 0;
        size_t left = interlaced ? (size_t)PNG_PASS_START_COL(pass) : 0;
        size_t down = interlaced ? 1UL << PNG_PASS_ROW_SHIFT(pass) : 1;
        size_t across = interlaced ? 1UL << PNG_PASS_COL_SHIFT(pass) : 1;
        for (size_t i = top; i < space->rows && left < space->columns; i += down) {
            png_read_row(png, row, NULL);
            for (size_t k = left, place = 0; k < space->columns; k += across)
                d->doc->data.values[i * space->columns + k] = value_of_pixel(d, row, place++);
        }
    }
}

static mrf_status decode(decoder *d, png_structp png, png_infop info) {
    mrf_document *doc = d->doc;
    png_set_read_fn(png, d, take_bytes);
    png_set_user_limits(png, PNG_UINT_31_MAX, PNG_UINT_31_MAX);
    png_set_keep_unknown_chunks(png, PNG_HANDLE_CHUNK_NEVER, NULL, -1); /* all but tRNS */
    png_set_crc_action(png, PNG_CRC_ERROR_QUIT, PNG_CRC_ERROR_QUIT);
    png_read_info(png, info);
    MRF_TRY(
        mrf_document_grid(doc, png_get_image_height(png, info), png_get_image_width(png, info)));
    if (doc->space->columns > MRF_MAX_IMAGE_WIDTH)
        return MRF_BAD_FILE(doc, 0, "the image is wider than the limit of %d pixels",
                            MRF_MAX_IMAGE_WIDTH);
    d->deep = png_get_bit_depth(png, info) == 16;
    png_set_expand(png);
    png_set_gray_to_rgb(png);
    png_set_add_alpha(png, 0xffff, PNG_FILLER_AFTER);
    png_read_update_info(png, info);
    png_bytep row = MRF_NEW(doc->scratch, png_byte, 8 * (size_t)doc->space->columns);
    if (!row)
        return MRF_NO_MEMORY(doc->cx);
    read_pixels(d, png, png_get_interlace_type(png, info) != PNG_INTERLACE_NONE, row);
    png_read_end(png, NULL);
    mrf_image_finish(doc, d->deep ? UINT16_MAX : 255);
    return MRF_OK;
}

static mrf_status try_to_decode(decoder *d, png_structp png, png_infop info) {
    if (setjmp(png_jmpbuf(png)))
        return MRF_BAD_FILE(d->doc, 0, "the image is damaged (%s); save it again",
                            d->doc->cx->message);
    return decode(d, png, info);
}

static mrf_status read_png(mrf_document *doc) {
    png_structp png = png_create_read_struct(PNG_LIBPNG_VER_STRING, doc->cx, on_error, on_warning);
    png_infop info = png_create_info_struct(png);
    mrf_status status =
        info ? try_to_decode(&(decoder){.doc = doc}, png, info) : MRF_NO_MEMORY(doc->cx);
    png_destroy_read_struct(&png, &info, NULL);
    return status;
}

typedef struct {
    mrf_context *cx;
    mrf_sink *sink;
    const mrf_space *space;
    const mrf_data *data;
    png_bytep row;
} encoder;

static void put_bytes(png_structp png, png_bytep bytes, size_t count) {
    mrf_put(png_get_io_ptr(png), bytes, count);
}

static void flush_nothing(__attribute__((unused)) png_structp png) {
}

static png_bytep put_sample(png_bytep at, unsigned sample, unsigned top) {
    if (top > 255)
        *at++ = (png_byte)(sample >> 8);
    *at = (png_byte)sample;
    return at + 1;
}

static void encode(const encoder *e, png_structp png, png_infop info) {
    mrf_greyscale scale = mrf_greyscale_of(e->cx, mrf_sink_name(e->sink), e->space, e->data);
    png_set_write_fn(png, e->sink, put_bytes, flush_nothing);
    png_set_user_limits(png, MRF_MAX_IMAGE_WIDTH, PNG_UINT_31_MAX);
    png_set_IHDR(png, info, e->space->columns, e->space->rows, scale.top > 255 ? 16 : 8,
                 scale.gaps ? PNG_COLOR_TYPE_GRAY_ALPHA : PNG_COLOR_TYPE_GRAY, PNG_INTERLACE_NONE,
                 PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);
    png_write_info(png, info);
    const double *value = e->data->values;
    for (size_t i = 0; i < e->space->rows; i++) {
        png_bytep at = e->row;
        for (size_t k = 0; k < e->space->columns; k++, value++) {
            at = put_sample(at, mrf_grey_level(&scale, *value), scale.top);
            if (scale.gaps)
                at = put_sample(at, isnan(*value) ? 0 : scale.top, scale.top);
        }
        png_write_row(png, e->row);
    }
    png_write_end(png, NULL);
}

static mrf_status try_to_encode(const encoder *e, png_structp png, png_infop info) {
    if (setjmp(png_jmpbuf(png)))
        return MRF_FAIL(e->cx, "cannot write to %s: %s", mrf_sink_name(e->sink), e->cx->message);
    encode(e, png, info);
    return MRF_OK;
}

static mrf_status write_png(mrf_context *cx, mrf_sink *sink, const mrf_space *space,
                            const mrf_data *data) {
    encoder e = {cx, sink, space, data, MRF_NEW(cx->arena, png_byte, 4 * (size_t)space->columns)};
    png_structp png = png_create_write_struct(PNG_LIBPNG_VER_STRING, cx, on_error, on_warning);
    png_infop info = png_create_info_struct(png);
    mrf_status status = info && e.row ? try_to_encode(&e, png, info) : MRF_NO_MEMORY(cx);
    png_destroy_write_struct(&png, &info);
    mrf_release(e.row);
    return status;
}

#else

static mrf_status read_png(mrf_document *doc) {
    return MRF_BAD_FILE(doc, 0,
                        "this build cannot read PNG; install libpng and build again, or use PGM");
}

static mrf_status write_png(mrf_context *cx, mrf_sink *sink,
                            __attribute__((unused)) const mrf_space *space,
                            __attribute__((unused)) const mrf_data *data) {
    return MRF_FAIL(cx,
                    "%s: this build cannot write PNG; install libpng and build again, or use .pgm",
                    mrf_sink_name(sink));
}

#endif

const mrf_file_format mrf_png_format = {.name = "png",
                                        .endings = "png",
                                        .kind = MRF_GRID,
                                        .is_binary = true,
                                        .holds_gaps = true,
                                        .recognise = recognise,
                                        .read = read_png,
                                        .write = write_png};
