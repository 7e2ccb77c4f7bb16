/* Each move of the chains, on models that can be enumerated. States come from the prior, weighted
 * to the exact posterior, and take one step. A move that keeps the posterior changes no function's
 * mean; one in detailed balance gives mean zero to every antisymmetric function of the two ends. */
#include "../support/cases.h"
#include "../support/check.h"
#include "../support/enumerate.h"

#include "adapt/setup.h"
#include "adapt/warmup.h"
#include "base/numeric.h"

#include <string.h>

enum { RUNS = 8000, WIDTH = 8, FUNCTIONS = 4 };
static const double limit = 4.5;

typedef struct {
    mrf_settings settings;
    mrf_warmup *warmup;
    enumeration hidden;
    double thetas[RUNS][WIDTH], log_phi[RUNS], log_z[RUNS];
    size_t fields[RUNS];
} sample;

static sample *new_sample(mrf_context *cx, size_t index, const char *const *priors, size_t count) {
    small_case c;
    make_case(cx, index, &c);
    REQUIRE_OK(cx, mrf_set_priors(cx, (mrf_model *)c.target->model, priors, count));
    sample *s = MRF_NEW(cx->arena, sample, 1);
    s->settings = (mrf_settings){.method = MRF_PMCMC, .smc = {3, 4, .path = MRF_TEMPER}};
    REQUIRE_OK(cx, mrf_warmup_new(cx, c.target, &s->settings, &s->warmup));
    while (!s->warmup->done)
        REQUIRE_OK(cx, mrf_warm_up(cx, s->warmup));
    s->hidden = enumerate(cx, c.target);
    enumeration unconditional = enumerate(cx, c.unconditional);
    mrf_rng rng = mrf_rng_from(index);
    for (size_t run = 0; run < RUNS; run++) {
        REQUIRE_OK(cx, mrf_draw_admitted(cx, c.target->model, &rng, s->thetas[run]));
        mrf_target_eta(c.target, s->thetas[run], c.eta);
        s->log_z[run] = enumeration_weigh(&unconditional, c.eta);
        s->log_phi[run] = enumeration_weigh(&s->hidden, c.eta);
        s->fields[run] = enumeration_draw(&s->hidden, &rng);
    }
    return s;
}

/* Only the joint move: no sweeps of the hidden field, and short bridges, which err the most. */
static mrf_tuned joint_move(const sample *s, mrf_method method) {
    mrf_tuned tuned = s->warmup->tuned;
    tuned.method = method;
    tuned.latent_sweeps = 0;
    tuned.proposal.variance = 0.2;
    tuned.auxiliary.sweeps = 30;
    tuned.of_auxiliary.most = tuned.of_hidden.most = 4;
    tuned.of_auxiliary.variance = tuned.of_hidden.variance = 0.5;
    tuned.of_hidden.sweeps = tuned.of_auxiliary.sweeps;
    return tuned;
}

/* An estimate that a chain carries weighs its state, in place of the exact value. */
static double log_weight(const sample *s, const mrf_tuned *tuned, const mrf_state *state,
                         size_t run) {
    return (tuned->method == MRF_PMCMC ? state->log_phi : s->log_phi[run]) +
           (tuned->method == MRF_SAVM ? state->log_z_ratio : -s->log_z[run]);
}

/* The greatest of the standardised means. */
static double imbalance(mrf_context *cx, sample *s, const mrf_tuned *tuned, bool reversible) {
    size_t d = tuned->conditional->model->dimension, moves = 0;
    mrf_stepper *stepper = mrf_stepper_new(cx->arena, tuned);
    mrf_state state = mrf_state_new(cx->arena, tuned->conditional);
    double sums[WIDTH][FUNCTIONS] = {0}, squares[WIDTH][FUNCTIONS] = {0}, worst = 0;
    for (size_t run = 0; run < RUNS; run++) {
        mrf_offer offer;
        memcpy(state.theta, s->thetas[run], d * sizeof(double));
        mrf_field_copy(tuned->conditional->model->space, &state.field,
                       enumeration_field(&s->hidden, s->fields[run]));
        mrf_chain_begin(stepper, &state, 2 * run);
        double weight = exp(log_weight(s, tuned, &state, run)), before = state.statistics[0];
        mrf_chain_step(stepper, &state, 2 * run + 1, &offer);
        moves += offer.accepted;
        for (size_t i = 0; i < d; i++) {
            double a = s->thetas[run][i], b = state.theta[i], after = state.statistics[0];
            double values[FUNCTIONS] = {b - a, b * b - a * a, b * after - a * before,
                                        reversible * (b * before - a * after)};
            for (size_t k = 0; k < FUNCTIONS; k++) {
                sums[i][k] += weight * values[k];
                squares[i][k] += weight * weight * values[k] * values[k];
            }
        }
    }
    CHECK(moves > RUNS / 50);
    for (size_t i = 0; i < d * FUNCTIONS; i++)
        worst = fmax(worst, fabs(sums[i / FUNCTIONS][i % FUNCTIONS]) /
                                sqrt(squares[i / FUNCTIONS][i % FUNCTIONS] + 1e-300));
    return worst;
}

