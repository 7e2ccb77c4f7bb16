#include "progress.h"

#include "base/clock.h"
#include "base/numeric.h"

#include <stdio.h>
#include <string.h>
#include <unistd.h>

enum { WIDTH = 24 };
static const double redraw_seconds = 0.2;

progress_bar progress_new(const char *program) {
    return (progress_bar){
        .program = program, .terminal = isatty(STDERR_FILENO), .shown_at = mrf_seconds()};
}

void progress_erase(progress_bar *bar) {
    if (bar->showing)
        fputs("\r\033[K", stderr);
    bar->showing = false;
}

static void describe_time(char *text, size_t size, double seconds) {
    if (!isfinite(seconds) || seconds < 0)
        text[0] = '\0';
    else if (seconds < 100)
        snprintf(text, size, "%.0f s left", ceil(seconds));
    else if (seconds < 6000)
        snprintf(text, size, "%.0f min left", seconds / 60);
    else
        snprintf(text, size, "%.1f h left", seconds / 3600);
}

void progress_show(void *listener, const char *phase, double done) {
    progress_bar *bar = listener;
    if (!bar->terminal || !phase) {
        progress_erase(bar);
        return;
    }
    double now = mrf_seconds();
    done = mrf_clamp(done, 0, 1);
    if (!bar->phase || strcmp(phase, bar->phase) != 0) {
        bar->phase = phase;
        bar->began = done;
        bar->began_at = now;
    }
    if (now - bar->shown_at < redraw_seconds)
        return;
    char cells[WIDTH + 1] = {0}, left[32];
    for (int i = 0; i < WIDTH; i++)
        cells[i] = i < (int)(done * WIDTH) ? '#' : '.';
    describe_time(left, sizeof left, (now - bar->began_at) * (1 - done) / (done - bar->began));
    fprintf(stderr, "\r%s: %s [%s] %3.0f%% %s\033[K", bar->program, phase, cells, floor(100 * done),
            left);
    bar->showing = true;
    bar->shown_at = now;
}
