/* Buffered input. A source may be a layer that unpacks or recodes another. */
#pragma once

#include "base/context.h"

#include <stdint.h>

typedef struct mrf_source mrf_source;

struct mrf_source {
    mrf_context *cx;
    const char *name;
    char *buffer; /* the unread bytes run from `at` to `end`, and there is room for one more */
    size_t at, end, capacity;
    size_t line;       /* the last that was read */
    uint64_t expected; /* bytes in all, where that is known; otherwise 0 */
    bool ended;
    bool cut; /* it ended where its packing says that it cannot, or in the middle of a line */

    mrf_source *inner;
    /* Appends what it can, within the capacity, or sets `ended`. */
    mrf_status (*pull)(mrf_source *source);
    void (*release)(void *state);
    void *state;
};

/* A NULL path, or "-", is standard input. Close it even after a failure. */
mrf_status mrf_source_open(mrf_context *cx, const char *path, mrf_source **source);
/* Takes NULL too. */
void mrf_source_close(mrf_source *source);
/* Lays a new source over this one, with a zeroed state of the given size. */
mrf_status mrf_source_wrap(mrf_source **source, mrf_status (*pull)(mrf_source *),
                           void (*release)(void *), size_t state_size);

static inline size_t mrf_unread(const mrf_source *source) {
    return source->end - source->at;
}

/* Reads on until that many bytes are unread, or the input ends. */
mrf_status mrf_source_fill(mrf_source *source, size_t wanted);
/* Among the bytes that have been filled. */
bool mrf_source_starts(const mrf_source *source, const char *bytes, size_t count);
/* The next line without its end, valid until the next call; NULL at the end. `whole` says whether
 * it had an end. */
mrf_status mrf_source_line(mrf_source *source, char **line, bool *whole);
/* Reads all the rest into the buffer, and puts a zero after it. */
mrf_status mrf_source_slurp(mrf_source *source);
/* Holds slurped text, whose lines end in line feeds, to the limits on lines. */
mrf_status mrf_source_check_lines(const mrf_source *source);

/* Each lays the layer over the source if its first bytes ask for it, and says whether it did. */
mrf_status mrf_source_gunzip(mrf_source **source, bool *found);
mrf_status mrf_source_unblock(mrf_source **source, bool *found);
