/* Has gnuplot draw a canvas. It is started directly, never through a shell, and sees no file name.
 */
#pragma once

#include "canvas.h"

/* Refuses a name that does not end in .png, .svg or .pdf. */
mrf_status gnuplot_check_name(mrf_context *cx, const char *path);
/* The file appears whole or not at all. */
mrf_status gnuplot_render(mrf_context *cx, const canvas *c, const char *path);
