#include "../support/check.h"
#include "../support/fixtures.h"

#include "model/build/build.h"
#include "model/labels.h"
#include "model/target.h"
#include "model/theta.h"

#include <string.h>

static void measure(mrf_context *cx, const mrf_model *model, const char *sites, double *out) {
    mrf_data data = fixture_data(cx, model->space, sites);
    mrf_field field = mrf_field_new(cx->arena, model->space);
    REQUIRE_OK(cx, mrf_field_of_data(cx, model, &data, &field));
    mrf_meter meter = mrf_meter_new(cx->arena, model);
    mrf_meter_read(&meter, &field, out);
}

TEST(grid_statistics_follow_their_definitions) {
    double s[2];
    mrf_space *space = fixture_grid(cx, 2, 3);
    measure(cx, fixture_model(cx, space, "ising + field", "none"), "110100", s);
    CHECK(s[0] == 4 - 3 && s[1] == 0);
    measure(cx, fixture_model(cx, space, "potts(3)", "none"), "112133", s);
    CHECK(s[0] == 3);
}

TEST(lattices_have_the_right_links) {
    mrf_space *space = fixture_grid(cx, 10, 10);
    CHECK(mrf_lattice_of_grid(cx->arena, space)->links == 180);
    space->neighbours = 8;
    CHECK(mrf_lattice_of_grid(cx->arena, space)->links == 180 + 162);
    space->periodic = true;
    CHECK(mrf_lattice_of_grid(cx->arena, space)->links == 400);
    space = fixture_grid(cx, 2, 3);
    space->periodic = true;
    CHECK(mrf_lattice_of_grid(cx->arena, space)->links == 3 + 6);
}

TEST(a_grid_without_a_mask_is_one_whose_mask_hides_nothing) {
    static const uint32_t sides[] = {1, 2, 3, 4, 9, 21};
    static uint8_t labels[21 * 21], nothing[21 * 21];
    mrf_rng rng = mrf_rng_from(1);
    for (size_t i = 0; i < MRF_COUNT(labels); i++)
        labels[i] = (uint8_t)(mrf_below(&rng, 2) ? MRF_MAX_LABELS - 1 : mrf_below(&rng, 3));
    for (size_t i = 0, n = MRF_COUNT(sides); i < 4 * n * n; i++) {
        mrf_space *space = fixture_grid(cx, sides[i / 4 / n], sides[i / 4 % n]);
        space->periodic = i & 1;
        space->neighbours = i & 2 ? 8 : 4;
        check_about("case %zu", i);
        const mrf_lattice *plain = mrf_lattice_of_grid(cx->arena, space);
        space->outside = nothing;
        const mrf_lattice *masked = mrf_lattice_of_grid(cx->arena, space);
        CHECK(plain->links == masked->links && plain->max_degree == masked->max_degree);
        CHECK(memcmp(plain->first, masked->first, plain->sites * sizeof(uint32_t)) == 0);
        CHECK(memcmp(plain->neighbour, masked->neighbour, 2 * plain->links * sizeof(uint32_t)) ==
              0);
        CHECK(mrf_lattice_agreements(plain, labels) == mrf_lattice_agreements(masked, labels));
    }
}

TEST(network_statistics_follow_their_definitions) {
    double s[4];
    mrf_model *model =
        fixture_model(cx, fixture_network(cx, 4, false), "edges + kstar(2:3) + triangle", "none");
    measure(cx, model, "111100", s);
    CHECK(s[0] == 4 && s[1] == 3 + 1 + 1 && s[2] == 1 && s[3] == 1);
}

TEST(bad_formulas_are_refused) {
    const char *formulas[] = {"",          "edges +",     "edges + edges", "kstar",
                              "kstar(0)",  "kstar(2",     "kstar(x)",      "edges(1)",
                              "edges 2",   "edges+ising", "nonesuch",      "kstar(1:1e9)",
                              "kstar('2)", "kstar(j=2)"};
    for (size_t i = 0; i < MRF_COUNT(formulas); i++) {
        mrf_model *model;
        check_about("%s", formulas[i]);
        CHECK(mrf_model_new(cx, fixture_network(cx, 4, false),
                            (mrf_model_spec){.formula = formulas[i]}, NULL, 0,
                            &model) == MRF_MISUSE);
    }
}

