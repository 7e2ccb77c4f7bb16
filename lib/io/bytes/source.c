#include "io/bytes/source.h"

#include "base/numeric.h"
#include "base/text.h"
#include "io/bytes/blocks.h"
#include "io/bytes/limits.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static mrf_status pull_file(mrf_source *source) {
    int descriptor = *(int *)source->state;
    ssize_t got = read(descriptor, source->buffer + source->end, source->capacity - source->end);
    if (got >= 0) {
        source->end += (size_t)got;
        source->ended = got == 0;
    } else if (errno == EAGAIN) {
        poll(&(struct pollfd){.fd = descriptor, .events = POLLIN}, 1, -1);
    } else if (errno != EINTR || source->cx->interrupted) {
        return MRF_FAIL(source->cx, "cannot read %s: %s", source->name, strerror(errno));
    }
    return MRF_OK;
}

static void close_file(void *state) {
    if (*(int *)state > STDIN_FILENO)
        close(*(int *)state);
}

static mrf_status add_layer(mrf_source **source, mrf_source layer, size_t state_size) {
    mrf_source *made = calloc(1, sizeof layer + state_size);
    if (!made || !(layer.buffer = calloc(1, 1))) {
        free(made);
        return MRF_NO_MEMORY(layer.cx);
    }
    *made = layer;
    made->state = made + 1;
    *source = made;
    return MRF_OK;
}

mrf_status mrf_source_open(mrf_context *cx, const char *path, mrf_source **source) {
    bool named = path && strcmp(path, "-") != 0;
    const char *name = named ? mrf_format(cx->arena, "%s", path) : "standard input";
    *source = NULL;
    MRF_TRY(add_layer(
        source, (mrf_source){.cx = cx, .name = name, .pull = pull_file, .release = close_file},
        sizeof(int)));
    int descriptor = named ? open(path, O_RDONLY | O_CLOEXEC) : STDIN_FILENO;
    *(int *)(*source)->state = descriptor;
    struct stat about;
    if (descriptor < 0 || fstat(descriptor, &about) != 0)
        return MRF_FAIL(cx, "cannot read %s: %s", name, strerror(errno));
    if (named && S_ISREG(about.st_mode))
        (*source)->expected = (uint64_t)about.st_size;
    return MRF_OK;
}

mrf_status mrf_source_wrap(mrf_source **source, mrf_status (*pull)(mrf_source *),
                           void (*release)(void *), size_t state_size) {
    mrf_source *inner = *source;
    mrf_source layer = {
        .cx = inner->cx, .name = inner->name, .inner = inner, .pull = pull, .release = release};
    return add_layer(source, layer, state_size);
}

void mrf_source_close(mrf_source *source) {
    if (!source)
        return;
    source->release(source->state);
    mrf_source_close(source->inner);
    free(source->buffer);
    free(source);
}

/* Leaves room for a whole block. realloc moves a large buffer without copying it. */
static bool make_room(mrf_source *source) {
    if (source->at > 0) {
        memmove(source->buffer, source->buffer + source->at, mrf_unread(source));
        source->end -= source->at;
        source->at = 0;
    }
    if (source->capacity - source->end >= MRF_BLOCK_BYTES)
        return true;
    size_t larger = source->capacity + mrf_max(source->capacity / 8, 2 * (size_t)MRF_BLOCK_BYTES);
    char *buffer = realloc(source->buffer, larger + 1);
    if (!buffer)
        return false;
    source->buffer = buffer;
    source->capacity = larger;
    return true;
}

mrf_status mrf_source_fill(mrf_source *source, size_t wanted) {
    while (mrf_unread(source) < wanted && !source->ended) {
        if (!make_room(source))
            return MRF_NO_MEMORY(source->cx);
        MRF_TRY(source->pull(source));
        source->cut |= source->ended && source->inner && source->inner->cut;
    }
    return MRF_OK;
}

bool mrf_source_starts(const mrf_source *source, const char *bytes, size_t count) {
    return mrf_unread(source) >= count && memcmp(source->buffer + source->at, bytes, count) == 0;
}

static mrf_status refuse_line(const mrf_source *source, size_t line) {
    return MRF_FAIL(source->cx, "%s:%zu: the line is longer than the limit of %d MiB", source->name,
                    line, MRF_MAX_LINE_BYTES >> 20);
}

/* The length of the next line, which stops at a zero byte too. */
static mrf_status measure_line(mrf_source *source, size_t *length) {
    for (*length = 0;;) {
        MRF_TRY(mrf_source_fill(source, *length + 1));
        source->buffer[source->end] = '\0';
        *length += strcspn(source->buffer + source->at + *length, "\r\n");
        if (*length > MRF_MAX_LINE_BYTES)
            return refuse_line(source, source->line + 1);
        if (*length < mrf_unread(source) || source->ended)
            return MRF_OK;
    }
}

mrf_status mrf_source_line(mrf_source *source, char **line, bool *whole) {
    size_t length;
    MRF_TRY(measure_line(source, &length));
    *whole = length < mrf_unread(source);
    char end = source->buffer[source->at + length];
    if (end == '\r')
        MRF_TRY(mrf_source_fill(source, length + 2));
    char *text = source->buffer + source->at;
    source->line += *whole || length;
    if (*whole && !end)
        return MRF_FAIL(source->cx, "%s:%zu: a zero byte in text; the file is damaged",
                        source->name, source->line);
    bool pair = end == '\r' && length + 1 < mrf_unread(source) && text[length + 1] == '\n';
    text[length] = '\0';
    source->at += length + *whole + pair;
    *line = *whole || length ? text : NULL;
    return MRF_OK;
}

mrf_status mrf_source_slurp(mrf_source *source) {
    if (source->expected <= MRF_MAX_FILE_BYTES)
        MRF_TRY(mrf_source_fill(source, MRF_MAX_FILE_BYTES + 1));
    if (source->expected > MRF_MAX_FILE_BYTES || mrf_unread(source) > MRF_MAX_FILE_BYTES)
        return MRF_FAIL(source->cx,
                        "%s: unpacked, it is larger than the limit of %d MiB; only mrf streams "
                        "may be longer",
                        source->name, MRF_MAX_FILE_BYTES >> 20);
    if (source->cut)
        return MRF_FAIL(source->cx, "%s: the file is cut short; fetch or make it again",
                        source->name);
    source->buffer[source->end] = '\0';
    return MRF_OK;
}

mrf_status mrf_source_check_lines(const mrf_source *source) {
    const char *at = source->buffer + source->at;
    for (size_t line = 1; *at; line++) {
        const char *end = mrf_line_end(at);
        if (end - at > MRF_MAX_LINE_BYTES)
            return refuse_line(source, line);
        if (line > MRF_MAX_LINES)
            return MRF_FAIL(source->cx,
                            "%s: more than the limit of %d lines; only mrf streams may be longer",
                            source->name, MRF_MAX_LINES);
        at = end + (*end != '\0');
    }
    return MRF_OK;
}
