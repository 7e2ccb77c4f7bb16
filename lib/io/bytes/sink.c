#include "io/bytes/sink.h"

#include "base/clock.h"
#include "base/number.h"
#include "base/numeric.h"
#include "base/text.h"
#include "io/bytes/blocks.h"
#include "io/bytes/replace.h"

#include <errno.h>
#include <poll.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>
#include <zlib.h>

struct mrf_sink {
    mrf_context *cx;
    mrf_arena *arena;
    const char *name;
    mrf_replacement file;
    int error; /* the first errno */
    bool gzipped, in_blocks, begun;
    double drained_at;
    z_stream zip;
    uLong checksum;
    size_t used;
    char buffer[MRF_BLOCK_BYTES];
    unsigned char packed[MRF_BLOCK_HEAD + MRF_BLOCK_BYTES + MRF_BLOCK_TAIL];
};

bool mrf_has_ending(const char *path, const char *list) {
    size_t length = path ? strlen(path) : 0;
    if (length > 3 && strcasecmp(path + length - 3, ".gz") == 0)
        length -= 3;
    const char *dot = path ? mrf_last_of(path, '.', length) : NULL;
    char ending[16];
    snprintf(ending, sizeof ending, "%.*s", dot ? (int)(path + length - dot - 1) : 0,
             dot ? dot + 1 : "");
    return mrf_word_in(list, ending) >= 0;
}

static void send(mrf_sink *sink, const void *bytes, size_t count) {
    sink->begun = true;
    for (size_t done = 0; done < count && !sink->error;) {
        ssize_t sent = write(sink->file.descriptor, (const char *)bytes + done, count - done);
        if (sent >= 0)
            done += (size_t)sent;
        else if (errno == EAGAIN)
            poll(&(struct pollfd){.fd = sink->file.descriptor, .events = POLLOUT}, 1, -1);
        else if (errno != EINTR)
            sink->error = errno;
    }
}

static void send_gzipped(mrf_sink *sink, bool last) {
    sink->zip.next_in = (Bytef *)sink->buffer;
    sink->zip.avail_in = (uInt)sink->used;
    do {
        sink->zip.next_out = sink->packed;
        sink->zip.avail_out = sizeof sink->packed;
        deflate(&sink->zip, last ? Z_FINISH : Z_NO_FLUSH);
        send(sink, sink->packed, sizeof sink->packed - sink->zip.avail_out);
    } while (sink->zip.avail_out == 0);
}

/* What deflation does not shorten is stored as it is. */
static void send_block(mrf_sink *sink) {
    unsigned char *body = sink->packed + MRF_BLOCK_HEAD;
    deflateReset(&sink->zip);
    sink->zip.next_in = (Bytef *)sink->buffer;
    sink->zip.next_out = body;
    sink->zip.avail_in = sink->zip.avail_out = (uInt)sink->used;
    bool shorter = deflate(&sink->zip, Z_FINISH) == Z_STREAM_END && sink->zip.avail_out > 0;
    size_t size = shorter ? sink->zip.total_out : sink->used;
    if (!shorter)
        memcpy(body, sink->buffer, size);
    mrf_store(sink->packed, sink->used, 4);
    mrf_store(sink->packed + 4, size, 4);
    sink->checksum = crc32(sink->checksum, sink->packed, (uInt)(MRF_BLOCK_HEAD + size));
    mrf_store(body + size, sink->checksum, MRF_BLOCK_TAIL);
    if (!sink->begun)
        send(sink, MRF_SIGNATURE, MRF_SIGNATURE_BYTES);
    send(sink, sink->packed, MRF_BLOCK_HEAD + size + MRF_BLOCK_TAIL);
}

static void drain(mrf_sink *sink) {
    if (sink->gzipped)
        send_gzipped(sink, false);
    else if (!sink->in_blocks)
        send(sink, sink->buffer, sink->used);
    else if (sink->used)
        send_block(sink);
    sink->used = 0;
    sink->drained_at = mrf_seconds();
}

