#include "../support/check.h"
#include "../support/fixtures.h"
#include "../support/rich_network.h"

#include "base/numeric.h"
#include "infer/exact/posterior.h"
#include "model/build/build.h"
#include "model/theta.h"

#include <gsl/gsl_sf_gamma.h>
#include <gsl/gsl_sf_psi.h>

typedef struct {
    mrf_model *model;
    mrf_target *unconditional, *conditional;
    mrf_quadrature q;
} fit;

/* The priors end in NULL. */
static fit integrate(mrf_context *cx, const mrf_space *space, const char *formula,
                     const char *noise, const char *sites, const char *const *priors) {
    fit f = {0};
    mrf_data data = fixture_data(cx, space, sites);
    size_t count = 0;
    while (priors[count])
        count++;
    REQUIRE_OK(cx, mrf_model_new(cx, space, (mrf_model_spec){formula, .noise = noise}, &data, 1,
                                 &f.model));
    REQUIRE_OK(cx, mrf_set_priors(cx, f.model, priors, count));
    REQUIRE_OK(cx, mrf_target_new(cx, f.model, NULL, 0, &f.unconditional));
    REQUIRE_OK(cx, mrf_target_new(cx, f.model, &data, 1, &f.conditional));
    REQUIRE_OK(cx, mrf_exact_posterior(cx, f.unconditional, f.conditional, &f.q));
    return f;
}

static double moment(const fit *f, size_t parameter, double centre, double power) {
    double sum = 0;
    for (size_t i = 0; i < f->q.count; i++)
        sum += exp(f->q.log_weights[i]) *
               pow(f->q.thetas[i * f->model->dimension + parameter] - centre, power);
    return sum;
}

static void check_moments(const fit *f, size_t parameter, double mean, double sd, double share) {
    check_about("%s", f->model->parameters[parameter].name);
    CHECK_NEAR(moment(f, parameter, 0, 1), mean, share * sd);
    CHECK_NEAR(sqrt(moment(f, parameter, mean, 2)), sd, share * sd);
}

/* Under a flat prior on its log odds, the chance of a tie has a beta posterior. */
TEST(independent_ties_have_their_known_posterior_however_wide_the_prior) {
    const char *priors[] = {"uniform(-30,30)", "uniform(-1e7,3e7)"};
    const double widths[] = {60, 4e7};
    for (size_t i = 0; i < MRF_COUNT(priors); i++) {
        fit f = integrate(cx, fixture_network(cx, 5, false), "edges", "none", "1100?00010",
                          (const char *[]){priors[i], NULL});
        check_moments(&f, 0, gsl_sf_psi(3) - gsl_sf_psi(6), sqrt(gsl_sf_psi_1(3) + gsl_sf_psi_1(6)),
                      0.002);
        CHECK_NEAR(f.q.log_evidence, gsl_sf_lnbeta(3, 6) - log(widths[i]), 0.002);
    }
}

/* Of the 4 dyads within a town 1 is a tie, and of the 11 others 4. */
TEST(a_ridge_is_found_in_a_wide_prior) {
    fit f = integrate(cx, rich_network(cx, 6, false), "edges + nodematch(town)", "none",
                      "111000010000001", (const char *[]){"uniform(-1e4,1e4)", NULL});
    double across = gsl_sf_psi(4) - gsl_sf_psi(7), variance = gsl_sf_psi_1(4) + gsl_sf_psi_1(7);
    check_moments(&f, 0, across, sqrt(variance), 0.005);
    check_moments(&f, 1, gsl_sf_psi(1) - gsl_sf_psi(3) - across,
                  sqrt(variance + gsl_sf_psi_1(1) + gsl_sf_psi_1(3)), 0.005);
    CHECK_NEAR(f.q.log_evidence, gsl_sf_lnbeta(4, 7) + gsl_sf_lnbeta(1, 3) - 2 * log(2e4), 0.005);
}

TEST(a_prior_with_a_pole_is_integrated) {
    fit f = integrate(cx, fixture_network(cx, 4, false), "edges", "asymmetric", "000000",
                      (const char *[]){"fixed(-100)", "false_negative=fixed(0.1)",
                                       "false_positive=beta(0.3,2)", NULL});
    check_moments(&f, 1, 0.3 / 8.3, sqrt(0.3 * 8 / 9.3) / 8.3, 0.005);
    CHECK_NEAR(f.q.log_evidence, gsl_sf_lnbeta(0.3, 8) - gsl_sf_lnbeta(0.3, 2), 0.002);
}

TEST(a_posterior_far_out_in_the_priors_tail_is_found) {
    fit f = integrate(cx, fixture_grid(cx, 1, 1), "field", "gaussian", "9",
                      (const char *[]){"fixed(100)", "mean.1=fixed(-5)", "mean.2=normal(0,0.1)",
                                       "sd=fixed(0.1)", NULL});
    check_moments(&f, 2, 4.5, 0.1 / sqrt(2), 0.002);
}

TEST(with_every_parameter_fixed_the_evidence_is_the_likelihood) {
    fit f = integrate(cx, fixture_grid(cx, 1, 2), "ising", "none", "11",
                      (const char *[]){"fixed(0.5)", NULL});
    CHECK(f.q.count == 1 && f.q.thetas[0] == 0.5);
    CHECK_NEAR(f.q.log_evidence, 0.5 - log(4 * cosh(0.5)), 1e-12);
}

/* Weights draws from the prior by their likelihood: an effective number of 10,000 gives errors of
 * 0.01, in the log evidence and in units of an sd. */
static void check_by_importance(mrf_context *cx, const fit *f) {
    const mrf_exact *z = NULL, *phi = NULL;
    REQUIRE_OK(cx, mrf_exact_new(cx, f->unconditional, &z));
    REQUIRE_OK(cx, mrf_exact_new(cx, f->conditional, &phi));
    mrf_rng rng = mrf_rng_from(1);
    double theta[8], first[8] = {0}, second[8] = {0}, total = 0, squares = 0, count = 0;
    while (count < 1000 || total * total < 10000 * squares) {
        mrf_draw_prior(f->model, &rng, theta);
        if (isinf(mrf_log_prior(f->model, theta)))
            continue;
        double weight = exp(mrf_exact_at_theta(phi, theta, 0) - mrf_exact_at_theta(z, theta, 0));
        count++, total += weight, squares += weight * weight;
        for (size_t i = 0; i < f->model->dimension; i++)
            first[i] += weight * theta[i], second[i] += weight * theta[i] * theta[i];
    }
    CHECK_NEAR(f->q.log_evidence, log(total / count), 0.04);
    for (size_t i = 0; i < f->model->dimension; i++)
        if (!mrf_is_fixed(&f->model->parameters[i]))
            check_moments(f, i, first[i] / total,
                          sqrt(second[i] / total - pow(first[i] / total, 2)), 0.04);
}

TEST(four_parameters_of_a_noisy_network_agree_with_importance_sampling) {
    fit f = integrate(cx, fixture_network(cx, 4, false), "edges + triangle", "asymmetric", "11?100",
                      (const char *[]){"normal(0,2)", NULL});
    check_by_importance(cx, &f);
}

TEST(ordered_means_agree_with_importance_sampling) {
    fit f = integrate(
        cx, fixture_grid(cx, 2, 2), "ising", "gaussian", "3546",
        (const char *[]){"mean=normal(4,2)", "sd.1=uniform(0.5,2)", "sd.2=fixed(1)", NULL});
    check_by_importance(cx, &f);
}
