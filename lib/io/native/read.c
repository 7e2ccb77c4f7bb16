/* The course of a stream as it is read: header, records, closing notes, end mark. */
#include "io/cell.h"
#include "io/limits.h"
#include "io/native/native.h"

#include <string.h>

static bool is_keyword(const char *line, const char *keyword) {
    size_t length = strlen(keyword);
    return strncmp(line, keyword, length) == 0 && (!line[length] || line[length] == '\t');
}

/* Blanks at the end of a line are a spreadsheet's padding. "# " starts a comment of the user's. */
mrf_status mrf_native_peek(mrf_native_reader *in) {
    while (!in->line) {
        bool whole;
        char *line;
        MRF_TRY(mrf_source_line(in->source, &line, &whole));
        if (!line || (!whole && !is_keyword(line, "#end")))
            return MRF_OK;
        size_t length = strlen(line);
        while (length > 0 && (line[length - 1] == '\t' || line[length - 1] == ' '))
            line[--length] = '\0';
        if (length > 0 && (*line != '#' || (line[1] >= 'a' && line[1] <= 'z')))
            in->line = line;
    }
    return MRF_OK;
}

bool mrf_native_take(mrf_native_reader *in, const char *keyword, char **rest) {
    if (!in->line || !is_keyword(in->line, keyword))
        return false;
    char *after = in->line + strlen(keyword);
    *rest = *after ? after + 1 : NULL;
    in->line = NULL;
    return true;
}

mrf_status mrf_native_note(mrf_native_reader *in, char *rest, mrf_notes *notes) {
    const char *key = rest ? mrf_take_tsv_cell(&rest) : NULL;
    const char *value = rest ? mrf_take_tsv_cell(&rest) : NULL;
    if (!key || !value || rest)
        return MRF_MALFORMED(in, "a #note needs a key and a value");
    if (notes->count == MRF_MAX_NOTES)
        return MRF_MALFORMED(in, "more than the limit of %d notes", MRF_MAX_NOTES);
    if (mrf_notes_get(notes, key))
        return MRF_MALFORMED(in, "a second note on '%s'; remove one", key);
    mrf_notes_set(in->cx->arena, notes, key, "%s", value);
    return mrf_check_memory(in->cx);
}

mrf_status mrf_native_cut(mrf_native_reader *in) {
    if (!in->partial)
        return MRF_MALFORMED(in, "the stream is cut short: it has no end mark; make it again, or "
                                 "give --partial to use what there is");
    in->ended = true;
    return MRF_OK;
}

static mrf_status finish(mrf_native_reader *in) {
    MRF_TRY(mrf_native_peek(in));
    if (in->line)
        return MRF_MALFORMED(in, "more follows the end mark; mrf-convert merges streams");
    if (in->source->cut)
        return mrf_native_cut(in);
    in->ended = true;
    return MRF_OK;
}

mrf_status mrf_native_open(mrf_native_reader *in) {
    MRF_TRY(mrf_header_read(in));
    const mrf_space *space = in->header.space;
    in->row = MRF_NEW(in->arena, double, in->header.column_count);
    if (in->header.content != MRF_FIELDS)
        return mrf_check_memory(in->cx);
    if (!space)
        return MRF_MALFORMED(in, "a stream of fields needs a #grid or a #network line");
    in->data = mrf_data_new(in->arena, space);
    if (space->kind == MRF_NETWORK && !in->binary)
        MRF_TRY(mrf_tsv_read_edge_columns(in));
    return mrf_check_memory(in->cx);
}

static mrf_status at_record(mrf_native_reader *in, bool *found) {
    if (in->binary) {
        MRF_TRY(mrf_source_fill(in->source, 1));
        *found = mrf_source_starts(in->source, (char[]){MRF_RECORD_TAG}, 1);
        return *found ? MRF_OK : mrf_native_peek(in);
    }
    MRF_TRY(mrf_native_peek(in));
    *found = in->line && (*in->line != '#' || is_keyword(in->line, "#field"));
    return MRF_OK;
}

mrf_status mrf_native_read(mrf_native_reader *in) {
    while (!in->ended) {
        bool found;
        char *rest;
        MRF_TRY(at_record(in, &found));
        if (found)
            return in->binary ? mrf_binary_read(in) : mrf_tsv_read(in);
        if (!in->line)
            return mrf_native_cut(in);
        if (mrf_native_take(in, "#end", &rest))
            return finish(in);
        if (mrf_native_take(in, "#note", &rest))
            MRF_TRY(mrf_native_note(in, rest, &in->closing));
        else if (*in->line != '#' || is_keyword(in->line, MRF_STREAM_MARK))
            return MRF_MALFORMED(in, "the stream is cut short, and something else follows it");
        in->line = NULL;
    }
    return MRF_OK;
}
