#include "io/reader.h"

#include "io/bytes/unicode.h"
#include "io/native/native.h"
#include "io/shape/shape.h"
#include "io/table/table.h"

#include <string.h>

struct mrf_reader {
    mrf_arena *arena;
    mrf_read_options options;
    mrf_source *source;

    bool is_stream;
    mrf_native_reader stream;
    const mrf_file_format *format; /* NULL for a stream or a plain table */
    mrf_sheet sheet;
    mrf_document doc;
    size_t next_row;

    mrf_header *header; /* in the context's arena */
    mrf_shape shape;
    mrf_record record;
};

static const mrf_file_format *recognise(const mrf_source *source, bool binary) {
    for (const mrf_file_format *const *format = mrf_file_formats; *format; format++)
        if ((*format)->recognise && (*format)->is_binary == binary &&
            (*format)->recognise(source->buffer + source->at, mrf_unread(source)))
            return *format;
    return NULL;
}

static mrf_status start_document(mrf_reader *r) {
    mrf_document *doc = &r->doc;
    MRF_TRY(mrf_source_slurp(r->source));
    if (!(r->format = recognise(r->source, true))) {
        mrf_status status = mrf_source_as_text(&r->source, r->options.encoding);
        r->format = status == MRF_OK ? recognise(r->source, false) : NULL;
        if (!r->format)
            MRF_TRY(
                mrf_refuse_foreign(doc, r->source->buffer + r->source->at, mrf_unread(r->source)));
        MRF_TRY(status);
    }
    doc->bytes = r->source->buffer + r->source->at;
    doc->size = mrf_unread(r->source);
    mrf_document_fact(doc, "format", r->format ? r->format->name : "table");
    if (r->format)
        return MRF_OK;
    return mrf_sheet_parse(doc->cx, doc->scratch, doc->name, doc->bytes, &r->options, &r->sheet);
}

static mrf_status start_stream(mrf_reader *r, bool binary) {
    r->stream = (mrf_native_reader){.cx = r->doc.cx,
                                    .arena = r->arena,
                                    .source = r->source,
                                    .binary = binary,
                                    .partial = r->options.partial};
    mrf_document_fact(&r->doc, "format", binary ? "binary" : "tsv");
    MRF_TRY(mrf_native_open(&r->stream));
    r->doc.header = r->stream.header;
    return MRF_OK;
}

mrf_status mrf_reader_start(mrf_context *cx, const char *path, const mrf_read_options *options,
                            mrf_reader **reader) {
    mrf_arena *arena = mrf_arena_new(cx->arena);
    mrf_reader *r = *reader = MRF_NEW(arena, mrf_reader, 1);
    if (!r)
        return MRF_NO_MEMORY(cx);
    r->arena = arena;
    r->options = options ? *options : (mrf_read_options){0};
    MRF_TRY(mrf_source_open(cx, path, &r->source));
    r->doc = (mrf_document){
        .cx = cx, .scratch = mrf_arena_new(arena), .name = r->source->name, .options = &r->options};
    bool gzipped, binary, unicode;
    MRF_TRY(mrf_source_gunzip(&r->source, &gzipped));
    MRF_TRY(mrf_source_unblock(&r->source, &binary));
    if (!binary) {
        MRF_TRY(mrf_source_unicode(&r->source, &unicode));
        MRF_TRY(mrf_source_fill(r->source, sizeof MRF_STREAM_MARK));
    }
    r->is_stream =
        binary || mrf_source_starts(r->source, MRF_STREAM_MARK "\t", sizeof MRF_STREAM_MARK);
    MRF_TRY(r->is_stream ? start_stream(r, binary) : start_document(r));
    if (gzipped)
        mrf_document_fact(&r->doc, "compression", "gzip");
    return mrf_check_memory(cx);
}

const mrf_sheet *mrf_reader_sheet(const mrf_reader *r) {
    return r->sheet.text ? &r->sheet : NULL;
}

void mrf_reader_expect_values(mrf_reader *r) {
    r->options.valued = true;
}

static mrf_status read_document(mrf_reader *r) {
    if (r->is_stream)
        return MRF_OK;
    MRF_TRY(r->format ? r->format->read(&r->doc) : mrf_table_read(&r->doc, &r->sheet));
    mrf_arena_free(r->doc.scratch);
    mrf_source_close(r->source);
    r->doc.scratch = NULL;
    r->doc.bytes = r->sheet.text = NULL;
    r->source = NULL;
    return mrf_check_memory(r->doc.cx);
}

mrf_status mrf_reader_settle(mrf_reader *r) {
    MRF_TRY(read_document(r));
    if (!(r->header = mrf_duplicate(r->doc.cx->arena, &r->doc.header, 1, sizeof(mrf_header))))
        return MRF_NO_MEMORY(r->doc.cx);
    if (!r->header->space)
        return MRF_OK;
    MRF_TRY(mrf_shape_new(&r->doc, &r->options, &r->shape));
    r->header->space = r->shape.space;
    return MRF_OK;
}

