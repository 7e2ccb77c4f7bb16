#include "../support/cases.h"
#include "../support/check.h"
#include "../support/enumerate.h"

#include "adapt/particles.h"
#include "base/numeric.h"
#include "kernel/batch/replicas.h"

#include <gsl/gsl_statistics_double.h>

static const double limit = 4.5;

static double standardised(const double *values, size_t count, double expected) {
    double error = gsl_stats_sd(values, 1, count) / sqrt((double)count);
    return (gsl_stats_mean(values, 1, count) - expected) / (error + 1e-9);
}

/* Over many runs, the estimate over the truth has mean 1. So weighted, a particle picked by its
 * weight has the exact mean of each statistic. Returns how far the mean log is from the truth's. */
static double check_plan(mrf_context *cx, const small_case *c, mrf_smc_plan plan, size_t runs) {
    if (!c->target->reported) /* as the tools guess it; tempering starts no denser than this */
        ((mrf_target *)c->target)->typical_ties = c->target->free_sites / 2;
    enumeration e = enumerate(cx, c->target);
    double log_sum = enumeration_weigh(&e, c->eta), mean = 0, predicted;
    for (size_t state = 0; state < e.states; state++)
        mean += e.probability[state] * e.statistics[state * c->target->size];
    mrf_smc_request request = {
        mrf_machine_new(cx), mrf_pilot_new(cx->arena, c->target, 4), c->theta, 1, 1, 1, 1e9, 1, 0};
    REQUIRE_OK(cx, mrf_plan_smc(cx, &request, &plan, &predicted));
    mrf_smc *smc = mrf_smc_new(cx->arena, request.machine, c->target, &plan);
    double *ratios = MRF_NEW(cx->arena, double, 3 * runs), *gaps = ratios + runs,
           *logs = gaps + runs;
    mrf_rng rng = mrf_rng_from(5);
    for (size_t run = 0; run < runs; run++) {
        ratios[run] = exp(logs[run] = mrf_smc_run(smc, c->theta, run) - log_sum);
        mrf_smc_particle(smc, mrf_choose(&rng, mrf_smc_weights(smc), plan.particles, 1), &e.field);
        size_t state = enumeration_state(&e, &e.field);
        CHECK(e.probability[state] > 0 || ratios[run] == 0); /* no particle kept to the walls */
        gaps[run] = ratios[run] * (e.statistics[state * c->target->size] - mean);
    }
    CHECK_NEAR(standardised(ratios, runs, 1), 0, limit);
    CHECK_NEAR(standardised(gaps, runs, 0), 0, limit);
    return standardised(logs, runs, 0);
}

TEST(every_path_is_unbiased_with_few_particles) {
    const mrf_smc_plan plans[] = {{.path = MRF_HOT, .particles = 5},
                                  {.path = MRF_HOT, .particles = 5, .targets = 3},
                                  {.path = MRF_TEMPER, .particles = 4, .targets = 6},
                                  {.path = MRF_IMPORTANCE, .particles = 16}};
    small_case c;
    for (size_t i = 0; make_case(cx, i, &c); i++)
        for (size_t k = 0; k < MRF_COUNT(plans); k++) {
            check_about("%s, plan %zu", c.name, k);
            if (mrf_check_smc(cx, c.target, &plans[k]) == MRF_OK)
                check_plan(cx, &c, plans[k], 1500);
        }
}

TEST(so_it_is_with_particles_in_several_groups) {
    small_case c;
    for (size_t i = 0; make_case(cx, i, &c); i += 2) {
        size_t particles = mrf_can_slice(c.target) ? 600 : 70;
        check_about("%s", c.name);
        check_plan(cx, &c, (mrf_smc_plan){particles, 5, .path = MRF_TEMPER, .uniform_start = true},
                   200);
        if (!mrf_pairwise_lacks(c.target))
            check_plan(cx, &c, (mrf_smc_plan){.path = MRF_HOT, .particles = particles}, 200);
    }
}

TEST(that_test_sees_the_bias_of_the_mean_log) {
    small_case c;
    make_case(cx, 0, &c);
    CHECK(check_plan(cx, &c, (mrf_smc_plan){.path = MRF_HOT, .particles = 2}, 1500) < -limit);
}

TEST(stratified_resampling_keeps_each_count_near_its_share) {
    const double weights[] = {0, 0.5, 0, 0.125, 0.375, 0, 0, 0};
    uint32_t ancestors[MRF_COUNT(weights)];
    mrf_rng rng = mrf_rng_from(1);
    mrf_stratify(weights, MRF_COUNT(weights), MRF_COUNT(weights), &rng, ancestors);
    const uint32_t expected[] = {1, 1, 1, 1, 3, 4, 4, 4};
    for (size_t i = 0; i < MRF_COUNT(weights); i++)
        CHECK(ancestors[i] == expected[i]);
}

TEST(stratified_resampling_gives_each_point_to_the_particle_under_it) {
    enum { MOST = 3000 };
    static const size_t sizes[] = {1, 7, 1024, 1025, MOST};
    static double weights[MOST], below[MOST + 1];
    static uint32_t ancestors[MOST];
    mrf_rng rng = mrf_rng_from(1);
    for (size_t k = 0, n = MRF_COUNT(sizes); k < n * n; k++) {
        size_t count = sizes[k / n], drawn = sizes[k % n], wrong = 0;
        check_about("%zu of %zu", drawn, count);
        for (size_t i = 0; i < count; i++) {
            weights[i] = i % 3 == 1 ? 0 : pow(mrf_uniform(&rng), -2);
            below[i + 1] = below[i] + weights[i];
        }
        mrf_rng same = rng;
        mrf_stratify(weights, count, drawn, &rng, ancestors);
        for (size_t i = 0; i < drawn; i++) {
            double point = ((double)i + mrf_uniform(&same)) * below[count] / (double)drawn;
            wrong += point < below[ancestors[i]] || point > below[ancestors[i] + 1];
        }
        CHECK(wrong == 0);
    }
}

TEST(each_replica_follows_its_own_theta) {
    enum { FIELDS = 500, KINDS = 3 };
    static const double thetas[KINDS][2] = {{0.5, -0.2}, {-0.3, 0.4}, {0, 0}};
    small_case c;
    make_case(cx, 1, &c);
    enumeration e = enumerate(cx, c.unconditional);
    mrf_replicas *replicas = mrf_replicas_new(cx->arena, mrf_machine_new(cx), c.unconditional);
    size_t d = c.unconditional->model->dimension;
    double *each = MRF_NEW(cx->arena, double, FIELDS *d);
    double *counts = MRF_NEW(cx->arena, double, KINDS *e.states);
    for (size_t i = 0; i < 2 * FIELDS; i++)
        each[i / 2 * d + i % 2] = thetas[i / 2 % KINDS][i % 2];
    mrf_rng rng = mrf_rng_from(2);
    for (int run = 0; run < 100; run++) {
        mrf_replicas_run(replicas, &c.unconditional->guess, each, FIELDS, 60, &rng);
        for (size_t i = 0; i < FIELDS; i++) {
            mrf_replicas_save(replicas, i, &e.field);
            counts[i % KINDS * e.states + enumeration_state(&e, &e.field)]++;
        }
    }
    for (size_t k = 0; k < KINDS; k++) {
        enumeration_weigh(&e, thetas[k]);
        CHECK(misfit(counts + k * e.states, e.probability, e.states) < limit);
        CHECK(misfit(counts + (k + 1) % KINDS * e.states, e.probability, e.states) > limit);
    }
}
