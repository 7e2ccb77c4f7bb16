/* A line on standard error, if that is a terminal: the phase, a bar, and the time left. */
#pragma once

#include <stdbool.h>

typedef struct {
    const char *program, *phase;
    bool terminal, showing;
    double began, began_at, shown_at; /* the phase's first fraction and time; the last drawing */
} progress_bar;

progress_bar progress_new(const char *program);
/* Suits mrf_context's on_progress. */
void progress_show(void *bar, const char *phase, double done);
void progress_erase(progress_bar *bar);
