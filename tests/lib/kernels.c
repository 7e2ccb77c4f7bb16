#include "../support/cases.h"
#include "../support/check.h"
#include "../support/enumerate.h"
#include "../support/fixtures.h"

#include "base/numeric.h"
#include "base/text.h"
#include "kernel/common/independent.h"
#include "kernel/common/vector_code.h"
#include "kernel/grid/samplers.h"
#include "kernel/kernel.h"
#include "kernel/network/samplers.h"
#include "model/build/build.h"

#include <stdio.h>
#include <string.h>

/* Some 200 misfits are judged, each close to a standard normal for a right kernel. */
static const double limit = 4.5;

static mrf_sampler *start(mrf_context *cx, const mrf_kernel *kernel, const mrf_target *target,
                          const double *eta) {
    mrf_sampler *sampler = kernel->create(cx->arena, mrf_machine_new(cx), target);
    REQUIRE(sampler);
    sampler->set_eta(sampler, eta);
    sampler->load(sampler, &target->guess);
    return sampler;
}

/* Independent runs, from the guess or from exact draws. */
static double misfit_after(mrf_context *cx, enumeration *e, mrf_sampler *sampler, size_t sweeps,
                           bool from_guess, size_t runs) {
    double *counts = MRF_NEW(cx->arena, double, e->states), statistics[64];
    mrf_field field = mrf_field_new(cx->arena, e->target->model->space);
    mrf_rng rng = mrf_rng_from(e->states + sweeps);
    for (size_t run = 0; run < runs; run++) {
        sampler->load(sampler, from_guess ? &e->target->guess
                                          : enumeration_field(e, enumeration_draw(e, &rng)));
        sampler->sweep(sampler, &rng, sweeps, run % 2);
        sampler->save(sampler, &field);
        size_t state = enumeration_state(e, &field);
        counts[state]++;
        sampler->measure(sampler, statistics);
        for (size_t i = 0; i < e->target->size; i++)
            CHECK_NEAR(statistics[i], e->statistics[state * e->target->size + i], 1e-9);
    }
    return misfit(counts, e->probability, e->states);
}

TEST(every_kernel_reaches_and_keeps_the_exact_distribution) {
    small_case c;
    for (size_t i = 0; make_case(cx, i, &c); i++) {
        enumeration e = enumerate(cx, c.target);
        enumeration_weigh(&e, c.eta);
        for (const mrf_kernel *const *k = mrf_kernels; *k; k++) {
            bool slow = *k == &mrf_anneal_kernel;
            if ((*k)->lacks(c.target) || ((*k)->exact && c.theta[0] < 0) ||
                (slow && e.states > 1024))
                continue;
            check_about("%s, %s", c.name, (*k)->name);
            mrf_sampler *sampler = start(cx, *k, c.target, c.eta);
            CHECK(misfit_after(cx, &e, sampler, 1, false, TRIALS_OF(slow ? 10000 : 30000)) < limit);
            CHECK(misfit_after(cx, &e, sampler, slow ? 2 : (c.target->model->has_walls ? 200 : 60),
                               true, TRIALS_OF(3000)) < limit);
        }
    }
}

/* At an eta of zero each allowed network is as likely as any other, and there are few. */
TEST(a_constrained_kernel_reaches_every_allowed_network_and_no_other) {
    small_case c;
    for (size_t i = 0; make_case(cx, i, &c); i++) {
        const mrf_model *model = c.target->model;
        if (!model->has_walls && !model->is_restricted)
            continue;
        check_about("%s", c.name);
        mrf_scale_eta(model, 0, c.eta);
        enumeration e = enumerate(cx, c.target);
        enumeration_weigh(&e, c.eta);
        mrf_sampler *sampler = start(cx, mrf_local_kernel(c.target), c.target, c.eta);
        bool *reached = MRF_NEW(cx->arena, bool, e.states);
        mrf_rng rng = mrf_rng_from(i);
        for (int sweep = 0; sweep < 40000; sweep++) {
            sampler->sweep(sampler, &rng, 1, false);
            sampler->save(sampler, &e.field);
            reached[enumeration_state(&e, &e.field)] = true;
        }
        size_t allowed = 0;
        for (size_t state = 0; state < e.states; state++) {
            allowed += e.probability[state] > 0;
            check_about("%s, network %zu", c.name, state);
            CHECK(reached[state] == (e.probability[state] > 0));
        }
        CHECK(allowed > 1 && allowed < e.states);
    }
}

