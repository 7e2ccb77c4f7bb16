/* What the pictures of draws are made of. Each function that draws adds to the current plot, and
 * passes over inputs that lack the variable. */
#pragma once

#include "panel.h"

/* A quadrature is drawn in ink, unless there are several; other inputs take colours in turn. */
colour input_colour(const panel *p, size_t index);
/* Names the inputs, if there are several or they have labels. `joint` is for points and contours.
 */
key inputs_key(const panel *p, bool joint);

/* Widens an axis to a variable's draws, less that share of the mass at each end. */
void include_variable(const panel *p, const char *name, double tail, axis *a);

/* A whole plot of a variable's densities. `y` gives the label and the manner. */
mrf_status plot_densities(const panel *p, box frame, const char *name, const axis *x, axis y);
/* Points for draws, and contours for a quadrature. */
void mark_joint(const panel *p, const char *x_name, const char *y_name, size_t most_points);
/* Lines across the plot at the reference's 5% and 95% quantiles. */
void mark_quantiles(const panel *p, const char *name, direction d, const axis *other);
