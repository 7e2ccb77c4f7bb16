#include "io/input/file.h"

#include "io/bytes/unicode.h"
#include "io/formats/registry.h"
#include "io/table/table.h"

static const mrf_file_format *recognise(const mrf_source *source, bool binary) {
    for (const mrf_file_format *const *format = mrf_file_formats; *format; format++)
        if ((*format)->recognise && (*format)->is_binary == binary &&
            (*format)->recognise(source->buffer + source->at, mrf_unread(source)))
            return *format;
    return NULL;
}

static mrf_status start_document(mrf_file *f) {
    mrf_document *doc = &f->doc;
    MRF_TRY(mrf_source_slurp(f->source));
    if (!(f->format = recognise(f->source, true))) {
        mrf_status status = mrf_source_as_text(&f->source, f->options.encoding);
        f->format = status == MRF_OK ? recognise(f->source, false) : NULL;
        if (!f->format)
            MRF_TRY(
                mrf_refuse_foreign(doc, f->source->buffer + f->source->at, mrf_unread(f->source)));
        MRF_TRY(status);
    }
    doc->bytes = f->source->buffer + f->source->at;
    doc->size = mrf_unread(f->source);
    mrf_document_fact(doc, "format", f->format ? f->format->name : "table");
    if (f->format && !f->format->unpack)
        return MRF_OK;
    if (f->format) {
        MRF_TRY(f->format->unpack(doc));
        mrf_document_fact(doc, "container", f->format->name);
        mrf_document_fact(doc, "format", "table");
        f->format = NULL;
        f->options.separator = '\t';
    }
    return mrf_sheet_parse(doc->cx, doc->scratch, doc->name, doc->bytes, &f->options, &f->sheet);
}

static mrf_status start_stream(mrf_file *f, bool binary) {
    f->stream = (mrf_native_reader){.cx = f->doc.cx,
                                    .arena = f->arena,
                                    .source = f->source,
                                    .binary = binary,
                                    .partial = f->options.partial};
    mrf_document_fact(&f->doc, "format", binary ? "binary" : "tsv");
    MRF_TRY(mrf_native_open(&f->stream));
    f->doc.header = f->stream.header;
    return MRF_OK;
}

mrf_status mrf_file_open(mrf_context *cx, const char *path, const mrf_read_options *options,
                         mrf_file **file) {
    mrf_arena *arena = mrf_arena_new(cx->arena);
    mrf_file *f = *file = MRF_NEW(arena, mrf_file, 1);
    if (!f)
        return MRF_NO_MEMORY(cx);
    f->arena = arena;
    f->options = options ? *options : (mrf_read_options){0};
    MRF_TRY(mrf_source_open(cx, path, &f->source));
    f->doc = (mrf_document){
        .cx = cx, .scratch = mrf_arena_new(arena), .name = f->source->name, .options = &f->options};
    bool gzipped, binary, unicode;
    MRF_TRY(mrf_source_gunzip(&f->source, &gzipped));
    MRF_TRY(mrf_source_unblock(&f->source, &binary));
    if (!binary) {
        MRF_TRY(mrf_source_unicode(&f->source, &unicode));
        MRF_TRY(mrf_source_fill(f->source, sizeof MRF_STREAM_MARK));
    }
    f->is_stream =
        binary || mrf_source_starts(f->source, MRF_STREAM_MARK "\t", sizeof MRF_STREAM_MARK);
    MRF_TRY(f->is_stream ? start_stream(f, binary) : start_document(f));
    if (gzipped)
        mrf_document_fact(&f->doc, "compression", "gzip");
    return mrf_check_memory(cx);
}

mrf_status mrf_file_parse(mrf_file *f) {
    if (f->is_stream)
        return f->stream.header.content == MRF_FIELDS ? mrf_check_heeded(&f->doc) : MRF_OK;
    MRF_TRY(f->format ? f->format->read(&f->doc) : mrf_table_read(&f->doc, &f->sheet));
    if (f->doc.header.content == MRF_FIELDS || f->options.content != MRF_DRAWS)
        MRF_TRY(mrf_check_heeded(&f->doc));
    mrf_arena_free(f->doc.scratch);
    mrf_source_close(f->source);
    f->doc.scratch = NULL;
    f->doc.bytes = f->sheet.text = NULL;
    f->source = NULL;
    return mrf_check_memory(f->doc.cx);
}

