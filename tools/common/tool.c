#include "tool.h"

#include "base/version.h"
#include "options.h"
#include "progress.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

static void show_warning(void *listener, const char *message) {
    progress_bar *bar = listener;
    progress_erase(bar);
    fprintf(stderr, "%s: warning: %s\n", bar->program, message);
}

static mrf_status set_threads(tool *t) {
    if (!tool_has(t, OPT_THREADS))
        return MRF_OK;
    mrf_pool_free(t->cx->pool);
    t->cx->pool = mrf_pool_new((unsigned)t->options.threads);
    return t->cx->pool ? MRF_OK : MRF_NO_MEMORY(t->cx);
}

static bool same_file(const char *a, const char *b) {
    struct stat one, other;
    return stat(a, &one) == 0 && S_ISREG(one.st_mode) && stat(b, &other) == 0 &&
           one.st_dev == other.st_dev && one.st_ino == other.st_ino;
}

static mrf_status protect_inputs(tool *t, mrf_option_id output) {
    static const mrf_option_id inputs[] = {OPT_NODES,  OPT_LIKE,   OPT_AGAINST, OPT_MISSING,
                                           OPT_ABSENT, OPT_BARRED, OPT_MASK,    OPT_NEIGHBOURS};
    const char *path = mrf_given_text(&t->options, output);
    bool clash = false;
    for (size_t i = 0; i < t->operand_count && !t->spec->converts; i++)
        clash |= same_file(path, t->operands[i]);
    for (size_t i = 0; i < MRF_COUNT(inputs); i++)
        clash |= same_file(path, mrf_given_text(&t->options, inputs[i]));
    return clash ? MRF_REFUSE(t->cx, "--%s would replace the input %s; name another file",
                              mrf_option_name(output), path)
                 : MRF_OK;
}

static mrf_status settle_and_run(tool *t) {
    if (!t->spec->has_parts)
        MRF_TRY(mrf_settle_options(t->cx, &t->options));
    return t->spec->run(t);
}

static mrf_status run(tool *t, int argc, char **argv) {
    MRF_TRY(options_parse(t, argc, argv));
    MRF_TRY(set_threads(t));
    MRF_TRY(protect_inputs(t, OPT_OUTPUT));
    MRF_TRY(protect_inputs(t, OPT_LATENT));
    if (t->options.help)
        options_print_help(t);
    else if (t->options.version)
        printf("%s %s\n", t->spec->name, MRF_VERSION);
    else
        MRF_TRY(settle_and_run(t));
    if (fflush(stdout) == 0 && !ferror(stdout))
        return MRF_OK;
    return errno == EPIPE ? MRF_CLOSED
                          : MRF_FAIL(t->cx, "cannot write to standard output: %s", strerror(errno));
}

int tool_main(const tool_spec *spec, int argc, char **argv) {
    /* These become failed writes, so that unfinished files can be removed. */
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    mrf_context cx;
    tool t = {.spec = spec, .cx = &cx};
    progress_bar bar = progress_new(spec->name);
    mrf_status status = mrf_context_open(&cx, 0);
    cx.spelling = &(const mrf_spelling){"--", "", " "};
    cx.listener = &bar;
    cx.on_warning = show_warning;
    cx.on_progress = progress_show;
    if (status == MRF_OK)
        status = run(&t, argc, argv);
    progress_erase(&bar);
    if (status == MRF_FAILED || status == MRF_MISUSE) {
        fprintf(stderr, "%s: %s\n", spec->name, cx.message);
        t.exit_status = (int)status;
    }
    mrf_context_close(&cx);
    return t.exit_status;
}
