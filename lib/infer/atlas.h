/* What pilot runs found of a target at a few values of theta, its anchors. The nearest anchor
 * stands in for any other value.
 *
 * Places are in the parameters' own scales (see parameter.h), and the scores are the derivatives of
 * a field's log weight along them. */
#pragma once

#include "base/archive.h"
#include "model/target.h"

typedef struct {
    double *theta, *place;
    double *mean;     /* of T */
    double *spread;   /* the scores' covariance */
    double *friction; /* their long-run covariance over sweeps, which slow mixing adds to */
    /* In sweeps: the longest autocorrelation time; the lag at which that score is forgotten; and
     * the time that the chains had to leave their starts. */
    double time, memory, settling;
    bool settled;    /* the chains came to agree */
    mrf_field field; /* where the first of them ended */
} mrf_anchor;

enum { MRF_MAX_ANCHORS = 64 };

typedef struct {
    const mrf_target *target;
    size_t dimension, count, capacity;
    mrf_anchor *anchors;
    mrf_arena *arena;
    double *stretch; /* by coordinate: makes distances comparable */
} mrf_atlas;

/* NULL when memory runs out. */
mrf_atlas *mrf_atlas_new(mrf_arena *arena, const mrf_target *target, size_t capacity);
/* Moves the anchors to these values of theta, which lie one after another. */
void mrf_atlas_place(mrf_atlas *atlas, const double *thetas, size_t count);
void mrf_atlas_copy(mrf_atlas *to, const mrf_atlas *from);
/* Empties it if it must grow. False when memory runs out. */
bool mrf_atlas_reserve(mrf_atlas *atlas, size_t capacity);
void mrf_atlas_archive(mrf_atlas *atlas, mrf_archive *archive);

void mrf_place_of(const mrf_target *target, const double *theta, double *place);
const mrf_anchor *mrf_atlas_nearest(const mrf_atlas *atlas, const double *place);
const mrf_anchor *mrf_atlas_near_theta(const mrf_atlas *atlas, const double *theta);
