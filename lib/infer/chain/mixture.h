/* A mixture of normal distributions, and its fit to draws. */
#pragma once

#include "base/archive.h"
#include "base/rng.h"

enum { MRF_MAX_COMPONENTS = 8 };

typedef struct {
    size_t dimension, count;
    double weights[MRF_MAX_COMPONENTS];
    double log_peaks[MRF_MAX_COMPONENTS]; /* of each weight times its density */
    double *means, *factors;              /* by component; the covariances' Cholesky factors */
    double *mean, *covariance;            /* of the whole */
} mrf_mixture;

/* Running out of memory marks the arena. */
mrf_mixture mrf_mixture_new(mrf_arena *arena, size_t dimension);
/* One component, with the whole's mean and covariance. */
void mrf_mixture_unite(mrf_mixture *mixture);
/* By expectation-maximisation. The points are worth `effective` independent ones, and the whole's
 * former mean and covariance are worth `former`. */
void mrf_mixture_fit(mrf_arena *arena, mrf_mixture *mixture, const double *points, size_t count,
                     double effective, double former, size_t components, mrf_rng *rng);
void mrf_mixture_archive(mrf_mixture *mixture, mrf_archive *archive);

/* Gives the first `axes` of z the values that they have in `drawn`, and moves the rest by the first
 * component's regression on those. */
void mrf_mixture_follow(const mrf_mixture *mixture, size_t axes, const double *drawn, double *z);
/* Adds to z a normal step with a component's covariance, `scale` times as wide. */
void mrf_mixture_step(const mrf_mixture *mixture, size_t component, double scale, mrf_rng *rng,
                      double *z);
void mrf_mixture_draw(const mrf_mixture *mixture, double scale, mrf_rng *rng, double *z);
/* By component: the squared distance of the first `axes` of z from its mean, in its own sds. */
void mrf_mixture_distances(const mrf_mixture *mixture, size_t axes, const double *z,
                           double *squares);
