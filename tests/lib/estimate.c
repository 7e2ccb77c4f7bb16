/* The estimate of log Z and its parts, against exact sums, with no chain for theta. */
#include "../support/check.h"
#include "../support/enumerate.h"
#include "../support/fixtures.h"

#include "base/numeric.h"
#include "infer/estimate/design.h"

#include <gsl/gsl_randist.h>
#include <gsl/gsl_statistics_double.h>
#include <string.h>

enum { LENGTH = 64, DRAWS = 256 };

TEST(states_sum_and_choose_by_their_tilted_weights) {
    enum { COUNT = 100, CHOICES = 20000 };
    const double tilt[] = {0.7, -1.5};
    double exact[COUNT], shares[COUNT], counts[COUNT] = {0}, overlap;
    mrf_states states = mrf_states_new(cx->arena, COUNT, 2);
    mrf_rng rng = mrf_rng_from(1);
    for (size_t i = 0; i < COUNT; i++) {
        states.points[2 * i] = mrf_normal(&rng);
        states.points[2 * i + 1] = mrf_normal(&rng);
        states.log_weights[i] = i == 5 ? -INFINITY : 300 + (double)i / 20;
        states.visits[i] = 2;
        exact[i] = states.log_weights[i] + mrf_dot(tilt, states.points + 2 * i, 2);
    }
    mrf_states_pack(&states);
    CHECK_NEAR(mrf_states_log_sum(&states, tilt, &overlap), mrf_normalise_logs(exact, COUNT), 1e-3);
    CHECK_NEAR(overlap, 2 / mrf_dot(exact, exact, COUNT), 0.02);
    mrf_states_shares(&states, tilt, shares);
    for (size_t i = 0; i < COUNT; i++)
        CHECK_NEAR(shares[i], exact[i], 1e-4);
    for (int i = 0; i < CHOICES; i++)
        counts[mrf_states_choose(&states, tilt, &rng)]++;
    CHECK(counts[5] == 0 && misfit(counts, exact, COUNT) < 4.5);
}

/* Two normal phases 12 sds apart, of which the second has a twentieth of the weight. The first two
 * runs never leave their phases, and the rest are exact draws in windows. */
static double second_phase(mrf_context *cx, size_t runs) {
    enum { ROWS = 400 };
    mrf_tilted_runs in = {runs,
                          ROWS,
                          1,
                          MRF_NEW(cx->arena, double, runs *ROWS),
                          MRF_NEW(cx->arena, double, runs),
                          MRF_NEW(cx->arena, double, runs),
                          MRF_NEW(cx->arena, mrf_window, runs)};
    mrf_rng rng = mrf_rng_from(2);
    for (size_t k = 0; k < runs; k++) {
        double centre = -1 + 0.25 * (double)k, width = 0.25, precision = 1 + 1 / (width * width);
        double odds =
            0.05 / 0.95 * exp((centre * centre - pow(centre - 12, 2)) / 2 / (1 + width * width));
        in.worth[k] = 1;
        in.windows[k] = (mrf_window){centre, k < 2 ? INFINITY : width};
        for (size_t i = 0; i < ROWS; i++) {
            double phase = 12 * (mrf_uniform(&rng) * (1 + odds) > 1), noise = mrf_normal(&rng);
            in.rows[k * ROWS + i] =
                k < 2 ? 12 * (double)k + noise
                      : (phase + centre / (width * width)) / precision + noise / sqrt(precision);
        }
    }
    mrf_reweighting r;
    REQUIRE(mrf_reweight(cx->arena, in, &r));
    double share = 0;
    mrf_normalise_logs(r.states.log_weights, r.states.count);
    for (size_t i = 0; i < r.states.count; i++)
        share += r.states.points[i] > 6 ? r.states.log_weights[i] : 0;
    return share;
}

TEST(windows_weigh_two_phases_and_runs_that_stay_in_one_do_not) {
    CHECK_NEAR(log(second_phase(cx, 58)), log(0.05), 1);
    CHECK(second_phase(cx, 2) == 0);
}

/* Runs of independent rows, in which the statistics mix a rare count, a common one and a normal. */
static const double mixing[3][3] = {{1, 1, 0}, {0, 2, 1}, {1, -1, 3}};

static void source_tilts(const double *eta, double *tilts) {
    for (size_t j = 0; j < 3; j++)
        tilts[j] = eta[0] * mixing[0][j] + eta[1] * mixing[1][j] + eta[2] * mixing[2][j];
}

