/* Workbooks for the tests, in an archive that is not compressed. */
#pragma once

#include "base/arena.h"

typedef struct {
    char *bytes;
    size_t size;
} archive_bytes;

/* Each text is the XML of a part. The sheets are called One and Two; the second may be NULL. */
archive_bytes workbook_of(mrf_arena *arena, const char *strings, const char *first,
                          const char *second);
