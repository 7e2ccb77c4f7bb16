/* Buffered output, to standard output or to a file that appears whole or not at all. The first
 * failure is kept, and later writes do nothing: write freely, then ask for the status. */
#pragma once

#include "base/context.h"

typedef struct mrf_sink mrf_sink;

typedef enum {
    MRF_BY_ENDING, /* gzipped if the name ends in .gz, and otherwise as it is */
    MRF_IN_BLOCKS, /* as the binary encoding is */
} mrf_packing;

/* True if the ending before any .gz is in a list such as "net|paj". Takes a NULL path too. */
bool mrf_has_ending(const char *path, const char *list);

/* A NULL path, or "-", is standard output. */
mrf_status mrf_sink_open(mrf_context *cx, const char *path, mrf_packing packing, mrf_sink **sink);
/* The file's name, for messages. */
const char *mrf_sink_name(const mrf_sink *sink);

void mrf_put(mrf_sink *sink, const void *bytes, size_t count);
void mrf_put_char(mrf_sink *sink, char c);
void mrf_put_text(mrf_sink *sink, const char *text);
/* For short texts: at most 1,023 bytes are written. */
void mrf_put_format(mrf_sink *sink, const char *format, ...) MRF_PRINTF(2);
/* As text that reads back as the same number; NA for NaN. */
void mrf_put_number(mrf_sink *sink, double value);

/* MRF_CLOSED if the reader of a pipe has gone. Plain text that has waited for a second is passed
 * on here, so that a slow run can be watched. */
mrf_status mrf_sink_status(mrf_sink *sink);
/* Syncs a named file to its disk and gives it its name. Frees the sink, come what may. */
mrf_status mrf_sink_finish(mrf_sink *sink);
/* Frees the sink, and leaves a named file as it was. Takes NULL too. */
void mrf_sink_abandon(mrf_sink *sink);
