/* Densities, for drawing. */
#pragma once

#include "summary/marginal.h"

enum { MRF_CURVE_POINTS = 400 };

typedef struct {
    double x[MRF_CURVE_POINTS], y[MRF_CURVE_POINTS];
} mrf_curve;

typedef struct {
    double from, to;  /* where the curve is wanted */
    double low, high; /* the variable's bounds, which may be infinite */
} mrf_curve_range;

/* For a count whose range is short enough for a bar at each value, the step between them; else 0.
 */
double mrf_bar_width(const mrf_marginal *marginal);

/* A quadrature's own density; such a count's bars; or, from `draws` effective draws, a kernel
 * estimate that is narrower where they are dense (Abramson 1982) and is reflected at the bounds. */
void mrf_density_curve(const mrf_marginal *marginal, double draws, mrf_curve_range window,
                       mrf_curve *curve);

/* The joint density of two variables of a quadrature, at each pair of their nodes. */
typedef struct {
    const mrf_marginal *x, *y;
    double *density; /* by x, and within that by y */
} mrf_surface;

/* Both marginals must have been spread. Running out of memory marks the arena. */
mrf_surface mrf_surface_new(mrf_arena *arena, const mrf_marginal *x, const mrf_marginal *y,
                            const double *xs, const double *ys, const double *weights,
                            size_t count);

/* Receives one straight piece of a contour. */
typedef void mrf_segment_sink(void *argument, const double from[2], const double to[2]);
/* Traces the outline of the densest region that holds that share of the mass. */
void mrf_surface_contour(mrf_arena *arena, const mrf_surface *surface, double share,
                         mrf_segment_sink *sink, void *argument);