mrf_status mrf_reader_open(mrf_context *cx, const char *path, const mrf_read_options *options,
                           mrf_reader **reader) {
    mrf_status status = mrf_reader_start(cx, path, options, reader);
    if (status == MRF_OK)
        status = mrf_reader_settle(*reader);
    if (status != MRF_OK) {
        mrf_reader_close(*reader);
        *reader = NULL;
    }
    return status;
}

const mrf_header *mrf_reader_header(const mrf_reader *r) {
    return r->header;
}

const char *mrf_reader_name(const mrf_reader *r) {
    return r->doc.name;
}

const mrf_notes *mrf_reader_closing(const mrf_reader *r) {
    return &r->stream.closing;
}

const mrf_notes *mrf_reader_facts(const mrf_reader *r) {
    return &r->doc.facts;
}

/* The next record as the file has it. `header` gets the closing notes. */
static mrf_status next_record(mrf_reader *r, mrf_header *header, bool *found) {
    bool fields = header->content == MRF_FIELDS;
    if (!r->is_stream) {
        static const double no_row[1];
        *found = r->next_row < r->doc.row_count;
        r->record = (mrf_record){fields ? no_row : r->doc.rows + r->next_row * header->column_count,
                                 fields ? &r->doc.data : NULL};
        r->next_row += *found;
        return MRF_OK;
    }
    MRF_TRY(mrf_native_read(&r->stream));
    *found = !r->stream.ended;
    r->record = (mrf_record){r->stream.row, fields ? &r->stream.data : NULL};
    for (size_t i = 0; !*found && i < r->stream.closing.count; i++) {
        const mrf_note *note = &r->stream.closing.items[i];
        mrf_notes_set(r->doc.cx->arena, &header->notes, note->key, "%s", note->value);
    }
    return MRF_OK;
}

mrf_status mrf_read(mrf_reader *r, const mrf_record **record) {
    bool found;
    *record = NULL;
    MRF_TRY(next_record(r, r->header, &found));
    if (found && r->record.data)
        MRF_TRY(mrf_shape_data(&r->shape, (mrf_data *)r->record.data));
    *record = found ? &r->record : NULL;
    return MRF_OK;
}

void mrf_reader_close(mrf_reader *r) {
    if (!r)
        return;
    mrf_source_close(r->source);
    mrf_arena_free(r->arena);
}

static mrf_status read_only_field(mrf_reader *r) {
    mrf_document *doc = &r->doc;
    MRF_TRY(read_document(r));
    if (doc->header.content != MRF_FIELDS)
        return MRF_BAD_FILE(doc, 0, "it holds %s, where a grid or a network is wanted",
                            doc->header.content == MRF_DRAWS ? "draws" : "a table");
    if (!r->is_stream)
        return MRF_OK;
    bool found;
    MRF_TRY(next_record(r, &doc->header, &found));
    if (!found)
        return MRF_BAD_FILE(doc, 0, "the stream is empty: it holds no field");
    doc->space = (mrf_space *)doc->header.space;
    doc->data = mrf_data_new(doc->cx->arena, doc->space);
    MRF_TRY(mrf_check_memory(doc->cx));
    mrf_data_copy(doc->space, &doc->data, r->record.data);
    MRF_TRY(next_record(r, &doc->header, &found));
    if (found)
        return MRF_BAD_FILE(doc, 0,
                            "the stream holds several fields, where one is wanted; give "
                            "each report of a field as a file of its own");
    return mrf_check_memory(doc->cx);
}

mrf_status mrf_read_field(mrf_context *cx, const char *path, const mrf_read_options *options,
                          mrf_document *doc) {
    mrf_reader *r;
    mrf_read_options own = *options;
    own.content = MRF_FIELDS;
    mrf_status status = mrf_reader_start(cx, path, &own, &r);
    if (status == MRF_OK)
        status = read_only_field(r);
    if (status == MRF_OK) {
        *doc = r->doc;
        doc->options = options;
        doc->scratch = NULL;
    }
    mrf_reader_close(r);
    return status;
}

static mrf_status read_nodes(mrf_reader *r, bool *named) {
    if (mrf_reader_sheet(r)) {
        MRF_TRY(mrf_sheet_check(&r->sheet));
        return mrf_table_nodes(&r->doc, &r->sheet, r->options.known, named);
    }
    MRF_TRY(read_document(r));
    if (!r->doc.header.space || r->doc.header.space->kind != MRF_NETWORK)
        return MRF_BAD_FILE(&r->doc, 0, "it has no nodes; --nodes wants a table or a network");
    *named = r->doc.header.space->names != NULL;
    return MRF_OK;
}

mrf_status mrf_read_nodes(mrf_context *cx, const char *path, const mrf_read_options *options,
                          const mrf_space *known, const mrf_space **nodes, bool *named) {
    mrf_reader *r;
    mrf_read_options own = *options;
    own.known = known;
    mrf_status status = mrf_reader_start(cx, path, &own, &r);
    if (status == MRF_OK)
        status = read_nodes(r, named);
    *nodes = status == MRF_OK ? r->doc.header.space : NULL;
    mrf_reader_close(r);
    return status;
}
