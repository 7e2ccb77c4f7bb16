/* Every free parameter, nuisance ones too, on the whole line, where Hamiltonian dynamics meet no
 * wall.
 *
 * A pooled rate's coordinate is its place in its pool. One with a ceiling is bent away from that,
 * and is left as it is far below. */
#pragma once

#include "model/theta.h"

typedef struct {
    size_t parameter;
    double low, high;
} mrf_coordinate;

/* Those that depend on others come after them. */
typedef struct {
    const mrf_model *model;
    size_t count;
    size_t terms, shared; /* the first so many are the terms'; and are no one reporter's own */
    mrf_coordinate *items;
} mrf_coordinates;

/* Running out of memory marks the arena. */
mrf_coordinates mrf_coordinates_new(mrf_arena *arena, const mrf_model *model);

void mrf_to_coordinates(const mrf_coordinates *self, const double *values, double *z);
/* Sets the free values, and returns the log of the prior's density of z, up to a constant. `slopes`
 * has three places for each coordinate, and is for what follows. */
double mrf_from_coordinates(const mrf_coordinates *self, const double *z, double *values,
                            double *slopes);
/* From the gradient of the log likelihood by the values, which it spoils, to that of the log
 * posterior by z. */
void mrf_pull_back(const mrf_coordinates *self, const double *z, const double *values,
                   const double *slopes, double *by_value, double *gradient);
