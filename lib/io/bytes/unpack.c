/* The layers that unpack a source: gzip, and the blocks of the binary encoding. */
#include "io/bytes/blocks.h"
#include "io/bytes/source.h"

#include <string.h>
#include <zlib.h>

typedef struct {
    z_stream zip;
    bool between; /* two of gzip's members */
    uLong checksum;
} unpacker;

static void release(void *state) {
    inflateEnd(&((unpacker *)state)->zip);
}

static mrf_status damaged(const mrf_source *source) {
    return MRF_FAIL(source->cx, "%s: the compressed data is damaged; fetch or make the file again",
                    source->name);
}

static int inflate_from(mrf_source *source, z_stream *zip, size_t in, size_t out) {
    zip->next_in = (Bytef *)source->inner->buffer + source->inner->at;
    zip->avail_in = (uInt)in;
    zip->next_out = (Bytef *)source->buffer + source->end;
    zip->avail_out = (uInt)out;
    return inflate(zip, Z_NO_FLUSH);
}

static mrf_status pull_gzip(mrf_source *source) {
    unpacker *state = source->state;
    MRF_TRY(mrf_source_fill(source->inner, 1));
    size_t in = mrf_unread(source->inner), out = source->capacity - source->end;
    if (state->between && in > 0 && !source->inner->buffer[source->inner->at]) {
        source->inner->at++; /* tapes and block devices pad a file with zeros */
        return MRF_OK;
    }
    if (state->between && in > 0)
        inflateReset(&state->zip);
    int result = inflate_from(source, &state->zip, in, out);
    if (result != Z_OK && result != Z_STREAM_END && result != Z_BUF_ERROR)
        return damaged(source);
    source->inner->at += in - state->zip.avail_in;
    source->end += out - state->zip.avail_out;
    state->between = result == Z_STREAM_END;
    source->ended = in == 0 && state->zip.avail_out == out;
    source->cut = source->ended && !state->between;
    return MRF_OK;
}

static mrf_status unpack_block(mrf_source *source, size_t size, size_t packed) {
    z_stream *zip = &((unpacker *)source->state)->zip;
    if (packed == size)
        memcpy(source->buffer + source->end, source->inner->buffer + source->inner->at, size);
    else if (inflateReset(zip) != Z_OK || inflate_from(source, zip, packed, size) != Z_STREAM_END ||
             zip->avail_out > 0)
        return damaged(source);
    source->end += size;
    return MRF_OK;
}

/* Nothing of a block is passed on until its checksum holds. */
static mrf_status pull_block(mrf_source *source) {
    mrf_source *inner = source->inner;
    unpacker *state = source->state;
    MRF_TRY(mrf_source_fill(inner, MRF_BLOCK_HEAD));
    bool has_head = mrf_unread(inner) >= MRF_BLOCK_HEAD;
    size_t size = has_head ? mrf_load(inner->buffer + inner->at, 4) : 0;
    size_t packed = has_head ? mrf_load(inner->buffer + inner->at + 4, 4) : 0;
    size_t checked = MRF_BLOCK_HEAD + packed;
    if (size > MRF_BLOCK_BYTES || packed > size)
        return damaged(source);
    MRF_TRY(mrf_source_fill(inner, checked + MRF_BLOCK_TAIL + (size == 0)));
    if (mrf_unread(inner) < checked + MRF_BLOCK_TAIL) {
        source->ended = source->cut = true;
        return MRF_OK;
    }
    const char *block = inner->buffer + inner->at;
    state->checksum = crc32(state->checksum, (const Bytef *)block, (uInt)checked);
    if (state->checksum != mrf_load(block + checked, MRF_BLOCK_TAIL))
        return damaged(source);
    inner->at += MRF_BLOCK_HEAD;
    MRF_TRY(unpack_block(source, size, packed));
    inner->at += packed + MRF_BLOCK_TAIL;
    source->ended = size == 0;
    if (source->ended && mrf_unread(inner) > 0)
        return MRF_FAIL(source->cx, "%s: more follows the end mark; mrf-convert merges streams",
                        source->name);
    return MRF_OK;
}

static mrf_status wrap(mrf_source **source, mrf_status (*pull)(mrf_source *), int window) {
    MRF_TRY(mrf_source_wrap(source, pull, release, sizeof(unpacker)));
    unpacker *state = (*source)->state;
    return inflateInit2(&state->zip, window) == Z_OK ? MRF_OK : MRF_NO_MEMORY((*source)->cx);
}

mrf_status mrf_source_gunzip(mrf_source **source, bool *found) {
    MRF_TRY(mrf_source_fill(*source, 2));
    *found = mrf_source_starts(*source, "\x1f\x8b", 2);
    return *found ? wrap(source, pull_gzip, MAX_WBITS + 16) : MRF_OK;
}

mrf_status mrf_source_unblock(mrf_source **source, bool *found) {
    MRF_TRY(mrf_source_fill(*source, MRF_SIGNATURE_BYTES));
    *found = mrf_source_starts(*source, MRF_SIGNATURE, MRF_SIGNATURE_BYTES);
    if (!*found)
        return MRF_OK;
    (*source)->at += MRF_SIGNATURE_BYTES;
    return wrap(source, pull_block, -MAX_WBITS);
}
