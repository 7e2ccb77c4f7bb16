/* Netpbm's images, plain (P1 to P3) and raw (P4 to P6): bitmaps, greys and colours. */
#include "io/formats/grey.h"

#include <ctype.h>
#include <string.h>

typedef struct {
    const unsigned char *at, *end;
    bool raw, bitmap, broken;
    unsigned top, channels;
} scanner;

static void skip_blanks(scanner *s) {
    for (bool comment = false; s->at < s->end; s->at++) {
        comment = *s->at == '#' || (comment && *s->at != '\n' && *s->at != '\r');
        if (!comment && !isspace(*s->at))
            return;
    }
}

static size_t scan_number(scanner *s, int most_digits) {
    size_t number = 0;
    skip_blanks(s);
    s->broken |= s->at == s->end || !isdigit(*s->at);
    for (int i = 0; i < most_digits && s->at < s->end && isdigit(*s->at); i++)
        number = 10 * number + (size_t)(*s->at++ - '0');
    return number;
}

/* An edge list may start with a node called P1, so the sizes must follow, and then no letter. */
static bool starts_as(const char *bytes, size_t size, const char *digits) {
    if (size < 3 || *bytes != 'P' || !bytes[1] || !strchr(digits, bytes[1]) ||
        (!isspace((unsigned char)bytes[2]) && bytes[2] != '#'))
        return false;
    scanner s = {.at = (const unsigned char *)bytes + 2,
                 .end = (const unsigned char *)bytes + size};
    scan_number(&s, 18);
    scan_number(&s, 18);
    if (bytes[1] != '4')
        scan_number(&s, 18);
    return !s.broken;
}

static bool is_bitmap(const char *bytes, size_t size) {
    return starts_as(bytes, size, "14");
}

static bool is_greymap(const char *bytes, size_t size) {
    return starts_as(bytes, size, "2356");
}

static unsigned scan_sample(scanner *s) {
    int digits = s->bitmap ? 1 : 18;
    size_t sample = s->raw ? *s->at++ : scan_number(s, digits);
    if (s->raw && s->top > 255)
        sample = sample << 8 | *s->at++;
    s->broken |= sample > s->top;
    return (unsigned)(sample & UINT16_MAX);
}

/* In a bitmap, 1 is black. */
static void scan_row(scanner *s, size_t columns, double *values) {
    for (size_t k = 0; k < columns && !s->broken; k++) {
        if (s->bitmap) {
            values[k] =
                (s->raw ? s->at[k / 8] & 0x80U >> k % 8 : scan_sample(s)) ? 0 : mrf_colour(1, 1, 1);
            continue;
        }
        unsigned red = scan_sample(s), green = s->channels > 1 ? scan_sample(s) : red;
        unsigned blue = s->channels > 1 ? scan_sample(s) : red;

        values[k] = mrf_colour(red, green, blue);
    }
    s->at += s->bitmap && s->raw ? (columns + 7) / 8 : 0;
}

static mrf_status read_netpbm(mrf_document *doc) {
    const unsigned char *bytes = (const unsigned char *)doc->bytes;
    int type = bytes[1] - '1';
    scanner s = {bytes + 2, bytes + doc->size, .raw = type >= 3, .bitmap = type % 3 == 0,
                 .channels = type % 3 == 2 ? 3 : 1};
    size_t columns = scan_number(&s, 18), rows = scan_number(&s, 18);
    size_t top = s.bitmap ? 1 : scan_number(&s, 18);
    if (top == 0 || top > UINT16_MAX)
        return MRF_BAD_FILE(
            doc, 0, "white is %zu, and should be from 1 to 65535; save the image again", top);
    s.top = (unsigned)top;
    MRF_TRY(mrf_document_grid(doc, rows, columns));
    while (s.raw && *s.at == '#' && s.at < s.end)
        s.at += strcspn((const char *)s.at, "\r\n");
    s.at += s.at < s.end;
    size_t sample_bytes = top > 255 ? 2 : 1;
    size_t row_bytes = s.bitmap ? (columns + 7) / 8 : columns * s.channels * sample_bytes;
    s.broken = s.raw && (size_t)(s.end - s.at) < rows * row_bytes;

    for (size_t i = 0; i < rows && !s.broken; i++)
        scan_row(&s, columns, doc->data.values + i * columns);
    if (s.broken)
        return MRF_BAD_FILE(doc, 0, "the image is damaged or cut short; save it again");
    skip_blanks(&s);
    if (s.at < s.end)
        return MRF_BAD_FILE(doc, 0, "more follows the %zu x %zu pixels; save one image to a file",
                            rows, columns);
    mrf_image_finish(doc, s.top);
    return MRF_OK;
}

static mrf_status write_pgm(mrf_context *cx, mrf_sink *sink, const mrf_space *space,
                            const mrf_data *data) {
    mrf_greyscale scale = mrf_greyscale_of(cx, mrf_sink_name(sink), space, data);
    mrf_put_format(sink, "P5\n%u %u\n%u\n", space->columns, space->rows, scale.top);
    for (size_t i = 0, sites = mrf_sites(space); i < sites; i++) {
        unsigned level = mrf_grey_level(&scale, data->values[i]);
        if (scale.top > 255)
            mrf_put_char(sink, (char)(level >> 8));
        mrf_put_char(sink, (char)level);
    }
    return MRF_OK;
}

static mrf_status write_pbm(mrf_context *cx, mrf_sink *sink, const mrf_space *space,
                            const mrf_data *data) {
    mrf_greyscale scale = mrf_greyscale_of(cx, mrf_sink_name(sink), space, data);
    if (!scale.two_valued)
        return MRF_FAIL(cx,
                        "%s: a bitmap has two levels, and the grid has more; give {threshold}, or "
                        "write .pgm or .png",
                        mrf_sink_name(sink));
    mrf_put_format(sink, "P4\n%u %u\n", space->columns, space->rows);
    const double *value = data->values;
    for (size_t i = 0; i < space->rows; i++)
        for (unsigned k = 0, byte = 0; k < space->columns; k++) {
            byte |= *value++ < scale.middle ? 0x80U >> k % 8 : 0;
            if (k % 8 == 7 || k + 1 == space->columns) {
                mrf_put_char(sink, (char)byte);
                byte = 0;
            }
        }
    return MRF_OK;
}

const mrf_file_format mrf_pbm_format = {.name = "pbm",
                                        .endings = "pbm",
                                        .kind = MRF_GRID,
                                        .is_binary = true,
                                        .recognise = is_bitmap,
                                        .read = read_netpbm,
                                        .write = write_pbm};
const mrf_file_format mrf_pgm_format = {.name = "pgm",
                                        .endings = "pgm",
                                        .kind = MRF_GRID,
                                        .is_binary = true,
                                        .recognise = is_greymap,
                                        .read = read_netpbm,
                                        .write = write_pgm};