static void check_joint_moves(mrf_context *cx, sample *s) {
    for (mrf_method method = MRF_EXCHANGE; method <= MRF_PMCMC; method++) {
        check_about("method %d", (int)method);
        mrf_tuned tuned = joint_move(s, method);
        CHECK(imbalance(cx, s, &tuned, true) < limit);
    }
    mrf_tuned biased = joint_move(s, MRF_EXCHANGE);
    biased.auxiliary = (mrf_draw_plan){.kernel = &mrf_gibbs_kernel};
    biased.of_auxiliary.most = 0;
    check_about("auxiliary draws that never leave the data");
    CHECK(imbalance(cx, s, &biased, true) > limit);
}

/* Particle MCMC draws no noise given the field, so each proposal stands alone there. */
static void check_proposals(mrf_context *cx, sample *s) {
    static const double shares[][2] = {{0, 0}, {1, 0}, {0, 1}};
    for (size_t k = 0; k < MRF_COUNT(shares); k++) {
        check_about("proposal %zu", k);
        mrf_tuned tuned = joint_move(s, MRF_PMCMC);
        tuned.proposal.variance = 0;
        tuned.proposal.walk = shares[k][0];
        tuned.proposal.refresh = shares[k][1];
        CHECK(imbalance(cx, s, &tuned, true) < limit);
    }
}

TEST(each_move_on_a_noisy_grid_is_in_detailed_balance) {
    const char *priors[] = {"coupling=uniform(0,1)", "field=normal(0,0.5)",
                            "fidelity=uniform(0,1.2)"};
    sample *s = new_sample(cx, 6, priors, MRF_COUNT(priors));
    check_joint_moves(cx, s);
    check_proposals(cx, s);
}

TEST(so_it_is_on_a_noisy_network) {
    const char *priors[] = {"normal(0,0.5)", "fidelity=uniform(0,1.2)"};
    check_joint_moves(cx, new_sample(cx, 13, priors, MRF_COUNT(priors)));
}

TEST(a_whole_iteration_keeps_the_posterior_where_the_noise_follows_by_regression) {
    const char *priors[] = {"coupling=uniform(0,1)", "mean=normal(5,2)", "sd=uniform(1.5,4)"};
    sample *s = new_sample(cx, 10, priors, MRF_COUNT(priors));
    mrf_tuned tuned = joint_move(s, MRF_PMCMC);
    mrf_mixture *m = &tuned.proposal.mixture;
    for (size_t i = 1; i < m->dimension; i++) /* a regression far from the truth */
        m->covariance[i] = m->covariance[i * m->dimension] =
            0.3 * sqrt(m->covariance[0] * m->covariance[i * (m->dimension + 1)]);
    mrf_mixture_unite(m);
    tuned.proposal.drawn = 1;
    tuned.proposal.variance = tuned.proposal.prior = tuned.proposal.refresh = 0;
    CHECK(imbalance(cx, s, &tuned, true) < limit);
    tuned.method = MRF_EXCHANGE;
    tuned.latent_sweeps = 2;
    CHECK(imbalance(cx, s, &tuned, false) < limit);
}

TEST(a_path_is_the_same_both_ways) {
    const char *priors[] = {"normal(0,0.5)", "fidelity=uniform(0,1.2)"};
    sample *s = new_sample(cx, 13, priors, MRF_COUNT(priors));
    mrf_tuned tuned = joint_move(s, MRF_EXCHANGE);
    tuned.of_hidden.most = 50;
    for (size_t run = 0; run < 100; run++) {
        mrf_path there, back;
        size_t bridges =
            mrf_plan_bridges(&tuned.of_hidden, s->thetas[run], s->thetas[run + 1], &there);
        CHECK(bridges ==
              mrf_plan_bridges(&tuned.of_hidden, s->thetas[run + 1], s->thetas[run], &back));
        for (size_t step = 0; step <= bridges + 1; step++) {
            double a[WIDTH], b[WIDTH];
            mrf_path_theta(&there, step, bridges + 1, a);
            mrf_path_theta(&back, bridges + 1 - step, bridges + 1, b);
            CHECK(a[0] == b[0] && a[1] == b[1] && a[2] == b[2]);
        }
    }
}
