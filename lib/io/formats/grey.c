#include "io/formats/grey.h"

#include "base/numeric.h"

mrf_greyscale mrf_greyscale_of(mrf_context *cx, const char *name, const mrf_space *space,
                               const double *values) {
    mrf_greyscale scale = {.top = 255, .two_valued = true};
    double least = INFINITY, most = -INFINITY;
    bool whole = true;
    size_t sites = mrf_sites(space);
    for (size_t i = 0; i < sites; i++) {
        scale.gaps |= isnan(values[i]);
        whole &= values[i] == floor(values[i]) || isnan(values[i]);
        least = fmin(least, values[i]);
        most = fmax(most, values[i]);
    }
    for (size_t i = 0; i < sites; i++)
        scale.two_valued &= !(values[i] > least && values[i] < most);
    if (whole && least >= 0 && most > MRF_MAX_LABELS && most <= UINT16_MAX) {
        scale.white = scale.top = most > 255 ? UINT16_MAX : 255;
    } else if ((least >= 0 && most <= 1) || least >= most) {
        scale.white = 1;
    } else {
        scale.black = least;
        scale.white = most;
        if (!scale.two_valued && (!whole || most - least > scale.top))
            mrf_warn(cx, "%s: the values are rounded to 256 greys, from black at %g to white at %g",
                     name, least, most);
    }
    scale.middle = least < most ? least / 2 + most / 2 : scale.white / 2;
    return scale;
}

unsigned mrf_grey_level(const mrf_greyscale *scale, double value) {
    double share = (value / 2 - scale->black / 2) / (scale->white / 2 - scale->black / 2);
    return isnan(share) ? 0 : (unsigned)lround(scale->top * mrf_clamp(share, 0, 1));
}

void mrf_image_report(mrf_document *doc, bool coloured, size_t transparent) {
    if (doc->options->valued)
        return;
    if (coloured)
        mrf_warn(doc->cx, "%s: the image has colours, and each is taken for its brightness",
                 doc->name);
    if (transparent)
        mrf_warn(doc->cx, "%s: transparent pixels, taken for gaps: %zu", doc->name, transparent);
}
