/* R-hat and ESS against what theory gives. tests/cli/summarize.bats compares them with R's. */
#include "../support/check.h"

#include "base/rng.h"
#include "summary/diagnostics.h"

enum { CHAINS = 4, LENGTH = 20001, DRAWS = CHAINS * LENGTH };

/* Standard normal chains whose correlation at lag k is rho^k. */
static double *autoregressive(mrf_context *cx, double rho) {
    double *draws = MRF_NEW(cx->arena, double, DRAWS);
    mrf_rng rng = mrf_rng_from(1);
    REQUIRE(draws);
    for (size_t i = 0; i < DRAWS; i++) {
        double z = mrf_normal(&rng);
        draws[i] = i % LENGTH ? rho * draws[i - 1] + sqrt(1 - rho * rho) * z : z;
    }
    return draws;
}

TEST(ess_follows_the_correlation_time) {
    const double rhos[] = {-0.5, 0, 0.9, 0.99};
    for (size_t r = 0; r < MRF_COUNT(rhos); r++) {
        check_about("rho %g", rhos[r]);
        mrf_estimate e =
            mrf_estimate_chains(cx->arena, autoregressive(cx, rhos[r]), CHAINS, LENGTH);
        double ess = DRAWS * (1 - rhos[r]) / (1 + rhos[r]), error = 1 / sqrt(fmin(ess, DRAWS));
        CHECK_NEAR(e.ess_bulk / ess, 1, 12 * error + 0.02);
        CHECK_NEAR(e.mcse_mean * sqrt(ess), 1, 6 * error + 0.01);
        CHECK_NEAR(e.mean, 0, 4 * error);
        CHECK_NEAR(e.q95, 1.645, 9 * error);
        CHECK_NEAR(e.rhat, 1, 16 * error * error);
    }
}

TEST(rhat_sees_a_chain_of_another_place_or_scale) {
    double *moved = autoregressive(cx, 0), *widened = autoregressive(cx, 0);
    for (size_t i = 0; i < LENGTH; i++) {
        moved[i] += 1;
        widened[i] *= 3;
    }
    CHECK(mrf_estimate_chains(cx->arena, moved, CHAINS, LENGTH).rhat > 1.05);
    CHECK(mrf_estimate_chains(cx->arena, widened, CHAINS, LENGTH).rhat > 1.05);
}

TEST(what_is_undefined_is_nan) {
    const double stuck[] = {0.1, 0.1, 0.1, 0.1, 0.1, 0.1, 0.7, 0.7, 0.7, 0.7, 0.7, 0.7};
    mrf_estimate e = mrf_estimate_chains(cx->arena, stuck, 2, 6);
    CHECK(isinf(e.rhat) && isnan(e.ess_bulk) && isnan(e.ess_tail) && isnan(e.mcse_mean));
    e = mrf_estimate_chains(cx->arena, stuck, 1, 6);
    CHECK(e.mean == 0.1 && e.sd == 0 && e.q5 == 0.1 && isnan(e.rhat) && isnan(e.ess_bulk));
    e = mrf_estimate_chains(cx->arena, stuck + 5, 1, 2);
    CHECK_NEAR(e.median, 0.4, 1e-15);
    CHECK(isnan(e.rhat));
    const double gap[] = {1, 2, NAN, 4, 5, 6};
    CHECK(isnan(mrf_estimate_chains(cx->arena, gap, 1, 6).mean));
    CHECK(isnan(mrf_estimate_chains(cx->arena, gap, 1, 0).mean));
}
