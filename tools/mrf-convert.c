#include "common/files.h"

static mrf_status copy(mrf_reader *reader, mrf_writer *writer) {
    for (const mrf_record *record;;) {
        MRF_TRY(mrf_read(reader, &record));
        if (!record)
            return MRF_OK;
        MRF_TRY(mrf_write(writer, record->row, record->data));
    }
}

static mrf_status run(tool *t) {
    mrf_reader *reader;
    mrf_writer *writer;
    MRF_TRY(tool_open(t, t->operand_count ? t->operands[0] : NULL, MRF_ANY_CONTENT, &reader));
    mrf_status status = tool_create(t, mrf_reader_header(reader), &writer);
    if (status == MRF_OK)
        status = copy(reader, writer);
    if (status == MRF_OK)
        status = mrf_writer_finish(writer, mrf_reader_closing(reader));
    else
        mrf_writer_abandon(writer);
    mrf_reader_close(reader);
    return status;
}

int main(int argc, char **argv) {
    static const option_id options[] = {SPACE_OPTIONS, INPUT_OPTIONS, OUTPUT_OPTIONS, OPT_END};
    static const tool_spec spec = {
        "mrf-convert", "[FILE]", "Write a field or a stream in another format.", options, 1, run};
    return tool_main(&spec, argc, argv);
}
