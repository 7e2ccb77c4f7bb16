/* Writing a stream, or a file in any other format. */
#pragma once

#include "io/content/header.h"

typedef struct mrf_writer mrf_writer;

/* A NULL path, or "-", is standard output. With a NULL format, the name's ending chooses
 * it. A named file appears only when mrf_writer_finish succeeds. What the header points to must
 * outlive the writer. */
mrf_status mrf_writer_open(mrf_context *cx, const char *path, const char *format,
                           const mrf_header *header, mrf_writer **writer);
mrf_status mrf_write(mrf_writer *writer, const double *row, const mrf_data *data);
/* Writes the closing notes, which may be NULL, and the end mark. Frees the writer, come what may.
 */
mrf_status mrf_writer_finish(mrf_writer *writer, const mrf_notes *closing);
/* Frees the writer and leaves no end mark and no named file. Takes NULL too. */
void mrf_writer_abandon(mrf_writer *writer);
