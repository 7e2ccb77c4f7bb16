/* Reads a stream's header: the version, the notes, the space and the columns. */
#include "io/bytes/limits.h"
#include "io/native/space.h"

#include <string.h>

/* A line with an unknown keyword is passed over. */
static mrf_status read_line(mrf_parser *p) {
    if (mrf_native_take(p->in, "#note", &p->rest))
        return mrf_native_note(p->in, p->rest, &p->in->header.notes);
    bool found;
    MRF_TRY(mrf_read_space_line(p, &found));
    if (found)
        return MRF_OK;
    if (mrf_native_take(p->in, "#end", &p->rest))
        return MRF_MALFORMED(p->in, "the stream ends before it names its columns");
    p->in->line = NULL;
    return MRF_OK;
}

static mrf_status read_version(mrf_parser *p) {
    MRF_TRY(mrf_parser_peek(p));
    if (!mrf_native_take(p->in, MRF_STREAM_MARK, &p->rest))
        return MRF_MALFORMED(p->in, "the stream should open with " MRF_STREAM_MARK);
    MRF_TRY(mrf_parser_whole(p, "the version", 1, UINT32_MAX, &p->version));
    if (p->version > MRF_STREAM_VERSION)
        return MRF_MALFORMED(p->in, "the stream has format version %u; a newer mrf can read it",
                             p->version);
    const char *content = mrf_parser_word(p);
    for (mrf_content known = MRF_DRAWS; known <= MRF_FIELDS; known++)
        if (strcmp(content, mrf_content_name(known)) == 0)
            p->in->header.content = known;
    if (!p->in->header.content)
        return MRF_MALFORMED(p->in, "'%.40s' should be draws, table or fields", content);
    return MRF_OK;
}

static mrf_status read_columns(mrf_parser *p) {
    const char **columns = NULL;
    size_t count = 0, capacity = 0;
    MRF_TRY(mrf_check_space_lines(p));
    for (; p->rest; count++) {
        if (count == MRF_MAX_COLUMNS)
            return MRF_MALFORMED(p->in, "more than the limit of %d columns", MRF_MAX_COLUMNS);
        if (!mrf_reserve(p->strings.arena, &columns, &capacity, count + 1, sizeof *columns))
            return MRF_NO_MEMORY(p->in->cx);
        columns[count] = mrf_keep(&p->strings, mrf_parser_word(p));
    }
    p->in->header.columns = columns;
    p->in->header.column_count = count;
    return MRF_OK;
}

mrf_status mrf_header_read(mrf_native_reader *in) {
    mrf_arena *arena = in->cx->arena;
    mrf_parser p = {.in = in, .space = MRF_NEW(arena, mrf_space, 1), .strings.arena = arena};
    if (!p.space)
        return MRF_NO_MEMORY(in->cx);
    p.space->links.arena = p.space->barred.arena = arena;
    in->nodes = in->reporters = mrf_names_new(in->arena);
    MRF_TRY(read_version(&p));
    for (;;) {
        MRF_TRY(mrf_parser_peek(&p));
        if (mrf_native_take(in, "#columns", &p.rest))
            return read_columns(&p);
        if (*in->line != '#')
            break;
        MRF_TRY(read_line(&p));
    }
    if (in->binary || in->header.content == MRF_FIELDS)
        return MRF_MALFORMED(in, "the header should end with a #columns line");
    p.rest = in->line;
    in->line = NULL;
    return read_columns(&p);
}
