/* The parts of warm-up, each with no sampler behind it. */
#include "../support/check.h"
#include "../support/enumerate.h"
#include "../support/fixtures.h"

#include "adapt/fields.h"
#include "adapt/phases.h"
#include "adapt/setup.h"
#include "base/numeric.h"
#include "fit/fit.h"

#include <string.h>

static const mrf_findings still = {.rounds = 3,
                                   .shift = 0.2,
                                   .ratio = 1.1,
                                   .row_time = 5,
                                   .error.noise = 0.1,
                                   .whole_prior_work = INFINITY};

TEST(rounds_end_only_when_every_measure_is_at_rest) {
    CHECK(mrf_is_settled(&still));
    mrf_findings f[] = {still, still, still, still, still, still, still, still};
    f[0].shift = 1.5;
    f[1].ratio = 2;
    f[2].row_time = 30;
    f[3].error.noise = 0.5;
    f[4].strained = 0.2;
    f[5].shift = NAN;
    f[6].final = true;
    f[7].reach = MRF_ALL_FIELDS;
    f[7].rounds = 1;
    for (size_t i = 0; i < MRF_COUNT(f); i++) {
        check_about("findings %zu", i);
        CHECK(!mrf_is_settled(&f[i]));
    }
    CHECK(!mrf_is_out_of_rounds(MRF_PHASES, 2, 4) && mrf_is_out_of_rounds(MRF_PHASES, 2, 100));
}

TEST(a_hidden_field_has_windows_where_they_cost_no_more) {
    mrf_findings f = still;
    f.hidden = true;
    f.spacing = 1;
    f.windows = 40;
    CHECK(mrf_first_reach(&f) == MRF_ONE_PHASE && mrf_reach_needed(&f) == MRF_ONE_PHASE);
    f.spacing = 4;
    CHECK(mrf_first_reach(&f) == MRF_PHASES && mrf_reach_needed(&f) == MRF_PHASES);
    f.hidden = false;
    CHECK(mrf_first_reach(&f) == MRF_ONE_PHASE && mrf_reach_needed(&f) == MRF_ONE_PHASE);
    f.whole_prior_work = 1e6;
    CHECK(mrf_first_reach(&f) == MRF_ALL_FIELDS);
}

TEST(the_reach_widens_for_a_misfit_and_for_modes_that_can_be_afforded) {
    mrf_findings f = still;
    f.hidden = f.far_from_normal = true;
    f.windows = 1000;
    CHECK(mrf_reach_needed(&f) == MRF_ONE_PHASE);
    f.error.misfit = 0.2;
    CHECK(mrf_reach_needed(&f) == MRF_PHASES);
    f.whole_prior_work = 1e6;
    CHECK(mrf_reach_needed(&f) == MRF_ALL_FIELDS);
    f.hidden = false;
    CHECK(mrf_reach_needed(&f) == MRF_PHASES);
}

TEST(an_estimate_is_used_where_it_is_far_quicker_and_fits) {
    const mrf_log_z_error sound = {.noise = 0.1}, misfit = {.misfit = 0.2};
    CHECK(mrf_prefers_estimate(1e8, MRF_ONE_PHASE, sound));
    CHECK(mrf_prefers_estimate(1e5, MRF_PHASES, sound));
    CHECK(!mrf_prefers_estimate(1e5, MRF_ONE_PHASE, sound));
    CHECK(!mrf_prefers_estimate(1e8, MRF_ONE_PHASE, misfit));
    CHECK(!mrf_prefers_estimate(1e8, MRF_ALL_FIELDS, sound));
}

TEST(spacing_follows_the_time_unless_the_rows_were_too_far_apart_to_show_it) {
    CHECK(mrf_spacing_needed(4, 4, 10) == 8);
    CHECK(mrf_spacing_needed(10, 10, 1) == 2);
    CHECK(mrf_spacing_needed(2, 100, 1) == 2);
}

TEST(a_run_that_collapses_or_a_bank_that_strays_is_a_second_phase) {
    double means[] = {100, 120, 90, 110, 105}, variances[] = {200, 300, 150, 400, 250};
    CHECK(mrf_is_one_phase(means, variances, 5, 115, 10));
    CHECK(!mrf_is_one_phase(means, variances, 5, 400, 10));
    variances[1] = 3;
    CHECK(!mrf_is_one_phase(means, variances, 5, 115, 10));
    variances[1] = 5000;
    CHECK(!mrf_is_one_phase(means, variances, 5, 115, 10));
}

static mrf_target *pose(mrf_context *cx, mrf_model *model, const char *sites, const char *prior) {
    mrf_data data = fixture_data(cx, model->space, sites);
    mrf_target *conditional;
    REQUIRE_OK(cx, mrf_set_priors(cx, model, &prior, 1));
    REQUIRE_OK(cx, mrf_target_new(cx, model, &data, 1, &conditional));
    return conditional;
}

