/* What pilot runs found of a target at a few values of theta, its points. The nearest pilot point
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
} mrf_pilot_point;

enum { MRF_MAX_PILOT_POINTS = 64 };

typedef struct {
    const mrf_target *target;
    size_t dimension, count, capacity;
    mrf_pilot_point *points;
    mrf_arena *arena;
    double *stretch; /* by coordinate: makes distances comparable */
} mrf_pilot;

/* NULL when memory runs out. */
mrf_pilot *mrf_pilot_new(mrf_arena *arena, const mrf_target *target, size_t capacity);
/* Moves the pilot points to these values of theta, which lie one after another. */
void mrf_pilot_place(mrf_pilot *pilot, const double *thetas, size_t count);
void mrf_pilot_copy(mrf_pilot *to, const mrf_pilot *from);
/* Empties it if it must grow. False when memory runs out. */
bool mrf_pilot_reserve(mrf_pilot *pilot, size_t capacity);
void mrf_pilot_archive(mrf_pilot *pilot, mrf_archive *archive);

void mrf_place_of(const mrf_target *target, const double *theta, double *place);
const mrf_pilot_point *mrf_pilot_nearest(const mrf_pilot *pilot, const double *place);
const mrf_pilot_point *mrf_pilot_near_theta(const mrf_pilot *pilot, const double *theta);
