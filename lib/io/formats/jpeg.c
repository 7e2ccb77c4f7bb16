/* JPEG, through libjpeg. */
#include "io/formats/grey.h"

#include <string.h>

static bool recognise(const char *bytes, size_t size) {
    return size >= 3 && memcmp(bytes, "\xff\xd8\xff", 3) == 0;
}

#ifdef MRF_HAVE_JPEG

#include <setjmp.h>
#include <stdio.h>

#include <jerror.h>
#include <jpeglib.h>

/* Each scan of a progressive image is a pass over all of it, and real ones have about ten. */
enum { MOST_SCANS = 100, EXIF_MARKER = JPEG_APP0 + 1, ORIENTATION_TAG = 274 };

/* libjpeg reports an error by a long jump, so nothing between here and there may own memory. */
typedef struct {
    struct jpeg_decompress_struct jpeg;
    struct jpeg_error_mgr errors;
    struct jpeg_progress_mgr progress;
    jmp_buf escape;
    char cause[JMSG_LENGTH_MAX];
} decoder;

static void on_error(j_common_ptr jpeg) {
    decoder *d = jpeg->client_data;
    jpeg->err->format_message(jpeg, d->cause);
    longjmp(d->escape, 1);
}

/* After most warnings, libjpeg would make up the rest of the image. */
static void on_message(j_common_ptr jpeg, int level) {
    int code = jpeg->err->msg_code;
    if (level < 0 && code != JWRN_EXTRANEOUS_DATA && code != JWRN_JFIF_MAJOR)
        on_error(jpeg);
}

static void on_progress(j_common_ptr jpeg) {
    decoder *d = jpeg->client_data;
    if (d->jpeg.input_scan_number > MOST_SCANS) {
        snprintf(d->cause, sizeof d->cause, "it has over %d scans", MOST_SCANS);
        longjmp(d->escape, 1);
    }
}

static size_t exif_number(const JOCTET *exif, size_t at, size_t bytes) {
    size_t number = 0;
    for (size_t i = 0; i < bytes; i++)
        number = number << 8 | exif[at + (*exif == 'M' ? i : bytes - 1 - i)];
    return number;
}

/* Exif is a small TIFF, whose first directory says how the camera was held. */
static unsigned find_orientation(const struct jpeg_decompress_struct *jpeg) {
    for (jpeg_saved_marker_ptr marker = jpeg->marker_list; marker; marker = marker->next) {
        if (marker->data_length < 16 || memcmp(marker->data, "Exif\0", 6) != 0)
            continue;
        const JOCTET *exif = marker->data + 6;
        size_t size = marker->data_length - 6, at = exif_number(exif, 4, 4);
        size_t entries = at + 2 <= size ? exif_number(exif, at, 2) : 0;
        for (at += 2; entries > 0 && at + 12 <= size; entries--, at += 12)
            if (exif_number(exif, at, 2) == ORIENTATION_TAG)
                return (unsigned)exif_number(exif, at + 8, 2);
    }
    return 1;
}

static mrf_status decode(mrf_document *doc, decoder *d) {
    struct jpeg_decompress_struct *jpeg = &d->jpeg;
    jpeg_create_decompress(jpeg);
    jpeg->progress = &d->progress;
    jpeg_mem_src(jpeg, (unsigned char *)doc->bytes, doc->size);
    jpeg_save_markers(jpeg, EXIF_MARKER, UINT16_MAX);
    jpeg_read_header(jpeg, TRUE);
    if (jpeg->num_components != 1 && jpeg->num_components != 3)
        return MRF_BAD_FILE(doc, 0, "the image is in CMYK; save it in grey or RGB");
    MRF_TRY(mrf_document_grid(doc, jpeg->image_height, jpeg->image_width));
    unsigned orientation = find_orientation(jpeg);
    size_t parts = (size_t)jpeg->num_components, columns = jpeg->image_width;
    jpeg->out_color_space = parts == 1 ? JCS_GRAYSCALE : JCS_RGB;
    JSAMPROW row = MRF_NEW(doc->scratch, JSAMPLE, parts * columns);
    if (!row)
        return MRF_NO_MEMORY(doc->cx);
    jpeg_start_decompress(jpeg);
    for (double *value = doc->data.values; jpeg->output_scanline < jpeg->output_height;) {
        jpeg_read_scanlines(jpeg, &row, 1);
        for (const JSAMPLE *pixel = row; pixel < row + parts * columns; pixel += parts)
            *value++ = mrf_colour(pixel[0], pixel[parts / 2], pixel[parts - 1]);
    }
    jpeg_finish_decompress(jpeg);
    mrf_image_finish(doc, 255);
    return mrf_image_orient(doc, orientation);
}

static mrf_status try_to_decode(mrf_document *doc, decoder *d) {
    if (setjmp(d->escape))
        return MRF_BAD_FILE(doc, 0, "the image is damaged (%s); save it again", d->cause);
    return decode(doc, d);
}

static mrf_status read_jpeg(mrf_document *doc) {
    decoder d = {.progress.progress_monitor = on_progress};
    d.jpeg.err = jpeg_std_error(&d.errors);
    d.jpeg.client_data = &d;
    d.errors.error_exit = on_error;
    d.errors.emit_message = on_message;
    mrf_status status = try_to_decode(doc, &d);
    jpeg_destroy_decompress(&d.jpeg);
    return status;
}

#else

static mrf_status read_jpeg(mrf_document *doc) {
    return MRF_BAD_FILE(doc, 0,
                        "this build cannot read JPEG; install libjpeg and build again, or use PGM");
}

#endif

const mrf_file_format mrf_jpeg_format = {.name = "jpeg",
                                         .endings = "jpg|jpeg",
                                         .is_binary = true,
                                         .recognise = recognise,
                                         .read = read_jpeg};
