#include "gnuplot.h"

#include "field/names.h"
#include "io/bytes/sink.h"

#include <errno.h>
#include <math.h>
#include <spawn.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

enum { PNG, SVG, PDF };
enum { SCRIPT, PICTURE, COMPLAINTS, STREAMS }; /* gnuplot's standard streams */

static int format_of(const char *path) {
    const char *dot = path ? strrchr(path, '.') : NULL;
    return dot ? mrf_word_in("png|svg|pdf", dot + 1) : -1;
}

mrf_status gnuplot_check_name(mrf_context *cx, const char *path) {
    if (format_of(path) < 0)
        return MRF_REFUSE(cx, "name the picture with -o, ending in .png, .svg or .pdf");
    return MRF_OK;
}

/* The scales make a font's size and a line's width come out in points in each terminal. A PNG has
 * 300 pixels to the inch, or fewer if it would be huge. */
static void put_preamble(FILE *script, const canvas *c, int format) {
    double width = ceil(c->width), height = ceil(c->height);
    double zoom = fmin(300.0 / 72, 6000 / fmax(width, height));
    fprintf(script, "set encoding utf8\nW = %.1f; H = %.1f\n", width, height);
    if (format == PNG)
        fprintf(script,
                "set terminal pngcairo noenhanced rounded size %.0f,%.0f fontscale %g linewidth %g "
                "dashlength %g\nFONT = 'Sans'; P = %g\n",
                width * zoom, height * zoom, 0.75 * zoom, zoom, zoom, zoom / 6);
    else if (format == SVG)
        fprintf(script,
                "set terminal svg noenhanced rounded size %g,%g dynamic background '#ffffff'\n"
                "FONT = 'DejaVu Sans'; P = %g\n",
                width, height, 1 / 9.0);
    else
        fprintf(
            script,
            "set terminal pdfcairo noenhanced rounded size %gin,%gin fontscale 0.75 linewidth 2 "
            "background '#ffffff'\nFONT = 'Sans'; P = %g\n",
            width / 72, height / 72, 1 / 6.0);
    fputs("unset key; unset colorbox; set samples 2; set clip two\nset multiplot\n", script);
}

static mrf_status write_script(mrf_context *cx, const canvas *c, int format, FILE *script) {
    char block[BUFSIZ];
    bool whole = fflush(c->script) == 0 && !ferror(c->script);
    put_preamble(script, c, format);
    rewind(c->script);
    for (size_t size; (size = fread(block, 1, sizeof block, c->script));)
        fwrite(block, 1, size, script);
    fputs("unset multiplot\n", script);
    if (!whole || ferror(c->script) || fflush(script) != 0 || ferror(script))
        return MRF_FAIL(cx, "cannot write a temporary file: %s", strerror(errno));
    rewind(script);
    return MRF_OK;
}

static mrf_status explain(mrf_context *cx, FILE *complaints, int status) {
    char line[MRF_MESSAGE_SIZE], last[MRF_MESSAGE_SIZE] = "";
    rewind(complaints);
    while (fgets(line, sizeof line, complaints))
        if (line[strspn(line, " \t\n")])
            snprintf(last, sizeof last, "%.*s", (int)strcspn(line, "\n"), line);
    if (WIFSIGNALED(status))
        return MRF_FAIL(cx, "gnuplot was stopped: %s", strsignal(WTERMSIG(status)));
    return MRF_FAIL(cx, "gnuplot failed (%s); mrf-plot needs version 5.2 or later, with cairo",
                    last + strspn(last, " \t"));
}

/* Its default settings keep a user's own start-up file from changing the picture. */
static mrf_status run(mrf_context *cx, FILE *const *streams) {
    char *const arguments[] = {"gnuplot", "--default-settings", NULL};
    posix_spawn_file_actions_t actions;
    pid_t child;
    int status = 0, error = posix_spawn_file_actions_init(&actions);
    for (int i = 0; i < STREAMS && !error; i++)
        error = posix_spawn_file_actions_adddup2(&actions, fileno(streams[i]), i);
    if (!error)
        error = posix_spawnp(&child, arguments[0], &actions, NULL, arguments, environ);
    posix_spawn_file_actions_destroy(&actions);
    if (error)
        return MRF_FAIL(cx, "cannot run gnuplot: %s; install it (on Debian, gnuplot-nox)",
                        strerror(error));
    while (waitpid(child, &status, 0) < 0 && errno == EINTR)
        continue;
    return status == 0 ? MRF_OK : explain(cx, streams[COMPLAINTS], status);
}

/* gnuplot does not report a failed write, so the picture's last bytes are looked for. */
static bool is_whole(FILE *picture, int format) {
    static const char *const endings[] = {[PNG] = "IEND", [SVG] = "</svg>", [PDF] = "%%EOF"};
    const char *ending = format < 0 ? "" : endings[format];
    char tail[16];
    return fseek(picture, -(long)sizeof tail, SEEK_END) == 0 &&
           fread(tail, sizeof tail, 1, picture) == 1 &&
           memmem(tail, sizeof tail, ending, strlen(ending));
}

static mrf_status deliver(mrf_context *cx, FILE *picture, const char *path) {
    char block[BUFSIZ];
    mrf_sink *sink;
    if (!is_whole(picture, format_of(path)))
        return MRF_FAIL(cx, "gnuplot left the picture unfinished; see whether /tmp is full");
    MRF_TRY(mrf_sink_open(cx, path, MRF_BY_ENDING, &sink));
    rewind(picture);
    for (size_t size; (size = fread(block, 1, sizeof block, picture));)
        mrf_put(sink, block, size);
    return mrf_sink_finish(sink);
}

mrf_status gnuplot_render(mrf_context *cx, const canvas *c, const char *path) {
    FILE *streams[STREAMS] = {0};
    mrf_status status = MRF_OK;
    for (int i = 0; i < STREAMS && status == MRF_OK; i++)
        if (!(streams[i] = tmpfile()))
            status = MRF_FAIL(cx, "cannot make a temporary file: %s", strerror(errno));
    if (status == MRF_OK)
        status = write_script(cx, c, format_of(path), streams[SCRIPT]);
    if (status == MRF_OK)
        status = run(cx, streams);
    if (status == MRF_OK)
        status = deliver(cx, streams[PICTURE], path);
    for (int i = 0; i < STREAMS; i++)
        if (streams[i])
            fclose(streams[i]);
    return status;
}
