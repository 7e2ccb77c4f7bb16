#include "io/reader.h"

#include "io/input/file.h"
#include "io/input/overlay.h"

struct mrf_reader {
    mrf_file *file;
    mrf_header *header; /* in the context's arena */
    mrf_shape shape;
};

mrf_status mrf_reader_start(mrf_context *cx, const char *path, const mrf_read_options *options,
                            mrf_reader **reader) {
    *reader = MRF_NEW(cx->arena, mrf_reader, 1);
    return *reader ? mrf_file_open(cx, path, options, &(*reader)->file) : MRF_NO_MEMORY(cx);
}

void mrf_reader_close(mrf_reader *r) {
    if (r)
        mrf_file_close(r->file);
    mrf_release(r);
}

const mrf_sheet *mrf_reader_sheet(const mrf_reader *r) {
    return r->file->sheet.text ? &r->file->sheet : NULL;
}

void mrf_reader_expect_values(mrf_reader *r) {
    r->file->options.valued = true;
}

void mrf_reader_expect_simulations(mrf_reader *r) {
    if (!r->file->is_stream)
        return;
    mrf_read_options *options = &r->file->options;
    const char *noise = mrf_notes_get(&r->file->doc.header.notes, "noise");
    options->thresholded &= !noise || mrf_word_in("gaussian|student", noise) >= 0;
    for (mrf_choice choice = 0; choice < MRF_CHOICES; choice++)
        options->chosen[choice] = NULL;
}

mrf_status mrf_reader_settle(mrf_reader *r) {
    MRF_TRY(mrf_file_parse(r->file));
    if (!(r->header =
              mrf_duplicate(r->file->doc.cx->arena, &r->file->doc.header, 1, sizeof(mrf_header))))
        return MRF_NO_MEMORY(r->file->doc.cx);
    if (!r->header->space)
        return MRF_OK;
    MRF_TRY(mrf_shape_new(&r->file->doc, &r->file->options, &r->shape));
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
    return r->file->doc.name;
}

const mrf_notes *mrf_reader_closing(const mrf_reader *r) {
    return &r->file->stream.closing;
}

const mrf_notes *mrf_reader_facts(const mrf_reader *r) {
    return &r->file->doc.facts;
}

mrf_status mrf_read(mrf_reader *r, const mrf_record **record) {
    bool found;
    *record = NULL;
    MRF_TRY(mrf_file_next(r->file, r->header, &found));
    if (found && r->file->record.data)
        MRF_TRY(mrf_shape_data(&r->shape, (mrf_data *)r->file->record.data));
    *record = found ? &r->file->record : NULL;
    return MRF_OK;
}
