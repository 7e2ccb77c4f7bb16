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
                               const mrf_data *data);
unsigned mrf_grey_level(const mrf_greyscale *scale, double value);

/* While an image is read, its values hold colours, with up to 16 bits for each part; or NaN. */
static inline double mrf_colour(unsigned red, unsigned green, unsigned blue) {
    return (double)((uint64_t)red << 32 | (uint64_t)green << 16 | blue);
}

/* Makes each its brightness, scaled so that white is at least 255, and warns of what that changes.
 */
void mrf_image_finish(mrf_document *doc, unsigned white);
/* Turns the grid the right way up, by the code that TIFF and Exif share. */
mrf_status mrf_image_orient(mrf_document *doc, unsigned orientation);
