/* What a text is read as, on one line, for tables of cases. */
#pragma once

#include "streams.h"

/* A grid or a table is "1 0 / 0 1", with a table's headings first. A network is "a-b b-c? d": > for
 * direction, ? after a missing tie, and the isolates last; then "; NAME: values" for each
 * attribute. A survey's tallies follow "; ": "ann:a-b" for a report, with ? if it is a gap, after
 * the scope and the reporters; and "a-b=3" or "a-b=3/5" for a count. */
const char *stream_text(mrf_arena *arena, const whole_stream *stream);

typedef struct {
    const char *text;
    const char *result;  /* as stream_text gives it; NULL where the text is refused */
    const char *message; /* part of the error or of a warning; NULL where there must be none */
    mrf_read_options options;
} reading;

/* Reads the bytes in place of the case's text. */
void check_reading_of(mrf_context *cx, const reading *expected, const void *bytes, size_t size);
void check_readings(mrf_context *cx, const reading *cases, size_t count);
#define CHECK_READINGS(cx, ...)                                                                    \
    check_readings(cx, (const reading[]){__VA_ARGS__}, MRF_COUNT(((const reading[]){__VA_ARGS__})))