/* From the complete network, which holds for tens of sweeps and then melts. */
TEST(skipping_idle_sweeps_changes_no_distribution) {
    enum { RUNS = TRIALS_OF(20000), SWEEPS = 60 };
    mrf_target *target = NULL;
    const mrf_model *model =
        fixture_model(cx, fixture_network(cx, 6, false), "edges + kstar(2)", "none");
    REQUIRE_OK(cx, mrf_target_new(cx, model, NULL, 0, &target));
    for (mrf_dyad dyad = 0; (dyad = mrf_following(&model->support, dyad));)
        mrf_ties_add(&target->guess.ties, dyad);
    mrf_sampler *sampler = start(cx, &mrf_degree_gibbs, target, (double[]){-16, 2.65});
    mrf_rng rng = mrf_rng_from(1);
    double melted[2] = {0}, gaps[2] = {0}, statistics[2];
    for (size_t run = 0; run < 2 * (size_t)RUNS; run++) {
        size_t at_once = run % 2 ? SWEEPS : 1;
        sampler->load(sampler, &target->guess);
        for (size_t done = 0; done < SWEEPS; done += at_once)
            sampler->sweep(sampler, &rng, at_once, run % 4 < 2);
        sampler->measure(sampler, statistics);
        melted[run % 2] += statistics[0] < 7;
        gaps[run % 2] += statistics[0] == 14;
    }
    CHECK(melted[0] > RUNS / 50.0 && melted[0] < RUNS * 0.9);
    CHECK_NEAR(melted[1], melted[0], limit * sqrt(2 * melted[0]));
    CHECK_NEAR(gaps[1], gaps[0], limit * sqrt(2 * gaps[0]));
}

TEST(that_test_sees_a_slightly_wrong_kernel) {
    small_case c;
    make_case(cx, 0, &c);
    enumeration e = enumerate(cx, c.target);
    enumeration_weigh(&e, c.eta);
    mrf_sampler *sampler = start(cx, &mrf_gibbs_kernel, c.target, (double[]){1.1 * c.eta[0]});
    CHECK(misfit_after(cx, &e, sampler, 1, false, 30000) > limit);
}

/* Pairs of states, a sweep apart, must be as common as their reversals are backwards. */
static double asymmetry(mrf_context *cx, enumeration *e, mrf_sampler *sampler, bool reversed) {
    enum { CELLS = 16, RUNS = TRIALS_OF(8000) };
    double flow[2][CELLS][CELLS] = {0}, sum = 0, cells = 0;
    mrf_field field = mrf_field_new(cx->arena, e->target->model->space);
    mrf_rng rng = mrf_rng_from(7);
    size_t coarse = (e->states + 3) / 4;
    for (size_t run = 0; run < 2 * RUNS; run++) {
        size_t from = enumeration_draw(e, &rng);
        sampler->load(sampler, enumeration_field(e, from));
        sampler->sweep(sampler, &rng, 1, reversed && run % 2);
        sampler->save(sampler, &field);
        size_t to = enumeration_state(e, &field);
        flow[run % 2][from % 4 + from / coarse * 4][to % 4 + to / coarse * 4]++;
    }
    for (size_t a = 0; a < CELLS; a++)
        for (size_t b = 0; b < CELLS; b++) {
            double there = flow[0][a][b], back = flow[1][b][a];
            if (there + back >= 10)
                sum += (there - back) * (there - back) / (there + back), cells++;
        }
    return (sum - cells) / sqrt(2 * cells);
}

TEST(a_sweep_backwards_reverses_a_sweep_forwards) {
    small_case c;
    for (size_t i = 0; make_case(cx, i, &c); i++) {
        enumeration e = enumerate(cx, c.target);
        enumeration_weigh(&e, c.eta);
        for (const mrf_kernel *const *k = mrf_kernels; *k; k++) {
            if ((*k)->lacks(c.target) || (*k)->exact)
                continue;
            check_about("%s, %s", c.name, (*k)->name);
            CHECK(asymmetry(cx, &e, start(cx, *k, c.target, c.eta), true) < limit);
        }
        if (i == 0) /* and a sweep forwards does not reverse itself */
            CHECK(asymmetry(cx, &e, start(cx, &mrf_gibbs_kernel, c.target, c.eta), false) > limit);
    }
}

