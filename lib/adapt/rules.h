/* The decisions of warm-up, each a function of what was measured and of nothing else. */
#pragma once

#include "infer/chain/transform.h"
#include "infer/estimate/error.h"

/* What a round found. */
typedef struct {
    size_t rounds;       /* at this reach, with this one */
    double shift, ratio; /* the most that a mean moved, in sds, and a spread, as a factor */
    double row_time;     /* of the bank's new runs */
    mrf_log_z_error error;
    double strained; /* the share of the chains' turns that the bank hardly covered */
    mrf_reach reach;
    bool final; /* the chains will take the phases' weights from this bank */
    bool hidden, far_from_normal;
    double whole_prior_work; /* of a round, were it made there */
    double windows;          /* the runs that would cover the order parameter, from zero */
    size_t spacing;          /* the sweeps that the bank needs between rows */
} mrf_findings;

/* The error that a block's estimate may have. */
double mrf_tolerance(void);

mrf_reach mrf_first_reach(const mrf_findings *found);
bool mrf_is_settled(const mrf_findings *found);
mrf_reach mrf_reach_needed(const mrf_findings *found);
bool mrf_is_out_of_rounds(mrf_reach reach, size_t rounds, size_t stages);

/* Sets the shift and the ratio between two sets of draws, over the structural parameters; and
 * whether the second is far from normal, if its chains had this autocorrelation time. */
void mrf_compare_draws(const mrf_transform *transform, const double *before, size_t before_count,
                       const double *after, size_t after_count, double time, mrf_findings *found);

/* The spacing for a time of ROW_TIME, from runs at another that had this time. `former` is the last
 * answer, which stands where their rows were too far apart to show the time. */
size_t mrf_spacing_needed(size_t former, size_t used, double time);

/* Whether runs with these means and variances of the order parameter are all in the data's phase.
 */
bool mrf_is_one_phase(const double *means, const double *variances, size_t count, double order,
                      double stride);

/* From the work that the exchange algorithm would spend on an effective draw. */
bool mrf_prefers_estimate(double exchange_work, mrf_reach reach, mrf_log_z_error error);
