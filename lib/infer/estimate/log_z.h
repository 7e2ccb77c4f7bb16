/* An estimate of log Z from a bank of fields (Geyer and Thompson 1992).
 *
 * Reweighting counts every phase, but needs about 1.6 times the rows for each further statistic. So
 * only a few statistics are reweighted jointly. The rest are split into independent components,
 * each reweighted alone, whose cumulants grow in proportion to the order parameter. */
#pragma once

#include "infer/estimate/bank.h"
#include "infer/estimate/closed_form.h"
#include "infer/estimate/cumulant.h"

/* How much of the space of fields a bank covers. */
typedef enum {
    MRF_ONE_PHASE,  /* no windows, and no joint statistics */
    MRF_PHASES,     /* windows join the phases that the posterior has */
    MRF_ALL_FIELDS, /* the whole prior's, with every statistic joint */
} mrf_reach;

typedef struct {
    const mrf_target *target;
    const mrf_closed_form
        *closed_form; /* or NULL; with it there is no estimate, and none of the rest */
    mrf_reach reach;
    double *eta, *centre; /* tilts and points are measured from these */
    double *scales;       /* by statistic: its sd within runs */
    double *greatest;     /* by statistic: in any row */
    double *near; /* by joint statistic: the least and the greatest tilt of a run, and a unit */
    size_t joint, components;
    double *loadings;  /* (joint + components) x statistics: they turn eta into tilts */
    mrf_states states; /* of the joint statistics, of which the first is the order parameter */
    mrf_cumulant *cumulants;
    /* Of the states, between phases; a copy has no runs. */
    mrf_pooled pooled;
    size_t columns[MRF_MAX_PARAMETERS];
} mrf_log_z;

/* An estimate, with all that its error is measured from. */
typedef struct {
    mrf_log_z log_z;
    const mrf_bank *bank;
    size_t *typical, typical_count; /* the runs in the data's phase, which give the components */
    mrf_reweighting joint, *components;
} mrf_log_z_fit;

/* `order` is the order parameter in the data's phase. False when memory runs out. */
bool mrf_fit_log_z(mrf_arena *arena, const mrf_bank *bank, mrf_reach reach, double order,
                   mrf_log_z_fit *fit);

/* Gives the tilts of the joint statistics and of the components, and returns what log Z has besides
 * the joint sum. */
double mrf_log_z_tilts(const mrf_log_z *log_z, const double *eta, double *tilts);

/* Up to a constant, but for MRF_ALL_FIELDS. `strain` is 0 where the bank has many rows that suit
 * eta, and passes 1 where it has too few to say anything; but see mrf_most_strain. */
double mrf_log_z_at(const mrf_log_z *log_z, const double *eta, double *strain);

/* With nothing hidden the log likelihood is concave, so components can be followed far out, as in
 * Newton's method. A hidden field would follow any error out there, and add to it. */
double mrf_most_strain(const mrf_log_z *log_z, bool hidden);

/* A bank of ordered grids has one label in the lead, and lacks their opposites. This gives the eta
 * of the same Z that it can answer for, and returns whether its fields must then change labels. */
bool mrf_face_bank(const mrf_log_z *log_z, const double *eta, double *faced);

/* A hidden field seeks out wherever the bank has too few rows, since Z seems small there. So it
 * counts as one more row, as in conditional importance sampling, and then can never seem likelier
 * than the bank's runs found it. The first gives the log of its weight, or -infinity where it is
 * not counted. The second gives the log of that under eta, which is on the scale of mrf_log_z_at.
 */
double mrf_log_row_weight(const mrf_log_z *log_z, const double *statistics);
double mrf_tilt_row(const mrf_log_z *log_z, const double *eta, const double *statistics,
                    double log_weight);

/* How far a field lies past all that the bank has seen, towards the phases that it could have
 * missed; 0 if the estimate can be used with it. */
double mrf_log_z_excess(const mrf_log_z *log_z, const double *statistics);

/* A copy with room for so many states. Running out of memory marks the arena. */
mrf_log_z mrf_log_z_copy(mrf_arena *arena, const mrf_log_z *log_z, size_t states);
/* To load, set the target. */
void mrf_log_z_archive(mrf_arena *arena, mrf_log_z *log_z, mrf_archive *archive);
