/* A file in any format, as it is: with nothing laid over it. */
#pragma once

#include "io/content/document.h"
#include "io/native/native.h"
#include "io/table/sheet.h"

typedef struct {
    mrf_arena *arena;
    mrf_read_options options;
    mrf_source *source;
    bool is_stream;
    mrf_native_reader stream;
    const mrf_file_format *format; /* NULL for a stream or a plain table */
    mrf_sheet sheet;
    mrf_document doc;
    size_t next_row;
    mrf_record record;
} mrf_file;

/* Finds the format, and reads a stream's header or a table's cells. Close it even after a failure.
 */
mrf_status mrf_file_open(mrf_context *cx, const char *path, const mrf_read_options *options,
                         mrf_file **file);
/* Reads all of what is not a stream into the document. */
mrf_status mrf_file_parse(mrf_file *file);
/* Fills `record`, if there is another. `header` gets the closing notes. */
mrf_status mrf_file_next(mrf_file *file, mrf_header *header, bool *found);
void mrf_file_close(mrf_file *file);

/* Reads the one field of a file in any format; the notes of a stream come too. */
mrf_status mrf_read_field(mrf_context *cx, const char *path, const mrf_read_options *options,
                          mrf_document *doc);
/* Reads a table of nodes, as mrf_table_nodes does, or takes the nodes of a network. */
mrf_status mrf_read_nodes(mrf_context *cx, const char *path, const mrf_read_options *options,
                          const mrf_space **nodes, bool *named);
