#include "statistics.h"

#include "model/build/build.h"
#include "model/labels.h"

#include <string.h>

const char *const *statistic_names(mrf_arena *arena, const mrf_model *model,
                                   const mrf_header *header) {
    size_t own = header ? header->column_count : 0;
    const char **names = MRF_NEW(arena, const char *, own + model->statistic_count);
    for (size_t j = 0; names && j < own + model->statistic_count; j++)
        names[j] = j < own ? header->columns[j] : model->statistics[j - own].name;
    return names;
}

static mrf_status write_rows(mrf_context *cx, const mrf_model *model, mrf_reader *reader,
                             mrf_writer *writer) {
    size_t own = mrf_reader_header(reader)->column_count;
    double *row = MRF_NEW(cx->arena, double, own + model->statistic_count);
    mrf_meter meter = mrf_meter_new(cx->arena, model);
    mrf_field field = mrf_field_new(cx->arena, model->space);
    for (const mrf_record *record;;) {
        MRF_TRY(mrf_check_memory(cx));
        MRF_TRY(mrf_read(reader, &record));
        if (!record)
            return MRF_OK;
        if (mrf_field_of_data(cx, model, record->data, &field) != MRF_OK)
            return MRF_FAIL(cx, "%s: %s", mrf_reader_name(reader), cx->message);
        if (own)
            memcpy(row, record->row, own * sizeof *row);
        mrf_meter_read(&meter, &field, row + own);
        MRF_TRY(mrf_check_memory(cx));
        MRF_TRY(mrf_write(writer, row, NULL));
    }
}

void warn_of_union(mrf_context *cx, const mrf_reader *reader) {
    const mrf_space *space = mrf_reader_header(reader)->space;
    if (space->survey)
        mrf_warn(cx,
                 "%s: a tie here is any dyad that was named or counted; for the hidden network, "
                 "give a fit's {latent}",
                 mrf_reader_name(reader));
}

mrf_status statistics_write(tool *t, mrf_reader *reader) {
    const mrf_header *source = mrf_reader_header(reader);
    mrf_model *model;
    mrf_writer *writer;
    MRF_TRY(mrf_model_new(
        t->cx, source->space,
        mrf_counting(t->options.model.formula, t->options.model.constraints
                                                   ? t->options.model.constraints
                                                   : mrf_notes_get(&source->notes, "constraints")),
        NULL, 0, &model));
    warn_of_union(t->cx, reader);
    mrf_header header = tool_header(t, MRF_TABLE, NULL);
    mrf_notes_set(t->cx->arena, &header.notes, "model", "%s", model->spec.formula);
    header.columns = statistic_names(t->cx->arena, model, source);
    header.column_count = source->column_count + model->statistic_count;
    MRF_TRY(mrf_check_memory(t->cx));
    MRF_TRY(tool_create(t, &header, &writer));
    mrf_status status = write_rows(t->cx, model, reader, writer);
    return end_stream(writer, status, NULL);
}