TEST(independent_sites_are_summed_and_drawn_exactly) {
    small_case c;
    for (size_t i = 0; make_case(cx, i, &c); i++) {
        check_about("%s", c.name);
        const mrf_model *model = c.target->model;
        for (size_t s = 0; s < model->statistic_count; s++)
            c.eta[s] *= model->statistics[s].part->binning->independent;
        enumeration e = enumerate(cx, c.target);
        mrf_independent *independent = mrf_independent_new(cx->arena, c.target);
        CHECK_NEAR(mrf_independent_set_eta(independent, c.eta), enumeration_weigh(&e, c.eta), 1e-9);
        double *counts = MRF_NEW(cx->arena, double, e.states);
        mrf_rng rng = mrf_rng_from(i);
        for (int draw = 0; draw < 20000; draw++) {
            mrf_independent_draw(independent, &rng, &e.field);
            counts[enumeration_state(&e, &e.field)]++;
        }
        CHECK(misfit(counts, e.probability, e.states) < limit);
    }
}

static const mrf_target *large_target(mrf_context *cx, size_t variant, uint32_t rows,
                                      uint32_t columns) {
    mrf_space *space = fixture_grid(cx, rows, columns);
    mrf_data data = mrf_data_new(cx->arena, space);
    space->periodic = variant & 1;
    space->neighbours = variant & 2 ? 8 : 4;
    space->outside = MRF_NEW(cx->arena, uint8_t, mrf_sites(space));
    mrf_rng rng = mrf_rng_from(variant);
    for (size_t i = 0; i < mrf_sites(space); i++) {
        space->outside[i] = mrf_below(&rng, 20) == 0;
        data.values[i] = mrf_below(&rng, 10) ? (double)mrf_toss(&rng) : NAN;
    }
    mrf_target *target = NULL;
    REQUIRE_OK(cx, mrf_target_new(cx, fixture_model(cx, space, "ising + field", "flip"), &data, 1,
                                  &target));
    return target;
}

static double mean_statistic(mrf_context *cx, const mrf_kernel *kernel, const mrf_target *target,
                             const double *eta, size_t sweeps, int draws, double *error) {
    mrf_sampler *sampler = start(cx, kernel, target, eta);
    mrf_rng rng = mrf_rng_from(1);
    double statistics[64], sum = 0, squares = 0;
    for (int draw = 0; draw < draws; draw++) {
        sampler->sweep(sampler, &rng, sweeps, false);
        sampler->measure(sampler, statistics);
        sum += statistics[0];
        squares += statistics[0] * statistics[0];
    }
    *error = sqrt((squares - sum * sum / draws) / draws / draws);
    return sum / draws;
}

static void check_agrees_with_plain(mrf_context *cx, const mrf_target *target, size_t sweeps,
                                    int draws) {
    double eta[8], errors[2];
    mrf_target_eta(target, (double[]){0.12, 0.05, 0.5}, eta);
    double fast = mean_statistic(cx, &mrf_gibbs_kernel, target, eta, sweeps, draws, &errors[0]);
    double plain = mean_statistic(cx, &mrf_site_gibbs, target, eta, sweeps, draws, &errors[1]);
    CHECK_NEAR(fast, plain, limit * hypot(errors[0], errors[1]));
}

TEST(the_vector_forms_agree_with_the_plain_one_across_many_words) {
    for (size_t variant = 0; variant < 4; variant++) {
        check_about("variant %zu", variant);
        check_agrees_with_plain(cx, large_target(cx, variant, 6, variant & 1 ? 200 : 201), 10, 300);
    }
}

/* Several labels under a noise that is no guide, or under none. Bits of the variant: a periodic
 * boundary, a mask, and data. */
static const mrf_target *volume_target(mrf_context *cx, const uint32_t *sides, unsigned neighbours,
                                       unsigned labels, size_t variant) {
    mrf_space *space = fixture_grid(cx, sides[0] * sides[1], sides[2]);
    mrf_data data = mrf_data_new(cx->arena, space);
    space->slices = sides[0];
    space->neighbours = neighbours;
    space->periodic = variant & 1;
    space->outside = variant & 2 ? MRF_NEW(cx->arena, uint8_t, mrf_sites(space)) : NULL;
    mrf_rng rng = mrf_rng_from(variant);
    for (size_t i = 0; i < mrf_sites(space); i++) {
        if (space->outside)
            space->outside[i] = i % 211 < 60 || mrf_below(&rng, 20) == 0;
        data.values[i] = (double)(1 + mrf_below(&rng, labels));
    }
    const mrf_model *model =
        fixture_model(cx, space, mrf_format(cx->arena, "potts(%u)", labels), "flip");
    mrf_target *target = NULL;
    REQUIRE_OK(cx, mrf_target_new(cx, model, &data, variant / 4, &target));
    return target;
}

