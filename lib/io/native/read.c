/* The course of a stream as it is read: header, records, closing notes, end mark. */
#include "io/native/native.h"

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
    *found = in->line && (*in->line != '#' || mrf_is_keyword(in->line, "#field"));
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
        else if (*in->line != '#' || mrf_is_keyword(in->line, MRF_STREAM_MARK))
            return MRF_MALFORMED(in, "the stream is cut short, and something else follows it");
        in->line = NULL;
    }
    return MRF_OK;
}