static double mixed_log_z(const double *eta) {
    double tilts[3];
    source_tilts(eta, tilts);
    return expm1(tilts[0]) + 30 * expm1(tilts[1]) + tilts[2] * tilts[2] / 2;
}

/* From the posterior, where one rare tie was seen. */
static void mixed_eta(mrf_rng *rng, double *eta) {
    gsl_rng gsl = mrf_as_gsl(rng);
    double rare = log(gsl_ran_gamma(&gsl, 1, 1)), common = mrf_normal(rng) / sqrt(30),
           normal = mrf_normal(rng);
    eta[2] = (2 * normal + rare - common) / 8;
    eta[0] = rare - eta[2];
    eta[1] = normal - 3 * eta[2];
}

static mrf_target *unconditional(mrf_context *cx, uint32_t nodes, const char *formula) {
    mrf_target *target;
    const mrf_model *model = fixture_model(cx, fixture_network(cx, nodes, false), formula, "none");
    REQUIRE_OK(cx, mrf_target_new(cx, model, NULL, 0, &target));
    return target;
}

static mrf_bank *mixed_bank(mrf_context *cx, const mrf_target *target, size_t runs, mrf_rng *rng) {
    mrf_bank *bank = MRF_NEW(cx->arena, mrf_bank, 1);
    gsl_rng gsl = mrf_as_gsl(rng);
    bank->target = target;
    bank->length = LENGTH;
    for (; bank->count < runs; bank->count++) {
        mrf_run *run = &bank->runs[bank->count];
        double tilts[3];
        *run = (mrf_run){.eta = MRF_NEW(cx->arena, double, 3),
                         .rows = MRF_NEW(cx->arena, double, 3 * LENGTH)};
        mixed_eta(rng, run->eta);
        source_tilts(run->eta, tilts);
        for (size_t i = 0; i < LENGTH; i++) {
            double sources[] = {gsl_ran_poisson(&gsl, exp(tilts[0])),
                                gsl_ran_poisson(&gsl, 30 * exp(tilts[1])),
                                tilts[2] + mrf_normal(rng)};
            for (size_t s = 0; s < 3; s++)
                run->rows[3 * i + s] = mrf_dot(mixing[s], sources, 3);
        }
    }
    return bank;
}

static double error_at(const mrf_log_z *log_z, const double *eta, double exact) {
    return mrf_log_z_at(log_z, eta, &(double){0}) - exact;
}

TEST(components_follow_a_rare_count_that_is_not_one_of_the_statistics) {
    mrf_rng rng = mrf_rng_from(3);
    mrf_log_z_fit fit;
    const mrf_bank *bank = mixed_bank(cx, unconditional(cx, 5, "edges + kstar(2:3)"), 100, &rng);
    REQUIRE(mrf_fit_log_z(cx->arena, bank, MRF_ONE_PHASE, 0, &fit));
    double errors[DRAWS], eta[3], strain;
    for (size_t i = 0; i < DRAWS; i++) {
        mixed_eta(&rng, eta);
        errors[i] = error_at(&fit.log_z, eta, mixed_log_z(eta));
    }
    CHECK(gsl_stats_sd(errors, 1, DRAWS) < 0.08);
    mrf_log_z_at(&fit.log_z, (double[]){0, 0, 0}, &strain);
    CHECK(strain == 0);
    mrf_log_z_at(&fit.log_z, (double[]){0, 20, 0}, &strain);
    CHECK(strain > 1);
}

/* The real error in a mean is the covariance of that parameter with the error in log Z. */
static double error_in_mean(const double *errors, const double *parameter, size_t stride) {
    return gsl_stats_covariance(errors, 1, parameter, stride, DRAWS) /
           gsl_stats_sd(parameter, stride, DRAWS);
}

TEST(the_error_that_is_measured_is_the_error_that_is_made) {
    enum { BANKS = 40 };
    const mrf_target *target = unconditional(cx, 5, "edges + kstar(2:3)");
    mrf_rng rng = mrf_rng_from(4);
    double thetas[DRAWS][3], made = 0, measured = 0, misfits = 0;
    for (size_t i = 0; i < DRAWS; i++)
        mixed_eta(&rng, thetas[i]);
    for (int trial = 0; trial < BANKS; trial++) {
        mrf_log_z_fit fit;
        double errors[DRAWS], by_run[MRF_MAX_RUNS];
        REQUIRE(mrf_fit_log_z(cx->arena, mixed_bank(cx, target, 30, &rng), MRF_ONE_PHASE, 0, &fit));
        for (size_t i = 0; i < DRAWS; i++)
            errors[i] = error_at(&fit.log_z, thetas[i], mixed_log_z(thetas[i]));
        made += pow(error_in_mean(errors, *thetas, 3), 2);
        mrf_log_z_error error = mrf_measure_error(cx->arena, &fit, *thetas, DRAWS, by_run);
        measured += error.noise * error.noise;
        misfits += error.misfit / BANKS;
    }
    CHECK_NEAR(log(made / measured) / 2, 0, log(1.5));
    CHECK(misfits < 0.01);
}