TEST(lanes_and_clusters_agree_with_the_plain_sampler_on_volumes) {
    static const unsigned neighbours[] = {6, 18, 26};
    static const uint32_t even[] = {4, 4, 36}, odd[] = {5, 3, 37};
    for (unsigned i = 0; i < 16; i++) {
        unsigned ways = neighbours[i % 3];
        check_about("%u neighbours, variant %u", ways, i);
        const mrf_target *target = volume_target(cx, i < 8 ? even : odd, ways, 2 + i % 5, i % 8);
        double eta[64], errors[2];
        mrf_target_eta(target, (double[]){1.2 / ways, 0.5}, eta);
        double plain = mean_statistic(cx, &mrf_site_gibbs, target, eta, 2, 400, &errors[0]);
        const mrf_kernel *const kernels[] = {&mrf_lane_gibbs, &mrf_swendsen_wang_kernel};
        for (size_t k = 0; k < MRF_COUNT(kernels); k++) {
            double fast = mean_statistic(cx, kernels[k], target, eta, 4, 400, &errors[1]);
            CHECK_NEAR(fast, plain, limit * hypot(errors[0], errors[1]));
        }
    }
}

/* Small lattices that are not checkered are left to the plain form, but these are what can be
 * enumerated. */
TEST(lanes_with_listed_neighbours_or_site_potentials_keep_the_exact_distribution) {
    small_case c;
    for (size_t i = 0; make_case(cx, i, &c); i++) {
        if (mrf_lacks_grid(c.target) ||
            (mrf_is_checkered(c.target->model->space) && mrf_is_featured(c.target)))
            continue;
        check_about("%s", c.name);
        enumeration e = enumerate(cx, c.target);
        enumeration_weigh(&e, c.eta);
        mrf_sampler *sampler = start(cx, &mrf_lane_gibbs, c.target, c.eta);
        CHECK(misfit_after(cx, &e, sampler, 1, false, 30000) < limit);
        CHECK(misfit_after(cx, &e, sampler, 60, true, 3000) < limit);
        CHECK(asymmetry(cx, &e, sampler, true) < limit);
    }
}

/* The third label has shrunk onto the greatest value, where it is about as likely as the second. */
TEST(lanes_weigh_a_very_narrow_label_rightly_and_then_a_wide_one) {
    mrf_space *space = fixture_grid(cx, 2, 3);
    mrf_data data = fixture_data(cx, space, "199299");
    mrf_model *model = NULL;
    mrf_target *target = NULL;
    REQUIRE_OK(cx, mrf_model_new(cx, space, (mrf_model_spec){"potts(3)", .noise = "gaussian"},
                                 &data, 1, &model));
    REQUIRE_OK(cx, mrf_target_new(cx, model, &data, 1, &target));
    const double thetas[][7] = {{0.4, 1, 7, 9.002, 1, 2, 5e-4}, {0.4, 1, 7, 9, 1, 2, 1}};
    double eta[16];
    mrf_target_eta(target, thetas[1], eta);
    mrf_sampler *sampler = start(cx, &mrf_lane_gibbs, target, eta);
    enumeration e = enumerate(cx, target);
    for (size_t i = 0; i < MRF_COUNT(thetas); i++) {
        mrf_target_eta(target, thetas[i], eta);
        enumeration_weigh(&e, eta);
        sampler->set_eta(sampler, eta);
        CHECK(misfit_after(cx, &e, sampler, 10, true, 10000) < limit);
    }
}

TEST(the_sweep_that_skips_agrees_with_tie_no_tie_across_many_words) {
    for (uint32_t nodes = 70; nodes < 300; nodes += 200) {
        check_about("%u nodes", nodes);
        mrf_target *target = NULL;
        const mrf_model *model =
            fixture_model(cx, fixture_network(cx, nodes, false), "gwesp(0.25) + edges", "none");
        REQUIRE_OK(cx, mrf_target_new(cx, model, NULL, 0, &target));
        double eta[] = {1.2, -0.5 - log(nodes)}, errors[2];
        double fast = mean_statistic(cx, &mrf_row_gibbs, target, eta, 10, 300, &errors[0]);
        double plain = mean_statistic(cx, &mrf_tnt_kernel, target, eta, 10, 300, &errors[1]);
        CHECK_NEAR(fast, plain, limit * hypot(errors[0], errors[1]));
    }
}

