#include "common/files.h"

#include "base/numeric.h"
#include "io/bytes/cell.h"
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
    MRF_TRY(mrf_sink_open(t->cx, t->options.output.path, MRF_BY_ENDING, &sink));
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
        MRF_TRY(tool_open(t, tool_input(t, i), MRF_ANY_CONTENT, &readers[i]));
    if (t->options.output.describe)
        return describe(t, *readers);
    input in = {*readers, NULL};
    const mrf_fit_settings *fit = &t->options.fit;
    if (count > 1 || fit->chains || fit->first_chain)
        MRF_TRY(mrf_merger_new(t->cx, readers, count, mrf_max(fit->first_chain, 1), fit->chains,
                               &in.merger));
    return convert(t, in);
}

/* Each file is a reporter's, or has reporters of its own. */
static mrf_status pool(tool *t) {
    mrf_reports all;
    mrf_writer *writer;
    t->options.reading.survey = MRF_REPORTERS;
    MRF_TRY(mrf_read_reports(t->cx, t->operands, t->operand_count, &t->options.reading, &all));
    MRF_TRY(tool_create(t, &(mrf_header){.content = MRF_FIELDS, .space = all.space}, &writer));
    return end_stream(writer, mrf_write(writer, &(double){0}, all.data), NULL);
}

static mrf_status run(tool *t) {
    size_t count = t->operand_count ? t->operand_count : 1;
    if (count > 1 && t->options.output.describe)
        return MRF_REFUSE(t->cx, "--describe takes one file; run it for each");
    if (count > 1 && t->options.reading.scope)
        return pool(t);
    mrf_reader **readers = MRF_NEW(t->cx->arena, mrf_reader *, count);
    if (!readers)
        return MRF_NO_MEMORY(t->cx);
    mrf_status status = work(t, readers, count);
    for (size_t i = 0; i < count; i++)
        mrf_reader_close(readers[i]);
    return status;
}

int main(int argc, char **argv) {
    static const mrf_option_id options[] = {OPT_DESCRIBE,    SPACE_OPTIONS, INPUT_OPTIONS,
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
