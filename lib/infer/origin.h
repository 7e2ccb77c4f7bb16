/* Where tempering starts: at a member of a target's family under which sites are independent. Walls
 * are down there, and are raised over the first half of the way. */
#pragma once

#include "kernel/common/independent.h"

/* Theta less its dependence, with ties no likelier than in the data. */
void mrf_smc_origin(const mrf_target *target, const double *theta, double *origin);

/* What must be added to each tie's log odds there, for the mean number of ties to be the one that
 * the walls allow; 0 if they allow many. It leaves `independent` at some other eta. */
double mrf_origin_tilt(const mrf_target *target, mrf_independent *independent,
                       const double *origin);

/* Sets the walls of an eta at this share of their way up, and adds the tilt. */
void mrf_raise_walls(const mrf_model *model, double share, double tilt, double *eta);

/* About the friction of raising them: see path.h. */
double mrf_wall_friction(mrf_arena *arena, const mrf_target *target, const double *theta);
