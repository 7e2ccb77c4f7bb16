#include "common/files.h"

#include "io/cell.h"
#include "io/describe.h"
#include "io/merge.h"

/* One file, or the parts of a fit. */
typedef struct {
    mrf_reader *reader;
    mrf_merger *merger;
} input;

static mrf_status copy(input in, mrf_writer *writer) {
    for (const mrf_record *record;;) {
        MRF_TRY(in.merger ? mrf_merger_read(in.merger, &record) : mrf_read(in.reader, &record));
        if (!record)
            return MRF_OK;
        MRF_TRY(mrf_write(writer, record->row, record->data));
    }
}

static mrf_status convert(tool *t, input in) {
    mrf_writer *writer;
    MRF_TRY(tool_create(t, in.merger ? mrf_merger_header(in.merger) : mrf_reader_header(in.reader),
                        &writer));
    mrf_status status = copy(in, writer);
    return end_stream(writer, status,
                      in.merger ? mrf_merger_closing(in.merger) : mrf_reader_closing(in.reader));
}

static mrf_status describe(tool *t, mrf_reader *reader) {
    mrf_notes facts;
    mrf_sink *sink;
    MRF_TRY(mrf_describe(t->cx, reader, &facts));
    MRF_TRY(mrf_sink_open(t->cx, tool_text(t, OPT_OUTPUT, NULL), MRF_BY_ENDING, &sink));
    for (size_t i = 0; i < facts.count; i++) {
        mrf_put_tsv_cell(sink, facts.items[i].key);
        mrf_put_char(sink, '\t');
        mrf_put_tsv_cell(sink, facts.items[i].value);
        mrf_put_char(sink, '\n');
    }
    return mrf_sink_finish(sink);
}

static mrf_status work(tool *t, mrf_reader **readers, size_t count) {
    for (size_t i = 0; i < count; i++)
        MRF_TRY(
            tool_open(t, t->operand_count ? t->operands[i] : NULL, MRF_ANY_CONTENT, &readers[i]));
    if (tool_has(t, OPT_DESCRIBE))
        return describe(t, *readers);
    input in = {*readers, NULL};
    if (count > 1 || tool_has(t, OPT_CHAINS) || tool_has(t, OPT_FIRST_CHAIN))
        MRF_TRY(mrf_merger_new(t->cx, readers, count, tool_whole(t, OPT_FIRST_CHAIN, 1),
                               tool_whole(t, OPT_CHAINS, 0), &in.merger));
    return convert(t, in);
}

static mrf_status run(tool *t) {
    size_t count = t->operand_count ? t->operand_count : 1;
    MRF_TRY(tool_exclusive(t, OPT_DESCRIBE, OPT_TO));
    MRF_TRY(tool_exclusive(t, OPT_DESCRIBE, OPT_BINARY));
    if (count > 1 && tool_has(t, OPT_DESCRIBE))
        return MRF_REFUSE(t->cx, "--describe takes one file; run it for each");
    mrf_reader **readers = MRF_NEW(t->cx->arena, mrf_reader *, count);
    if (!readers)
        return MRF_NO_MEMORY(t->cx);
    mrf_status status = work(t, readers, count);
    for (size_t i = 0; i < count; i++)
        mrf_reader_close(readers[i]);
    return status;
}

int main(int argc, char **argv) {
    static const option_id options[] = {OPT_DESCRIBE,    SPACE_OPTIONS, INPUT_OPTIONS,
                                        OUTPUT_OPTIONS,  OPT_TO,        OPT_CHAINS,
                                        OPT_FIRST_CHAIN, OPT_END};
    static const tool_spec spec = {.name = "mrf-convert",
                                   .operands = "[FILE | PART...]",
                                   .purpose = "Write a field or a stream in another format, "
                                              "describe it, or merge the parts of a fit.",
                                   .options = options,
                                   .max_operands = SIZE_MAX,
                                   .run = run,
                                   .converts = true};
    return tool_main(&spec, argc, argv);
}