/* On 6 nodes, these values of theta lie along the line where the empty and the complete network
 * have the same weight, and a chain seldom passes from one to the other. */
typedef struct {
    enumeration exact;
    double thetas[DRAWS][2];
    mrf_starts starts;
    mrf_design design;
} two_phases;

static two_phases *pose_two_phases(mrf_context *cx) {
    two_phases *p = MRF_NEW(cx->arena, two_phases, 1);
    mrf_target *target = unconditional(cx, 6, "edges + kstar(2)");
    mrf_rng rng = mrf_rng_from(5);
    p->exact = enumerate(cx, target);
    for (size_t i = 0; i < DRAWS; i++) {
        p->thetas[i][1] = 1 + 0.02 * mrf_normal(&rng);
        p->thetas[i][0] = -4 * p->thetas[i][1] + 0.1 * mrf_normal(&rng);
    }
    p->design = (mrf_design){
        .run = {mrf_machine_new(cx), target, &mrf_gibbs_kernel, LENGTH, 8, LENGTH, 2, INFINITY},
        .reach = MRF_PHASES,
        .runs = 96,
        .covering = 96,
        .starts = &p->starts,
        .thetas = *p->thetas,
        .theta_count = DRAWS,
        .order = 7,
        .high = 15,
        .most = 1e5};
    return p;
}

/* A block that did not grow would have an error of 0.07. */
TEST(a_block_grows_until_both_phases_are_counted_to_its_tolerance) {
    enum { BLOCKS = 8 };
    const double tolerance = 0.02;
    two_phases *p = pose_two_phases(cx);
    double exact[DRAWS], errors[DRAWS], made = 0;
    for (size_t i = 0; i < DRAWS; i++)
        exact[i] = enumeration_weigh(&p->exact, p->thetas[i]);
    for (uint64_t key = 0; key < BLOCKS; key++) {
        mrf_block block = mrf_block_new(cx->arena, &p->design, tolerance, key);
        for (size_t i = 0; i < DRAWS; i++)
            errors[i] = error_at(&block.log_z, p->thetas[i], exact[i]);
        CHECK(block.error.noise <= tolerance);
        made += pow(error_in_mean(errors, *p->thetas, 2), 2) / BLOCKS;
    }
    CHECK(sqrt(made) < 2 * tolerance);
}

TEST(starts_lie_in_each_phase_with_its_probability) {
    enum { CHOICES = 4000 };
    two_phases *p = pose_two_phases(cx);
    mrf_bank *bank = MRF_NEW(cx->arena, mrf_bank, 1);
    bank->target = p->design.run.target;
    bank->length = LENGTH;
    p->design.run.spacing = 128; /* which leaves the bank's own error at 0.02 */
    for (; bank->count < p->design.runs; bank->count++) {
        double theta[2];
        mrf_run_plan plan = mrf_plan_run(&p->design, bank->count, 2, theta);
        bank->runs[bank->count] = mrf_simulate_run(cx->arena, &p->design.run, &plan);
    }
    mrf_log_z_fit fit;
    mrf_rng rng = mrf_rng_from(6);
    REQUIRE(mrf_fit_log_z(cx->arena, bank, MRF_PHASES, 7, &fit));
    mrf_starts starts = mrf_starts_new(cx->arena, &fit, *p->thetas, DRAWS, 40, &rng);
    for (int step = -2; step <= 2; step++) {
        double eta[] = {-4 + 0.08 * step, 1}, exact = 0, found = 0;
        enumeration_weigh(&p->exact, eta);
        for (size_t state = 0; state < p->exact.states; state++)
            exact += p->exact.statistics[2 * state] > 7 ? p->exact.probability[state] : 0;
        for (int i = 0; i < CHOICES; i++)
            found +=
                mrf_starts_field(&starts, mrf_starts_choose(&starts, eta, &rng))->ties.count > 7;
        check_about("edges %g", eta[0]);
        CHECK_NEAR(found / CHOICES, exact, 0.08);
    }
}