TEST(draws_are_compared_in_their_own_sds) {
    enum { COUNT = 2000 };
    static double before[COUNT], after[COUNT];
    mrf_model *model = fixture_model(cx, fixture_network(cx, 3, false), "edges", "none");
    mrf_transform transform;
    mrf_findings f;
    mrf_rng rng = mrf_rng_from(1);
    REQUIRE_OK(cx,
               mrf_transform_init(cx, pose(cx, model, "100", "normal(0,10)")->model, &transform));
    for (size_t i = 0; i < COUNT; i++) {
        before[i] = 0.1 * mrf_normal(&rng);
        after[i] = 0.6 + 0.3 * mrf_normal(&rng);
    }
    mrf_compare_draws(&transform, before, COUNT, after, COUNT, 2, &f);
    CHECK_NEAR(f.shift, 2, 0.15);
    CHECK_NEAR(f.ratio, 3, 0.3);
    CHECK(!f.far_from_normal);
    mrf_compare_draws(&transform, before, COUNT, after, COUNT, 500, &f);
    CHECK(f.far_from_normal);
}

/* What the probes say of a bank of one phase at this theta, on 40 nodes that start a third full. */
static const char *missed_phase(mrf_context *cx, const char *formula, const double *theta) {
    enum { NODES = 40, DYADS = NODES * (NODES - 1) / 2 };
    char sites[DYADS + 1] = {0};
    mrf_rng rng = mrf_rng_from(2);
    for (size_t i = 0; i < DYADS; i++)
        sites[i] = mrf_below(&rng, 3) ? '0' : '1';
    mrf_model *model = fixture_model(cx, fixture_network(cx, NODES, false), formula, "none");
    mrf_warmup *w;
    mrf_log_z_fit fit;
    const char *fault;
    static const mrf_settings settings = {0};
    REQUIRE_OK(cx, mrf_warmup_new(cx, pose(cx, model, sites, "normal(0,10)"), &settings, &w));
    REQUIRE_OK(cx, mrf_locate(cx, w, 1));
    memcpy(w->draws, theta, 2 * sizeof *theta);
    mrf_set_reach(cx, w, MRF_ONE_PHASE);
    REQUIRE_OK(cx, mrf_fill_bank(cx, cx->arena, w, 2, &fit));
    REQUIRE_OK(cx, mrf_renew_starts(cx, w, &fit, 3));
    REQUIRE_OK(cx, mrf_check_phases(cx, w, theta, 1, 4, &fault));
    return fault;
}

TEST(probes_find_a_denser_phase_and_a_bipartite_one_and_no_other) {
    CHECK(!missed_phase(cx, "edges + triangle", (double[]){-0.7, 0.02}));
    CHECK(!missed_phase(cx, "edges + triangle", (double[]){0, -0.2}));
    CHECK(missed_phase(cx, "edges + triangle", (double[]){-2.5, 0.2}));
    CHECK(missed_phase(cx, "edges + triangle", (double[]){1.6, -0.65}));
}

static mrf_status ignore_start(void *context, const mrf_notes *notes, const char *const *columns,
                               size_t count) {
    (void)context, (void)notes, (void)columns, (void)count;
    return MRF_OK;
}

static mrf_status add_draw(void *context, const double *row) {
    double *sums = context;
    for (size_t i = 0; i < 3; i++)
        sums[i] += row[2 + i];
    sums[3]++;
    return MRF_OK;
}

/* Three statistics share a parameter, and the last is their curve's. */
TEST(a_curved_model_is_fitted_through_the_one_map) {
    enum { SAMPLES = 20000 };
    mrf_model *model = fixture_model(cx, fixture_network(cx, 5, false), "edges + gwesp", "none");
    REQUIRE(model->statistic_count == 4 && model->structural == 3);
    const mrf_target *conditional = pose(cx, model, "1100100001", "normal(0,1)");
    mrf_target *unconditional;
    REQUIRE_OK(cx, mrf_target_unconditional(cx, conditional, &unconditional));
    enumeration e = enumerate(cx, unconditional);
    const double *seen = e.statistics + 4 * enumeration_state(&e, &conditional->guess);
    double exact[4] = {0}, sums[4] = {0}, theta[3], eta[4], gradient[3];
    mrf_rng rng = mrf_rng_from(3);
    for (int i = 0; i < SAMPLES; i++) {
        mrf_draw_prior(model, &rng, theta);
        mrf_model_eta(model, theta, eta);
        double weight = exp(mrf_dot(eta, seen, 4) - enumeration_weigh(&e, eta));
        for (size_t k = 0; k < 4; k++)
            exact[k] += weight * (k < 3 ? theta[k] : 1);
    }
    mrf_model_gradient(model, theta, seen, gradient);
    for (size_t k = 0; k < 3; k++) {
        double before = mrf_dot(eta, seen, 4);
        theta[k] += 1e-7;
        mrf_model_eta(model, theta, eta);
        CHECK_NEAR((mrf_dot(eta, seen, 4) - before) / 1e-7, gradient[k], 1e-4);
    }
    mrf_notes closing = {0};
    mrf_fit_settings settings = {.tuning.seed = 1, .ess = 4000};
    REQUIRE_OK(cx, mrf_fit(cx, conditional, &settings,
                           &(mrf_output){sums, ignore_start, add_draw, NULL}, NULL, &closing));
    for (size_t k = 0; k < 3; k++)
        CHECK_NEAR(sums[k] / sums[3], exact[k] / exact[3], 0.07);
}
