/* The means and covariances of measurements, given their labels. Means have normal priors. A
 * covariance has the inverse Wishart under which its sds have the priors that they were given.
 * Student's t is a normal whose precision has a gamma factor at each site. */
#pragma once

#include "model/measurements.h"

/* The doubles of scratch that these need. */
size_t mrf_conjugate_doubles(const mrf_measurements *measurements);

/* As a noise's `update`. */
void mrf_draw_conjugate(const mrf_target *target, const mrf_field *field, mrf_rng *rng,
                        bool backwards, double *scratch, double *values);

/* A step of EM, given each site's chances of the labels. Returns about the log of the prior's mass
 * that fits as well as the new values do. */
double mrf_maximise_conjugate(const mrf_target *target, const double *chances, double *scratch,
                              double *values);

/* Draws a covariance from its prior, but for any parameter of it that is fixed. */
void mrf_draw_prior_covariance(const mrf_model *model, size_t covariance, mrf_rng *rng,
                               double *values);
