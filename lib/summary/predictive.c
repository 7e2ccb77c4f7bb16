#include "summary/predictive.h"

#include "summary/marginal.h"

#include <math.h>

mrf_predictive mrf_predictive_of(mrf_arena *arena, double observed, const double *simulated,
                                 size_t count) {
    static const double levels[] = {0.05, 0.25, 0.5, 0.75, 0.95};
    mrf_predictive p = {NAN, NAN, {NAN, NAN, NAN, NAN, NAN}, NAN};
    bool finite = isfinite(observed);
    for (size_t i = 0; i < count; i++)
        finite &= isfinite(simulated[i]) != 0;
    mrf_arena *scratch = mrf_arena_new(arena);
    const mrf_marginal *m = finite ? mrf_marginal_new(scratch, simulated, NULL, count) : NULL;
    if (m) {
        mrf_marginal_moments(m, &p.mean, &p.sd);
        for (size_t k = 0; k < MRF_COUNT(levels); k++)
            p.quantiles[k] = mrf_marginal_quantile(m, levels[k]);
        /* Sums in another order may differ in their last bits, and still count as equal. */
        double slack = 1e-12 * fabs(observed) + 1e-300;
        p.p_value = fmin(1, 2 * fmin(mrf_marginal_cdf(m, observed + slack),
                                     1 - mrf_marginal_cdf(m, observed - slack)));
    }
    mrf_arena_free(scratch);
    return p;
}
