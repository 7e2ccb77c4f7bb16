/* The cumulant generating function of one component of the statistics, as a table. Past the tilts
 * that its rows can speak for, it goes on as a parabola, so a step out there is Newton's; or where
 * the rows are skewed that way, as a Poisson count's does, which rises faster. */
#pragma once

#include "infer/estimate/reweight.h"

enum { MRF_KNOTS = 49 };

/* All doubles, so that it is saved as a list of them. */
typedef struct {
    double ends[2], curvatures[2], growths[2]; /* of the log of the curvature, outwards */
    double values[MRF_KNOTS], slopes[MRF_KNOTS];
} mrf_cumulant;

/* From runs with one coordinate, whose states are packed. It is zero at a tilt of zero. */
mrf_cumulant mrf_tabulate_cumulant(const mrf_reweighting *reweighting);
double mrf_cumulant_at(const mrf_cumulant *cumulant, double tilt, double *slope);

/* How far a tilt lies past the table. */
static inline double mrf_cumulant_excess(const mrf_cumulant *cumulant, double tilt) {
    return fmax(0, fmax(cumulant->ends[0] - tilt, tilt - cumulant->ends[1]));
}