TEST(priors_integrate_to_their_distribution_functions) {
    const char *texts[] = {"uniform(-1, 3)", "normal(sd=2, mean=1)", "gamma(3,2)", "beta(2,5)"};
    for (size_t i = 0; i < MRF_COUNT(texts); i++) {
        mrf_prior prior;
        check_about("%s", texts[i]);
        REQUIRE_OK(cx, mrf_prior_parse(cx, texts[i], &prior));
        double low = mrf_prior_quantile(&prior, 0.1), sum = 0;
        double step = (mrf_prior_quantile(&prior, 0.8) - low) / 1000;
        for (int k = 0; k < 1000; k++)
            sum += step * exp(mrf_prior_log_density(&prior, low + (k + 0.5) * step));
        CHECK_NEAR(sum, 0.7, 1e-6);
    }
}

TEST(a_prior_cut_to_a_parameters_range_integrates_to_one) {
    mrf_model *model = fixture_model(cx, fixture_grid(cx, 2, 2), "ising", "asymmetric");
    REQUIRE_OK(cx, mrf_set_priors(cx, model, (const char *[]){"false_negative=normal(0,1)"}, 1));
    const mrf_parameter *rate = &model->parameters[model->dimension - 1];
    double sum = 0;
    for (int k = 0; k < 1000; k++)
        sum += exp(mrf_parameter_log_prior(rate, (k + 0.5) / 1000)) / 1000;
    CHECK_NEAR(sum, 1, 1e-6);
    CHECK_NEAR(mrf_parameter_quantile(rate, 0.5), 0.441771, 1e-5);
}

TEST(a_named_prior_beats_an_unnamed_one) {
    mrf_model *model = fixture_model(cx, fixture_grid(cx, 2, 2), "ising + field", "flip");
    REQUIRE_OK(cx, mrf_set_priors(cx, model, (const char *[]){"field=fixed(1)", "normal(0,2)"}, 2));
    CHECK(model->parameters[0].prior.family == MRF_NORMAL);
    CHECK(model->parameters[1].prior.family == MRF_FIXED);
    CHECK(model->parameters[2].prior.family == MRF_UNIFORM);
}

TEST(theta_goes_by_name_or_by_order) {
    double theta[2];
    mrf_model *model = fixture_model(cx, fixture_grid(cx, 2, 2), "ising", "flip");
    REQUIRE_OK(cx, mrf_theta_parse(cx, model, "fidelity=2, 0.5", true, theta));
    CHECK(theta[0] == 0.5 && theta[1] == 2);
    CHECK(mrf_theta_parse(cx, model, "coupling=1", true, theta) == MRF_MISUSE);
    CHECK(mrf_theta_parse(cx, model, "1,2,3", true, theta) == MRF_MISUSE);
}

TEST(the_weight_of_a_field_holds_the_noises_constant) {
    mrf_space *space = fixture_grid(cx, 1, 3);
    mrf_model *model = fixture_model(cx, space, "ising", "flip");
    mrf_data data = fixture_data(cx, space, "1?0");
    mrf_target *target = NULL;
    REQUIRE_OK(cx, mrf_target_new(cx, model, &data, 1, &target));
    double eta[5], statistics[5], weight = 0;
    mrf_target_eta(target, (double[]){0.3, 100}, eta);
    mrf_target_measure_grid(target, (uint8_t[]){1, 1, 1}, statistics);
    for (size_t i = 0; i < 5; i++)
        weight += eta[i] * statistics[i];
    CHECK_NEAR(weight, 0.3 * 2 - 2 * log(2 * cosh(100)), 1e-9);
}

TEST(ordered_means_take_their_share_of_the_prior) {
    mrf_model *model = fixture_model(cx, fixture_grid(cx, 2, 2), "potts(4)", "gaussian");
    CHECK_NEAR(mrf_log_admitted(model), -log(24), 1e-4);
}
