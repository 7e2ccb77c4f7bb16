#include "files.h"

#include "base/text.h"
#include "base/version.h"
#include "io/bytes/unicode.h"
#include "io/names.h"
#include "io/number.h"
#include "io/reader.h"
#include "io/shape/shape.h"
#include "model/model.h"

#include <string.h>
#include <unistd.h>

static bool is_digits(const char *text) {
    return !text[strspn(text, "-+.0123456789")];
}

static mrf_status read_size(tool *t, const char *text, mrf_overlay *o) {
    size_t split = strcspn(text, "xX");
    uint64_t rows, columns;
    if (!text[split] ||
        !mrf_scan_whole(mrf_format(t->cx->arena, "%.*s", (int)split, text), UINT64_MAX, &rows) ||
        !mrf_scan_whole(text + split + 1, UINT64_MAX, &columns) || rows == 0 || columns == 0)
        return MRF_REFUSE(t->cx, "--size cannot be '%s'; give rows and columns, as in 10x20", text);
    if (rows > MRF_MAX_PIXELS / columns)
        return MRF_REFUSE(t->cx, "--size %s is past the limit of %d pixels", text, MRF_MAX_PIXELS);
    o->rows = (uint32_t)rows;
    o->columns = (uint32_t)columns;
    return MRF_OK;
}

/* 1 for the first of an option's choices, 2 for the second; 0 if it was not given. */
static unsigned choice(const tool *t, option_id id) {
    return (unsigned)(tool_number(t, id, -1) + 1);
}

static mrf_status read_overlay(tool *t, mrf_overlay *o) {
    const char *neighbours = tool_text(t, OPT_NEIGHBOURS, NULL),
               *nodes = tool_text(t, OPT_NODES, NULL);
    uint64_t number = 0;
    *o = (mrf_overlay){.periodic =
                           (mrf_answer[]){MRF_UNSAID, MRF_NO, MRF_YES}[choice(t, OPT_BOUNDARY)],
                       .mask_path = tool_text(t, OPT_MASK, NULL),
                       .barred_path = tool_text(t, OPT_BARRED, NULL),
                       .covariates = t->values[OPT_COVARIATE].texts,
                       .covariate_count = t->values[OPT_COVARIATE].count,
                       .missing_path = tool_text(t, OPT_MISSING, NULL),
                       .absent = tool_text(t, OPT_ABSENT, NULL)};
    if (neighbours && !is_digits(neighbours))
        o->links_path = neighbours;
    else if (neighbours && !(o->neighbours = 4 * (unsigned)(mrf_word_in("4|8", neighbours) + 1)))
        return MRF_REFUSE(t->cx, "--neighbours cannot be '%s'; use 4, 8 or a file", neighbours);
    if (o->links_path && o->periodic == MRF_YES)
        return MRF_REFUSE(t->cx, "a file of --neighbours has no --boundary; list its links there");
    if (nodes && !is_digits(nodes))
        o->nodes_path = nodes;
    else if (nodes && (!mrf_scan_whole(nodes, MRF_MAX_NODES, &number) || number == 0))
        return MRF_REFUSE(
            t->cx, "--nodes cannot be '%s'; use a file, or a count from 1 to the limit of %d",
            nodes, MRF_MAX_NODES);
    o->nodes = (uint32_t)number;
    return tool_has(t, OPT_SIZE) ? read_size(t, tool_text(t, OPT_SIZE, ""), o) : MRF_OK;
}

static bool has_any(const tool *t, const option_id *ids) {
    while (*ids != OPT_END && !tool_has(t, *ids))
        ids++;
    return *ids != OPT_END;
}

static mrf_status find_kind(tool *t, mrf_kind *kind) {
    static const option_id of_grids[] = {OPT_SIZE, OPT_BOUNDARY, OPT_NEIGHBOURS, OPT_MASK, OPT_END};
    static const option_id of_networks[] = {OPT_NODES,   OPT_DIRECTED, OPT_COVARIATE, OPT_BARRED,
                                            OPT_MISSING, OPT_ABSENT,   OPT_RELATION,  OPT_END};
    mrf_kind said = (mrf_kind)choice(t, OPT_AS);
    *kind = said;
    if (tool_has(t, OPT_MODEL))
        MRF_TRY(mrf_formula_kind(t->cx, tool_text(t, OPT_MODEL, ""), kind));
    if (said && said != *kind)
        return MRF_REFUSE(t->cx, "--model is not for a %s; leave out --as",
                          tool_text(t, OPT_AS, ""));
    if (!*kind)
        *kind = has_any(t, of_grids)      ? MRF_GRID
                : has_any(t, of_networks) ? MRF_NETWORK
                                          : MRF_ANY_KIND;
    return MRF_OK;
}

