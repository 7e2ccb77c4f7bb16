#include "files.h"

#include "base/number.h"
#include "base/numeric.h"
#include "base/version.h"

#include <unistd.h>

static mrf_status check_not_terminal(tool *t, const char *path) {
    if (!path && isatty(STDIN_FILENO))
        return MRF_REFUSE(t->cx, "no input; name a file or pipe one in, and see %s --help",
                          t->spec->name);
    return MRF_OK;
}

mrf_status tool_start(tool *t, const char *path, mrf_content content, mrf_reader **reader) {
    mrf_read_options options = t->options.reading;
    options.content = content;
    *reader = NULL;
    MRF_TRY(check_not_terminal(t, path));
    return mrf_reader_start(t->cx, path, &options, reader);
}

mrf_status tool_open(tool *t, const char *path, mrf_content content, mrf_reader **reader) {
    static const char *const holds[] = {"", "draws", "a table", "fields"};
    mrf_status status = tool_start(t, path, content, reader);
    if (status == MRF_OK)
        status = mrf_reader_settle(*reader);
    mrf_content found = status == MRF_OK ? mrf_reader_header(*reader)->content : content;
    if (content && found != content)
        status = MRF_FAIL(t->cx, "%s: it holds %s, and this needs %s", mrf_reader_name(*reader),
                          holds[found], holds[content]);
    if (status == MRF_OK)
        return MRF_OK;
    mrf_reader_close(*reader);
    *reader = NULL;
    return status;
}

mrf_status tool_read_problem(tool *t, const char *noise, mrf_problem *p) {
    static const char *const standard_input[] = {NULL};
    MRF_TRY(check_not_terminal(t, tool_input(t, 0)));
    MRF_TRY(mrf_read_reports(t->cx, t->operand_count ? t->operands : standard_input,
                             mrf_max(t->operand_count, 1), &t->options.reading, &p->reports));
    return mrf_pose_problem(t->cx, &t->options.model, noise, p);
}

mrf_header tool_header(tool *t, mrf_content content, const mrf_space *space) {
    mrf_header header = {.content = content, .space = space};
    mrf_notes_set(t->cx->arena, &header.notes, "tool", "%s", t->spec->name);
    mrf_notes_set(t->cx->arena, &header.notes, "version", "%s", MRF_VERSION);
    return header;
}

mrf_status tool_create(tool *t, const mrf_header *header, mrf_writer **writer) {
    const char *path = t->options.output.path, *format = t->options.output.format;
    *writer = NULL;
    if (!path && format && mrf_word_in("binary|png|pbm|pgm", format) >= 0 && isatty(STDOUT_FILENO))
        return MRF_REFUSE(t->cx,
                          "binary output would garble the terminal; give -o FILE, or a pipe");
    return mrf_writer_open(t->cx, path, format, header, writer);
}

mrf_status end_stream(mrf_writer *writer, mrf_status status, const mrf_notes *closing) {
    if (writer && status == MRF_OK)
        return mrf_writer_finish(writer, closing);
    mrf_writer_abandon(writer);
    return status;
}
