#include "streams.h"

#include "io/parts.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

scratch_file scratch_new(void) {
    scratch_file file = {.descriptor = memfd_create("scratch", 0)};
    snprintf(file.path, sizeof file.path, "/dev/fd/%d", file.descriptor);
    return file;
}

void scratch_fill(const scratch_file *file, const void *bytes, size_t size) {
    if (ftruncate(file->descriptor, 0) != 0 ||
        pwrite(file->descriptor, bytes, size, 0) != (ssize_t)size)
        abort();
}

char *scratch_bytes(mrf_arena *arena, const scratch_file *file, size_t *size) {
    *size = (size_t)lseek(file->descriptor, 0, SEEK_END);
    char *bytes = MRF_NEW(arena, char, *size + 1);
    if (pread(file->descriptor, bytes, *size, 0) != (ssize_t)*size)
        abort();
    return bytes;
}

void stream_add(mrf_arena *arena, whole_stream *s, const double *row, const mrf_data *data) {
    size_t width = s->header.column_count, at = s->count++;
    if (!mrf_reserve(arena, &s->rows, &s->row_capacity, s->count * width + 1, sizeof *row) ||
        !mrf_reserve(arena, &s->fields, &s->field_capacity, s->count, sizeof *data))
        abort();
    memcpy(s->rows + at * width, row, width * sizeof *row);
    if (data) {
        s->fields[at] = mrf_data_new(arena, s->header.space);
        mrf_data_copy(s->header.space, &s->fields[at], data);
    }
}

mrf_status stream_gather(mrf_context *cx, mrf_reader *reader, size_t most, whole_stream *stream) {
    *stream = (whole_stream){.header = *mrf_reader_header(reader)};
    for (const mrf_record *record; stream->count < most;) {
        MRF_TRY(mrf_read(reader, &record));
        if (!record)
            break;
        stream_add(cx->arena, stream, record->row, record->data);
    }
    stream->header = *mrf_reader_header(reader);
    return MRF_OK;
}

mrf_status stream_load(mrf_context *cx, const char *path, const mrf_read_options *options,
                       whole_stream *stream) {
    mrf_reader *reader;
    MRF_TRY(mrf_reader_open(cx, path, options, &reader));
    mrf_status status = stream_gather(cx, reader, SIZE_MAX, stream);
    mrf_reader_close(reader);
    return status;
}

mrf_status stream_save(mrf_context *cx, const scratch_file *file, const char *format,
                       const whole_stream *s) {
    mrf_writer *writer;
    scratch_fill(file, "", 0);
    MRF_TRY(mrf_writer_open(cx, file->path, format, &s->header, &writer));
    mrf_status status = MRF_OK;
    for (size_t i = 0; i < s->count && status == MRF_OK; i++)
        status = mrf_write(writer, s->rows + i * s->header.column_count, &s->fields[i]);
    if (status == MRF_OK)
        return mrf_writer_finish(writer, NULL);
    mrf_writer_abandon(writer);
    return status;
}

static bool same_numbers(const double *a, const double *b, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (a[i] != b[i] && !(isnan(a[i]) && isnan(b[i])))
            return false;
    return true;
}

bool same_field(const mrf_space *space, const mrf_data *a, const mrf_data *b) {
    if (space->kind == MRF_GRID)
        return same_numbers(a->values, b->values, mrf_values(space));
    if (a->tallies.count != b->tallies.count)
        return false;
    for (size_t i = 0; i < a->tallies.count; i++) {
        mrf_tally one = a->tallies.items[i], other = b->tallies.items[i];
        if (one.dyad != other.dyad || one.reporter != other.reporter || one.count != other.count ||
            one.trials != other.trials)
            return false;
    }
    return mrf_same_ties(&a->ties, &b->ties) && mrf_same_ties(&a->missing, &b->missing);
}

static const char *header_difference(const mrf_header *a, const mrf_header *b) {
    if (a->content != b->content || a->column_count != b->column_count ||
        a->notes.count != b->notes.count)
        return "the content, or the count of columns or notes";
    for (size_t i = 0; i < a->column_count; i++)
        if (strcmp(a->columns[i], b->columns[i]) != 0)
            return "a column's name";
    for (size_t i = 0; i < a->notes.count; i++)
        if (strcmp(a->notes.items[i].key, b->notes.items[i].key) != 0 ||
            strcmp(a->notes.items[i].value, b->notes.items[i].value) != 0)
            return "a note";
    return mrf_same_space(a->space, b->space) ? NULL : "the space";
}

const char *stream_difference(const whole_stream *a, const whole_stream *b) {
    const char *difference = header_difference(&a->header, &b->header);
    if (difference)
        return difference;
    if (a->count != b->count || !same_numbers(a->rows, b->rows, a->count * a->header.column_count))
        return "the rows";
    for (size_t i = 0; a->header.content == MRF_FIELDS && i < a->count; i++)
        if (!same_field(a->header.space, &a->fields[i], &b->fields[i]))
            return "a field";
    return NULL;
}