static mrf_status report(const mrf_sink *sink) {
    if (!sink->error)
        return MRF_OK;
    if (sink->error == EPIPE)
        return MRF_CLOSED;
    if (sink->file.kept)
        return MRF_FAIL(sink->cx, "cannot replace %s: %s; the whole result is in %s", sink->name,
                        strerror(sink->error), sink->file.kept);
    return MRF_FAIL(sink->cx, "cannot write to %s: %s", sink->name, strerror(sink->error));
}

static void release(mrf_sink *sink) {
    deflateEnd(&sink->zip);
    mrf_replacement_close(&sink->file);
    mrf_arena_free(sink->arena);
}

mrf_status mrf_sink_open(mrf_context *cx, const char *path, mrf_packing packing, mrf_sink **made) {
    mrf_arena *arena = mrf_arena_new(cx->arena);
    mrf_sink *sink = MRF_NEW(arena, mrf_sink, 1);
    *made = NULL;
    if (!sink)
        return MRF_NO_MEMORY(cx);
    if (path && strcmp(path, "-") == 0)
        path = NULL;
    const char *ending = path ? strrchr(path, '.') : NULL;
    sink->cx = cx;
    sink->arena = arena;
    sink->name = path ? mrf_format(arena, "%s", path) : "standard output";
    sink->in_blocks = packing == MRF_IN_BLOCKS;
    sink->gzipped = !sink->in_blocks && ending && strcasecmp(ending, ".gz") == 0;
    sink->drained_at = mrf_seconds();
    if (!mrf_replacement_open(arena, path ? sink->name : NULL, &sink->file))
        sink->error = errno;
    else if ((sink->gzipped || sink->in_blocks) &&
             deflateInit2(&sink->zip, Z_BEST_SPEED, Z_DEFLATED,
                          sink->gzipped ? MAX_WBITS + 16 : -MAX_WBITS, 8, 0) != Z_OK)
        sink->error = ENOMEM;
    mrf_status status = report(sink);
    if (status == MRF_OK)
        *made = sink;
    else
        release(sink);
    return status;
}

const char *mrf_sink_name(const mrf_sink *sink) {
    return sink->name;
}

void mrf_put(mrf_sink *sink, const void *bytes, size_t count) {
    for (size_t done = 0, part; done < count; done += part) {
        if (sink->used == sizeof sink->buffer)
            drain(sink);
        part = mrf_min(count - done, sizeof sink->buffer - sink->used);
        memcpy(sink->buffer + sink->used, (const char *)bytes + done, part);
        sink->used += part;
    }
}

void mrf_put_char(mrf_sink *sink, char c) {
    if (sink->used == sizeof sink->buffer)
        drain(sink);
    sink->buffer[sink->used++] = c;
}

void mrf_put_text(mrf_sink *sink, const char *text) {
    mrf_put(sink, text, strlen(text));
}

void mrf_put_format(mrf_sink *sink, const char *format, ...) {
    char text[1024];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    mrf_put_text(sink, text);
}

void mrf_put_number(mrf_sink *sink, double value) {
    if (sink->used + MRF_NUMBER_SIZE > sizeof sink->buffer)
        drain(sink);
    sink->used += mrf_spell_number(sink->buffer + sink->used, value);
}

mrf_status mrf_sink_status(mrf_sink *sink) {
    if (!sink->gzipped && !sink->in_blocks && mrf_seconds() > sink->drained_at + 1)
        drain(sink);
    return report(sink);
}

mrf_status mrf_sink_finish(mrf_sink *sink) {
    drain(sink);
    if (sink->gzipped)
        send_gzipped(sink, true);
    if (sink->in_blocks)
        send_block(sink);
    if (!sink->error && !mrf_replacement_commit(sink->arena, &sink->file))
        sink->error = errno;
    mrf_status status = report(sink);
    release(sink);
    return status;
}

void mrf_sink_abandon(mrf_sink *sink) {
    if (!sink)
        return;
    if (sink->begun && !sink->file.target) /* what has begun to flow ends on a whole record */
        drain(sink);
    release(sink);
}