static void check_same_everywhere(mrf_context *cx, const mrf_target *target, size_t sweeps) {
    double eta[64], statistics[64], expected[64];
    mrf_target_eta(target, (double[]){0.3, 0.05, 0.5}, eta);
    mrf_field first = mrf_field_new(cx->arena, target->model->space);
    mrf_field field = mrf_field_new(cx->arena, target->model->space);
    for (unsigned level = 0; level <= mrf_cpu_best(); level++) {
        cx->cpu = level;
        mrf_pool_free(cx->pool);
        cx->pool = mrf_pool_new(1 + level);
        mrf_sampler *sampler = start(cx, &mrf_gibbs_kernel, target, eta);
        mrf_rng rng = mrf_rng_from(3);
        sampler->sweep(sampler, &rng, sweeps, false);
        sampler->save(sampler, level ? &field : &first);
        sampler->measure(sampler, statistics);
        mrf_target_measure_grid(target, first.labels, expected);
        for (size_t i = 0; i < target->size; i++)
            CHECK(statistics[i] == expected[i]);
        CHECK(!level || !memcmp(first.labels, field.labels, target->model->lattice->sites));
    }
}

TEST(a_large_grid_is_the_same_under_each_instruction_set_and_thread_count) {
    for (size_t variant = 0; variant < 4; variant++) {
        check_about("variant %zu", variant);
        check_same_everywhere(cx, large_target(cx, variant, variant & 1 ? 500 : 499, 530), 3);
    }
}

TEST(so_is_a_volume_of_any_shape) {
    static const unsigned neighbours[] = {6, 18, 26};
    static const uint32_t sides[][3] = {{4, 6, 38}, {5, 7, 35}, {1, 6, 40}, {40, 1, 1}, {2, 2, 70}};
    for (unsigned i = 0; i < 8 * MRF_COUNT(sides); i++) {
        check_about("variant %u", i);
        check_same_everywhere(
            cx, volume_target(cx, sides[i / 8], neighbours[i % 3], 2 + i % 5, i % 8), 3);
    }
    check_same_everywhere(cx, volume_target(cx, (uint32_t[]){50, 50, 60}, 6, 3, 6), 2);
}

TEST(so_is_a_small_grid_wherever_it_ends_in_a_vector) {
    for (uint32_t rows = 1; rows <= 24; rows++) {
        check_about("%u rows", rows);
        check_same_everywhere(cx, large_target(cx, 0, rows, 127), 3);
    }
}

TEST(a_long_run_on_one_word_is_the_same_everywhere_and_agrees_with_the_plain_sampler) {
    const uint32_t shapes[][2] = {{10, 10}, {11, 10}, {1, 126}, {42, 2}, {2, 62}};
    for (size_t i = 0; i < MRF_COUNT(shapes); i++) {
        check_about("%u x %u", shapes[i][0], shapes[i][1]);
        const mrf_target *target = large_target(cx, 0, shapes[i][0], shapes[i][1]);
        check_same_everywhere(cx, target, 301);
        check_agrees_with_plain(cx, target, 20, 3000);
    }
}

/* The tests above run each level up to the best. That covers the CPU only if the best is what the
 * system says that the CPU has, and if each level has code of its own. */
TEST(every_instruction_set_was_tested) {
    const mrf_vector_code *before = NULL;
    for (cx->cpu = MRF_CPU_PORTABLE; cx->cpu <= mrf_cpu_best(); cx->cpu++) {
        const mrf_vector_code *code = mrf_machine_new(cx)->vector;
        CHECK(code->sweep_packed && (!before || code->sweep_packed != before->sweep_packed));
        before = code;
    }
#if defined(__x86_64__) && defined(__linux__)
    static char text[1 << 13];
    FILE *file = fopen("/proc/cpuinfo", "r");
    REQUIRE(file);
    CHECK(fread(text, 1, sizeof text - 1, file) > 0);
    fclose(file);
    CHECK((mrf_cpu_best() >= MRF_CPU_AVX2) == (strstr(text, " avx2") != NULL));
    CHECK((mrf_cpu_best() == MRF_CPU_AVX512) == (strstr(text, " avx512vl") != NULL));
    if (mrf_cpu_best() != MRF_CPU_AVX512)
        check_skip("this CPU lacks an instruction set");
#endif
}