mrf_status mrf_file_next(mrf_file *f, mrf_header *header, bool *found) {
    bool fields = header->content == MRF_FIELDS;
    if (!f->is_stream) {
        static const double no_row[1];
        *found = f->next_row < f->doc.row_count;
        f->record = (mrf_record){fields ? no_row : f->doc.rows + f->next_row * header->column_count,
                                 fields ? &f->doc.data : NULL};
        f->next_row += *found;
        return MRF_OK;
    }
    MRF_TRY(mrf_native_read(&f->stream));
    *found = !f->stream.ended;
    f->record = (mrf_record){f->stream.row, fields ? &f->stream.data : NULL};
    for (size_t i = 0; !*found && i < f->stream.closing.count; i++) {
        const mrf_note *note = &f->stream.closing.items[i];
        mrf_notes_set(f->doc.cx->arena, &header->notes, note->key, "%s", note->value);
    }
    return MRF_OK;
}

void mrf_file_close(mrf_file *f) {
    if (!f)
        return;
    mrf_source_close(f->source);
    mrf_arena_free(f->arena);
}

static mrf_status read_only_field(mrf_file *f) {
    mrf_document *doc = &f->doc;
    MRF_TRY(mrf_file_parse(f));
    if (doc->header.content != MRF_FIELDS)
        return MRF_BAD_FILE(doc, 0, "it holds %s, where a grid or a network is wanted",
                            doc->header.content == MRF_DRAWS ? "draws" : "a table");
    if (!f->is_stream)
        return MRF_OK;
    bool found;
    MRF_TRY(mrf_file_next(f, &doc->header, &found));
    if (!found)
        return MRF_BAD_FILE(doc, 0, "the stream is empty: it holds no field");
    doc->space = (mrf_space *)doc->header.space;
    doc->data = mrf_data_new(doc->cx->arena, doc->space);
    MRF_TRY(mrf_check_memory(doc->cx));
    mrf_data_copy(doc->space, &doc->data, f->record.data);
    MRF_TRY(mrf_file_next(f, &doc->header, &found));
    if (found)
        return MRF_BAD_FILE(doc, 0,
                            "the stream holds several fields, where one is wanted; give "
                            "each report of a field as a file of its own");
    return mrf_check_memory(doc->cx);
}

mrf_status mrf_read_field(mrf_context *cx, const char *path, const mrf_read_options *options,
                          mrf_document *doc) {
    mrf_file *f;
    mrf_read_options own = *options;
    own.content = MRF_FIELDS;
    mrf_status status = mrf_file_open(cx, path, &own, &f);
    if (status == MRF_OK)
        status = read_only_field(f);
    if (status == MRF_OK) {
        *doc = f->doc;
        doc->options = options;
        doc->scratch = NULL;
    }
    mrf_file_close(f);
    return status;
}

static mrf_status read_nodes(mrf_file *f, bool *named) {
    if (f->sheet.text) {
        MRF_TRY(mrf_sheet_check(&f->sheet));
        MRF_TRY(mrf_table_nodes(&f->doc, &f->sheet, named));
        return mrf_check_heeded(&f->doc);
    }
    MRF_TRY(mrf_file_parse(f));
    if (!f->doc.header.space || f->doc.header.space->kind != MRF_NETWORK)
        return MRF_BAD_FILE(&f->doc, 0, "it has no nodes; {nodes} wants a table or a network");
    *named = f->doc.header.space->names != NULL;
    return MRF_OK;
}

mrf_status mrf_read_nodes(mrf_context *cx, const char *path, const mrf_read_options *options,
                          const mrf_space **nodes, bool *named) {
    mrf_file *f;
    mrf_status status = mrf_file_open(cx, path, options, &f);
    if (status == MRF_OK)
        status = read_nodes(f, named);
    *nodes = status == MRF_OK ? f->doc.header.space : NULL;
    mrf_file_close(f);
    return status;
}