static mrf_status read_options(tool *t, mrf_content content, mrf_read_options *options) {
    *options = (mrf_read_options){
        .content = content,
        .layout = (mrf_layout)choice(t, OPT_LAYOUT),
        .header = (mrf_answer[]){MRF_UNSAID, MRF_YES, MRF_NO, MRF_NO}[choice(t, OPT_HEADER)],
        .indexed = choice(t, OPT_HEADER) == 3,
        .separator = "\0\t;|, "[choice(t, OPT_SEPARATOR)],
        .decimal = "\0.,"[choice(t, OPT_DECIMAL)],
        .encoding = tool_text(t, OPT_ENCODING, NULL),
        .relation = tool_text(t, OPT_RELATION, NULL),
        .first_relation = tool_has(t, OPT_DESCRIBE),
        .directed = tool_has(t, OPT_DIRECTED),
        .partial = tool_has(t, OPT_PARTIAL),
        .thresholded = tool_has(t, OPT_THRESHOLD),
        .threshold = tool_number(t, OPT_THRESHOLD, 0)};
    if (options->encoding && !mrf_is_encoding(options->encoding))
        return MRF_REFUSE(t->cx, "--encoding cannot be '%s'; iconv -l lists the names",
                          options->encoding);
    MRF_TRY(find_kind(t, &options->kind));
    return read_overlay(t, &options->overlay);
}

static mrf_status check_not_terminal(tool *t, const char *path) {
    if (!path && isatty(STDIN_FILENO))
        return MRF_REFUSE(t->cx, "no input; name a file or pipe one in, and see %s --help",
                          t->spec->name);
    return MRF_OK;
}

mrf_status tool_start(tool *t, const char *path, mrf_content content, mrf_reader **reader) {
    mrf_read_options options;
    *reader = NULL;
    MRF_TRY(read_options(t, content, &options));
    MRF_TRY(check_not_terminal(t, path));
    return mrf_reader_start(t->cx, path, &options, reader);
}

mrf_status tool_open(tool *t, const char *path, mrf_content content, mrf_reader **reader) {
    static const char *const holds[] = {"", "draws", "a table", "fields"};
    mrf_status status = tool_start(t, path, content, reader);
    if (status == MRF_OK)
        status = mrf_reader_settle(*reader);
    mrf_content found = status == MRF_OK ? mrf_reader_header(*reader)->content : content;
    if (content && found != content)
        status = MRF_FAIL(t->cx, "%s: it holds %s, and this needs %s", mrf_reader_name(*reader),
                          holds[found], holds[content]);
    if (status == MRF_OK)
        return MRF_OK;
    mrf_reader_close(*reader);
    *reader = NULL;
    return status;
}

mrf_status tool_read_data(tool *t, const char *const *paths, size_t count, dataset *set) {
    static const char *const standard_input[] = {NULL};
    mrf_read_options options;
    mrf_reports reports;
    paths = count ? paths : standard_input;
    count = count ? count : 1;
    MRF_TRY(read_options(t, MRF_FIELDS, &options));
    MRF_TRY(check_not_terminal(t, paths[0]));
    MRF_TRY(mrf_read_reports(t->cx, paths, count, &options, &reports));
    *set = (dataset){reports.space, reports.data, count, reports.notes};
    return MRF_OK;
}

mrf_status tool_read_space(tool *t, mrf_kind kind, const mrf_space **space) {
    mrf_read_options options;
    MRF_TRY(read_options(t, MRF_FIELDS, &options));
    kind = kind ? kind : options.kind;
    return mrf_space_of_options(t->cx, &options, kind ? kind : MRF_GRID, space);
}

mrf_header tool_header(tool *t, mrf_content content, const mrf_space *space) {
    mrf_header header = {.content = content, .space = space};
    mrf_notes_set(t->cx->arena, &header.notes, "tool", "%s", t->spec->name);
    mrf_notes_set(t->cx->arena, &header.notes, "version", "%s", MRF_VERSION);
    return header;
}

mrf_status tool_create(tool *t, const mrf_header *header, mrf_writer **writer) {
    const char *path = tool_text(t, OPT_OUTPUT, NULL);
    const char *format = tool_has(t, OPT_BINARY) ? "binary" : tool_text(t, OPT_TO, NULL);
    *writer = NULL;
    MRF_TRY(tool_exclusive(t, OPT_BINARY, OPT_TO));
    if (!path && format && mrf_word_in("binary|png|pbm|pgm", format) >= 0 && isatty(STDOUT_FILENO))
        return MRF_REFUSE(t->cx,
                          "binary output would garble the terminal; give -o FILE, or a pipe");
    return mrf_writer_open_as(t->cx, path, format, header, writer);
}

mrf_status end_stream(mrf_writer *writer, mrf_status status, const mrf_notes *closing) {
    if (writer && status == MRF_OK)
        return mrf_writer_finish(writer, closing);
    mrf_writer_abandon(writer);
    return status;
}
