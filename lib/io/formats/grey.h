/* Between a grid's values and an image's grey levels. White is high. */
#pragma once

#include "io/content/document.h"

typedef struct {
    double black, white; /* the values that become 0 and `top` */
    double middle;       /* between the lower and the higher of two values */
    unsigned top;        /* 255 or 65535 */
    bool gaps, two_valued;
} mrf_greyscale;

/* Grey levels stay as they are, and probabilities run from black to white. Other values are
 * stretched over that range; a warning says so if they must be rounded. */
mrf_greyscale mrf_greyscale_of(mrf_context *cx, const char *name, const mrf_space *space,
                               const double *values);
unsigned mrf_grey_level(const mrf_greyscale *scale, double value);

/* The brightness of a colour, by the weights of ITU-R BT.601. */
static inline unsigned mrf_luma(unsigned red, unsigned green, unsigned blue) {
    return (299 * red + 587 * green + 114 * blue + 500) / 1000;
}

/* Tells the user what reading an image has changed. */
void mrf_image_report(mrf_document *doc, bool coloured, size_t transparent);
