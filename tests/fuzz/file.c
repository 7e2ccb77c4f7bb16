/* Reads an input as a file. What is read must come back unchanged from both of our encodings. */
#include "fuzz.h"

#include "../support/streams.h"
#include "../support/workbook.h"
#include "io/formats/registry.h"
#include "io/reader.h"

#include <string.h>
#include <zlib.h>

enum { MOST_SITES = 1 << 16, MOST_RECORDS = 64, OPTIONS_MARK = 0xff };

static scratch_file input, side_file, output;

static void choose_side_file(unsigned which, mrf_overlay *o) {
    static char covariate[64];
    static const char *items[1];
    mrf_texts *lists[] = {&o->nodes_paths, &o->barred_paths, &o->missing_paths, &o->absent,
                          &o->covariates};
    const char **paths[] = {&o->mask_path, &o->links_path};
    stpcpy(stpcpy(covariate, "x="), side_file.path);
    items[0] = which == MRF_COUNT(lists) - 1 ? covariate : side_file.path;
    if (which < MRF_COUNT(lists))
        *lists[which] = (mrf_texts){.items = items, .count = 1};
    else if (which - MRF_COUNT(lists) < MRF_COUNT(paths))
        *paths[which - MRF_COUNT(lists)] = side_file.path;
}

/* An input may end in a mark and two bytes of options. Before those, after another mark, may stand
 * a side file. Returns the size of what remains. */
static size_t take_options(const uint8_t *bytes, size_t size, mrf_read_options *o) {
    *o = (mrf_read_options){.first_relation = true};
    if (size < 3 || bytes[size - 3] != OPTIONS_MARK)
        return size;
    unsigned a = bytes[size - 2], b = bytes[size - 1];
    *o = (mrf_read_options){.kind = a % 3,
                            .layout = a / 3 % 4,
                            .header = a / 12 % 3,
                            .indexed = a == 24,
                            .relation = (const char *[]){NULL, "all", "2"}[a / 36 % 3],
                            .content = a / 108,
                            .directed = b & 1,
                            .partial = b & 2,
                            .thresholded = b & 4,
                            .threshold = 2,
                            .overlay.nodes = b & 8};
    if (a >= 216) /* which are otherwise of no use */
        *o = (mrf_read_options){.kind = a % 3, .directed = b & 1};
    if (a >= 216 && b & 8 && b & 4)
        o->survey = b & 2 ? MRF_TRIALS : MRF_COUNTS;
    else if (a >= 216 && b & 8)
        o->scope = b & 2 ? MRF_SCOPE_OWN : MRF_SCOPE_ALL;
    else if (a >= 216)
        o->chosen[a / 3 % MRF_CHOICES] = (const char *[]){"1", "2,1", "1,2:4", "a"}[b >> 1 & 3];
    const uint8_t *end = bytes + size - 3, *mark = memrchr(bytes, OPTIONS_MARK, size - 3);
    if (!mark)
        return size - 3;
    scratch_fill(&side_file, mark + 1, (size_t)(end - mark - 1));
    choose_side_file(b >> 4, &o->overlay);
    return (size_t)(mark - bytes);
}

/* So that changes reach past the checksums, those of a PNG are mended, and the input for the
 * binary encoding is what its blocks unpack to. */
static mrf_status fill_input(mrf_context *cx, const char *parser, uint8_t *bytes, size_t size) {
    for (size_t at = 8; *bytes == 0x89 && strcmp(parser, "image") == 0 && at + 12 <= size;) {
        size_t end = at + 8 + ((size_t)bytes[at + 2] << 8 | bytes[at + 3]);
        for (size_t i = 0; i < 4 && end + 4 <= size; i++)
            bytes[end + i] =
                (uint8_t)(crc32(0, bytes + at + 4, (uInt)(end - at - 4)) >> (24 - 8 * i));
        at = end + 4;
    }
    if (strcmp(parser, "xlsx") == 0 && *bytes == '<') { /* it is both the strings and the sheet */
        archive_bytes made = workbook_of(cx->arena, (char *)bytes, (char *)bytes, NULL);
        scratch_fill(&input, made.bytes, made.size);
        return MRF_OK;
    }
    bool packed = strcmp(parser, "binary") == 0 && *bytes != 0x89;
    scratch_fill(&input, bytes, packed ? 0 : size);
    if (!packed)
        return MRF_OK;
    mrf_sink *sink;
    MRF_TRY(mrf_sink_open(cx, input.path, MRF_IN_BLOCKS, &sink));
    mrf_put(sink, bytes, size);
    return mrf_sink_finish(sink);
}

static void check_round_trip(mrf_context *cx, const whole_stream *stream, const char *format) {
    whole_stream back;
    if (stream_save(cx, &output, format, stream) != MRF_OK ||
        stream_load(cx, output.path, NULL, &back) != MRF_OK)
        fuzz_found(format, cx->message);
    const char *difference = stream_difference(stream, &back);
    if (difference)
        fuzz_found(format, difference);
}

static const char *parser_of(const char *format) {
    if (strcmp(format, "gwt") == 0)
        return "gal";
    return strstr("png pbm pgm jpeg", format) ? "image" : format;
}

/* Only the fuzzer of tables spends its time on text that no format claims. */
static bool may_be_for(const char *parser, const char *bytes, size_t size) {
    for (const mrf_file_format *const *format = mrf_file_formats; *format; format++)
        if ((*format)->recognise && (*format)->recognise(bytes, size))
            return strcmp(parser, parser_of((*format)->name)) == 0;
    if (strcmp(parser, "xlsx") == 0)
        return *bytes == '<';
    if (strcmp(parser, "tsv") == 0)
        return *bytes == 0x1f || strncmp(bytes, "#mrf-stream\t", 12) == 0;
    return strcmp(parser, "table") == 0 || strcmp(parser, "binary") == 0;
}

static mrf_status read_as(mrf_context *cx, const char *parser, mrf_reader *reader) {
    const char *format = mrf_notes_get(mrf_reader_facts(reader), "format");
    if (strcmp(parser, "xlsx") != 0 && strcmp(parser, parser_of(format)) != 0)
        return MRF_OK;
    MRF_TRY(mrf_reader_settle(reader));
    const mrf_space *space = mrf_reader_header(reader)->space;
    if (space && mrf_sites(space) > MOST_SITES)
        return MRF_OK;
    whole_stream stream;
    MRF_TRY(stream_gather(cx, reader, MOST_RECORDS, &stream));
    check_round_trip(cx, &stream, "tsv");
    check_round_trip(cx, &stream, "binary");
    return MRF_OK;
}

mrf_status fuzz_file(mrf_context *cx, const char *parser, const uint8_t *bytes, size_t size) {
    if (!*input.path) {
        input = scratch_new();
        side_file = scratch_new();
        output = scratch_new();
    }
    mrf_read_options options;
    mrf_reader *reader;
    size = take_options(bytes, size, &options);
    char *copy = memcpy(MRF_NEW(cx->arena, char, size + 1), bytes, size);
    if (!may_be_for(parser, copy, size))
        return MRF_OK;
    MRF_TRY(fill_input(cx, parser, (uint8_t *)copy, size));
    mrf_status status = mrf_reader_start(cx, input.path, &options, &reader);
    if (status == MRF_OK)
        status = read_as(cx, parser, reader);
    mrf_reader_close(reader);
    return status;
}
